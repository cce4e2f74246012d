"""Without a proof, what is known comes first, and a loose upper bound is neither quoted nor drawn."""

import io
import re
from dataclasses import replace

import pytest
from pptx import Presentation

from tpd_core import Game, Network, Person, Plot, Progress, solve
from tpd_core.analysis.comparison import OPTIMAL
from tpd_core.analysis.sweep import SweepPoint, resources_needed
from tpd_core.model.case import BRIEFING_SECTIONS, BriefingSettings, Case, Settings
from tpd_core.model.solution import Bounds
from tpd_core.report import colours
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.charts.contents import resource_curves
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.positions import fresh_positions
from tpd_core.report.drawing.shapes import Circle, Text
from tpd_core.report.exports import BRIEFING_FILES
from tpd_core.report.words import numbers, proofs, what_ifs

# With nobody watched, the worst plot does 564.
GAME = Game(Network([Person("Ana", 564), Person("Bo", 300), Person("Cy", 200)]), 1)
CASE = Case(GAME.network, settings=Settings.of(GAME))


@pytest.fixture(scope="module")
def solved():
    return solve(GAME)


@pytest.fixture
def unproven(solved):
    def with_figures(lower, damage, upper, reason="settled"):
        plots = (Plot(("Bo",), 300, 1 - damage / 300),)
        return replace(solved, lower_bound=lower, worst_plots=plots, upper_bound=upper, stop_reason=reason)

    return with_figures


def point(resources, lower, damage, upper):
    return SweepPoint(resources, lower, damage, upper, {}, {}, True)


def everything_said(solution):
    progress = Progress("proving", 1, solution.lower_bound, solution.damage, solution.upper_bound, solution)
    slides = [slide for slide in Briefing(CASE, solution).slides() if "The network" not in slide.section]
    return " ".join(
        [
            proofs.headline(solution),
            proofs.proof_sentence(solution),
            proofs.provisional_sentence(solution),
            proofs.progress_line(progress),
            proofs.prevented_sentence(solution),
            proofs.basis_sentence(solution),
            *(
                text
                for slide in slides
                for text in (slide.title, slide.lead, *slide.paragraphs, *dict(slide.points).values())
            ),
        ]
    )


def test_what_is_known_comes_before_what_is_not(unproven):
    assert proofs.proof_sentence(unproven(30, 36, 70)) == (
        "The worst plot found does 36.00, and no plan can get below 30.00. "
        "A worse plot has not been ruled out, but none can do more than 70.00. "
        "The plan had stopped improving, and a full proof looked out of reach."
    )


@pytest.mark.parametrize(("damage", "upper"), [(36, 564), (36, 129), (250, 564)])
@pytest.mark.parametrize("lower", [0, 24])
def test_a_loose_upper_bound_and_its_gap_are_never_quoted(unproven, lower, damage, upper):
    solution = unproven(lower, damage, upper, "time_limit")
    said = everything_said(solution)
    assert "A worse plot has not been ruled out." in said
    assert ("no plan can get below" in said) == (lower > 0)
    if upper == 564:  # It is the damage with nobody watched too.
        said = said.replace("against 564 with nobody watched", "")
    for claim in (
        str(upper),
        "prevents",
        numbers.gap_percent(solution.gap),
        "Proven",
        "At most",
        "holds the worst plot",
    ):
        assert claim not in said


@pytest.mark.parametrize(
    ("figures", "share", "ending"),
    [
        ((0, 36, 36), "prevents at least 93%", "against 564 with nobody watched."),
        ((30, 36, 70), "prevents at least 87%", "No plan can get below 30.00."),
        ((30, 36, 400), "may prevent about 93%", "No plan can get below 30.00."),
        ((35.82, 36, 36), "prevents at least 93%", "No plan can do over 0.5% better."),
        ((1, 1, 1), "prevents at least 99%", "No plan can do better."),
        ((0, 0, 0), "prevents all", "No plan can do better."),
    ],
)
def test_the_share_prevented_comes_from_the_upper_bound_and_is_rounded_down(unproven, figures, share, ending):
    solution = unproven(*figures)
    assert f"at a time {share} of the worst-case damage" in proofs.prevented_sentence(solution)
    basis = proofs.basis_sentence(solution)
    assert basis.startswith("Not proven" if "may" in share else "Proven for plots of any size")
    assert basis.endswith(ending)


def test_a_known_worst_plot_leaves_only_a_better_plan_open(unproven):
    said = everything_said(unproven(30, 36, 36))
    assert "A better plan has not been ruled out" in said
    assert "A worse plot" not in said


def test_a_worst_case_proven_to_several_percent_is_a_guarantee(unproven):
    solution = unproven(30, 36, 39)
    said = everything_said(solution)
    assert "No plot does more than 39.00. No plan can get below 30.00." in said
    assert "A worse plot" not in said
    assert "at most 39.00, against 564 with nobody watched. The worst plot found does 36.00." in said


@pytest.mark.parametrize(
    ("figures", "calls"),
    [
        ((30, 36, 39), False),
        ((30, 36, 39, "time_limit"), False),
        ((9, 36, 36, "cancelled"), True),
        ((30, 36, 70), True),
    ],
)
def test_only_what_the_analyst_should_act_on_is_a_warning(unproven, figures, calls):
    assert proofs.calls_for_action(unproven(*figures)) == calls


@pytest.mark.parametrize(("damage", "upper"), [(26.944, 26.944), (26.939, 26.944), (26.8, 26.944)])
@pytest.mark.parametrize("is_optimal", [False, True])
def test_a_worst_case_has_one_spelling(unproven, damage, upper, is_optimal):
    said = everything_said(unproven(upper if is_optimal else 20, damage, upper))
    assert set(re.findall(r"26\.\d+", said)) == {"26.95"}


def test_a_loose_bound_on_the_other_plots_is_not_quoted():
    solution = solve(replace(GAME, cannot_watch=["Ana"]))
    assert proofs.headline(replace(solution, other_plots=Bounds(20, 36, 500))).endswith(
        "the worst found does 36.00. A worse plot has not been ruled out."
    )


@pytest.mark.parametrize(
    ("then", "ending"),
    [
        ((20, 27, 99), "found from 36.00 to 27.00 (25%). That is an estimate, not a proven difference."),
        ((10, 18, 23), "cuts the damage of the worst plot found from 36.00 to 18.00 (50%)."),
        ((20, 35, 99), "36.00 and 35.00 are within each other's gap."),
        ((20, 41, 99), "36.00 and 41.00 are within each other's gap."),
    ],
)
def test_one_more_team_is_estimated_where_it_cannot_be_proven(then, ending):
    assert what_ifs.sweep_sentence([point(5, 24, 36, 129), point(6, *then)], 5).endswith(ending)


def test_the_resources_needed_are_estimated_where_none_are_proven_enough():
    points = [point(4, 31, 44, 150), point(5, 24, 36, 129), point(6, 20, 27, 99)]
    assert what_ifs.need_sentence(resources_needed(points, 30), 30, points) == (
        "Going by the worst plots found, watching 6 people at a time looks enough. "
        "No level solved so far is proven to keep the worst-case damage at or below 30. With 4, no plan can."
    )


@pytest.mark.parametrize(("upper", "top"), [(70, (70, 50)), (564, (36, 27))])
def test_a_loose_upper_bound_stays_out_of_the_curve(solved, upper, top):
    points = [point(1, 24, 36, upper), point(2, 20, 27, 50)]
    curves, is_drawn = resource_curves(points, 1), upper in top
    assert (curves.lower, curves.upper) == ((24, 20), top)
    assert ("proven bounds" in curves.band_label) == is_drawn
    assert ("not been ruled out" in what_ifs.sweep_caveat(points, ())) != is_drawn
    deck = Presentation(io.BytesIO(BRIEFING_FILES[".pptx"].make(Briefing(CASE, solved, sweep=points))))
    *_, chart = (shape.chart for slide in deck.slides for shape in slide.shapes if shape.has_chart)
    assert ("Upper bound" in [series.name for series in chart.series]) == is_drawn


def test_a_sweep_says_when_it_lacks_a_rival():
    points = [replace(point(1, 24, 36, 70), baselines={"DCP": 90}), point(2, 20, 27, 50)]
    assert [series.label for series in resource_curves(points, 1, ["DCP"]).series] == ["This plan"]
    assert what_ifs.sweep_lacks(points, [1, 2], ["DCP"]) == what_ifs.RIVALS_UNDRAWN
    assert what_ifs.sweep_lacks(points[:1], [1], ["DCP"]) == ""


def test_a_provisional_briefing_is_marked_throughout_and_draws_no_schedule(unproven):
    case = replace(CASE, briefing=BriefingSettings(sections=BRIEFING_SECTIONS))
    slides = Briefing(case, unproven(30, 36, 70, "stalled"), provisional=True).slides()
    assert all(slide.title.startswith("Provisional: ") for slide in slides)
    assert next(slide for slide in slides if "schedule" in slide.title).figure is None
    assert "nothing more to try" not in dict(slides[-1].points)["Proof"]


@pytest.mark.parametrize(
    ("most", "top"), [(0, "100%"), (0.04, "4% (the highest)"), (0.26, "26% (the highest)"), (1, "100%")]
)
def test_the_key_says_where_the_colour_scale_ends(most, top):
    drawing = Drawing(
        GAME.network, fresh_positions(GAME.network), GAME.network.labels, {"Ana": most, "Bo": 0, "Cy": 0}
    )
    shapes = drawing_shapes(drawing, 800, 500)
    assert top in [shape.text for shape in shapes if isinstance(shape, Text)]
    assert colours.COVERAGE_ON_LIGHT[-1 if most else 0] in [
        shape.fill for shape in shapes if isinstance(shape, Circle)
    ]


@pytest.mark.parametrize("exact", [True, False])
def test_draws_give_a_worst_case_only_if_their_searches_finished(solved, exact):
    sentence = what_ifs.spread_sentence(
        solved, {OPTIMAL: [1.0, 2.009], "DCP": [4.0, 5.0], "WCP": [3.0, 6.0]}, exact
    )
    assert ("worst-case" in sentence) == exact
    assert f"from 1.00 to {'2.01' if exact else '2.00'}" in sentence and sentence.endswith("was 3.00.")


def test_the_short_line_keeps_the_doubt_and_any_unusual_reason(unproven):
    assert proofs.short_proof_sentence(unproven(90, 100, 500)).endswith(
        "A worse plot has not been ruled out."
    )
    assert "Time ran out" in proofs.short_proof_sentence(unproven(90, 100, 500, "time_limit"))
    assert "A better plan has not been ruled out" in proofs.short_proof_sentence(unproven(90, 100, 100))
