"""Start the dashboard, and use it as an analyst would."""

import math
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
from playwright.sync_api import expect

from tpd_core.solvers import precompiling
from tpd_ui.navigation import PAGES, UNDER_MORE
from tpd_ui.recovery.encryption import BrowserKey
from tpd_ui.recovery.folder import RecoveryFolder
from tpd_ui.state.workspace import Workspace

ROOT = Path(__file__).parents[2]
BROKEN = re.compile("Component Error|Failed to process a Websocket message")
TPD_APP = [sys.executable, "-m", "tpd_core.cli", "app", "--no-browser", "--port"]
NEVER_SETTLING = [sys.executable, Path(__file__).with_name("never_settling.py"), "--server.port"]
STREAMLIT_RUN = [
    sys.executable,
    "-m",
    "streamlit",
    "run",
    ROOT / "app.py",
    "--server.headless=true",
    "--server.port",
]


def chromium():
    """The program's path, or None. The headless shell is the lighter."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, (os.environ.get("TPD_CHROMIUM", ""), *names))), None)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)


class Server:
    """The dashboard, with a home, temporary and working folder of its own, to see what it writes."""

    def __init__(self, folder, command=TPD_APP, kernels=None):
        """`kernels` is another folder for those that are compiled. The usual one is filled first."""
        if kernels is None:
            precompiling.start()
            assert precompiling.wait()
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.folder, self.log, self.url = folder, folder / "server.log", f"http://127.0.0.1:{port}"
        homes = dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "XDG_DATA_HOME"), str(folder))
        with self.log.open("w") as log:
            environment = {
                **os.environ,
                **homes,
                "NUMBA_CACHE_DIR": str(kernels or precompiling.cache_root()),
            }
            copies = environment.setdefault("TPD_RECOVERY_FOLDER", str(folder / "recovery"))
            self.process = psutil.Popen(
                [*command, str(port)], cwd=folder, env=environment, stdout=log, stderr=subprocess.STDOUT
            )
        self.copies = RecoveryFolder(Path(copies), port, most_bytes=math.inf, days=1)

    def __enter__(self):
        wait_until(lambda: self.process.poll() is not None or self.listening_on())
        assert self.process.poll() is None, self.log.read_text()
        return self

    def __exit__(self, *_):
        for process in self._processes():
            process.kill()
        self.process.wait()

    def cookies_for(self, case):
        """Those of a browser that had this case, or the sample of this name, open last time."""
        key, bookmark = BrowserKey(), case
        if not isinstance(case, str):
            snapshot = Workspace(case).snapshot()
            self.copies.write(key, snapshot)
            bookmark = snapshot.bookmark
        cookies = {"tpd-key": key.secret, f"tpd-open-{self.copies.port}": bookmark}
        return [{"name": name, "value": value, "url": self.url} for name, value in cookies.items()]

    def listening_on(self):
        return {link.laddr.ip for link in self.connections() if link.status == psutil.CONN_LISTEN}

    def connections(self):
        return [link for process in self._processes() for link in process.net_connections()]

    def is_busy(self):
        return self.process.cpu_percent(interval=0.5) > 15

    def _processes(self):
        return [self.process, *self.process.children(recursive=True)]


class Analyst:
    def __init__(self, browser, url, path, cookies=()):
        self.url, self.requests, self.faults, self.frames = url, [], [], []
        self.context = browser.new_context(viewport={"width": 1440, "height": 900})
        self.context.add_cookies(list(cookies))
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = page = self.context.new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda line: BROKEN.search(line.text) and self.faults.append(line.text))
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        page.on("websocket", lambda link: link.on("framereceived", lambda frame: self.frames.append(frame)))
        page.goto(f"{url}/{path}")
        page.wait_for_selector(".tpd-header")

    def settle(self):
        """Wait until nothing has been running for a moment."""
        busy = self.page.locator('.st-key-progress, [data-test-script-state="running"], [data-stale="true"]')
        for _ in range(3):
            self.page.wait_for_timeout(120)
            expect(busy).to_have_count(0, timeout=180_000)

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def figure(self, label):
        return self.page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")

    @property
    def damage(self):
        """The figure in Plan's answer: the bound if there is one, or else the worst found."""
        figure = re.compile(r"(?:is at most|found does) ([\d.]*\d)")
        return float(figure.search(self.page.get_by_text(figure).first.inner_text())[1])

    def go(self, title):
        self.turn_to(title)
        self.settle()

    def turn_to(self, title):
        if is_folded := title in map(PAGES.get, UNDER_MORE):
            self.page.get_by_test_id("stTopNavSection").click()
        self.page.get_by_role("menuitem" if is_folded else "link", name=title, exact=True).click()
        expect(self.page.locator(".tpd-header h1")).to_have_text(title)

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).locator("visible=true").first.click()
        self.settle()

    def choose(self, label, text):
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(text)
        self.page.get_by_role("option").filter(has_text=text).first.click()
        self.page.evaluate("document.activeElement.blur()")  # The box may have been replaced by now.
        self.settle()

    def move_resources(self, steps):
        slider = self.page.get_by_role("slider").first
        for _ in range(abs(steps)):
            slider.press("ArrowRight" if steps > 0 else "ArrowLeft")

    def open_expert_settings(self):
        self.unfold("Expert settings")

    def unfold(self, label):
        """Reaching into it while it unfolds would scroll it, and a scroll closes a drop-down list."""
        summary = self.page.locator("summary").filter(has_text=label)
        summary.click()
        panel = summary.locator("..")
        wait_until(lambda: panel.evaluate("panel => panel.open && !panel.getAnimations().length"))

    def stop(self, title):
        progress = self.page.locator(".st-key-progress").filter(has_text=title)
        progress.get_by_role("button", name="Stop").click()

    def offer(self, files):
        """Put files, by name, into the dialog that opens a network."""
        self.page.get_by_role("button", name="Open…").click()
        self.choose_files(files)

    def choose_files(self, files):
        payloads = [
            {"name": name, "mimeType": "application/octet-stream", "buffer": data}
            for name, data in files.items()
        ]
        self.page.locator("input[type=file]").set_input_files(payloads)

    def upload(self, files):
        self.offer(files)
        self.page.get_by_role("button", name="Open it").click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def download(self, name):
        self.settle()
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).click()
        return started.value.path().read_bytes()

    def edit_cell(self, row, across, text):
        """Type into the visible table, at this row and this fraction of its width."""
        table = self.page.get_by_test_id("stDataFrame").locator("visible=true")
        box = table.bounding_box()
        self.page.mouse.click(box["x"] + across * box["width"], box["y"] + 33 * (row + 1.5))
        self.page.wait_for_timeout(200)
        cell = self.page.locator(".gdg-input")
        if not cell.count():  # A click opens a cell only if it was selected already.
            self.page.keyboard.press("Enter")
        cell.fill(text)
        cell.press("Enter")
        self.settle()

    def point_at(self, number):
        """Move the mouse on to a person in the first graph."""
        graph = self.page.locator(".tpd-graph[data-people]").first
        graph.scroll_into_view_if_needed()
        spot = graph.evaluate(
            "({parentNode: {tpdGraph: {view}}}, n) => view.canvasToDOM(view.getPosition(n))",
            number,
        )
        box = graph.bounding_box()
        self.page.mouse.move(box["x"] + spot["x"], box["y"] + spot["y"])

    def click_person(self, number):
        self.point_at(number)
        self.page.mouse.down()
        self.page.mouse.up()
        self.settle()
