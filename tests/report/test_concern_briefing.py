"""What a briefing says of plots of concern, the largest plot and a shortlist."""

import io
from dataclasses import replace

import pytest
from pptx import Presentation

from tpd_core import Case, Game, Network, Person, PlotOfConcern, Tie, solve
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.exports import BRIEFING_FILES
from tpd_core.report.words import proofs

NETWORK = Network(
    [Person("Zorvath", 3), Person("Quillon", 2), Person("Yselde", 2), Person("Marrek")],
    [Tie("Zorvath", "Quillon"), Tie("Quillon", "Yselde"), Tie("Yselde", "Marrek")],
)
CONCERNS = (PlotOfConcern(["Zorvath"], "Harbour <cell>"), PlotOfConcern(["Quillon", "Marrek"]))


@pytest.fixture(scope="module")
def case():
    solution = solve(Game(NETWORK, 1, largest_plot=2), method="determinantal")
    return replace(Case.of(solution), plots_of_concern=CONCERNS, todays_list=("Zorvath",))


def deck_text(briefing):
    slides = Presentation(io.BytesIO(BRIEFING_FILES[".pptx"].make(briefing))).slides
    return " ".join(shape.text for slide in slides for shape in slide.shapes if shape.has_text_frame)


def test_the_briefing_says_where_todays_list_does_better(case):
    text = deck_text(Briefing(case, case.solution))
    for claim in (
        "Today's list detects 1 of the 2 plots of concern more often than this plan",
        "Harbour <cell>",
        "This group is not connected",
        "Plots are taken to have at most 2 people",
        "If plotters do not adapt",
    ):
        assert claim in text
    assert "determinantal" not in text.lower()


@pytest.mark.parametrize("method", ["fast", "determinantal", "caseloads"])
def test_claims_under_a_shortlist_hold_only_within_it(method):
    solution = solve(Game(NETWORK, 1, shortlist=["Zorvath", "Quillon", "Yselde"]), method=method)
    assert "within the shortlist" in proofs.proof_sentence(solution)
    assert "In all, 3 people may be watched." in proofs.headline(solution)


def test_a_bottleneck_may_come_from_the_shortlist():
    solution = solve(Game(NETWORK, 1, shortlist=["Marrek"]))
    assert "Zorvath, Quillon and Yselde are not on the shortlist" in proofs.headline(solution)
