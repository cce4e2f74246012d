"""Writing a case's history, and reading it as a table."""

import datetime
from collections.abc import Iterator
from dataclasses import replace

from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind
from tpd_core.model.history import HistoryEntry
from tpd_core.model.text import counted
from tpd_core.model.withdrawals import note_withdrawals


def add_to_history(case: Case, kind: str, text: str, reason: str = "") -> Case:
    """Add an entry, dated now, to a case's history.

    Parameters:
        case: It is left as it is.
        kind, text, reason: As in a `HistoryEntry`.

    Returns:
        The case with that entry last.

    >>> from tpd_core import add_to_history, open_case
    >>> len(add_to_history(open_case("krebs19")[0], "review", "Reviewed the plan.").history)
    1
    """
    check_kind(case, Case, "What has a history")
    now = datetime.datetime.now().astimezone().replace(microsecond=0)
    return replace(note_withdrawals(case), history=(*case.history, HistoryEntry(now, kind, text, reason)))


def record_changes(before: Case, after: Case, reason: str = "") -> Case:
    """Enter changes of overrides and of the shortlist in the history, and note whom they withdraw.

    Parameters:
        before, after: A case, and the same case after your changes.
        reason: For each entry.

    Returns:
        `after`, with an entry for each change.

    >>> from dataclasses import replace
    >>> from tpd_core import Settings, open_case
    >>> case = open_case("krebs19")[0]
    >>> barred = replace(case, settings=Settings(cannot_watch=case.network.ids[:1]))
    >>> record_changes(case, barred).history[-1].kind
    'override'
    """
    for kind, text in _changes(before, after):
        after = add_to_history(after, kind, text, reason)
    return after if after == before else note_withdrawals(after)


def record_draw(case: Case, first_day: datetime.date, periods: int, reason: str = "") -> Case:
    """Note a draw of the case's schedule. Who was drawn is secret, and a history can be exported."""
    length = counted(periods, case.schedule.period if case.schedule else "day")
    return add_to_history(case, "draw", f"Drew {length} from {first_day}.", reason)


def give_reason(case: Case, position: int, reason: str) -> Case:
    """Set the reason of one entry. -1 is the last."""
    history = list(case.history)
    history[position] = replace(history[position], reason=reason)
    return replace(case, history=tuple(history))


def history_table(case: Case) -> list[tuple[str, str, str, str]]:
    """The headings and the entries, for `table_to_csv` or `tables_to_xlsx`, which let no text run."""
    entries = [(entry.when.isoformat(" "), entry.kind, entry.text, entry.reason) for entry in case.history]
    return [("When", "Kind", "What", "Reason"), *entries]


def _changes(before: Case, after: Case) -> Iterator[tuple[str, str]]:
    labels = {**before.network.labels, **after.network.labels}
    for kind, field, title in (
        ("override", "must_watch", "must-watch"),
        ("override", "cannot_watch", "cannot-watch"),
        ("shortlist", "shortlist", "the shortlist"),
    ):
        old, new = (getattr(case.settings, field) for case in (before, after))
        if new is None:
            if old is not None:
                yield kind, "Stopped keeping to a shortlist."
            continue
        for sentence, these, those in (("Added to {}: {}.", new, old), ("Took off {}: {}.", old, new)):
            others = set(those or ())
            if names := [labels.get(person, person) for person in these or () if person not in others]:
                yield kind, sentence.format(title, ", ".join(names))
