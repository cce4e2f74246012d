from tests.cases import PAIR
from tpd_core import BriefingSettings, Case
from tpd_core.solvers.kernels.thread_pool import ThreadPool


def test_the_coded_title_and_notes_are_shown_before_the_download(visit):
    own_words = BriefingSettings("After Li", "Ask IBRAHIM, known as Ibo.\n**Soon**", sections=("plan",))
    analyst = visit("Briefing", Case(PAIR, briefing=own_words))
    analyst.settle()
    assert analyst.texts(".coded-words") == []
    analyst.click("Codes for names")
    (coded,) = analyst.texts(".coded-words")
    for line in ("Title: After P1", "Notes: Ask P2, known as Ibo.", "**Soon**"):
        assert line in coded


def test_a_colleague_who_opens_the_saved_case_waits_for_no_search(visit, monkeypatch):
    analyst = visit("Briefing")
    analyst.settle()
    briefing, saved = analyst.download("Web page"), analyst.saved()
    monkeypatch.setattr(ThreadPool, "__enter__", lambda _: 1 / 0)
    colleague = visit("Briefing", saved)
    colleague.settle()
    assert colleague.download("Web page") == briefing
