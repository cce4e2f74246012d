"""How much text a workbook holds once it is expanded. A small file can repeat a long text without end."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import IO
from xml.parsers import expat

from tpd_core.formats.limits import LIMITS
from tpd_core.model.errors import InputError

_ALLOWED_IN_ANY_FILE, _ALLOWED_FOR_A_BYTE = 50_000_000, 100
_END_OF_A_SHARED_STRING = re.compile(rb"</(?:\w+:)?si\s*>|<(?:\w+:)?si\s*/>")
# The second branch takes the rest of the part, so that a search that fails is not tried again for each cell.
_USE_OF_A_SHARED_STRING = re.compile(rb"""t\s*=\s*["']s["'](?:.*?v>\s*0*(\d{1,9})|.*)""", re.DOTALL)
_REPEATS = {
    "table:table-row": "table:number-rows-repeated",
    "table:table-cell": "table:number-columns-repeated",
    "table:covered-table-cell": "table:number-columns-repeated",
}


def most_text(workbook: bytes) -> int:
    """The characters that a workbook of this size may expand to."""
    return min(LIMITS["characters of text"], _ALLOWED_IN_ANY_FILE + _ALLOWED_FOR_A_BYTE * len(workbook))


def too_much_text(most: int) -> InputError:
    return InputError(
        f"The cells hold more than {most:,} characters, which is the limit for a workbook of this size: "
        "remove the long text that is repeated."
    )


def shared_text_estimate(parts: Sequence[bytes]) -> int:
    """What the shared strings of an .xlsx expand to. Their markup counts too, so it errs high."""
    uses = Counter[bytes]()
    for part in parts:
        uses.update(filter(None, _USE_OF_A_SHARED_STRING.findall(part)))
    total = 0
    for part in parts:
        lengths = [len(text) for text in _END_OF_A_SHARED_STRING.split(part)[:-1]]
        if lengths:
            total += sum(lengths[int(at)] * count for at, count in uses.items() if int(at) < len(lengths))
    return total


def check_ods_text(content: IO[bytes], most: int) -> None:
    """Rows, cells and spaces each say how often they repeat."""
    copies, total = [1], 0

    def add(length: int) -> None:
        nonlocal total
        total += length * copies[-1]
        if total > most:
            raise too_much_text(most)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag in _REPEATS:
            copies.append(copies[-1] * max(1, int(attributes.get(_REPEATS[tag], 1))))
            add(len(attributes.get("office:string-value", "")) + len(attributes.get("table:formula", "")))
        elif len(copies) > 2:
            add(max(1, int(attributes.get("text:c", 1))))

    def end(tag: str) -> None:
        if tag in _REPEATS:
            copies.pop()

    def refuse_entities(*_: object) -> None:
        raise InputError("The workbook declares XML entities, which can expand hugely.")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: add(len(text)) if len(copies) > 2 else None
    parser.EntityDeclHandler = refuse_entities
    parser.ParseFile(content)
