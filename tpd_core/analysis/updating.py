"""Add files to a case, or change which of its contacts count."""

import datetime
from dataclasses import replace
from typing import Any

from tpd_core.analysis.rules import apply_kept_rules
from tpd_core.analysis.what_changed import Update, update_between
from tpd_core.formats.adding import Added, read_into
from tpd_core.formats.file_set import Sources
from tpd_core.formats.limits import LIMITS, LogTooLarge
from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.sources import Source
from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.recording import add_to_history
from tpd_core.model.records.building import rebuild, settle
from tpd_core.model.records.records import TOTALS, Records
from tpd_core.model.text import counted


def add_records(
    case: Case,
    source: Sources,
    people: Source | None = None,
    options: ReadOptions = DETECT,
    reason: str = "",
    last_days: int | None = None,
    all_dates: bool = False,
) -> Update:
    """Work out what a case becomes with more files. Every decision of the analyst's stands.

    Parameters:
        case: It is left as it is.
        source, people: As for `open_case`. A file that the case has already changes nothing.
        options: Where detection, and the way an earlier file of the same layout was read, are not enough.
            Its dates, `min_contacts`, `strength_from` and `merge_numbers` then hold for the whole case.
        reason: For the history.
        last_days: As for `narrow_records`.
        all_dates: Drop the case's range of dates, before any that is given here is set.

    Returns:
        What will change, with the new case as its `case`.

    >>> from tpd_core import Upload, add_records, open_case
    >>> case = open_case(Upload("May", b"from,to,date\\nAna,Bo,2030-05-01"))[0]
    >>> add_records(case, Upload("June", b"from,to,date\\nBo,Cy,2030-06-01")).new_people
    ('Cy',)
    """
    check_kind(case, Case, "What records are added to")
    check_kind(options, ReadOptions, "The reading options")
    settled = settle(case)
    records = (
        replace(settled.records, since=None, until=None, last_days=None) if all_dates else settled.records
    )
    added = read_into(
        replace(settled, records=_as_asked(records, options, last_days)), source, people, options
    )
    return _updated(case, settled, added, reason)


def narrow_records(
    case: Case,
    since: str | datetime.date | None = None,
    until: str | datetime.date | None = None,
    min_contacts: int = 1,
    last_days: int | None = None,
    reason: str = "",
) -> Update:
    """Work out what a case becomes if other contacts count. None is lost, so this can also widen it.

    Parameters:
        case: It is left as it is.
        since, until: The first and the last day, as "2025-01-31" or a `date`. None is no limit.
        min_contacts: Leave out ties with fewer contacts within the dates.
        last_days: In place of `since`, so many days up to `until` or else up to the latest contact, so
            that the range moves on as files are added.
        reason: For the history.

    Returns:
        What will change, with the new case as its `case`.

    >>> from tpd_core import narrow_records, open_case
    >>> narrow_records(open_case("calls")[0], last_days=31).case.records.dates
    (datetime.date(2025, 3, 1), None)
    """
    options = ReadOptions(since=since, until=until, min_contacts=min_contacts)
    return add_records(case, [], None, options, reason, last_days, all_dates=True)


def _as_asked(records: Records, options: ReadOptions, last_days: int | None) -> Records:
    names = ("min_contacts", "strength_from", "merge_numbers")
    asked: dict[str, Any] = {name: value for name in names if (value := getattr(options, name)) is not None}
    if options.since or last_days is not None:
        asked |= {
            "since": options.since and datetime.date.fromisoformat(str(options.since)),
            "last_days": last_days,
        }
    if options.until:
        asked["until"] = datetime.date.fromisoformat(str(options.until))
    return replace(records, **asked)


def _updated(case: Case, settled: Case, added: Added, reason: str) -> Update:
    records = added.records
    if records == settled.records:
        return Update(case, notes=tuple(added.notes))
    counting = _counting(records)
    if is_recounted := counting != _counting(settled.records):
        _check_can_count(records)
        if counting != _counting(Records()):
            records = replace(records, total_names=records.total_names or TOTALS)
    after = apply_kept_rules(case.network, rebuild(settled, records))
    if is_recounted and case.network.ties and not after.network.ties:
        span = (
            " The contacts run from {} to {}.".format(*records.contacts.span) if records.contacts.span else ""
        )
        raise InputError(f"No tie is left: widen the dates, or ask for fewer contacts.{span}")
    for what, count in (("people", len(after.network)), ("ties", len(after.network.ties))):
        if count > LIMITS[what]:
            advice = (
                " Narrow the dates, or ask for a least number of contacts." if len(records.contacts) else ""
            )
            raise LogTooLarge(
                f"There would be more than {LIMITS[what]:,} {what}, which is the limit: {count:,}.{advice}"
            )
    update = update_between(settled, after, added)
    after = update.case
    if update.files:
        people = counted(len(update.new_people), "new person", "new people")
        gained = f"{people} and {counted(len(update.new_ties), 'new tie')}"
        after = add_to_history(after, "file", f"Added {', '.join(update.files)}: {gained}.", reason)
    if is_recounted:
        after = add_to_history(after, "dates", counting, reason)
    return replace(update, case=after)


def _check_can_count(records: Records) -> None:
    if not len(records.contacts):
        raise InputError("This case has no contacts to narrow or to count: add a log to it first.")
    if (records.since or records.until or records.last_days) and records.contacts.span is None:
        raise InputError("This case's contacts have no dates to narrow it by.")
    if records.strength_from == "duration" and not records.contacts.has_durations:
        raise InputError("Some of this case's logs have no durations: take strengths from contacts.")


def _counting(records: Records) -> str:
    """Which contacts count, as a sentence."""
    words = [
        records.last_days and f" of the last {counted(records.last_days, 'day')}",
        records.since and f" from {records.since}",
        records.until and f" up to {records.until}",
        records.min_contacts > 1 and f", in ties with at least {records.min_contacts}",
        records.strength_from and f", with strengths from {records.strength_from}",
    ]
    return f"Counted all contacts{''.join(word for word in words if isinstance(word, str))}."
