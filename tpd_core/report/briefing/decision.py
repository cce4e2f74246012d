"""The decision that a briefing asks for: these people, these teams, until this date."""

import datetime
from collections.abc import Iterator, Sequence

from tpd_core.analysis.schedule import is_drawn_from
from tpd_core.model.text import counted, listed
from tpd_core.report import colours
from tpd_core.report.briefing.material import Material
from tpd_core.report.briefing.slide import Slide, sentences
from tpd_core.report.charts.roster import Group, Roster
from tpd_core.report.words import numbers, shortlists

# With more people than this, the slide names the most watched, and the annex the rest.
_MOST_ON_THE_SLIDE, _MOST_WATCHED = 72, 40
_NAMES_A_SLIDE, _MOST_SLIDES = 125, 4
_MOST_TEAMS_IN_COLUMNS = 6


def decision_slide(material: Material) -> Slide:
    teams, people = material.solution.game.list_size, _most_watched_first(material)
    if not people:
        return Slide("There is nothing to approve: this plan watches nobody")
    until, why = _last_day(material, people)
    who = "this person" if len(people) == 1 else f"these {len(people):,} people"
    shown = people
    if len(people) > _MOST_ON_THE_SLIDE:
        shown, who = people[:_MOST_WATCHED], numbers.people(len(people))
    title = f"Approve {counted(teams, 'team')} to watch {who}" + (
        f" until {day_text(until)}" if until else ""
    )
    lead = sentences(
        f"{numbers.people(teams).capitalize()} {'is' if teams == 1 else 'are'} watched at a time.",
        _teams_sentence(material),
        _shortlist_sentence(material, people),
        f"Here are the {len(shown)} most watched, and the annex has more." if shown != people else "",
        why,
        _lapsing_sentence(material, people, until),
    )
    return Slide(title, lead, _roster(material, shown))


def everyone_slides(material: Material) -> Iterator[Slide]:
    """For the annex, if the decision's slide could not name them all."""
    people, coverage = _most_watched_first(material), material.solution.plan.coverage
    if len(people) <= _MOST_ON_THE_SLIDE:
        return
    starts = range(0, len(people), _NAMES_A_SLIDE)[:_MOST_SLIDES]
    for start in starts:
        part = people[start : start + _NAMES_A_SLIDE]
        most, least = (numbers.percent(coverage[person]) for person in (part[0], part[-1]))
        rest = len(people) - start - len(part)
        lead = sentences(
            f"These rank {start + 1:,} to {start + len(part):,} by coverage." * (len(starts) > 1),
            f"Each is watched between {least} and {most} of the time.",
            f"The other {rest:,} are not named: a shortlist would cut them."
            * (start == starts[-1] and rest > 0),
        )
        title = f"In all, {numbers.people(len(people))} may be watched"
        yield Slide(title, lead, Roster((Group(_in_order(material, part)),)))


def day_text(day: datetime.date) -> str:
    return f"{day.day} {day:%B %Y}"


def _most_watched_first(material: Material) -> list[str]:
    coverage = material.solution.plan.coverage
    return sorted((person for person, share in coverage.items() if share > 0), key=lambda p: -coverage[p])


def _last_day(material: Material, people: Sequence[str]) -> tuple[datetime.date | None, str]:
    """The first date of the case's that has not passed, and where it comes from."""
    case, today = material.case, material.date
    if (asked := case.briefing.until) and asked >= today:
        return asked, ""
    passed = f"The day that was asked for, {day_text(asked)}, has passed. " if asked else ""
    ends = [end for person in people if (end := case.authorities.ends.get(person)) and end >= today]
    if ends:
        if ends.count(first := min(ends)) == len(people):
            return first, f"{passed}Their authorities end on that day."
        ending = [material.short_labels[p] for p in people if case.authorities.ends.get(p) == first]
        return first, f"{passed}The first authority ends on that day, for {listed(ending, 2)}."
    schedule = case.schedule
    drawn = schedule.last_days if schedule and is_drawn_from(schedule, material.solution.plan) else ()
    if drawn and drawn[-1] >= today:
        return drawn[-1], f"{passed}The schedule that has been drawn ends on that day."
    return None, passed.strip() or "No end date has been set."


def _lapsing_sentence(material: Material, people: Sequence[str], until: datetime.date | None) -> str:
    """Whose authority would have to be renewed."""
    ends, needed = material.case.authorities.ends, until or material.date
    early = sorted(((p, ends[p]) for p in people if p in ends and ends[p] < needed), key=lambda end: end[1])
    if len({end for _, end in early}) > 2:
        who, first = numbers.people(len(early)), day_text(early[0][1])
        return f"Authority must be renewed for {who}, from {first}."
    return shortlists.lapsing_sentence(early, material.short_labels, material.date)


def _shortlist_sentence(material: Material, people: Sequence[str]) -> str:
    if (shortlist := material.solution.game.shortlist) is None:
        return "There is no shortlist, and each of them would need an authority."
    unused = len(shortlist) - len(people)
    return f"The plan has no use for {unused:,} more on the shortlist." if unused else ""


def _teams_sentence(material: Material) -> str:
    teams = [team for team, _ in material.names.plan.caseloads]
    if len(teams) > _MOST_TEAMS_IN_COLUMNS:
        return f"The teams are {listed(teams, 8)}."
    return "" if teams or material.solution.game.list_size == 1 else "Any team may watch any of them."


def _roster(material: Material, people: Sequence[str]) -> Roster:
    caseloads, shown = material.names.plan.caseloads, set(people)
    if not 0 < len(caseloads) <= _MOST_TEAMS_IN_COLUMNS:
        return Roster((Group(_in_order(material, people)),))
    groups = []
    for number, (team, members) in enumerate(caseloads):
        names = _in_order(material, [person for person in members if person in shown])
        if rest := sum(odds > 0 for odds in members.values()) - len(names):
            names = (*names, f"and {rest:,} more")
        groups.append(Group(names, team, colours.team_colour(number)))
    return Roster(tuple(group for group in groups if group.names))


def _in_order(material: Material, people: Sequence[str]) -> tuple[str, ...]:
    return tuple(sorted((material.labels[person] for person in people), key=str.casefold))
