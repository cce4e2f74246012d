"""A caseload plan's two claims are told apart, and its slide holds all of it."""

import io
from dataclasses import replace

import pytest
from pptx import Presentation

from tpd_core import CaseloadPlan, Game, Network, Person, Plan, Plot, Solution, SolveOptions, Teams
from tpd_core.model.case import BriefingSettings, Case
from tpd_core.report.briefing.slide import BODY_HEIGHT, BODY_WIDTH
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.drawing.caseloads import caseload_shapes
from tpd_core.report.drawing.shapes import Text
from tpd_core.report.exports import BRIEFING_FILES
from tpd_core.report.words import caseloads, proofs


def with_teams(people=6, teams=2, damage=2.5, upper=2.5, reason="settled"):
    network = Network([Person(f"Name{number}x", 10) for number in range(people)])
    named = Teams(["Harbour"])
    team_of = [number % teams for number in range(people)]
    return Solution(
        plan=CaseloadPlan(network.ids, named.names_for(teams), team_of, [teams / people] * people),
        worst_plots=(Plot(network.ids[:1], 10, 1 - damage / 10),),
        upper_bound=upper,
        game=Game(network, teams),
        options=SolveOptions("caseloads", teams=named),
        lower_bound=2.0,
        attacker_mix=(),
        seconds=1,
        stop_reason=reason,
    )


def briefing(solution, **settings):
    return Briefing(
        replace(Case.of(solution), briefing=BriefingSettings(sections=["plan"], **settings)), solution
    )


def text_of(briefing, ending):
    file = BRIEFING_FILES[ending].make(briefing)
    if ending == ".html":
        return file.decode()
    shapes = (shape for slide in Presentation(io.BytesIO(file)).slides for shape in slide.shapes)
    return " ".join(shape.text for shape in shapes if shape.has_text_frame)


def test_a_proven_worst_case_is_no_claim_to_be_the_best():
    solution = with_teams()
    assert proofs.proof_sentence(solution) == (
        "No plot does more than 2.50. No plan of any kind gets below 2.00. "
        "The difference includes the price of keeping each team to its own people. "
        "Better caseloads have not been ruled out."
    )
    assert proofs.basis_sentence(solution).endswith("No plan of any kind gets below 2.00.")


def test_an_unproven_worst_case_is_only_the_worst_found():
    assert proofs.proof_sentence(with_teams(upper=4, reason="time_limit")) == (
        "The worst plot found does 2.50, and no plan of any kind gets below 2.00. "
        "A worse plot has not been ruled out, but none can do more than 4.00. "
        "Time ran out before the worst case of these caseloads was proven to within 1%."
    )


def test_each_kind_is_priced_against_the_other():
    simple = with_teams()
    mix = replace(with_teams(damage=2, upper=2), plan=Plan.from_lists(simple.game.network, [(["Name0x"], 1)]))
    assert "raise the worst-case damage from 2.00 to 2.50 (25%)" in caseloads.other_kind_sentence(mix, simple)
    assert "cut the worst-case damage from 2.50 to 2.00 (20%)" in caseloads.other_kind_sentence(simple, mix)
    assert "worst plot found" in caseloads.other_kind_sentence(mix, with_teams(upper=3))


@pytest.mark.parametrize(
    ("damage", "expected"), [(5, "from 2.50 to 5.00 (100%)"), (2.5, "at about 2.50"), (2, "No cost")]
)
def test_pins_are_never_said_to_help(damage, expected):
    assert expected in caseloads.pins_cost_sentence(with_teams(), with_teams(damage=damage, upper=damage))


def test_a_pin_that_is_set_aside_is_named():
    game = with_teams().game
    text = caseloads.set_aside_sentence(Teams(pins={"Name0x": 1, "Name1x": 3}), game, game.network.labels)
    assert text.endswith(": Name1x.")


@pytest.mark.parametrize("ending", [".html", ".pptx"])
def test_codes_cover_people_and_teams(ending):
    solution, notes = with_teams(), "The harbour team starts."
    plain, coded = (text_of(briefing(solution, notes=notes, anonymise=on), ending) for on in (False, True))
    for name in ("Harbour", "harbour", *solution.game.network.ids):
        assert (name in plain, name in coded) == (True, False)
    assert "Team 1" in coded


@pytest.mark.parametrize(
    ("people", "teams", "last"), [(36, 6, "17%"), (110, 10, "9%"), (400, 4, "more"), (200, 200, "more teams")]
)
def test_the_slide_shows_everyone_or_says_how_many_are_left_out(people, teams, last):
    figure = briefing(with_teams(people, teams)).slides()[-1].figure
    texts = [shape for shape in caseload_shapes(figure, BODY_WIDTH, BODY_HEIGHT) if isinstance(shape, Text)]
    assert texts[-1].text.endswith(last)
    assert all(0 <= text.x <= BODY_WIDTH and 0 <= text.y <= BODY_HEIGHT for text in texts)
    if "more" not in last:
        assert sum(text.text == last for text in texts) == people
