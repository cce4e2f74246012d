"""From the rows of one or more logs to ties: merged, counted and narrowed before any limit applies."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.import_report import LogSummary
from tpd_core.formats.limits import LIMITS, LogTooLarge
from tpd_core.formats.tables.columns.phone_numbers import same_numbers
from tpd_core.formats.tables.logs.log import Log, is_zero
from tpd_core.formats.tables.logs.owners import doubts_on_owners
from tpd_core.formats.tables.logs.rows import contacts_of
from tpd_core.formats.tables.table import Row, fields_of
from tpd_core.formats.values import typed
from tpd_core.model.errors import InputError
from tpd_core.model.records.contacts import find_repeats
from tpd_core.model.records.records import total_names
from tpd_core.model.text import counted

Ends = tuple[str, str]


@dataclass(slots=True)
class _Contacts:
    """All the rows between two people. The first is kept, and one for each other weight."""

    log: Log
    row: Row
    rows: int = 0
    count: int = 0
    is_mutual: bool = False
    first_day: str = ""
    last_day: str = ""
    duration: float = 0.0
    by_weight: dict[str, tuple[Log, Row]] | None = None


@dataclass
class _Tally:
    people: dict[str, Record] = field(default_factory=dict)
    ties: dict[Ends, _Contacts] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)


def add_logs(draft: Draft, logs: Sequence[Log]) -> None:
    options, tally = draft.options, _Tally()
    if options.merge_numbers:
        _merge_numbers(logs, draft)
    repeats: Iterator[bool] = repeat(False)
    if len(logs) > 1:
        rows, owners = contacts_of(logs, False), [log.owner for log in logs]
        repeats = iter(find_repeats(rows, owners).tolist())
        draft.warnings += doubts_on_owners(rows, owners)
    for log in logs:
        _count(log, tally, repeats, draft)
    least = options.min_contacts or 1
    ties = {ends: contacts for ends, contacts in tally.ties.items() if contacts.count >= least}
    tied = {person for ends in ties for person in ends}
    people = {person: record for person, record in tally.people.items() if least == 1 or person in tied}
    if _is_log(logs, tally, draft):
        draft.log = _summary(logs, sum(contacts.rows for contacts in ties.values()))
        draft.warnings += [doubt for log in logs for doubt in log.timing.doubts]
        if any(log.counts for log in logs):
            draft.notes.append("The column of counts was added up to give each tie's contacts.")
    _check_size(len(people), len(ties), draft)
    draft.logged_people = people.keys() - draft.people.keys()
    draft.logged_ties = {ends for ends in ties if ends not in draft.ties and ends[::-1] not in draft.ties}
    called = {person: {"name": name} for log in reversed(logs) for person, name in log.names.items()}
    for person, record in people.items():
        known = draft.people.get(person, record)
        draft.people[person] = Record(
            known.place, {**called.get(person, {}), **record.fields, **known.fields}
        )
    names = total_names({name for log in logs for name in log.body.names})
    for ends, contacts in ties.items():
        _add_tie(ends, contacts, names, draft)
    draft.counts.update(self_loops=tally.counts["self_loops"], rows=tally.counts["self_loops"])
    if options.strength_from:
        _set_strengths(ties, draft)
    draft.notes += _notes(tally, len(tally.ties) - len(ties), draft)


def _merge_numbers(logs: Sequence[Log], draft: Draft) -> None:
    uses = Counter(person for log in logs for side in (log.sources, log.targets) for person in side)
    groups = same_numbers(person for person, _ in uses.most_common())
    usual = {spelling: spellings[0] for spellings in groups for spelling in spellings}
    for log in logs:
        log.rename(usual)
    if groups:
        draft.notes.append(f"Merged the spellings of {counted(len(groups), 'phone number')}.")


def _count(log: Log, tally: _Tally, repeats: Iterator[bool], draft: Draft) -> None:
    people, ties = tally.people, tally.ties
    keeps_blanks, has_details = draft.final_options.blank_ends != "skip", any(log.about)
    for row, source, target, day, duration, count in _rows_wanted(log, tally, repeats, draft):
        if not (source and target):
            tally.counts["blank"] += 1
            if not keeps_blanks:
                continue
        if source not in people or target not in people or has_details:
            _add_people(log, row, (source, target), people)
        if not (source and target and count) or (
            log.zero_column is not None and is_zero(row.cell(log.zero_column))
        ):
            continue
        if source == target:
            tally.counts["self_loops"] += 1
            continue
        if (contacts := ties.get((source, target))) is None:
            if contacts := ties.get((target, source)):
                contacts.is_mutual = True
            else:
                contacts = ties[source, target] = _Contacts(log, row)
        contacts.rows += 1
        contacts.count += count
        contacts.duration += duration
        if day > contacts.last_day:
            contacts.last_day = day
        if day and (day < contacts.first_day or not contacts.first_day):
            contacts.first_day = day
        if log.weight_column is not None and contacts.rows > 1:
            contacts.by_weight = contacts.by_weight or {}
            contacts.by_weight.setdefault(row.cell(log.weight_column), (log, row))


def _rows_wanted(
    log: Log, tally: _Tally, repeats: Iterator[bool], draft: Draft
) -> Iterator[tuple[Row, str, str, str, float, int]]:
    """The rows within the dates, but for those that an earlier file has given."""
    since, until = str(draft.options.since or ""), str(draft.options.until or "9999-12-31")
    is_narrowed = bool(draft.options.since or draft.options.until)
    days, durations = log.timing.days or repeat(""), log.timing.durations or repeat(0.0)
    for entry in zip(
        log.rows, log.sources, log.targets, days, durations, log.counts or repeat(1), strict=False
    ):
        day, is_repeat = entry[3], next(repeats)
        if is_narrowed and not (day and since <= day <= until):
            tally.counts["outside"] += 1
        elif is_repeat:
            tally.counts["in two files"] += 1
        else:
            yield entry


def _add_people(log: Log, row: Row, ends: Ends, people: dict[str, Record]) -> None:
    for person, columns in zip(ends, log.about, strict=True):
        known = people.get(person)
        if person and (known is None or len(known.fields) < len(columns)):
            fields = {**fields_of(row, columns), **(known.fields if known else {})}
            people[person] = Record(log.place(row), fields)


def _is_log(logs: Sequence[Log], tally: _Tally, draft: Draft) -> bool:
    """Whether rows are contacts. A list that gives each tie once, or once each way, is no log."""
    if draft.options.narrows or draft.options.strength_from or len(logs) > 1 or logs[0].owner:
        return True
    is_timed = any(log.timing.days or log.timing.durations or log.counts for log in logs)
    return any(contacts.rows > 1 + (contacts.is_mutual and not is_timed) for contacts in tally.ties.values())


def _summary(logs: Sequence[Log], kept: int) -> LogSummary:
    days = {day for log in logs for day in log.timing.days or ()} - {""}
    return LogSummary(
        contacts=sum(len(log.rows) for log in logs),
        kept=kept,
        first_day=min(days, default=None),
        last_day=max(days, default=None),
        has_durations=all(log.timing.durations for log in logs),
    )


def _check_size(people: int, ties: int, draft: Draft) -> None:
    if draft.log and draft.options.narrows and not ties:
        span = f" It runs from {draft.log.first_day} to {draft.log.last_day}." if draft.log.first_day else ""
        raise InputError(f"No tie is left: widen the dates, or ask for fewer contacts.{span}")
    for count, what in ((people, "people"), (ties, "ties")):
        if count > LIMITS[what]:
            advice = " Narrow the dates, or ask for a least number of contacts." if draft.log else ""
            error = LogTooLarge if draft.log else InputError
            raise error(
                f"There are more than {LIMITS[what]:,} {what}, which is the limit: {count:,}.{advice}"
            )


def _add_tie(ends: Ends, contacts: _Contacts, names: Sequence[str], draft: Draft) -> None:
    log, row = contacts.log, contacts.row
    fields = fields_of(row, log.others[: len(row.cells)])
    if draft.log:
        duration = typed(f"{contacts.duration:.12g}") if draft.log.has_durations else None
        totals = (contacts.count, contacts.first_day or None, contacts.last_day or None, duration)
        fields |= {name: total for name, total in zip(names, totals, strict=True) if total is not None}
    draft.add_tie(*ends, log.place(row), fields)
    records = draft.ties.get(ends) or draft.ties[ends[1], ends[0]]
    for log, row in (contacts.by_weight or {}).values():
        records.append(
            Record(log.place(row), fields_of(row, [c for c in log.others if c[0] == log.weight_column]))
        )
    repeats = contacts.rows - 1
    draft.counts.update(
        rows=repeats, merged_directions=contacts.is_mutual, merged_repeats=repeats - contacts.is_mutual
    )


def _set_strengths(ties: dict[Ends, _Contacts], draft: Draft) -> None:
    """An average of 1 keeps the meaning of δ: the ties add as much in all as if each counted 1."""
    by_count = draft.options.strength_from == "contacts"
    amounts = {ends: contacts.count if by_count else contacts.duration for ends, contacts in ties.items()}
    if not amounts:
        return
    average = sum(amounts.values()) / len(amounts)
    if not average:
        raise InputError("Every duration is 0, so they give no strengths: use the number of contacts.")
    draft.strengths = {ends: amount / average for ends, amount in amounts.items()}
    what = "number of contacts" if by_count else "total duration"
    draft.notes.append(f"A tie's strength is its {what} divided by the average, which is {average:,.1f}.")


def _notes(tally: _Tally, weak: int, draft: Draft) -> Iterator[str]:
    if count := tally.counts["outside"]:
        yield f"Left out {counted(count, 'row')} outside the dates."
    if weak:
        yield f"Left out {counted(weak, 'tie')} with fewer than {draft.options.min_contacts} contacts."
    if count := tally.counts["in two files"]:
        yield f"Counted {counted(count, 'contact')} once that another of the files has too."
    if count := tally.counts["blank"]:
        done = "Skipped" if draft.final_options.blank_ends == "skip" else "Read no tie from"
        yield f"{done} {counted(count, 'row')} with a blank end."
