"""Retake the pictures in docs/images: python -m tests.browser.screenshots."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import ROOT, Analyst, Server


def take_all(analyst):
    def take(name):
        analyst.settle()
        analyst.page.mouse.move(700, 5)
        analyst.page.wait_for_timeout(1000)
        analyst.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

    analyst.sees("Always watch the best connected")
    take("plan")
    analyst.go("What if")
    take("what-if")
    analyst.go("Briefing")
    for _ in range(2):
        analyst.page.frame_locator(".st-key-slides iframe").get_by_role("button", name="Next").click()
    take("briefing")
    analyst.go("Network")
    analyst.choose("Search by name", "Hani Hanjour")
    take("network")
    analyst.offer({"template.xlsx": (ROOT / "sample_networks" / "template.xlsx").read_bytes()})
    analyst.sees("Open it")
    take("open")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        take_all(
            Analyst(playwright.chromium.launch(executable_path=shutil.which("chromium")), server.url, "")
        )
