"""One person, in terms that an authorising officer can check against the records."""

from collections.abc import Iterator, Mapping

from tpd_core.analysis.comparison import coverage_shifts
from tpd_core.analysis.person import FIRST_CONTACT, LAST_CONTACT, Absence, Facts, contacts_in
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.schedule import teams_of
from tpd_core.analysis.shortlist import newcomer
from tpd_core.model.attributes import value_text
from tpd_core.model.case import Case
from tpd_core.model.network import Network
from tpd_core.model.solution import Solution
from tpd_core.model.text import counted, listed
from tpd_core.report.words import numbers, proofs, what_ifs

NO_EVIDENCE = (
    "Coverage is no evidence against anyone: it follows from their place in the network and the "
    "analyst's estimates. TPD offers no legal grounds for watching them."
)
_TIES_SHOWN, _GROUPS_SHOWN, _GAINERS_SHOWN = 5, 6, 3

Codes = Mapping[str, str] | None
"""What stands for each id, if names are replaced."""


def id_beside(label: str, person: str) -> str:
    """Someone's id, such as a phone number, unless their label shows it already."""
    return "" if label == person or label.endswith(f"({person})") else person


def labels_with_ids(network: Network) -> dict[str, str]:
    """For a list that is searched by typing."""
    return {
        person: f"{label} ({person})" if id_beside(label, person) else label
        for person, label in network.labels.items()
    }


def fact_rows(facts: Facts, case: Case, is_coded: bool = False) -> Iterator[tuple[str, str]]:
    """Each a heading and its text. Where names are coded, ids and attributes are left out."""
    person, above = facts.person, facts.better_connected
    if not is_coded:
        if person.id != person.name:
            yield "Id", person.id
        yield from ((name, text) for name, value in person.attributes.items() if (text := value_text(value)))
    yield "Capability", f"{person.capability:g}, as estimated"
    contacts = sum(map(contacts_in, facts.ties.values()))
    times = f", {counted(contacts, 'time')} in all" if contacts else ""
    rank = (
        f"Of the {len(case.network):,}, {above:,} {'has' if above == 1 else 'have'}"
        if above
        else "Nobody has"
    )
    tied = f"{numbers.people(len(facts.ties))}{times}. {rank} more ties."
    yield "In contact with", tied if facts.ties else "Nobody"
    for title, counts in () if is_coded else facts.groups.items():
        groups = [f"{value} ({count:,})" for value, count in counts.items()]
        yield f"Contacts by {title}", listed(groups, _GROUPS_SHOWN)
    if end := case.authorities.ends.get(person.id):
        yield "Authority ends", end.isoformat()


def tie_rows(facts: Facts, network: Network, codes: Codes = None) -> list[tuple[str, ...]]:
    """Their strongest ties, under headings. A column that would say nothing is left out."""
    others, ties = list(facts.ties)[:_TIES_SHOWN], list(facts.ties.values())[:_TIES_SHOWN]
    is_weighted = bool((network.strengths != 1).any())
    is_ranked = is_weighted or any(map(contacts_in, ties))
    labels = codes or labels_with_ids(network)
    first = "Strongest ties" if is_ranked else "Some ties" if len(facts.ties) > len(ties) else "Ties"
    columns = {
        first: [labels[other] for other in others],
        "Strength": [f"{tie.strength:.3g}" if is_weighted else "" for tie in ties],
        "Times": [f"{count:,}" if (count := contacts_in(tie)) else "" for tie in ties],
    }
    if not codes:  # The days of a call would find it in the log.
        columns["First"] = [value_text(tie.attributes.get(FIRST_CONTACT)) for tie in ties]
        columns["Last"] = [value_text(tie.attributes.get(LAST_CONTACT)) for tie in ties]
    return list(zip(*([name, *cells] for name, cells in columns.items() if any(cells)), strict=True))


def watching_sentence(solution: Solution, person: str, codes: Codes = None) -> str:
    game = solution.game
    label = (codes or game.network.labels)[person]
    if person in game.cannot_watch:
        return f"{label} cannot be watched."
    if game.shortlist is not None and person not in game.shortlist:
        return f"{label} is not on the shortlist, so is never watched."
    by = f", by {team}" if (team := teams_of(solution.plan).get(person)) else ""
    order = " They must be, by an override." if person in game.must_watch else ""
    return f"{label} is watched {numbers.percent(solution.plan.coverage[person])} of the time{by}.{order}"


def absence_sentences(solution: Solution, absence: Absence, codes: Codes = None) -> Iterator[str]:
    """What leaving someone off would cost, and who would take their place, as far as that is worked out."""
    (without, replaced), network = absence, solution.game.network
    if without is None:
        return
    yield what_ifs.change_sentence("Never watching them", Change.between(solution, without), can_only="raise")
    if solution.game.shortlist is None:
        shifts = sorted(coverage_shifts(solution.plan, without.plan), key=lambda shift: -shift[1])
        labels = codes or network.labels
        if gainers := [labels[person] for person, shift in shifts[:_GAINERS_SHOWN] if shift >= 0.01]:
            yield f"Watched more in their place: {', '.join(gainers)}."
    elif replaced is not None and (other := newcomer(solution, replaced)):
        labels = codes or labels_with_ids(network)
        yield (
            f"The best stand-in found is {labels[other]}. With them on the shortlist "
            f"instead, the worst-case damage is {proofs.damage_text(replaced)}."
        )
    elif replaced is not None:
        yield "Nobody was found to take their place."
