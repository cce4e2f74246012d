import datetime
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from tests import awkward
from tpd_core import (
    Case,
    CaseloadPlan,
    Game,
    InputError,
    Network,
    Person,
    Plan,
    Plot,
    Solution,
    SolveOptions,
    Tie,
    draw_schedule,
)
from tpd_core.analysis.schedule import Tasking, period_on, with_team_names_of
from tpd_core.report.exports import schedule_file
from tpd_core.report.tasking import EARLIER_PLAN, day_list, tasking_sheet, unwatched_leaders_sentence

START = datetime.date(2030, 1, 7)
NETWORK = Network(
    map(Person, "abcdef", [9, 5, 3, 1, 1, 1], ["Ana", "Boris", "Cyra", "Dina", "Edda", "Fay"]),
    [Tie("b", other) for other in "acd"],
)


def tasked(schedule, network=NETWORK):
    return Tasking.of(schedule, Case(network))


def solution_of(game, plan):
    """Tasking reads only the game and the plan, so nothing is solved."""
    plot = Plot.against(game, plan, game.flags(game.network.ids[:1]))
    return Solution(
        game=game,
        plan=plan,
        options=SolveOptions(),
        worst_plots=(plot,),
        upper_bound=game.unwatched_damage,
        lower_bound=0,
        attacker_mix=(),
        seconds=0,
        stop_reason="cancelled",
    )


PLAN = CaseloadPlan.from_caseloads(NETWORK, {"North": {"a": 0.6, "d": 0.4}, "South": {"b": 0.9, "e": 0.1}})
SOLUTION = solution_of(Game(NETWORK, 2, cannot_watch=["c"]), PLAN)
SCHEDULE = replace(draw_schedule(PLAN, 1, START), lists=(("a", "b"), ("d", "e")) * 5)


class Sheet(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(data.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_a_day_gives_each_teams_person_with_a_reason():
    assert [each[:5] for each in day_list(tasked(SCHEDULE), SOLUTION, 0)] == [
        ("a", "Ana", "North", 0.6, "Most capable; 1 tie; drawn about 6 times in 10."),
        ("b", "Boris", "South", 0.9, "2nd most capable; 3 ties (most connected); drawn about 9 times in 10."),
    ]
    assert day_list(tasked(SCHEDULE), SOLUTION, 1)[1].reason == "No ties; drawn about 1 time in 10."


def test_a_plan_of_watch_lists_has_no_teams():
    plan = Plan.from_lists(NETWORK, [(["a", "f"], 0.5), (["b", "f"], 0.5)])
    solution, schedule = solution_of(Game(NETWORK, 2, must_watch=["f"]), plan), draw_schedule(plan, 1)
    assert day_list(tasked(schedule), solution, 0)[0] == ("f", "Fay", "", 1, "Must be watched.", "")
    assert "Team" not in Sheet(tasking_sheet(tasked(schedule), solution, period_number=0)).texts
    with pytest.raises(InputError, match="not drawn from caseloads"):
        tasking_sheet(tasked(schedule), solution, period_number=0, team="North")


def test_each_unwatched_leader_gets_the_reason_that_is_true_of_them():
    assert unwatched_leaders_sentence(tasked(SCHEDULE), SOLUTION, 0) == "Cyra cannot be watched."
    sentence = unwatched_leaders_sentence(tasked(SCHEDULE), replace(SOLUTION, game=Game(NETWORK, 2)), 1)
    assert "leaves Ana (60% coverage) and Boris (90% coverage) unwatched" in sentence
    assert "never watches Cyra" in sentence


def test_equals_have_no_leaders():
    network = Network(map(Person, "abcdef"))
    plan = Plan.from_lists(network, [("f", 1)])
    assert (
        unwatched_leaders_sentence(tasked(draw_schedule(plan, 1)), solution_of(Game(network), plan), 0) == ""
    )


def test_a_schedule_from_an_earlier_plan_gets_names_only():
    old = replace(SCHEDULE, drawn_from="another plan")
    assert day_list(tasked(old), SOLUTION, 0)[0] == ("a", "Ana", "North", None, "", "")
    assert unwatched_leaders_sentence(tasked(old), SOLUTION, 1) == ""
    texts = Sheet(tasking_sheet(tasked(old), SOLUTION, period_number=0)).texts
    assert EARLIER_PLAN in texts
    assert "60%" not in texts
    assert with_team_names_of(PLAN.named("XY"), old) == old


def test_a_schedule_follows_a_renaming():
    assert with_team_names_of(PLAN.named("XY"), SCHEDULE).teams == {"a": "X", "d": "X", "b": "Y", "e": "Y"}


@pytest.mark.parametrize(("first", "periods"), [(1, 7), (8, 2)])
def test_a_teams_sheet_has_its_week_and_nobody_elses_people(first, periods):
    page = tasking_sheet(tasked(SCHEDULE), SOLUTION, period_number=first, team="South")
    assert sum(text in ("Boris", "Edda") for text in Sheet(page).texts) == periods
    assert [name for name in ("Ana", "Cyra", "Dina", "Fay", "North") if name in page.decode()] == []


def test_names_stay_text():
    network = awkward.NETWORK
    plan = CaseloadPlan.from_caseloads(network, {f"{p.name}!": {p.id: 1} for p in network.people})
    solution, schedule = solution_of(Game(network, len(network)), plan), draw_schedule(plan, 1)
    for team, names in ((None, awkward.NAMES), (plan.teams[0], awkward.NAMES[:1])):
        sheet = Sheet(tasking_sheet(tasked(schedule, network), solution, period_number=0, team=team))
        assert set(names) <= set(sheet.texts)
        assert not {"img", "script", "b"} & set(sheet.tags)


def test_a_date_finds_its_period_and_one_outside_is_refused():
    weekly = replace(SCHEDULE, period="week")
    assert [period_on(weekly, START + datetime.timedelta(days)) for days in (0, 6, 7, 69)] == [0, 0, 1, 9]
    for days in (-1, 70):
        with pytest.raises(InputError, match="covers 10 weeks from 2030-01-07"):
            period_on(weekly, START + datetime.timedelta(days))
    with pytest.raises(InputError, match="only 10 days"):
        day_list(tasked(SCHEDULE), SOLUTION, 10)


def test_the_schedules_file_goes_by_team():
    rows = schedule_file(tasked(SCHEDULE), ".csv").decode("utf-8-sig").splitlines()
    assert [row.split(",")[:2] for row in rows] == [
        ["Team", "Person"],
        ["North", "Ana"],
        ["North", "Dina"],
        ["South", "Boris"],
        ["South", "Edda"],
    ]
