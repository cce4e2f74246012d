"""The main slides, against figures worked out by brute force."""

import datetime
import io
import math
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest
from pptx import Presentation

from tests import brute_force
from tests.report.test_briefing import all_text
from tpd_core import (
    Authorities,
    BriefingSettings,
    Case,
    Game,
    Network,
    Person,
    Plan,
    Tie,
    Upload,
    draw_schedule,
    open_case,
    save_case,
    solve,
    write_briefing,
)
from tpd_core.analysis.comparison import Strategy, judge_own_list
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.charts.roster import Roster, roster_shapes
from tpd_core.report.drawing.shapes import Text, text_width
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


def worst_under(watched, game=GAME):
    return brute_force.worst_damage(game, Plan.from_lists(NETWORK, [(watched, 1)]))


def first_slide(case, **settings):
    return Briefing(replace(case, briefing=replace(COVER, **settings)), case.solution).slides()[0]


def test_six_slides_and_then_the_annex(case, tmp_path):
    slides = slides_of(case, tmp_path / "deck.pptx")
    decision, gain, plan, plot, more, sure, contents, *annex = slides
    assert decision.startswith("Approve 2 teams to watch these 4 people ")
    assert all(text in decision for text in ("Heronwatch", "4 May 2031", "Desk Nine", *NAMES[:4]))
    assert all("SECRET <Quillon>" in slide and "ncomplete" not in slide for slide in slides)
    assert contents.startswith("Annex") and all("Annex · " in slide for slide in annex)

    best, with_one_more = (brute_force.game_value(replace(GAME, resources=count)) for count in (2, 3))
    cut = 1 - best / worst_under(case.todays_list)
    assert gain.startswith(
        f"The worst case is {math.floor(100 * cut)}% lower than with today's list, for plots of any size"
    )
    assert "The strongest simple rule" in gain and f"as much as {best / 2:.2g} typical people" in gain
    assert "Cannot be watched: Yselde." in plan and "still goes undetected" in plot
    assert more.startswith(f"One more team cuts the damage by {1 - with_one_more / best:.0%}")
    assert "Proven optimal" in sure


def test_a_gain_is_claimed_only_as_far_as_it_is_proven():
    game = replace(GAME, largest_plot=2)
    solution, unwatched = solve(game, gap=1e-6), worst_under([], game)
    share = solution.damage / unwatched
    for slack, claim in (
        (1, f"The worst case is {math.floor(100 - 100 * share)}% lower"),
        (1.2, f"The worst case is at least {math.floor(100 - 120 * share)}% lower"),
        (2, f"The worst plot found does {1 - share:.0%} less"),
    ):
        title = findings.gain_finding(replace(solution, upper_bound=slack * solution.damage), None)
        assert title == f"{claim} than with nobody watched, for plots of up to 2"
    assert findings.gain_finding(solution, Strategy.of(solution)).startswith("No clear gain over today's")
    everyone = judge_own_list(game, NAMES)
    assert findings.gain_finding(solution, everyone).startswith("Today's list does better than this plan")


def test_the_last_day_is_one_that_the_case_holds(case):
    may = [datetime.date(2031, 5, day) for day in range(1, 32)]
    assert "until" not in first_slide(case).title and "No end date" in first_slide(case).lead
    case = replace(case, schedule=draw_schedule(case.solution.plan, 2, may[3], "week"))
    assert first_slide(case).title.endswith("until 17 May 2031")
    ends = {"Zorvath": may[24], "Quillon": may[19], "Mavrik": may[0], "Yselde": may[9]}
    case = replace(case, authorities=Authorities(ends=ends))
    assert first_slide(case).title.endswith("until 20 May 2031")
    assert "ended on 1 May 2031 for Mavrik" in first_slide(case).lead
    asked = first_slide(case, until=may[21])
    assert asked.title.endswith("until 22 May 2031") and "ends on 20 May 2031 for Quillon" in asked.lead
    assert "2 May 2031, has passed" in first_slide(case, until=may[1]).lead


@pytest.mark.parametrize(("count", "teams"), [(25, 5), (60, 5), (72, 9), (300, 5)])
def test_everyone_asked_for_is_named_in_full_and_inside_the_slide(count, teams):
    network = Network(Person(f"Ottoline Penny {number}") for number in range(count))
    solution = solve(Game(network, teams), method="caseloads", time_limit=0)
    named = set()
    for slide in Briefing(Case.of(solution), solution).slides():
        if isinstance(slide.figure, Roster):
            shapes = roster_shapes(slide.figure, slide.figure_width, slide.figure_height)
            texts = [shape for shape in shapes if isinstance(shape, Text)]
            assert all(t.x + text_width(t.text, t.size) <= slide.figure_width for t in texts)
            assert all(t.y < slide.figure_height and t.size >= 13 for t in texts)
            named |= {text.text for text in texts}
    assert named >= {person for person, share in solution.plan.coverage.items() if share}


def test_more_authorities_are_named_and_priced(tmp_path):
    case = Case.of(solve(replace(GAME, shortlist=NAMES[:2]), gap=1e-6))
    case = replace(case, briefing=BriefingSettings(sections=["resources"]))
    more = slides_of(case, tmp_path / "deck.pptx")[1]
    cut = 1 - brute_force.game_value(GAME) / brute_force.game_value(case.game())
    assert more.startswith(f"With 2 more authorities, the damage falls by {cut:.0%}")
    assert "Adding Mavrik, Oddrun cuts" in more
    early = Briefing(case, case.solution)
    assert "(incomplete)" in early.slides()[1].title and "A longer shortlist" in next(early.lacks)


@pytest.mark.parametrize(
    ("file", "parts"),
    [
        ("full_v2", "What it gains, What more would buy, How sure we are, Annex, Annex · The schedule"),
        ("case_v1", "The plan, Annex, Annex · The schedule"),
    ],
)
def test_a_released_case_shows_the_sections_that_it_chose(file, parts):
    case = open_case(Path(__file__).parents[1] / "data" / f"{file}.tpd.json")[0]
    slides = Briefing(case, case.solution).slides()[1:]
    assert ", ".join(dict.fromkeys(slide.section for slide in slides if slide.section)) == parts


def test_what_changed_is_briefed_after_an_update_from_the_command_line(tpd, tmp_path):
    case = open_case(Upload("May.csv", b"from,to\nAna,Bo"))[0]
    save_case(case.with_solution(solve(Game(case.network, 1), gap=1e-6)), file := tmp_path / "case.tpd.json")
    (tmp_path / "June.csv").write_text("from,to\nCy,Di")
    assert tpd("update", file, tmp_path / "June.csv", "-o", file).status == 0
    case = replace(open_case(file)[0], briefing=BriefingSettings(sections=["changes"]))
    _, changed = slides_of(case, tmp_path / "deck.pptx")
    # The old plan never watches the new pair, who do 2.2. A new one catches either pair half of the time.
    assert changed.startswith("New records add 2 people, and a new plan cuts the damage by 50%")
    assert all(text in changed for text in ("June.csv", "New: Cy, Di.", "was 0.50 before", "2.20 to 1.10"))
    case = case.with_solution(solve(replace(case.game(), resources=2)))
    _, changed = slides_of(case, tmp_path / "deck.pptx")
    assert "do not compare" in changed and "2.20" not in changed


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
    assert tpd("report", file, "-o", page, *flags, "--ask-until", "2031-06-01").status == 0
    text = all_text(page.read_bytes())
    assert (
        text.count("OFFICIAL") == text.count("<section")
        and "until 1 June 2031" in text
        and "only while it is secret" in text
    )
    assert "It leaves resources unused" in text and "Incomplete" not in text
