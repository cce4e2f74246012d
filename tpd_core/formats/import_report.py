"""What was understood of a file, in counts and in plain sentences."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.values import quoted
from tpd_core.model.network import Network, Positions
from tpd_core.model.text import listed


@dataclass(frozen=True, kw_only=True)
class LogSummary:
    """The size and the span of a log of contacts.

    Attributes:
        contacts, kept: How many rows it has, and how many of them are behind the ties.
        first_day, last_day: As "2025-01-31", before any narrowing. None if it has no dates.
        has_durations: Whether durations could give the strengths.

    >>> from tpd_core import read_network
    >>> read_network("calls").report.log.first_day
    '2025-01-03'
    """

    contacts: int
    kept: int
    first_day: str | None
    last_day: str | None
    has_durations: bool


@dataclass(frozen=True, kw_only=True)
class ImportReport:
    """What was understood of a file.

    Attributes:
        format: Its name, in words.
        people, ties: How many the network has.
        merged_directions, merged_repeats, self_loops: How many ties were merged or dropped.
        only_in_ties, defaulted_capabilities: How many people were not listed, or had no capability.
        notes: All that was merged, dropped or assumed, in sentences. The warnings come first.
        warnings: The doubts among the notes, which someone should check.
        respelled_numbers: How many phone numbers are written in several ways, and could be merged.
        mass_mailings: How many rows have more than ten recipients, or more than `max_recipients`.
        log: None unless the ties came from a log of contacts.
        understood: Options that read the file the same way again.
        person_columns, tie_columns: The columns that could be picked.

    >>> from tpd_core import Upload, read_network
    >>> report = read_network(Upload("pasted", b"from,to\\nAna,Bo\\nBo,Bo")).report
    >>> report.ties, report.self_loops
    (1, 1)
    """

    format: str
    people: int
    ties: int
    merged_directions: int = 0
    merged_repeats: int = 0
    self_loops: int = 0
    only_in_ties: int = 0
    defaulted_capabilities: int = 0
    notes: tuple[str, ...] = ()
    understood: ReadOptions = DETECT
    person_columns: tuple[str, ...] = ()
    tie_columns: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    log: LogSummary | None = None
    respelled_numbers: int = 0
    mass_mailings: int = 0

    @property
    def routine_notes(self) -> tuple[str, ...]:
        return tuple(note for note in self.notes if note not in self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form that the command line prints."""
        understood = {option: value for option, value in asdict(self.understood).items() if value is not None}
        return {**asdict(self), "understood": understood}


@dataclass(frozen=True)
class Imported:
    """What `read_network` gives.

    Attributes:
        network: The people and their ties.
        positions: The file's layout if it has one for everyone, and otherwise empty.
        report: What was understood of the file.

    >>> from tpd_core import read_network
    >>> len(read_network("krebs37").network)
    37
    """

    network: Network
    positions: Positions
    report: ImportReport


def some_of(values: Iterable[str], most: int = 5) -> str:
    return listed([quoted(value) for value in values], most)


def warnings_on_names(network: Network) -> list[str]:
    """Point out people who may be one person, and ids that look like a slip."""
    alike: defaultdict[str, list[str]] = defaultdict(list)
    for person in network.people:
        alike["".join(unicodedata.normalize("NFKC", person.name).casefold().split())].append(person.name)
    similar = [name for names in alike.values() if len(set(names)) > 1 for name in dict.fromkeys(names)]
    shared = dict.fromkeys(p.name for p in network.people if network.labels[p.id] != p.name)
    findings = {
        "Some names differ only in case or spacing, and were kept as different people": similar,
        "Some people have the same name but different ids, and were kept apart": list(shared),
        "Some ids span several lines, so a quote may be misplaced": [i for i in network.ids if "\n" in i],
    }
    return [f"{finding}: {some_of(names, 6)}." for finding, names in findings.items() if names]
