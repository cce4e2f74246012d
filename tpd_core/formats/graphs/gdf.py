"""GDF, as GUESS, Gephi and Netvizz write it: a table of nodes, and then one of edges."""

import re
from typing import Any, NamedTuple

from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.tokens import placed_lines
from tpd_core.formats.headings import END_PAIRS, first_pair
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.values import Untyped
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

_SECTION = re.compile(r"(node|edge)def\s*>", re.IGNORECASE)
# A quote closes a cell only before a comma, so 'O'Neill' is whole.
_CELL = re.compile(r"""\s*+(?:(["'])(.{0,5000}?)(?<!\\)\1\s*+|([^,]*+))(?:,|\Z)""")
_TYPE = re.compile(
    r"\s(?:(varchar|char|text|string)|(?:tiny|small|big)?int|integer|long|float|double|real|bool|boolean)"
    r"(?:\s*\(\d*\))?\Z",
    re.IGNORECASE,
)


class _Column(NamedTuple):
    name: str
    is_text: bool
    default: str


def read_gdf(text: str, options: ReadOptions) -> Draft:
    draft = Draft("GDF", options, y_grows_upwards=True)
    columns: list[_Column] = []
    ends, overlong = None, []
    for place, line in placed_lines(text):
        if section := _SECTION.match(line):
            columns = [_column(cell) for cell in _cells(line[section.end() :])]
            check_limit(len(columns), "columns")
            ends = _ends(columns, place) if section[1].lower() == "edge" else None
        elif columns and (not line.startswith("#") or "," in line or len(columns) == 1):
            cells = _cells(line)
            if any(cells[len(columns) :]):
                overlong.append(place)
            cells += [""] * (len(columns) - len(cells))
            fields = _fields(columns, cells, ends or (0,))
            if ends:
                draft.add_tie(cells[ends[0]], cells[ends[1]], place, fields)
            else:
                draft.add_person(cells[0], place, fields)
        elif not line.startswith("#"):
            raise InputError(f"{place}: a GDF file must start with 'nodedef>'.")
    if overlong:
        draft.warnings.append(
            f"There are too many values on {counted(len(overlong), 'line')}, from {overlong[0].lower()}, "
            "so some may be in the wrong columns: put quotes around any that holds a comma."
        )
    return draft


def _cells(line: str) -> list[str]:
    if '"' not in line and "'" not in line:
        return [cell.strip() for cell in line.split(",")]
    return [
        inside.replace("\\" + quote, quote).replace(quote * 2, quote) if quote else bare.strip()
        for quote, inside, bare in _CELL.findall(line)
    ][: None if line.endswith(",") else -1]


def _column(declaration: str) -> _Column:
    name, *default = re.split(r"(?i)\sdefault\s", declaration, maxsplit=1)
    kind = _TYPE.search(name := name.strip())
    name = name[: kind.start()] if kind else name
    return _Column(name.strip(" '\""), bool(kind and kind[1]), "".join(default).strip(" '\""))


def _ends(columns: list[_Column], place: str) -> tuple[int, int]:
    if len(columns) < 2:
        raise InputError(f"{place}: 'edgedef>' needs the columns node1 and node2.")
    names = [column.name for column in columns]
    return first_pair(names, [("node1", "node2")]) or first_pair(names[:3], END_PAIRS) or (0, 1)


def _fields(columns: list[_Column], cells: list[str], used: tuple[int, ...]) -> dict[str, Any]:
    return {
        column.name: value if column.is_text else Untyped(value)
        for at, column in enumerate(columns)
        if at not in used and (value := cells[at] or column.default)
    }
