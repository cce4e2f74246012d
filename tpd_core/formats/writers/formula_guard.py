"""The apostrophe that keeps a spreadsheet from running a CSV cell as a formula."""

import re

from tpd_core.formats.values import Verbatim, typed

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# A spreadsheet that expects semicolons or tabs starts a new cell after one, and after a line break.
# Quoting is no help, as it then takes our quotes to be in the middle of a cell.
_AFTER_SPLIT, _BEFORE_FORMULA = r"(?<=[;\t\r\n])", r"""(?=['" ]*[=+\-@])"""
_INNER_FORMULA = re.compile(_AFTER_SPLIT + _BEFORE_FORMULA)
_INNER_GUARD = re.compile(f"{_AFTER_SPLIT}'{_BEFORE_FORMULA}")


def guarded(text: str) -> str:
    """Text that already looks guarded gets another apostrophe, so that `unguarded` is exact."""
    return "'" * _needs_guard(text) + _INNER_FORMULA.sub("'", text)


def unguarded(cell: str) -> str:
    if "'" in cell:
        cell = _INNER_GUARD.sub("", cell)
    if cell.startswith("'") and _needs_guard(Verbatim(cell[1:])):
        return Verbatim(cell[1:])
    # Some programs write ="007" to keep the zeros.
    return Verbatim(cell[2:-1]) if len(cell) > 3 and cell.startswith('="') and cell.endswith('"') else cell


def is_single_quoted(text: str) -> bool:
    """Some programs quote text in this way, so text that only looks so needs a guard."""
    return len(text) > 2 and text[0] == text[-1] == "'"


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    spells_value = (isinstance(text, Verbatim) or bare != text) and not isinstance(typed(bare), str)
    return spells_value or is_single_quoted(text) or bare.lstrip(" ").startswith(_FORMULA_STARTS)
