"""The cover, the summary and the titles, against figures worked out by brute force."""

import datetime
import io
import math
from dataclasses import replace
from itertools import pairwise

import pytest
from pptx import Presentation

from tests import brute_force
from tests.report.test_briefing import all_text
from tpd_core import (
    BriefingSettings,
    Case,
    Game,
    Network,
    Person,
    Plan,
    Teams,
    Tie,
    View,
    draw_schedule,
    save_case,
    solve,
    write_briefing,
)
from tpd_core.analysis.comparison import Strategy
from tpd_core.report.words import findings

NAMES = ["Zorvath", "Quillon", "Mavrik", "Oddrun", "Yselde"]
NETWORK = Network(
    [
        Person(name, capability, attributes={"Den": "Foxhole" if capability > 2 else "Rookery"})
        for name, capability in zip(NAMES, [4, 3, 2, 2, 1], strict=True)
    ],
    [Tie(*pair) for pair in pairwise(NAMES)],
)
GAME = Game(NETWORK, 2, cannot_watch=["Yselde"])
COVER = BriefingSettings(author="Desk Nine", marking="SECRET <Quillon>", date=datetime.date(2031, 5, 4))


@pytest.fixture(scope="module")
def case():
    solved = Case.of(solve(GAME, gap=1e-6))
    schedule = draw_schedule(solved.solution.plan, 3, seed=0)
    return replace(
        solved, name="Heronwatch", todays_list=("Zorvath", "Quillon"), briefing=COVER, schedule=schedule
    )


def slides_of(case, path):
    write_briefing(case, path)
    deck = Presentation(io.BytesIO(path.read_bytes()))
    return [" ".join(shape.text for shape in slide.shapes if shape.has_text_frame) for slide in deck.slides]


def test_the_cover_the_marking_and_the_summary(case, tmp_path):
    cover, summary, *rest = slides_of(case, tmp_path / "deck.pptx")
    assert all(text in cover for text in ("Heronwatch", "4 May 2031", "Desk Nine"))
    assert all("SECRET <Quillon>" in slide for slide in (cover, summary, *rest))
    assert not any("schedule" in slide for slide in (cover, summary, *rest))

    best, with_more_places = (brute_force.game_value(replace(GAME, resources=count)) for count in (2, 3))
    unwatched = brute_force.worst_damage(GAME, Plan.from_lists(NETWORK, [([], 1)]))
    today = brute_force.worst_damage(GAME, Plan.from_lists(NETWORK, [(case.todays_list, 1)]))
    assert summary.startswith(
        f"2 teams hold the worst plot to {100 * best / unwatched:.2g}% of the unwatched"
    )
    assert f"as much as {best / 2:.2g} typical people" in summary
    assert f"Today's watch list allows {today / best:.1f} times the damage ({today:.2f})" in summary
    assert f"from {math.ceil(100 * best) / 100:.2f} to {with_more_places:.2f}" in summary
    assert "Cannot be watched: Yselde." in summary and "Proven optimal" in summary


@pytest.mark.parametrize("ending", [".html", ".pptx", ".svg"])
def test_codes_cover_all_that_a_case_adds(case, tmp_path, ending):
    solution = solve(GAME, method="caseloads", teams=Teams(["Kestrel", "Merlin"]))
    settings = replace(
        COVER,
        notes="Kestrel knows the Rookery.",
        sections=["network", "plan", "plot", "schedule", "assumptions"],
    )
    case = replace(case.with_solution(solution), view=View(colour_by="Den"), briefing=settings)
    secrets = [*NAMES, "Foxhole", "Rookery", "Den<"]
    secrets += [] if ending == ".svg" else ["Kestrel", "Heronwatch", "Desk Nine"]
    write_briefing(case, named := tmp_path / f"named{ending}")
    write_briefing(case, coded := tmp_path / f"coded{ending}", key=tmp_path / "key.csv")
    assert [secret for secret in secrets if secret not in all_text(named.read_bytes())] == []
    assert [secret for secret in secrets if secret in all_text(coded.read_bytes())] == []
    assert "SECRET <P" in all_text(coded.read_bytes())
    key = (tmp_path / "key.csv").read_text(encoding="utf-8-sig")
    assert all(row in key for row in (",Kestrel,", "Attribute A,Den,", ",Foxhole,"))


def test_a_rival_that_is_as_good_or_better_is_said_to_be(case):
    solution = case.solution
    for factor, finding in (
        (1.02, "does about as well"),
        (0.5, "better than this plan"),
        (1.5, "50% more damage"),
    ):
        plot = replace(solution.best_response, payoff=factor * solution.best_response.payoff)
        rival = replace(solution, worst_plots=(plot,), upper_bound=plot.damage, lower_bound=0)
        assert finding in findings.rival_finding("It", Strategy("rival", "", rival), solution)


def test_the_command_line_marks_sheets_and_adds_the_schedule_on_request(case, tpd, tmp_path):
    save_case(case, file := tmp_path / "case.tpd.json")
    sheet, page = tmp_path / "sheet.html", tmp_path / "page.html"
    assert tpd("schedule", file, "--tasking", sheet).status == 0
    assert "SECRET &lt;Quillon&gt;" in sheet.read_text()
    flags = ("--section", "summary", "--with-schedule", "--todays-list", "Mavrik", "--marking", "OFFICIAL")
    assert tpd("report", file, "-o", page, *flags).status == 0
    text = all_text(page.read_bytes())
    assert text.count("OFFICIAL") == 3 and "only while it is secret" in text
    assert "It leaves resources unused" in text and "Incomplete" not in text
