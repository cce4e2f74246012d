"""Text to a table: CSV with any separator, and columns separated by spaces."""

import ast
import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from tpd_core.formats.graphs.tokens import words_in
from tpd_core.formats.headings import CAPABILITIES, END_PAIRS, first_named, first_pair, key_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.tables.table import DECORATION, WHO, Row, Table, collected
from tpd_core.formats.values import is_number, text_of, trimmed
from tpd_core.formats.writers.formula_guard import is_single_quoted, unguarded
from tpd_core.model.errors import InputError

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 200
_GAP = re.compile(r"\s{2,}")
_UNDERLINES = re.compile(r" *+[-=]{2,}+(?: ++[-=]++)++ *+")
_ARROW = re.compile(r"<?(?:-{1,3}|={1,3})>|[→↔⇒⟶←]|<-{1,3}| (?:--?|–|—) ")
_BULLET = re.compile(r"^(?:[-*•]|\d{1,4}[.)]) +(?=\w)")
_QUOTED_NUMBER = re.compile(r"'\d{7,}'")
_HINT = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_WITH_DICTIONARY = re.compile(r"(\S+)\s+(\S+)\s+(\{.*\})\s*")
# After the last line, so that a quote which is never closed shows by swallowing it.
_END = "\0"


def table_from_text(name: str, text: str, separator: str | None = None) -> Table:
    check_limit(text.count("\n"), "rows")
    if hint := _HINT.match(text):
        text, separator = "\n" + text[hint.end() :], separator or hint[1].replace('"', ",")
    if re.match(r"\s*+[┌┏╔]", text):  # A table that is drawn in boxes.
        text = re.sub("[│┃║]", "|", text)
    lines = [line[:100_000] for line in text[:2_000_000].split("\n") if line.strip()][:_SAMPLE_LINES]
    sample = [line for line in lines if not (line.startswith(("# ", "% ")) or DECORATION.fullmatch(line))]
    sample = sample or lines
    if separator in (None, " ") and (starts := _underlined_columns(lines)):
        return Table(name, collected(_fixed_rows(text, starts)))
    if separator in (None, " ") and sample and all(map(_WITH_DICTIONARY.fullmatch, sample[:5])):
        return Table(name, _networkx_rows(text), " ")
    if separator in (None, " ") and _has_arrows(sample):
        return Table(name, collected(_arrow_rows(text)), " ")
    separator = separator or _separator(sample)
    check_limit(text.count(separator) if separator != " " else 0, "cells")
    if separator == " " and _is_aligned(sample):
        rows = (_GAP.split(line.strip()) for line in text.split("\n"))
        return Table(name, collected(enumerate(rows, 1)), " ")
    if separator == " ":
        table = Table(name, collected(enumerate(map(_spaced_cells, text.split("\n")), 1)), " ")
        table.has_quoted_labels = all(line.startswith('"') for line in sample)
        return table
    if re.search(rf'\\"[^"\n{re.escape(separator)}]', text[:2_000_000]):  # Some databases escape quotes so.
        text = text.replace('\\"', '""')
    return Table(name, collected(_separated_rows(text, separator)), separator)


def _separator(lines: list[str]) -> str:
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    is_headed, splits, _ = scores[best]
    words = [words_in(line) for line in lines]
    if is_headed:
        return best
    if splits and 2 * splits >= len(lines):
        # In "a b 1,5" the comma is a decimal mark.
        only_decimals = best == "," and all(
            len(row) > 2 and "," not in row[0] + row[1] for row in words[-20:]
        )
        ends_in_number = all(re.fullmatch(r"-?\d+(,\d+)?", row[-1]) for row in words[-20:] if row)
        return " " if only_decimals and ends_in_number and len(lines) > 1 else best
    # One column of names under its heading must not be split at the spaces.
    return "," if lines and key_of(lines[0]) in WHO else " "


def _score(lines: list[str], separator: str) -> tuple[bool, int, int]:
    """Whether this separator gives known headings, how many rows it splits, and how many evenly."""
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return False, 0, 0
    split = [row for row in rows if len(row) > 1]
    is_headed = any(
        first_pair(row, END_PAIRS) or (first_named(row, WHO) and first_named(row, CAPABILITIES))
        for row in split[:5]
    )
    # A trailing separator after "a b" splits nothing off.
    widths = Counter(len(row) for row in split if any(map(str.strip, row[1:])))
    blank = sum(not any(map(str.strip, row)) for row in split)
    return is_headed, widths.total() + blank, max(widths.values(), default=0)


def _separated_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=True)
    trim = str.strip if text.isascii() else trimmed
    has_guards = "'" in text or '="' in text
    number = 1
    try:
        for row in reader:
            if row and row[-1].endswith(_END):
                if row != [_END]:
                    raise InputError(f"Row {number} opens a quote that is never closed.")
                return
            cells = list(map(trim, row))
            yield number, _without_quotes(cells) if has_guards else cells
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Row {number} has a huge cell, or a quote that is never closed.") from None


def _without_quotes(cells: list[str]) -> list[str]:
    """Undo formula guards, and single quotes where they wrap all the text in a row."""
    texts = [cell for cell in cells if any(map(str.isalpha, cell))]
    if (
        len(texts) > 1
        and all(map(is_single_quoted, texts))
        and any(unguarded(cell) == cell for cell in texts)
    ):
        return [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == "'" else cell for cell in cells]
    if any(map(_QUOTED_NUMBER.fullmatch, cells)):  # Operators guard long numbers from spreadsheets so.
        return [cell[1:-1] if is_single_quoted(cell) else unguarded(cell) for cell in cells]
    return list(map(unguarded, cells))


def _has_arrows(lines: list[str]) -> bool:
    """Whether ties were typed as "Ana Ruiz -> Bo Lind". Single words are left to the spaces between them."""
    typed = [sides for line in lines if len(sides := _ARROW.split(line.strip())) > 1]
    if len(typed) < max(1, 0.8 * len(lines) - 1) or any(re.search('[\t;|,"]', sides[0]) for sides in typed):
        return False
    if len(typed) < len(lines) and any(
        re.search("[\t;|,]", line) for line in lines if not _ARROW.search(line)
    ):
        return False
    has_weights = all(" " not in sides[0] and is_number(sides[-1].rpartition(" ")[2]) for sides in typed)
    return not (has_weights and all(" " in sides[-1] for sides in typed))


def _arrow_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """A row for each arrow, with any remark after a colon."""
    for number, line in enumerate(text.split("\n"), 1):
        ties, _, remark = line.strip().rstrip(";").partition(": ")
        people = [trimmed(person) for person in _ARROW.split(_BULLET.sub("", ties))]
        if len(people) == 1 or line.startswith(("# ", "% ")):
            yield number, [trimmed(line)]
        else:
            yield from ((number, [one, other, trimmed(remark)]) for one, other in pairwise(people))


def _underlined_columns(lines: list[str]) -> list[int]:
    """Where each column starts, if dashes underline the headings one by one and the rows keep to them."""
    at = next((at for at, line in enumerate(lines[:30]) if at and _UNDERLINES.fullmatch(line)), None)
    if at is None:
        return []
    starts = [dashes.start() for dashes in re.finditer("[-=]+", lines[at])]
    rows = [line for line in lines[at - 1 :] if not DECORATION.fullmatch(line)]
    return [] if any(line[start - 1 : start].strip() for line in rows for start in starts[1:]) else starts


def _fixed_rows(text: str, starts: list[int]) -> Iterator[tuple[int, list[str]]]:
    lines = text.split("\n")
    top = next(at for at, line in enumerate(lines[1:]) if _UNDERLINES.fullmatch(line))
    for at, line in enumerate(lines):
        spans = pairwise([0, None] if at < top or DECORATION.fullmatch(line) else [0, *starts[1:], None])
        yield at + 1, [trimmed(line[start:end]) for start, end in spans]


def _is_aligned(lines: list[str]) -> bool:
    """Whether wide gaps part the columns, so that single spaces belong to names."""
    rows = [_GAP.split(line.strip()) for line in lines]
    spaced = [cell for row in rows for cell in row if " " in cell]
    is_even = len({len(row) for row in rows}) == 1 and len(rows[0]) > 1
    return is_even and bool(spaced) and not any('"' in cell or is_number(cell.split()[-1]) for cell in spaced)


def _spaced_cells(line: str) -> list[str]:
    cells = words_in(line)
    # A remark may follow a tie.
    return cells[: cells.index("#", 2)] if "#" in cells[2:] else cells


def _networkx_rows(text: str) -> list[Row]:
    """NetworkX's edge list, in which each line ends with a Python dictionary."""
    columns: dict[str, None] = {}
    ties = []
    with warnings.catch_warnings(action="ignore"):
        for number, line in enumerate(text.split("\n"), 1):
            if not line.strip() or line.startswith(("# ", "% ")):
                continue
            found = _WITH_DICTIONARY.fullmatch(line[:10_000])
            try:
                # NumPy 2 prints its numbers as calls.
                values = ast.literal_eval(re.sub(r"np\.\w+\(", "(", found[3])) if found else None
            except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
                values = None
            if found is None or not isinstance(values, dict):
                raise InputError(f"Row {number} must hold two people and a dictionary of plain values.")
            ties.append((number, found[1], found[2], {str(key): value for key, value in values.items()}))
            columns.update(dict.fromkeys(ties[-1][3]))
            check_limit(len(columns) * len(ties), "values")
    rows = [
        (number, [one, other, *(text_of(values.get(key)) for key in columns)])
        for number, one, other, values in ties
    ]
    return collected([(0, ["source", "target", *columns]), *rows])
