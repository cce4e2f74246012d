"""Whom to watch in one period, and why: for a screen, and as a sheet to print.

A `period_number` is a position in the schedule's `lists`, from 0.
"""

import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tpd_core.analysis.schedule import NOT_CARRIED_OUT, TEAM_OFF, Tasking, Withdrawal, is_drawn_from
from tpd_core.model.arrays import Floats, Ints
from tpd_core.model.case import Case, Schedule
from tpd_core.model.checks import check_kind, checked_count
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.solution import Solution
from tpd_core.model.text import counted, listed
from tpd_core.report.printing import render_page
from tpd_core.report.words import numbers
from tpd_core.report.words.people import id_beside

EARLIER_PLAN = "This schedule was drawn from an earlier plan, so no coverage or reasons are given."
DRAW_IN_PYTHON = "Solve the case again, and give its plan to draw_schedule."
RENEW = "Renew their authority, or bar them from the shortlist and draw again."
_ASK_TO_RENEW = "Ask for the authority to be renewed, or for a plan without them."
PERIODS_ON_A_TEAM_SHEET = 7
_MOST_LEADERS, _LAST_RANK_NAMED = 3, 10


class Assignment(NamedTuple):
    """Someone to watch in one period.

    `team` is empty for a plan of watch lists. If the schedule was drawn from an earlier plan,
    `coverage` is None and `reason` is empty. A reason names nobody. `note` says that the team is off, or
    that the task was not carried out.
    """

    person: str
    label: str
    team: str
    coverage: float | None
    reason: str
    note: str = ""


def withdrawn_sentence(
    withdrawn: Sequence[Withdrawal], labels: Mapping[str, str] | None = None, most: int = 12
) -> str:
    """Who was drawn but is not to be watched, and why. Empty if nobody. `labels` replace their own."""
    who = [f"{(labels or {}).get(each.person, each.label)} ({each.reason})" for each in withdrawn]
    return f"Withdrawn, with nobody in their place: {listed(who, most)}." if who else ""


def tasking_with_warning(schedule: Schedule, source: Network | Case | None) -> Tasking:
    """For the API, whose callers learn from a warning who is left out."""
    if source is not None and not isinstance(source, Case):
        check_kind(source, Network, "The schedule's network")
        source = Case(source)
    tasking = Tasking.of(schedule, source)
    if tasking.still_withdrawn:
        warnings.warn(withdrawn_advice(tasking.still_withdrawn, DRAW_IN_PYTHON), stacklevel=3)
    return tasking


def withdrawn_advice(withdrawn: Sequence[Withdrawal], how_to_draw: str) -> str:
    return f"{withdrawn_sentence(withdrawn)} {cures(withdrawn, how_to_draw)}"


def cures(withdrawn: Sequence[Withdrawal], how_to_draw: str, how_to_renew: str = RENEW) -> str:
    """What would end these withdrawals. A new draw from the same plan would task the lapsed again."""
    return " ".join(dict.fromkeys(how_to_renew if each.has_lapsed else how_to_draw for each in withdrawn))


def day_list(tasking: Tasking, solution: Solution | None, period_number: int) -> list[Assignment]:
    """Those to watch in one period: team by team, or else the most covered first."""
    schedule, labels = tasking.schedule, tasking.labels
    watch = _watched_in(schedule, period_number)
    coverage, reasons = {}, {}
    if solution is not None and is_drawn_from(schedule, solution.plan):
        coverage = solution.plan.coverage
        reasons = {person: _reason(solution, person, coverage[person]) for person in watch}
    notes = tasking.notes[period_number]
    place = {person: number for number, person in enumerate(schedule.teams)}
    return [
        Assignment(
            p,
            labels.get(p, p),
            schedule.teams.get(p, ""),
            coverage.get(p),
            reasons.get(p, ""),
            notes.get(p, ""),
        )
        for p in sorted(watch, key=lambda person: (place.get(person, 0), -coverage.get(person, 0)))
    ]


def unwatched_leaders_sentence(tasking: Tasking, solution: Solution | None, period_number: int) -> str:
    """Why leaders go unwatched in one period. Empty if none does, or the schedule is of an earlier plan."""
    schedule, labels = tasking.schedule, tasking.labels
    watch = {
        *_watched_in(schedule, period_number),
        *(w.person for w in tasking.withdrawn_in([period_number])),
    }
    if solution is None or not watch or not is_drawn_from(schedule, solution.plan):
        return ""
    coverage, unwatchable = solution.plan.coverage, solution.game.cannot_watch
    left = {person: labels.get(person, person) for person in _leaders(solution) if person not in watch}
    sentences = []
    if drawn := [
        f"{label} ({numbers.percent(coverage[p])} coverage)" for p, label in left.items() if coverage[p]
    ]:
        sentences.append(
            f"The draw leaves {_all_of(drawn)} unwatched that {schedule.period}. That is by design: "
            "a plotter cannot know the draw, so still risks being watched, and a fixed list would "
            "show who is never watched."
        )
    shortlist = solution.game.shortlist
    unlisted = [p for p in left if shortlist is not None and p not in (*shortlist, *unwatchable)]
    if unlisted:
        sentences.append(f"The shortlist leaves out {_all_of([left.pop(person) for person in unlisted])}.")
    if never := [label for p, label in left.items() if not coverage[p] and p not in unwatchable]:
        sentences.append(
            f"This plan never watches {_all_of(never)}: a plot can be stopped by watching any one member, "
            "and the plan's damage allows for that."
        )
    if barred := [label for person, label in left.items() if person in unwatchable]:
        sentences.append(f"{_all_of(barred)} cannot be watched.")
    return " ".join(sentences)


def tasking_sheet(
    tasking: Tasking,
    solution: Solution | None,
    *,
    period_number: int,
    team: str | None = None,
    marking: str = "",
) -> bytes:
    """One period as a web page to print or, with `team`, that team's seven periods from there."""
    schedule, teams = tasking.schedule, tasking.teams
    _watched_in(schedule, period_number)
    if team is not None and team not in teams:
        choices = f"Choose from: {listed(teams, 12)}." if teams else "It was not drawn from caseloads."
        raise InputError(f"The schedule has no team named {team!r}. {choices}")
    dates = schedule.dates[period_number:][: 1 if team is None else PERIODS_ON_A_TEAM_SHEET]
    prefix = "Week of " if schedule.period == "week" else ""
    days = [f"{prefix}{date:%A} {date.day} {date:%B %Y}" for date in dates]
    rows = [
        (each.team if team is None else day, each)
        for number, day in enumerate(days, period_number)
        for each in day_list(tasking, solution, number)
        if team in (None, each.team)
    ]
    is_current = solution is not None and is_drawn_from(schedule, solution.plan)
    # The leaders may be another team's people.
    leaders = unwatched_leaders_sentence(tasking, solution, period_number) if team is None else ""
    withdrawn = tasking.withdrawn_in(range(period_number, period_number + len(days)), team)
    # Someone whose authority ends within the sheet's days may be on it for the earlier ones.
    is_tasked = not {each.person for _, each in rows}.isdisjoint(each.person for each in withdrawn)
    curable = [each for each in withdrawn if each in tasking.still_withdrawn]
    cure = cures(curable, "Ask for a new draw.", _ASK_TO_RENEW)
    return render_page(
        "tasking.html",
        order=f"Do not watch them{' except as listed above' * is_tasked}. {cure}" if curable else "",
        subject=days[0] if team is None else team,
        first_heading="When" if team is not None else "Team" if teams else "",
        rows=rows,
        void=(NOT_CARRIED_OUT, TEAM_OFF),
        withdrawn=withdrawn_sentence(withdrawn, most=len(withdrawn)),
        marking=marking.strip(),
        is_current=is_current,
        note=leaders if is_current else EARLIER_PLAN,
        period=schedule.period,
        percent=numbers.percent,
        id_beside=id_beside,
    )


def _watched_in(schedule: Schedule, period_number: int) -> tuple[str, ...]:
    if checked_count(period_number, "The period's number") >= len(schedule.lists):
        raise InputError(f"The schedule has only {counted(len(schedule.lists), schedule.period)}.")
    return schedule.lists[period_number]


def _reason(solution: Solution, person: str, coverage: float) -> str:
    if person in solution.game.must_watch:
        return "Must be watched."
    network = solution.game.network
    position = network.index[person]
    ties = int(network.degrees[position])
    has = counted(ties, "tie") if ties else "no ties"
    if connected := _standing(network.degrees, position, "most connected"):
        has += f" ({connected})"
    facts = [_standing(network.capabilities, position, "most capable"), has, _how_often(coverage)]
    text = "; ".join(filter(None, facts))
    return f"{text[0].upper()}{text[1:]}."


def _standing(scores: Floats | Ints, position: int, most: str) -> str:
    """Such as "joint 2nd most capable". Empty for someone who does not stand out."""
    above, level = int((scores > scores[position]).sum()), int((scores == scores[position]).sum())
    if above + level > min(_LAST_RANK_NAMED, len(scores) / 2):
        return ""
    rank = {0: "", 1: "2nd ", 2: "3rd "}.get(above, f"{above + 1}th ")
    return f"{'joint ' if level > 1 else ''}{rank}{most}"


def _how_often(coverage: float) -> str:
    if coverage > 1 - 1e-9:
        return "always drawn"
    if coverage > 0.95:
        return "nearly always drawn"
    if coverage > 0.22:
        return f"drawn about {round(10 * coverage)} times in 10"
    return f"drawn about 1 time in {round(1 / coverage):,}" if coverage >= 0.001 else "rarely drawn"


def _leaders(solution: Solution) -> list[str]:
    """The few who stand out by capability and, among equals, by ties."""
    network = solution.game.network
    scores = list(zip(network.capabilities.tolist(), network.degrees.tolist(), strict=True))
    order = np.lexsort((-network.degrees, -network.capabilities))[: _MOST_LEADERS + 1].tolist()
    return [network.ids[position] for position in order if scores[position] > scores[order[-1]]]


def _all_of(items: list[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last
