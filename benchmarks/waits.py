"""What an analyst waits for, in a real browser, on servers that it starts: python -m benchmarks.waits.

Each wait on the guide's case starts in a new browser that has the case's plan and nothing else worked out.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.chromium import launch_chromium
from tests.browser.driving import Analyst, Server, wait_until
from tests.cases import guides_case
from tpd_core import Case, Upload, open_case
from tpd_core.analysis.solving import solve_or_reuse
from tpd_core.analysis.steps import Loop
from tpd_core.solvers.precompiling import DETECTION_CHANCES

REPEATS = 7
BUSY = '.st-key-progress, [data-test-script-state="running"]'


@contextmanager
def timed(wait: str) -> Iterator[None]:
    began = time.perf_counter()
    yield
    print(f"{wait}: {time.perf_counter() - began:.1f} s", flush=True)


def until_shown(analyst: Any, text: str) -> None:
    """Playwright's own waits look ever less often, which would add up to a second."""
    script = "text => document.body.textContent.includes(text)"
    analyst.page.wait_for_function(script, arg=text, polling=50, timeout=600_000)


def until_idle(analyst: Any) -> None:
    analyst.page.wait_for_function("busy => !document.querySelector(busy)", arg=BUSY, timeout=600_000)


def commands() -> None:
    for arguments in (["--help"], ["solve", "krebs19"]):
        times = []
        for _ in range(REPEATS):
            began = time.perf_counter()
            subprocess.run(
                [sys.executable, "-m", "tpd_core.cli", *arguments], capture_output=True, check=True
            )
            times.append(time.perf_counter() - began)
        print(f"tpd {' '.join(arguments)}: {statistics.median(times):.2f} s", flush=True)


def first_start(browser: Browser, folder: Path) -> None:
    kernels, began = folder / "kernels", time.perf_counter()
    with Server(folder, kernels=kernels) as server:
        analyst = Analyst(browser, server.url, "")
        both = "graphs => document.querySelectorAll(graphs).length === 2"
        analyst.page.wait_for_function(both, arg=".tpd-graph[data-coverage='7.0']", polling=50)
        until_shown(analyst, "Proven for plots")
        print(f"first start, to the solved sample: {time.perf_counter() - began:.1f} s", flush=True)
        wait_until(lambda: len(list(kernels.glob("compiled-*"))) == len(DETECTION_CHANCES), seconds=600)
        print(f"first start, until all is compiled: {time.perf_counter() - began:.1f} s", flush=True)
        analyst.unfold("Assumptions")
        compiled = set(kernels.rglob("*.nbc"))
        with timed("first use of detection, to a plan"):
            analyst.page.get_by_role("slider", name="Detection chance").press("ArrowLeft")
            expect(analyst.page.get_by_text("at most 1.9")).to_have_count(0)
            analyst.sees("Watching 7 of 37")
        analyst.settle()
        with timed("first use of caseloads, to a plan"):
            analyst.page.get_by_text("A caseload for each team", exact=True).click()
            analyst.sees("Each team watches its own people")
        analyst.settle()
        analyst.go("Briefing")
        print(f"kernels compiled on first use: {len(set(kernels.rglob('*.nbc')) - compiled)}", flush=True)
        analyst.context.close()


def on_the_guides_case(browser: Browser, server: Any, case: Case) -> None:
    @contextmanager
    def visiting(opened: Case) -> Iterator[Any]:
        analyst = Analyst(browser, server.url, "schedule", server.cookies_for(opened))
        analyst.settle()
        yield analyst
        analyst.context.close()

    def brief(analyst: Any, wait: str) -> None:
        with timed(wait):
            analyst.turn_to("Briefing")
            analyst.page.get_by_role("button", name="PowerPoint").wait_for()
            until_idle(analyst)

    # The server has loaded its kernels, as it would have in finding the plan.
    with visiting(replace(case, solution=None, settings=replace(case.settings, resources=1))) as analyst:
        analyst.go("Plan")
    with visiting(case) as analyst:
        brief(analyst, "from a plan to a full briefing")
        saved = open_case(Upload("case.tpd.json", analyst.download("Save case")))[0]
    with visiting(saved) as analyst:
        brief(analyst, "the same, for a colleague who opens the saved case")
    with visiting(case) as analyst, timed("the comparison"):
        analyst.turn_to("Compare")
        until_shown(analyst, "The strongest simple rule, ")
    with visiting(case) as analyst:
        analyst.turn_to("What if")
        analyst.click("Why this person?", role="tab")
        box = analyst.page.get_by_role("combobox", name="Person")
        box.click()
        box.fill(max(case.network.people, key=lambda person: person.capability).name)
        with timed("why this person, all"):
            with timed("why this person, the facts"):
                analyst.page.get_by_role("option").first.click()
                analyst.page.locator(".tpd-facts").first.wait_for()
            until_shown(analyst, "Never watching them")
        with timed("wrong estimates, all"):
            with timed("wrong estimates, a first answer"):
                analyst.page.get_by_role("tab", name="Wrong estimates").click()
                until_shown(analyst, "if the estimates are right")
            analyst.sees("Over 30 draws")
            until_idle(analyst)


@click.command()
@click.option("--no-first-start", is_flag=True, help="Leave out the first start, which compiles for minutes.")
def main(no_first_start: bool) -> None:
    expect.set_options(timeout=300_000)
    case = guides_case()
    case = case.with_solution(solve_or_reuse(Loop(stop_when_settled=True), case))
    commands()
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = launch_chromium(playwright)
        with Server(Path(folder)) as server:
            on_the_guides_case(browser, server, case)
        if not no_first_start:
            first_start(browser, Path(folder))


if __name__ == "__main__":
    main()
