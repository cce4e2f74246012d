"""Retake the pictures in docs/images: python -m tests.browser.screenshots."""

import tempfile
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import ROOT, Analyst, Server, chromium
from tpd_core import BriefingSettings, Case, Rule, Settings, SolveOptions, View, apply_rule, read_network
from tpd_core.formats import CALLS_FILES, case_to_bytes, sample_folder


def guides_case():
    roles = Rule("capability", "Role", {"leader": 5, "lieutenant": 3})
    network = apply_rule(read_network("calls").network, roles)
    briefing = BriefingSettings(sections=("summary", "network", "plan", "plot"), marking="EXERCISE ONLY")
    return Case(
        network, settings=Settings(5), options=SolveOptions("auto"), briefing=briefing, name="Operation Heron"
    )


def take_all(analyst):
    def take(name):
        analyst.settle()
        analyst.page.mouse.move(700, 5)
        analyst.page.wait_for_timeout(1000)
        analyst.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

    analyst.go("What if")
    take("what-if")
    analyst.go("Plan")
    analyst.offer({name: (sample_folder() / name).read_bytes() for name in CALLS_FILES})
    analyst.sees("Least number of contacts")
    take("open")
    analyst.click("Close")
    analyst.upload({"case.tpd.json": case_to_bytes(guides_case())})
    analyst.sees("Watching 5 of 120 people")
    take("plan")
    analyst.go("Briefing")
    analyst.page.frame_locator(".st-key-slides iframe").get_by_role("button", name="Next").click()
    take("briefing")
    analyst.upload({"case.tpd.json": case_to_bytes(replace(guides_case(), view=View(colour_by="Group")))})
    analyst.go("Network")
    take("network")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        take_all(Analyst(playwright.chromium.launch(executable_path=chromium()), server.url, ""))
