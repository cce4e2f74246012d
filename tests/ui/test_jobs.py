import time

import pytest

from tpd_core import Game, SolverError, solve
from tpd_core.formats import load_sample
from tpd_ui.jobs import board as job_board
from tpd_ui.jobs.board import Finished, JobBoard


def until_cancelled(job):
    while not job.is_set():
        time.sleep(0.002)
    return "so far"


def ended(job):
    assert job.finished.wait(120)
    return job


@pytest.fixture
def board():
    return JobBoard("owner", Finished(), is_watched=lambda: True)


def test_fifty_moves_leave_one_job_and_remember_no_stale_result(board):
    jobs = [board.want("plan", level, "Solving", until_cancelled) for level in range(50)]
    assert all(ended(job).abandoned for job in jobs[:-1])
    assert not jobs[-1].is_set()
    assert board.known(0) is None
    board.keep_only(set())
    assert ended(jobs[-1]).abandoned


def test_a_job_that_was_started_early_is_taken_over(board):
    early = board.want("neighbour", 8, "Solving", until_cancelled)
    assert board.want("plan", 8, "Solving", until_cancelled) is early
    board.keep_only({"plan"})
    assert not early.is_set()
    early.stopped = True
    assert ended(early).result == "so far"
    assert board.known(8) is early


def test_a_closed_tab_stops_its_work():
    tab = {"open": True}
    job = JobBoard("owner", Finished(), lambda: tab["open"]).want("plan", 1, "Solving", until_cancelled)
    tab["open"] = False
    assert ended(job).abandoned


def test_browsers_do_not_share_results():
    finished = Finished()
    mine, theirs = (JobBoard(owner, finished, lambda: True) for owner in ("me", "them"))
    ended(mine.want("plan", 1, "Solving", lambda job: "mine"))
    assert theirs.known(1) is None
    assert mine.want("other", 1, "Solving", lambda job: "again").result == "mine"


def test_remembered_results_are_bounded_in_number_and_size(monkeypatch):
    finished, solution = Finished(), solve(Game(load_sample("krebs19")))
    board = JobBoard("owner", finished, lambda: True)
    for key in range(1500):
        board.remember(key, "small")
    assert len(finished) == 1000
    monkeypatch.setattr(job_board, "_MOST_BYTES", 50_000)
    for key in range(100):
        board.remember(key, solution)
    assert 1 <= len(finished) <= 5


def test_a_browser_keeps_the_results_of_the_four_networks_that_it_used_last():
    finished = Finished()
    mine, theirs = (JobBoard(owner, finished, lambda: True) for owner in ("me", "them"))
    mine.remember("study", "of no network")
    theirs.network = "b"
    theirs.remember("b", "theirs")
    for network in "abcdef":
        mine.network = network
        ended(mine.want("plan", network, "Solving", lambda job: "mine"))
        assert mine.result("a") == "mine"
    assert [network for network in "abcdef" if mine.known(network)] == list("adef")
    assert (mine.result("study"), theirs.result("b")) == ("of no network", "theirs")


def test_a_failure_becomes_a_message_and_its_text_stays_out_of_the_log(board, caplog):
    name = "Secret " + "Name"

    def fail(error):
        def work(job):
            raise error

        return ended(board.want("plan", repr(error), "Solving", work)).error

    assert fail(SolverError("Too large.")) == "Too large."
    assert "KeyError" in fail(KeyError(name))
    assert "KeyError" in caplog.text
    assert name not in caplog.text
