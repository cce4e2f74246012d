"""What a coded briefing withholds from the analyst's own words, besides those who have a code."""

import re
from collections.abc import Iterator

from tpd_core.model.attributes import value_text
from tpd_core.model.case import Case
from tpd_core.model.records.values import ATTRIBUTE
from tpd_core.model.solution import Solution
from tpd_core.report.briefing.spelling import folded, parts_of

# A longer value is prose, of which only the capitalised words are likely to be names.
_WORDS_OF_A_LABEL = 3
# Among a log's counts and durations, nearly every one of these is some tie's.
_SMALL_AMOUNT = re.compile(r"\d{1,4}")


def withheld_names(case: Case, solution: Solution) -> set[str]:
    """The names of the case, its network, its author, teams and plots, and of those who have left it.

    Also those that only its records hold: former names, and people who are merged, marked or left out.
    """
    names, teams = {case.name, case.network.name, case.briefing.author}, set(case.options.teams.names)
    ids = {*case.todays_list, case.view.focus}
    for plot in case.plots_of_concern:
        names.add(plot.name)
        ids.update(plot.members)
    for draw in case.schedule.draws if case.schedule else ():
        ids.update(draw.teams, *draw.lists)
        teams.update(draw.teams.values())
        names.update(label for person, label in draw.labels.items() if person not in case.network.index)
    for solved in filter(None, (solution, case.solution, case.pinned)):
        network = solved.game.network
        teams.update(solved.options.teams.names)
        ids.update(network.ids)
        names.add(network.name)
        names.update(person.name for person in network.people if person.id not in case.network.index)
    # "North" of "Team North", so that "Team A" leaves too little to withhold.
    names.update(re.sub(r"(?i)\bteam\b", "", team).strip() for team in teams)
    records = case.records
    ids.update(records.ids)
    names.update(mark.name for mark in records.marks)
    everyone = [*case.network.people, *records.listed.people, *records.logged.people]
    others = {text for person in everyone for text in (person.name, *person.aliases)}
    for edits in records.person_edits.values():
        others.update((edits.get("name", ""), *edits.get("aliases", ())))
    coded = {text for p in case.network.people for text in (p.id, p.name, *p.aliases)}
    return names | (others - coded) | (ids - coded)


def withheld_values(case: Case) -> set[str]:
    """The folded spellings of every value of an attribute or a filter, and of the telling words in it.

    Also those of the case's files and reasons.
    """
    of_ties = {value_text(value) for tie in case.network.ties for value in tie.attributes.values()}
    values = {value for value in of_ties if not _SMALL_AMOUNT.fullmatch(value)}
    values.update(value_text(value) for person in case.network.people for value in person.attributes.values())
    records = case.records
    said = (*records.listed.people, *records.logged.people)
    values.update(value_text(value) for person in said for value in person.attributes.values())
    for edits in records.person_edits.values():
        values.update(value_text(value) for key, value in edits.items() if key.startswith(ATTRIBUTE))
    for condition in case.view.filters:
        values.update(condition.values, map(value_text, (condition.least, condition.most)))
    return {spelling for value in values for spelling in _spellings(value)} | set(map(folded, _remarks(case)))


def _remarks(case: Case) -> Iterator[str]:
    """Files' names and the history's reasons, whole, and capitalised words within a reason."""
    yield from (file.name for file in case.records.files)
    for reason in {entry.reason for entry in case.history} - {""}:
        yield reason.rstrip(".")
        yield from (part for word in reason.split()[1:] for part in parts_of(word) if part[0].isupper())


def _spellings(value: str) -> Iterator[str]:
    whole = folded(value)
    yield from (whole, whole.replace(" ", ""))
    if re.fullmatch(r"[1-9][0-9]{3,14}", whole):
        yield f"{int(whole):,}"
    if any(map(str.isalpha, value)):
        words = value.split()
        if len(words) > _WORDS_OF_A_LABEL:
            words = [word for word in words if not word.islower()]
        yield from (folded(part) for word in words for part in parts_of(word) if not part.isdigit())
