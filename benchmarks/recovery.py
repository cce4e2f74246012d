"""Recovery under load, in real browsers, on a server that it starts with a temporary recovery folder.

python -m benchmarks.recovery soak      five browsers work for ten minutes, and then the server is killed
python -m benchmarks.recovery change    what one change costs in a case of 5,000 people
"""

import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import click
import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.chromium import launch_chromium
from benchmarks.networks import named_network
from tpd_core import Case, Game, open_case, solve
from tpd_core.formats import case_to_bytes
from tpd_core.formats.limits import MEGABYTE
from tpd_core.model import edits
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder
from tpd_ui.state.workspace import Workspace

FIRST_PEOPLE = 20
# A change is given this long to reach the disk.
SECONDS_FOR_A_COPY = 2
REPEATS = 7


class Server:
    def __init__(self, folder: Path) -> None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.folder = folder

    def start(self) -> None:
        self.process = psutil.Popen(
            [sys.executable, "-m", "tpd_ui.launch", "--server.headless=true", f"--server.port={self.port}"],
            env=os.environ | {"TPD_RECOVERY_FOLDER": str(self.folder), "TPD_NO_RECOVERY": ""},
            stdout=subprocess.DEVNULL,
        )
        while not any(link.status == psutil.CONN_LISTEN for link in self.process.net_connections()):
            if self.process.poll() is not None:
                raise click.ClickException("The server did not start.")
            time.sleep(0.1)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    @property
    def cpu_seconds(self) -> float:
        return float(sum(self.process.cpu_times()[:2]))


@dataclass
class Analyst:
    """A browser, and a record of the changes that its page has shown."""

    page: Page
    people: int
    added: list[str] = field(default_factory=list)
    resources: int | None = None

    def add_person(self, name: str) -> None:
        self.page.get_by_role("textbox", name="New person's name").fill(name)
        self.page.get_by_role("button", name="Add", exact=True).click()
        self.added.append(name)
        self.wait_for(f"{self.people + len(self.added):,} people,")

    def undo_the_last_addition(self) -> None:
        self.page.get_by_role("button", name="Undo").click()
        self.added.pop()
        self.wait_for(f"{self.people + len(self.added):,} people,")

    def plan_for(self, resources: int) -> None:
        self.turn_to("Plan")
        box = self.page.get_by_role("spinbutton", name="Resources: people")
        box.fill(str(resources))
        box.press("Enter")
        self.resources = resources
        self.wait_for(f"Watching {resources} of")
        self.turn_to("Network")

    def turn_to(self, title: str) -> None:
        self.page.get_by_role("link", name=title, exact=True).click()
        self.page.locator(".tpd-header h1", has_text=title).wait_for()
        self.wait_for_the_run()

    def wait_for(self, text: str) -> None:
        self.page.get_by_text(text).first.wait_for()
        self.wait_for_the_run()

    def wait_for_the_run(self) -> None:
        self.page.wait_for_selector('[data-test-script-state="notRunning"]')

    def saved_case(self) -> Case:
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name="Save case").click()
        return open_case(started.value.path())[0]


@contextmanager
def dashboard() -> Iterator[tuple[Server, Browser]]:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder))
        server.start()
        try:
            yield server, launch_chromium(playwright)
        finally:
            server.kill()


def analyst_with(case: Case, server: Server, browser: Browser) -> Analyst:
    page = browser.new_page(viewport={"width": 1280, "height": 720})  # with cookies of its own
    page.set_default_timeout(180_000)
    page.goto(f"http://127.0.0.1:{server.port}/network")
    page.get_by_role("button", name="Open…").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "case.tpd.json", "mimeType": "application/json", "buffer": case_to_bytes(case)}
    )
    page.get_by_role("button", name="Open it").click()
    analyst = Analyst(page, len(case.network))
    analyst.wait_for(f"{analyst.people:,} people,")
    return analyst


def lost_changes(analyst: Analyst) -> int:
    """Of those that the analyst saw, how many Save case lacks. Another's people count as a fault too."""
    case = analyst.saved_case()
    people = set(case.network.ids[analyst.people :]) ^ set(analyst.added)
    return len(people) + (case.settings.resources != analyst.resources)


def cpu_milliseconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        began = time.process_time()
        work()
        times.append(1000 * (time.process_time() - began))
    return statistics.median(times)


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@click.option("--minutes", default=10.0, show_default=True)
@click.option("--browsers", default=5, show_default=True)
@click.option("--same-size", is_flag=True, help="Undo each addition before the next, so that no case grows.")
def soak(minutes: float, browsers: int, same_size: bool) -> None:
    """Each browser in turn adds a person, changes the resources and looks at the plan."""
    with dashboard() as (server, browser):
        cases = (Case(named_network(f"cells-{FIRST_PEOPLE}", seed)) for seed in range(browsers))
        analysts = [analyst_with(case, server, browser) for case in cases]
        began, rounds, tenths = time.monotonic(), 0, 0
        while tenths < 10:
            rounds += 1
            for number, analyst in enumerate(analysts):
                if same_size and analyst.added:
                    analyst.undo_the_last_addition()
                analyst.add_person(f"Browser {number} person {rounds}")
                analyst.plan_for(2 + rounds % 3)
            elapsed = (time.monotonic() - began) / 60
            if int(10 * elapsed / minutes) > tenths:
                tenths = int(10 * elapsed / minutes)
                on_disk = sum(path.stat().st_size for path in server.folder.glob("*.tpdcopy"))
                print(
                    f"{elapsed:4.1f} min: {2 * rounds * browsers} changes, "
                    f"server memory {server.process.memory_info().rss / MEGABYTE:.0f} MB, "
                    f"copies {on_disk / 1024:.0f} kB",
                    flush=True,
                )
        time.sleep(SECONDS_FOR_A_COPY)
        server.kill()
        for analyst in analysts:
            analyst.page.goto("about:blank")
        server.start()
        for analyst in analysts:
            analyst.page.goto(f"http://127.0.0.1:{server.port}/network")
        lost = sum(map(lost_changes, analysts))
        print(f"After a kill and a restart, {lost} of {2 * rounds * browsers} changes were lost.")
    sys.exit(lost > 0)


@main.command()
@click.option("--people", default=5000, show_default=True)
@click.option("--resources", default=10, show_default=True)
def change(people: int, resources: int) -> None:
    """Medians of processor time for each part, and then of adding a person on the Network page."""
    game = Game(named_network(f"cells-{people}", 0), resources)
    workspace, key = Workspace(Case.of(solve(game, time_limit=10))), BrowserKey()
    solved = workspace.snapshot()
    with dashboard() as (server, browser):
        folder = RecoveryFolder(server.folder, server.port, 500 * MEGABYTE, 1)
        copy = folder.path_of(key, solved.case_id)
        parts: dict[str, Callable[[], object]] = {
            "the edit": lambda: workspace.edit("adding", edits.add_person(workspace.case, "New")),
            "the case file with its plan, on Save case": partial(case_to_bytes, solved.case),
            "the recovery copy, in the background": partial(folder.write, key, solved),
            "reading the copy back": partial(folder.read, key, copy),
        }
        for name, work in parts.items():
            print(f"{name}: {cpu_milliseconds(work):.0f} ms")
        size = len(case_to_bytes(solved.case))
        print(f"case file {size / MEGABYTE:.2f} MB, copy {copy.stat().st_size / MEGABYTE:.2f} MB")

        analyst, waits, costs = analyst_with(solved.case, server, browser), [], []
        for number in range(REPEATS):
            began, cpu_before = time.perf_counter(), server.cpu_seconds
            analyst.add_person(f"New {number}")
            waits.append(time.perf_counter() - began)
            analyst.page.wait_for_timeout(1000 * SECONDS_FOR_A_COPY)
            costs.append(server.cpu_seconds - cpu_before)
        print(
            f"on the page: {statistics.median(waits):.2f} s by the clock, "
            f"and {statistics.median(costs):.2f} s of the server's processor time, the copy included"
        )


if __name__ == "__main__":
    main()
