"""Every test here also fails if a page asks another host for anything: see the `visit` fixture."""

from urllib.parse import unquote

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.awkward import IDS, NAMES, NETWORK
from tests.browser.driving import STREAMLIT_RUN, TPD_APP, Server
from tests.browser.restarting import name_case, wait_for_copy
from tpd_core.formats import case_to_bytes
from tpd_core.model.case import Case, Settings
from tpd_ui.navigation import PAGES

CASE = {"case.tpd.json": case_to_bytes(Case(NETWORK, settings=Settings(resources=3)))}


@pytest.mark.parametrize(("command", "path"), [(TPD_APP, "how_it_works"), (STREAMLIT_RUN, "schedule")])
def test_each_way_of_starting_is_private_and_survives_a_deep_link(
    visit, tmp_path, monkeypatch, command, path
):
    monkeypatch.setenv("TPD_RECOVERY_FOLDER", str(tmp_path / "copies"))
    with Server(tmp_path, command) as server:
        analyst = visit(path, at=server)
        expect(analyst.page.locator(".tpd-header h1")).to_have_text(PAGES[path])
        analyst.turn_to("Network")
        analyst.sees("19 people, 33 ties")
        name_case(analyst, "Heron")
        wait_for_copy(analyst, tmp_path / "copies", lambda case: case.name == "Heron")
        assert server.listening_on() == {"127.0.0.1"}
        assert {link.raddr.ip for link in server.connections() if link.raddr} == {"127.0.0.1"}
        messages = [ForwardMsg.FromString(frame) for frame in analyst.frames]
        sessions = [message.new_session for message in messages if message.HasField("new_session")]
        assert {session.config.gather_usage_stats for session in sessions} == {False}


def test_names_stay_text_everywhere_and_reach_no_url_log_or_disk(visit, server, tmp_path):
    analyst = visit("network")
    page = analyst.page

    def shows_every_name(selector):
        for name in NAMES:
            expect(page.locator(selector).filter(has_text=name).first).to_be_attached()

    analyst.upload(CASE)
    analyst.turn_to("Plan")
    analyst.sees("Watching 3 of 7 people")
    analyst.settle()
    shows_every_name(".tpd-most-watched bdi")
    for number, name in enumerate(NAMES):
        analyst.point_at(number)
        expect(page.locator(".tpd-tooltip bdi")).to_have_text(name)
    analyst.unfold("Everyone's coverage")
    shows_every_name(".tpd-table bdi")
    shows_every_name("[data-testid=stDataFrame] td")

    analyst.go("What if")
    shows_every_name(".ytick text")
    analyst.click("Overrides", role="tab")
    analyst.choose("Cannot be watched", NAMES[2])
    analyst.choose("Must always be watched", NAMES[2])
    expect(page.get_by_role("alert")).to_contain_text(NAMES[2])
    analyst.click("Clear overrides")
    analyst.click("Why this person?", role="tab")
    analyst.choose("Person", NAMES[0])
    analyst.sees(f"{NAMES[0]} is watched")
    analyst.go("Schedule")
    page.get_by_label("How many").fill("60")
    analyst.click("Draw a schedule")
    expect(page.locator(".ytick text").filter(has_text=NAMES[1])).to_be_attached()
    for title in ("Network", "Compare", "Briefing"):
        analyst.go(title)
        expect(page.locator('img[src="x"], a[href="c"], .katex')).to_have_count(0)

    briefing = tmp_path / "briefing.html"
    briefing.write_bytes(analyst.download("Web page"))
    analyst.download("PowerPoint")
    analyst.download("Save case")
    asked = len(analyst.requests)
    page.goto(briefing.as_uri())
    shows_every_name("svg circle title")
    assert analyst.requests[asked:] == [briefing.as_uri()]
    del analyst.requests[asked:]

    secrets = (*NAMES, *IDS, NETWORK.name)
    assert [url for url in analyst.requests if any(secret in unquote(url) for secret in secrets)] == []
    written = [file for file in server.folder.rglob("*") if file.is_file()]
    assert server.log in written
    assert [file for file in written if any(secret.encode() in file.read_bytes() for secret in secrets)] == []
    assert "Traceback" not in server.log.read_text()
