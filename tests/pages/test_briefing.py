from tests.cases import PAIR
from tpd_core import BriefingSettings, Case


def test_the_coded_title_and_notes_are_shown_before_the_download(visit):
    own_words = BriefingSettings("After Li", "Ask IBRAHIM, known as Ibo.\n**Soon**", sections=("plan",))
    analyst = visit("Briefing", Case(PAIR, briefing=own_words))
    analyst.settle()
    assert analyst.texts(".coded-words") == []
    analyst.click("Codes for names")
    (coded,) = analyst.texts(".coded-words")
    for line in ("Title: After P1", "Notes: Ask P2, known as Ibo.", "**Soon**"):
        assert line in coded
