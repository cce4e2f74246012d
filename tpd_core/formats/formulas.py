"""The apostrophe that keeps a spreadsheet from running a CSV cell as a formula."""

from tpd_core.formats.values import Verbatim, typed

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def guarded(text: str) -> str:
    """Text that already looks guarded gets another apostrophe, so that `unguarded` is exact."""
    bare = text.lstrip("'")
    spells_value = (isinstance(text, Verbatim) or bare != text) and not isinstance(typed(bare), str)
    return f"'{text}" if spells_value or bare.lstrip(" ").startswith(_FORMULA_STARTS) else text


def unguarded(cell: str) -> str:
    if cell.startswith("'") and guarded(Verbatim(cell[1:])) == cell:
        return Verbatim(cell[1:])
    # Some programs write ="007" to keep the zeros.
    return Verbatim(cell[2:-1]) if len(cell) > 3 and cell.startswith('="') and cell.endswith('"') else cell
