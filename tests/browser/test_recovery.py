"""Work outlasts the server and the browser, and where it cannot, the page says so.

Starting either is dear, so one analyst goes through every mishap in turn.
"""

from playwright.sync_api import expect

from tests.awkward import IDS, NAMES, NETWORK
from tests.browser.graphs import wait_for_whole_graphs
from tests.browser.restarting import (
    RestartableServer,
    add_person,
    key_of,
    name_case,
    saved_file,
    wait_for_copy,
    with_profile,
)
from tpd_core import Case, Game, draw_schedule, solve
from tpd_core.formats import case_to_bytes

NAME = "Heron <b>&</b> **co**"
WARNS = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"


def test_work_is_kept_secretly_through_every_mishap_or_its_loss_is_told(
    browser, visit, tmp_path, monkeypatch
):
    home, profile = tmp_path / "server", tmp_path / "profile"
    folder = home / "copies"
    home.mkdir()
    monkeypatch.setenv("TPD_RECOVERY_FOLDER", str(folder))
    with RestartableServer(home) as server:
        with with_profile(browser, profile, server.url, "network") as analyst:
            an_open_page_gets_its_case_back_after_a_kill(analyst, server, folder)
            add_person(analyst, "Late Arrival")
            analyst.sees("8 people, 6 ties")
        another_browser_gets_nothing(visit("network", at=server, case=None))
        with with_profile(browser, profile, server.url, "network") as analyst:
            analyst.sees("8 people, 6 ties · ● Unsaved")
            copy = wait_for_copy(analyst, folder, lambda case: "Late Arrival" in case.network.ids)
            no_name_or_key_is_on_disk(analyst, server, copy)
            a_damaged_copy_and_a_full_folder_are_told(analyst, server, copy)
            without_recovery_nothing_is_written_and_closing_warns(analyst, server, folder)
    assert "Traceback" not in server.log.read_text()


def an_open_page_gets_its_case_back_after_a_kill(analyst, server, folder):
    solution = solve(Game(NETWORK, resources=3))
    case = Case(NETWORK, schedule=draw_schedule(solution.plan, 5)).with_solution(solution)
    analyst.upload({"case.tpd.json": case_to_bytes(case)})
    name_case(analyst, NAME)
    wait_for_copy(analyst, folder, lambda copied: copied.name == NAME)
    assert not analyst.page.evaluate(WARNS)
    server.kill()
    server.start_again()
    analyst.sees("Your case is back as you left it")
    analyst.sees("● Unsaved")
    analyst.turn_to("Schedule")
    analyst.sees("The whole schedule")
    file_name, saved = saved_file(analyst)
    assert (file_name, saved.name, saved.network) == ("Heron-b-b-co.tpd.json", NAME, NETWORK)
    assert (saved.solution.plan, saved.schedule) == (solution.plan, case.schedule)
    assert saved.solution.seconds == solution.seconds, "It was solved again."
    expect(analyst.page.get_by_text("● Unsaved")).to_have_count(0)
    analyst.turn_to("Network")


def another_browser_gets_nothing(stranger):
    stranger.sees("37 people, 85 ties")
    open_recent(stranger)
    stranger.sees("There are no recent cases yet")
    stranger.page.close()


def no_name_or_key_is_on_disk(analyst, server, copy):
    written = [file for file in server.folder.rglob("*") if file.is_file()]
    assert {copy, server.log} <= set(written)
    on_disk = b"".join(file.name.encode() + file.read_bytes() for file in written)
    key = key_of(analyst).secret
    secrets = (*NAMES, *IDS, NETWORK.name, "Heron", "Late Arrival", key)
    assert [secret for secret in secrets if secret.encode() in on_disk] == []
    assert bytes.fromhex(key) not in on_disk


def a_damaged_copy_and_a_full_folder_are_told(analyst, server, copy):
    page = analyst.page
    server.kill()
    copy.write_bytes(damaged := copy.read_bytes() + bytes(2**20))
    server.environment["TPD_RECOVERY_MB"] = "1"
    server.start_again()
    analyst.sees(f"{copy} cannot be read: it is damaged")
    # The old page's widgets, which say 3, must not be taken for changes to the sample.
    expect(page.get_by_role("spinbutton", name="Resources: people")).to_have_value("7")

    add_person(analyst, "New")
    analyst.sees("the folder is full")
    page.wait_for_function(f"() => {WARNS}")
    assert [file.read_bytes() for file in copy.parent.iterdir()] == [damaged]
    analyst.turn_to("Plan")
    analyst.sees("Watching 7 of 38 people")
    expect(page.locator(".st-key-recovery .tpd-error")).to_have_count(2)
    wait_for_whole_graphs(analyst)
    analyst.turn_to("Network")
    open_recent(analyst)
    analyst.sees(NAME)
    page.get_by_role("button", name="Forget").click()
    page.get_by_role("button", name="Delete the copy").click()
    expect(page.get_by_text("the folder is full")).to_have_count(0)
    assert not copy.exists()


def without_recovery_nothing_is_written_and_closing_warns(analyst, server, folder):
    kept = wait_for_copy(analyst, folder, lambda case: "New" in case.network.ids).read_bytes()
    server.kill()
    server.start_again("--no-recovery")
    analyst.sees("The case that you had open is gone")
    assert not analyst.page.evaluate(WARNS)
    add_person(analyst, "Newer")
    analyst.page.wait_for_function(f"() => {WARNS}")
    assert saved_file(analyst)[1].network.ids[-1] == "Newer"
    analyst.page.wait_for_function(f"() => !({WARNS})")
    server.process.terminate()
    server.process.wait()
    assert [file.read_bytes() for file in folder.iterdir()] == [kept]


def open_recent(analyst):
    analyst.page.get_by_role("button", name="Open…").click()
    analyst.page.get_by_role("radio", name="Recent").click()
