"""Columns of capabilities, strengths and matrix cells, with either decimal mark."""

import re
from collections.abc import Iterable

from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.options import AmbiguousFile, choice
from tpd_core.formats.values import number_in, quoted, trimmed
from tpd_core.model.checks import checked_amount, checked_chance
from tpd_core.model.errors import InputError

_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def decimal_mark(values: Iterable[object], draft: Draft) -> str:
    """The decimal mark of a column. Where nothing shows what "1,234" means, the user is asked."""
    if draft.options.decimal:
        return draft.options.decimal
    texts = [trimmed(value) for value in values if isinstance(value, str)]
    unclear = None
    for text in texts:
        if _EITHER_WAY.fullmatch(text):
            unclear = text if "," in text else unclear
        elif (marks := re.findall("[.,]", text)) and number_in(text) is not None:
            # A mark that comes twice groups thousands.
            is_comma = (marks[-1] == ",") == (marks.count(marks[-1]) == 1)
            return "," if is_comma else "."
    if unclear is None:
        return "."
    if draft.understood.get("separator") == ";":
        return ","
    raise AmbiguousFile(
        f"The comma in {quoted(unclear)} could mark decimals or thousands.",
        [
            choice("The comma marks decimals", draft.options, decimal=","),
            choice("The comma marks thousands", draft.options, decimal="."),
        ],
    )


def amount_in(record: Record, column: str, what: str, decimal: str) -> float | None:
    """The record's amount in this column, or None where it is blank."""
    value = record.fields.get(column)
    if isinstance(value, str):
        if not (text := trimmed(value)):
            return None
        value = number_in(text, decimal)
        if value is None:
            raise InputError(f"{record.place}: {what} must be a number, not {quoted(text)}.")
    elif isinstance(value, list | dict):
        raise InputError(f"{record.place}: {what} must be a single number.")
    return None if value is None else checked_amount(value, f"{record.place}: {what}")


def chance_in(record: Record, column: str, what: str) -> float | None:
    """The record's chance in this column, as 0.6 or 60%, or None where it is blank."""
    value = record.fields.get(column)
    if isinstance(value, str):
        value = str(trimmed(value)) or None
    return None if value is None else checked_chance(value, f"{record.place}: {what}")
