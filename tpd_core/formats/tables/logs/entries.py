"""From a table's rows to one entry a contact: a row that names several people comes once for each."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import cache

from tpd_core.formats.draft import Draft
from tpd_core.formats.import_report import some_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import AmbiguousFile, choice
from tpd_core.formats.tables.columns.ends import CONTACT_SEPARATORS, list_separator, overlap, parts_of
from tpd_core.formats.tables.columns.heading_words import COPIES, words_of
from tpd_core.formats.tables.columns.kinds import WORDS, Column
from tpd_core.formats.tables.columns.one_end import heading_of, holds_both_ends, is_reachable
from tpd_core.formats.tables.columns.parties import Party, has_roles, parties_in, sides_of
from tpd_core.formats.tables.table import Row, is_exported
from tpd_core.formats.tables.tie_list import Body
from tpd_core.formats.values import quoted
from tpd_core.model.text import counted

MASS_MAILING = 10  # A message to more people than this says little of whom its sender knows.
_NO_RECIPIENTS = words_of("id reply return references from sender body text content message subject")

Sides = tuple[list[Party], list[Party]]
Reader = Callable[[str], list[Party]]


@dataclass
class Entries:
    """`sources` and `targets` have a cell or an id for each of `rows`. `names` go by id."""

    rows: list[Row]
    sources: list[str]
    targets: list[str]
    names: dict[str, str] = field(default_factory=dict)


def entries_of(body: Body, ends: tuple[int, int], listed: Collection[str], draft: Draft) -> Entries:
    """A cell that is `listed` in a table of people is one person, whatever it holds."""
    source, target = map(body.column, ends)
    if source.at != target.at:
        return _from_two_columns(body, source, target, listed, draft)
    if holds_both_ends(target, heading_of(target, body.top)):
        return _from_both_ends(body, target, listed, draft)
    party = _unless_listed(parties_in if is_reachable(target) else _whole, listed)
    return _expanded(body, lambda row: ([], party(row.cell(target.at))), listed, draft)


def _from_two_columns(
    body: Body, source: Column, target: Column, listed: Collection[str], draft: Draft
) -> Entries:
    options = draft.options
    copies = [] if options.copies is False or is_exported(body.top) else _copies(body, source, target, draft)
    may_parse = options.split_contacts != ""
    mark = "" if may_parse and target.holds_contacts else _mark(source, [target, *copies], listed, draft)
    sender = _unless_listed(parties_in if may_parse and source.holds_contacts else _whole, listed)
    split = parties_in if may_parse and (target.holds_contacts or copies) else _whole
    recipients = _unless_listed((lambda cell: [*map(Party, parts_of(cell, mark))]) if mark else split, listed)
    if not (mark or copies):
        sources, targets = ([row.cell(at) for row in body.rows] for at in (source.at, target.at))
        cells = {*sources, *targets} if source.holds_contacts or target.holds_contacts else set()
        are_bare = all(sender(cell) == recipients(cell) == _whole(cell) for cell in cells)
        if are_bare and len(set(map(str.lower, cells))) == len(cells):
            return Entries(body.rows, sources, targets)
    if mark:
        draft.understand(split_contacts=mark)
        draft.notes.append(f"Cells of {body.title(target.at)} were split at {mark!r} into several contacts.")
    if copies:
        draft.notes.append(f"Those in {some_of(body.names[c.at] for c in copies)} count as recipients too.")
    draft.understand(blank_ends=options.blank_ends or "keep")

    def sides(row: Row) -> Sides:
        return sender(row.cell(source.at)), [p for c in (target, *copies) for p in recipients(row.cell(c.at))]

    return _expanded(body, sides, listed, draft)


def _from_both_ends(body: Body, column: Column, listed: Collection[str], draft: Draft) -> Entries:
    title, mark = body.title(column.at), draft.options.split_contacts
    sides = cache(lambda cell: sides_of(cell.replace(mark, ";") if mark else cell))
    unlabelled = [cell for cell in column.counts if not has_roles(cell)]
    if mark is None and (lists := [cell for cell in unlabelled if "," in cell and not all(sides(cell))]):
        raise AmbiguousFile(
            f"A cell of {title} such as {quoted(lists[0])} may name one person or both ends.",
            [
                choice("Commas part people", draft.options, split_contacts=","),
                choice("Commas are part of names", draft.options, split_contacts=""),
            ],
        )
    if crowded := [cell for cell in unlabelled if len(sides(cell)[1]) > 1]:
        draft.warnings.append(
            f"Where a cell of {title} names more than two people, as {quoted(crowded[0])} does, the first "
            "was tied to each of the others."
        )
    draft.notes.append(f"Both ends were read from {title}.")
    return _expanded(body, lambda row: sides(row.cell(column.at)), listed, draft)


def _unless_listed(read: Reader, listed: Collection[str]) -> Reader:
    return cache(lambda cell: _whole(cell) if cell in listed else read(cell))


def _whole(cell: str) -> list[Party]:
    return [Party(cell)] if cell else []


def _copies(body: Body, source: Column, target: Column, draft: Draft) -> list[Column]:
    """The further columns of recipients: CC, BCC or "Recipient 2". "CC" may be a country's code too."""
    words = {column.at: words_of(heading_of(column, body.top)) for column in (*body.columns, target)}
    others = [
        c for c in body.columns if c.at not in (source.at, target.at) and c.kind in (*WORDS, target.kind)
    ]
    is_mail = any("subject" in heading for heading in words.values())
    found = [
        column
        for column in others
        if words[column.at] & COPIES
        and (is_mail or column.holds_contacts or any(overlap(end, column)[0] for end in (source, target)))
    ]
    # Outlook has "CC: (Name)", "CC: (Address)" and "CC: (Type)", as it has for "To".
    alike = [column for column in found if words[column.at] - COPIES == words[target.at] - {"to"}]
    unlike = [column for column in found if column.holds_contacts != target.holds_contacts]
    has_twins = bool(alike) and bool(words[target.at] - {"to"})
    copies = alike if has_twins else [column for column in found if column not in unlike] or found
    people = {*source.values, *target.values, ""}
    for column in others if target.holds_contacts else ():
        if column.holds_contacts and column not in found and not people.issuperset(column.values):
            if body.top and all(map(str.isdecimal, words[column.at] ^ words[target.at])):
                copies.append(column)
            elif words[column.at].isdisjoint(_NO_RECIPIENTS):
                draft.warnings.append(f"{body.title(column.at)} has addresses too, which were not read.")
    return copies


def _mark(source: Column, recipients: list[Column], listed: Collection[str], draft: Draft) -> str:
    """What parts several contacts in one cell, if anything does."""
    target = recipients[0]
    if draft.options.split_contacts is not None or all(
        cell in listed for c in recipients for cell in c.counts
    ):
        return draft.options.split_contacts or ""
    if mark := next(filter(None, (list_separator(source, column) for column in recipients)), ""):
        return mark
    for mark in CONTACT_SEPARATORS[:3] if len(recipients) == 1 else ():
        lists = [cell for cell in target.counts if mark in cell]
        if len(lists) > max(1, len(target.counts) / 3) and not any(mark in cell for cell in source.counts):
            draft.warnings.append(
                f"A cell such as {quoted(lists[0])} was read as one person. If it names several, "
                f"say that contacts are split at {mark!r}."
            )
            break
    return ""


def _expanded(body: Body, sides: Callable[[Row], Sides], listed: Collection[str], draft: Draft) -> Entries:
    parties = dict.fromkeys(party for row in body.rows for side in sides(row) for party in side)
    ids, most = _ids_of(parties, listed), draft.options.max_recipients
    entries = Entries([], [], [], {ids[party]: party.name for party in reversed(parties) if party.name})
    mailings = 0
    for row in body.rows:
        senders, recipients = (dict.fromkeys(map(ids.__getitem__, side)) or [""] for side in sides(row))
        if len(recipients) > (most or MASS_MAILING):
            mailings += 1
            if most:
                continue
        check_limit(len(entries.rows) + len(senders) * len(recipients), "rows")
        for sender in senders:
            entries.rows += [row] * len(recipients)
            entries.sources += [sender] * len(recipients)
            entries.targets += recipients
    draft.counts["mass_mailings"] = mailings
    found = f"{counted(mailings, 'row')} with more than {counted(most or MASS_MAILING, 'recipient')}"
    if mailings and most:
        draft.notes.append(f"Left out {found}.")
    elif mailings:
        draft.warnings.append(
            f"Found {found}. A mass mailing ties its sender to everyone: to leave those out, set a largest "
            "number of recipients."
        )
    return entries


def _ids_of(parties: Iterable[Party], listed: Collection[str]) -> dict[Party, str]:
    """An address is one person whatever its capitals, and so is a bare name that only one address has."""
    addresses = Counter(address.lower() for address in {party.id for party in parties} if "@" in address)
    usual = {address: address for address, spellings in addresses.items() if spellings > 1}
    usual |= {address.lower(): address for address in listed if "@" in address}
    ids = {p: p.id if p.id in listed else usual.get(p.id.lower(), p.id) for p in parties}
    named = {(party.name, person) for party, person in ids.items() if party.name}
    uses = Counter(name for name, _ in named)
    by_name = {name: person for name, person in named if uses[name] == 1 and name not in listed}
    return {party: by_name.get(person, person) for party, person in ids.items()}
