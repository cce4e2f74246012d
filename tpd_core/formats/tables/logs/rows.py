"""The rows of logs as the array that a case keeps."""

import datetime
from collections.abc import Sequence

import numpy as np

from tpd_core.formats.tables.logs.log import Log, is_zero
from tpd_core.model.records.contacts import NO_DAY, NO_TIME, NOBODY, ROW, Contacts, concatenated


def contacts_of(logs: Sequence[Log], skips_blanks: bool) -> Contacts:
    """One row for each of theirs, in order. The files are numbered as the logs are."""
    contacts = Contacts()
    for number, log in enumerate(logs):
        contacts = concatenated(contacts, _contacts(log, skips_blanks), number)
    return contacts


def _contacts(log: Log, skips_blanks: bool) -> Contacts:
    index = {person: at for at, person in enumerate(dict.fromkeys([NOBODY, *log.sources, *log.targets]))}
    rows, timing = np.zeros(len(log.rows), ROW), log.timing
    rows["source"], rows["target"] = (
        list(map(index.__getitem__, side)) for side in (log.sources, log.targets)
    )
    is_whole = (rows["source"] != index[NOBODY]) & (rows["target"] != index[NOBODY])
    rows["count"] = is_whole if log.counts is None else is_whole * log.counts
    if skips_blanks:
        rows["source"][~is_whole] = rows["target"][~is_whole] = index[NOBODY]
    if log.zero_column is not None:
        rows["count"][[is_zero(row.cell(log.zero_column)) for row in log.rows]] = 0
    if timing.days:
        read = {
            day: datetime.date.fromisoformat(day).toordinal() if day else NO_DAY for day in set(timing.days)
        }
        rows["day"] = list(map(read.__getitem__, timing.days))
    rows["time"] = [NO_TIME if time is None else time for time in timing.read_times(log.rows)]
    rows["duration"] = timing.durations or np.nan
    return Contacts(tuple(index), rows)
