"""When each row of a log happened, and how long it took."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from tpd_core.formats.draft import Draft
from tpd_core.formats.options import DATE_ORDERS, AmbiguousFile, ReadOptions, choice
from tpd_core.formats.tables.columns.dates import (
    date_in,
    day_part,
    duration_in,
    is_date,
    is_day_first,
    shows_day_first,
    time_in,
)
from tpd_core.formats.tables.columns.heading_words import DATES, DURATIONS, words_of
from tpd_core.formats.tables.columns.kinds import Column, Kind
from tpd_core.formats.tables.table import Row
from tpd_core.formats.tables.tie_list import Body
from tpd_core.formats.values import is_number, quoted
from tpd_core.model.errors import InputError
from tpd_core.model.records.records import ASSUMED
from tpd_core.model.text import counted


@dataclass
class Timing:
    """A value for each row, or None without such a column. Days are ISO text, and empty where unknown.

    `days` waits for `read_days`, as another file may show how to read the dates.
    `doubts` matter only if the table turns out to be a log.
    """

    date_column: int | None = None
    written_days: list[str] = field(default_factory=list)
    days: list[str] | None = None
    durations: list[float] | None = None
    clock_columns: tuple[int, ...] = ()
    doubts: tuple[str, ...] = ()
    order: str = ""  # as a `RecordFile` has it

    def read_times(self, rows: list[Row]) -> list[int | None]:
        """Each row's time of day, from the first column that gives one."""
        times: list[int | None] = [None] * len(rows)
        read = cache(time_in)
        for at in self.clock_columns:
            cells = [row.cell(at) for row in rows]
            if at == self.date_column:  # Without their days, few of them differ.
                cells = [cell[len(day) :] or cell for cell, day in zip(cells, self.written_days, strict=True)]
            times = [read(cell) if time is None else time for time, cell in zip(times, cells, strict=True)]
        return times


def timing_of(body: Body, ends: tuple[int, int], rows: list[Row], draft: Draft) -> Timing:
    options, timing = draft.options, Timing()
    columns = [column for column in body.columns if column.at not in ends and column.counts]
    when = _column(body, options.date_column, [c.at for c in _date_columns(body, columns)])
    length = _column(body, options.duration_column, [c.at for c in _duration_columns(body, columns)])
    if when is None and (options.since or options.until):
        raise InputError("No column of dates was found to narrow it by: pick the date column.")
    if length is None and options.strength_from == "duration":
        raise InputError("No column of durations was found: pick the duration column.")
    if when is not None:
        day_of = {cell: day_part(cell) for cell in {row.cell(when) for row in rows}}
        timing.date_column, timing.written_days = when, [day_of[row.cell(when)] for row in rows]
        clocks = [c.at for c in columns if c.kind is Kind.TIME and c.at != length]
        stamps = [c.at for c in columns if c.kind is Kind.DATE and words_of(body.names[c.at]) == {"time"}]
        timing.clock_columns = tuple(dict.fromkeys([*clocks, when, *stamps]))
        draft.understand(date_column=body.names[when])
    if length is not None:
        cells = [row.cell(length) for row in rows]
        read = {cell: duration_in(cell, options.decimal or ".") for cell in set(cells)}
        if ends[0] == ends[1] and words_of(body.names[length]) & {"minutes", "mins"}:
            # A bill is read with handsets' logs, which count seconds.
            read = {cell: n and (60 * n if is_number(cell) else n) for cell, n in read.items()}
        timing.durations = [read[cell] or 0.0 for cell in cells]
        if options.strength_from == "duration":
            unread = [row for row, cell in zip(rows, cells, strict=True) if cell and read[cell] is None]
            draft.warnings += _unread(unread, length, "duration", "They count as 0.")
        draft.understand(duration_column=body.names[length])
    return timing


def _column(body: Body, wanted: str | None, found: Sequence[int]) -> int | None:
    if wanted is None:
        return found[0] if found else None
    return body.column_number(wanted) if wanted else None


def _date_columns(body: Body, columns: list[Column]) -> list[Column]:
    def is_headed(column: Column) -> bool:
        return bool(words_of(body.names[column.at]) & DATES)

    dated = [
        column
        for column in columns
        if column.kind is Kind.DATE or (is_headed(column) and all(map(is_date, list(column.counts)[:50])))
    ]
    # A date of birth or of export is no date of contact.
    return sorted(
        dated, key=lambda c: (bool(words_of(body.names[c.at]) & {"birth", "dob"}), len(c.counts) == 1)
    )


def _duration_columns(body: Body, columns: list[Column]) -> list[Column]:
    lengths = (Kind.NUMBER, Kind.AMOUNT, Kind.TIME, Kind.DURATION)
    headed = [c for c in columns if words_of(body.names[c.at]) & DURATIONS and c.kind in lengths]
    return headed or [column for column in columns if column.kind is Kind.DURATION]


def shared_date_order(timings: Iterable[Timing]) -> bool | None:
    """Whether the day comes first, if some of the files show it and they agree."""
    shown = {shows_day_first(set(timing.written_days)) for timing in timings} - {None}
    return shown.pop() if len(shown) == 1 else None


def read_days(timing: Timing, rows: list[Row], options: ReadOptions, shared_order: bool | None) -> None:
    if (at := timing.date_column) is None:
        return
    written = set(timing.written_days)
    is_narrowed = bool(options.since or options.until)
    day_first = options.date_order == "day-first" if options.date_order else is_day_first(written)
    if options.date_order or shows_day_first(written) is not None:
        timing.order = "day-first" if day_first else "month-first"
    if day_first is None:
        timing.order = ASSUMED if shared_order is None else ""
        doubt = f"Dates such as {quoted(max(written))} could have the day or the month first."
        if shared_order is None and is_narrowed:
            raise AmbiguousFile(
                doubt, [choice(way, options, date_order=key) for key, way in DATE_ORDERS.items()]
            )
        day_first = shared_order is not False
        reason = "" if shared_order is None else ", as in the other files"
        timing.doubts += (
            f"{doubt} They were read with the {'day' if day_first else 'month'} first{reason}.",
        )
    read = {text: date_in(text, day_first) for text in written}
    iso = {text: day.isoformat() if day else "" for text, day in read.items()}
    timing.days = [iso[text] for text in timing.written_days]
    if not all(iso.values()):
        unread = [
            row
            for row, day in zip(rows, timing.days, strict=True)
            if not day and (row.cell(at) or is_narrowed)
        ]
        timing.doubts += tuple(
            _unread(unread, at, "date", "They are left out." if is_narrowed else "They are kept.")
        )


def _unread(rows: list[Row], at: int, what: str, outcome: str) -> list[str]:
    if not rows:
        return []
    example = f"{quoted(rows[0].cell(at))} in row {rows[0].number}"
    return [f"No {what} could be read in {counted(len(rows), 'row')}, such as {example}. {outcome}"]
