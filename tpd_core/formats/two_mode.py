"""Two-mode networks, such as people × events, and their projection onto people."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy.sparse import csr_array

from tpd_core.formats.draft import Draft
from tpd_core.formats.limits import LIMITS, check_limit
from tpd_core.formats.options import AmbiguousFile, ReadOptions, choice
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

_PEOPLE_AT_ONCE = 200


def which_side(cause: str, first: str, second: str, options: ReadOptions, **changes: str) -> AmbiguousFile:
    """The error that asks which side of a two-mode network holds the people."""
    labels = {
        "first": f"People are the {first}, tied when they share an event",
        "second": f"People are the {second}, tied when they share an event",
        "both": "Keep both sides as members of one network",
    }
    return AmbiguousFile(
        f"This is an ambiguous two-mode network, such as people × events: {cause}.",
        [choice(label, options, people_are=side, **changes) for side, label in labels.items()],
    )


def add_two_mode(
    draft: Draft, firsts: Sequence[str], seconds: Sequence[str], links: Iterable[tuple[str, str]]
) -> None:
    """Add the side that the options call people, with a tie between any two who share an event."""
    side = draft.options.people_are or "first"
    draft.understand(people_are=side)
    pairs: dict[tuple[str, str], None] = {}
    for first, second in links:
        pairs[(second, first) if side == "second" else (first, second)] = None
        check_limit(len(pairs), "rows")
    people, events = (seconds, firsts) if side == "second" else (firsts, seconds)
    for person in people:
        draft.add_person(person, "The list of people")
    if side == "both":
        _add_both(draft, events, pairs)
        return
    _project(draft, list(dict.fromkeys(people)), list(pairs))
    draft.notes.append(
        f"This two-mode network of {counted(len(set(events)), 'event')} was projected onto people: "
        "two are tied if they share an event, and the tie's weight is how many they share."
    )


def _add_both(draft: Draft, events: Sequence[str], pairs: Iterable[tuple[str, str]]) -> None:
    prefix = ""
    while any(prefix + event in draft.people for event in events):
        prefix += "event "
    for event in events:
        draft.add_person(prefix + event, "The list of events")
    for person, event in pairs:
        draft.add_tie(person, prefix + event, "A membership")
    draft.notes.append("Both sides of this two-mode network were kept, so events count as people.")


def _project(draft: Draft, people: list[str], pairs: list[tuple[str, str]]) -> None:
    if not pairs:
        return
    row_of = {person: row for row, person in enumerate(people)}
    column_of: dict[str, int] = {}
    rows = [row_of[person] for person, _ in pairs]
    columns = [column_of.setdefault(event, len(column_of)) for _, event in pairs]
    attends = csr_array((np.ones(len(pairs), np.int32), (rows, columns)), shape=(len(people), len(column_of)))
    attended_by = attends.T.tocsr()
    ties: list[tuple[int, int, int]] = []
    # In slices, so that a huge clique is refused before it is built.
    for start in range(0, len(people), _PEOPLE_AT_ONCE):
        shared = (attends[start : start + _PEOPLE_AT_ONCE] @ attended_by).tocoo()
        upper = shared.row + start < shared.col
        if len(ties) + upper.sum() > LIMITS["ties"]:
            raise InputError(
                f"Tying everyone who shares an event gives more than {LIMITS['ties']:,} ties, which is the "
                "limit: leave out the largest events."
            )
        ties += np.column_stack((shared.row + start, shared.col, shared.data))[upper].tolist()
    for one, other, count in sorted(ties):
        draft.add_tie(people[one], people[other], "A shared event", {"weight": count})
