"""Whose a log with one end is. TPD guesses, but only the user's word makes someone its owner."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from tpd_core.formats.import_report import some_of
from tpd_core.formats.options import AmbiguousFile, Choice, ReadOptions
from tpd_core.formats.tables.columns.heading_words import words_of
from tpd_core.formats.tables.columns.kinds import comparable
from tpd_core.formats.tables.columns.one_end import is_reachable
from tpd_core.formats.tables.columns.parties import ADDRESS, Party, numbers_in, parties_in
from tpd_core.formats.tables.logs.log import OWNER, Log
from tpd_core.formats.tables.logs.rows import contacts_of
from tpd_core.formats.values import quoted, text_of
from tpd_core.model.records.contacts import (
    CLOCKS_DIFFER_BY,
    NOBODY,
    Contacts,
    concatenated,
    is_timed,
    moments_of,
    unmatched_owners,
)
from tpd_core.model.records.records import Records

_NOT_THE_OWNERS = words_of("account invoice bill customer reference ref case imei imsi helpline period")
_THE_OWNERS = words_of("mobile msisdn phone telephone subscriber owner holder target name")
_DATE_IN_A_NAME = re.compile(
    r"(?<!\d)(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d[-_.T \d]*|(?<![\d+])1\d{12}(?!\d)"
)
_STAND_IN = "Owner of "
_CALLS_COMPARED, _CALLS_FOR_A_CHANCE_MATCH = 2000, 100


class Guess(NamedTuple):
    """`place` counts the files as they were given, from 0."""

    place: int
    file: str
    owner: str
    reason: str


class OwnersUnknown(AmbiguousFile):
    """Some logs have one end. `guesses` has one for each, and the only choice accepts them all."""

    def __init__(self, guesses: Sequence[Guess], options: ReadOptions, files: int) -> None:
        owners, guesses = list(options.owners(files)), list(guesses)
        for at, guess in enumerate(guesses):
            if guess.owner.startswith(_STAND_IN) and guess.owner in owners:  # Two handsets, one file name.
                guesses[at] = guess._replace(owner=f"{guess.owner} (file {guess.place + 1})")
            owners[guess.place] = guesses[at].owner
        label = "; ".join(f"{quoted(guess.owner)} owns {guess.file} ({guess.reason})" for guess in guesses)
        super().__init__(
            f"{', '.join(guess.file for guess in guesses)}: Each row names only the other party, as a "
            "handset's log or a bill does. Name the owner, best by the number that others know them by.",
            [Choice(label, replace(options, owner=owners[0] if files == 1 else tuple(owners)))],
        )
        self.guesses = tuple(guesses)


def guess_owner(log: Log, file: str, others: Sequence[Log], earlier: Records) -> tuple[str, str]:
    """The likeliest owner, and where that comes from."""
    if found := next(_in_preamble(log), ""):
        return found, "a guess from above the table"
    stem = file.rpartition(".")[0] or file
    if in_name := numbers_in(_DATE_IN_A_NAME.sub("/", stem).replace("_", "/")):
        return in_name[0], "a guess from the file's name"
    known = concatenated(earlier.contacts, contacts_of(others, False), 0)
    if found := _at_the_other_end(contacts_of([log], False), known):
        return found, "a guess, as another log has the same calls with this number"
    stand_ins = (_STAND_IN + stem + f" ({n})" * (n > 1) for n in count(1))
    return next(
        name for name in stand_ins if name not in earlier.owners
    ), "a stand-in, as the file does not say"


def set_owner(log: Log, given: str, logs: Sequence[Log], earlier: Records) -> Iterator[str]:
    """Put the owner into the log's rows, by their id if the files know the name. It yields any doubt."""
    parties = [] if given.startswith(_STAND_IN) else parties_in(given)
    owner, name = parties[0] if len(parties) == 1 else Party(text_of(given))
    known = [(p.id, p.name) for network in (earlier.logged, earlier.listed) for p in network.people]
    known += [named for other in logs for named in other.names.items()]
    namesakes = {comparable(person): person for person, its in known if its.casefold() == owner.casefold()}
    if len(namesakes) == 1:
        (owner,) = namesakes.values()
    elif any(is_reachable(log.body.column(end)) for end in log.ends) and not re.search(r"@|^[\d\W]+$", owner):
        yield (
            f"The owner {quoted(owner)} has no number or address, so they are another person in anyone "
            "else's log until you merge the two."
        )
    log.rename({OWNER: owner})
    if name:
        log.names[owner] = name


def doubts_on_owners(contacts: Contacts, owners: Sequence[str]) -> Iterator[str]:
    for both in unmatched_owners(contacts, owners):
        yield (
            f"The logs of {some_of(both)} have contacts with each other on the same days, but none at the "
            "same time, so each counts twice. Their clocks may be in different time zones."
        )


def _in_preamble(log: Log) -> Iterator[str]:
    """Numbers and addresses, those with a telling label first, and then a labelled name."""
    frame = log.body.frame
    lines = [": ".join(filter(None, row.cells)) for row in (*frame.table.preamble, *frame.above)]
    found = []
    for line in lines:
        for owner in (*numbers_in(line), *ADDRESS.findall(line)):
            label = words_of(re.split(r"\d{4}", line.partition(owner)[0])[-1])
            if label & _THE_OWNERS or not label & _NOT_THE_OWNERS:
                found.append((not label & _THE_OWNERS, owner))
    yield from (owner for _, owner in sorted(found, key=lambda both: both[0]))
    for title, _, name in (line.partition(":") for line in lines):
        if words_of(title) & {"subscriber", "owner", "holder"} or words_of(title) == {"name"}:
            yield name.strip(": -").partition(":")[0]


def _at_the_other_end(own: Contacts, others: Contacts) -> str:
    """The number under which other logs have this one's calls: at the same time, and as long."""
    mine, theirs = (c.rows[is_timed(c.rows) & (c.rows["duration"] > 0)] for c in (own, others))
    mine, theirs = mine[:_CALLS_COMPARED], theirs[np.argsort(moments_of(theirs))]
    moments, parties, votes = moments_of(theirs), set(map(comparable, own.ids)), Counter[str]()
    for call, moment in zip(mine, moments_of(mine), strict=True):
        near = theirs[slice(*np.searchsorted(moments, moment + np.array([-1, 1]) * CLOCKS_DIFFER_BY))]
        called = {comparable(own.ids[call[end]]) for end in ("source", "target")}
        for row in near[abs(near["duration"] - call["duration"]) <= 2]:
            ends = others.ids[row["source"]], others.ids[row["target"]]
            for one, other in (ends, ends[::-1]):
                if comparable(one) in called and other != NOBODY and comparable(other) not in parties:
                    votes[other] += 1
    return next(
        (who for who, calls in votes.most_common(1) if calls > len(mine) // _CALLS_FOR_A_CHANCE_MATCH), ""
    )
