"""From the tables of a file to a draft: which hold the ties and the people, and in what layout."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass

from tpd_core.formats.draft import Draft
from tpd_core.formats.format_names import FORMATS
from tpd_core.formats.headings import key_of, picked
from tpd_core.formats.import_report import some_of
from tpd_core.formats.options import LAYOUTS, AmbiguousFile, ReadOptions, choice
from tpd_core.formats.sources import naming
from tpd_core.formats.tables.archives import Book
from tpd_core.formats.tables.columns.heading_row import has_header, recurs
from tpd_core.formats.tables.framing import frame_of
from tpd_core.formats.tables.layout_detection import Layout, has_plain_ends, is_marked_two_mode, layout_of
from tpd_core.formats.tables.logs.log import Log, read_log
from tpd_core.formats.tables.matrix_layouts import read_events, read_matrix
from tpd_core.formats.tables.people_layout import join_people
from tpd_core.formats.tables.table import Frame, Table
from tpd_core.formats.tables.tie_layouts import read_lists, read_memberships
from tpd_core.formats.tables.tie_list import is_read_with_headings, tie_columns
from tpd_core.formats.two_mode import which_side
from tpd_core.model.errors import InputError

_READERS = {
    "matrix": read_matrix,
    "lists": read_lists,
    "events": read_events,
    "memberships": read_memberships,
}
_TIE_SHEETS = ("ties", "edges", "links", "relations", "relationships", "connections", "edgelist", "matrix")
_PEOPLE_SHEETS = ("people", "nodes", "persons", "actors", "vertices", "attributes", "elements", "nodelist")


@dataclass
class Part:
    """What one file gives. Its log and its people wait until every file has been read."""

    draft: Draft
    log: Log | None = None
    people: Table | None = None
    people_label: str = ""


def read_book(book: Book, options: ReadOptions, *, people_file: Sequence[Table] | None = None) -> Part:
    ties, has_people_file = ties_table(book, options), people_file is not None
    people = None if has_people_file and not book.has_own_people else people_table(book, options, ties)
    draft = Draft(FORMATS[book.format], options, book.name, book.description)
    part = Part(draft, None, people, _label(book, people) if people else "")
    draft.understand(format=book.format, separator=ties.separator if book.format == "table" else None)
    if book.format != "table":
        draft.understand(sheet=ties.name, people_sheet=people.name if people else options.people_sheet)
    with _naming(book, ties), _offering_columns(ties, options):
        frame = frame_of(ties, options.header)
        layout = _settled_layout(frame, options)
        draft.format += f" ({LAYOUTS[layout][0].lower()}{LAYOUTS[layout][1:]})"
        draft.understand(layout=layout)
        if layout == "people":
            join_people(frame, draft, "")
        else:
            draft.notes += frame.notes
            draft.warnings += ties.warnings
            if layout == "ties":
                part.log = read_log(frame, draft, [people] if people else people_file or ())
            else:
                _READERS[layout](frame, draft)
        if not draft.people and not (part.log and part.log.rows) and not people and not has_people_file:
            raise InputError("There are headings, but no ties below them.")
    if unread := [table for table in book.tables if table.rows and table is not ties and table is not people]:
        more_ties = any(table.name not in book.hidden and _holds_ties(table) for table in unread)
        is_doubt = more_ties and not options.sheet
        (draft.warnings if is_doubt else draft.notes).append(f"Not read: {some_of(t.name for t in unread)}.")
    return part


def holds_ties(book: Book) -> bool:
    """Whether the book plainly holds ties, and so is no file of people."""
    return any(map(_holds_ties, _in_use(book)))


def are_swapped(ties: Book, people: Book) -> bool:
    """Whether the file given for the ties is plainly the one with the people."""
    first, second = ([table for table in book.tables if table.rows] for book in (ties, people))
    if not first or not second or all(map(_is_people, second)):
        return False
    if all(map(_is_people, first)):
        return True
    # Names with columns of scores look like people × events, until the real ties are seen.
    return (
        _layout(first[0]) == ("events", False)
        and _layout(second[0]).name in ("ties", "matrix")
        and (_layout(second[0]).plain)
    )


def ties_table(book: Book, options: ReadOptions) -> Table:
    if options.sheet and book.format != "table":
        return _sheet(book, options.sheet)
    tables = _in_use(book)
    if len(tables) == 1:
        return tables[0]
    layouts = {table.name: _layout(table) for table in tables}
    possible = [table for table in tables if not _is_people(table) and frame_of(table).width > 1]
    possible = [table for table in possible if table.name != options.people_sheet]
    plain = [
        table
        for table in possible
        if layouts[table.name] != ("ties", False) or has_plain_ends(frame_of(table))
    ]
    named = [table for table in possible if _stem(table) in _TIE_SHEETS]
    candidates = named or plain or possible or tables
    if len(candidates) > 1:
        raise AmbiguousFile(
            f"Several sheets could hold the ties: {some_of(table.name for table in candidates)}.",
            [choice(f"Ties from {table.name!r}", options, sheet=table.name) for table in candidates],
        )
    return candidates[0]


def people_table(book: Book, options: ReadOptions, ties: Table | None = None) -> Table | None:
    """The table of people beside `ties` or, in a file of people, the one to use."""
    if options.people_sheet is not None and book.format != "table":
        return _sheet(book, options.people_sheet) if options.people_sheet else None
    tables = [table for table in _in_use(book) if table is not ties]
    named = [table for table in tables if _stem(table) in _PEOPLE_SHEETS]
    candidates = named or [table for table in tables if _is_people(table)] or (tables if ties is None else [])
    if len(candidates) > 1:
        raise AmbiguousFile(
            f"Several sheets could hold the people: {some_of(table.name for table in candidates)}.",
            [choice(f"People from {table.name!r}", options, people_sheet=table.name) for table in candidates],
        )
    return candidates[0] if candidates else None


@contextmanager
def _offering_columns(table: Table, options: ReadOptions) -> Iterator[None]:
    try:
        yield
    except AmbiguousFile as question:
        frame = frame_of(table, options.header)
        question.columns = tuple(tie_columns(frame, is_read_with_headings(frame, options)))
        raise


def _settled_layout(frame: Frame, options: ReadOptions) -> str:
    if options.layout:
        return options.layout
    if (options.source_column or options.owner) and options.target_column and not is_marked_two_mode(frame):
        return "ties"
    layout, plain = layout_of(frame)
    as_ties = choice(LAYOUTS["ties"], options, layout="ties")
    if layout == "people":
        raise AmbiguousFile(
            "This looks like a table of people, and the ties are missing: give both files.",
            [choice(LAYOUTS["people"], options, layout="people"), as_ties],
        )
    if plain or layout == "ties" or (options.people_are and layout != "lists"):
        return layout
    if layout == "lists":
        raise AmbiguousFile(
            "The rows go on past two names, which is ambiguous. Names that hold spaces need quotes.",
            [choice(LAYOUTS["lists"], options, layout="lists"), as_ties],
        )
    if layout == "events":
        error = which_side(
            "its rows and columns have different labels", "rows", "columns", options, layout=layout
        )
        error.choices += (
            choice("Rows and columns are all people, tied by the cells", options, layout="matrix"),
        )
    else:
        cause = "its two columns name different kinds of thing"
        error = which_side(cause, "first column", "second column", options, layout=layout)
    raise error


def _in_use(book: Book) -> list[Table]:
    filled = [table for table in book.tables if table.rows]
    if not filled:
        raise InputError("The file is empty.")
    return [table for table in filled if table.name not in book.hidden] or filled


def _layout(table: Table) -> Layout:
    return layout_of(frame_of(table))


def _holds_ties(table: Table) -> bool:
    frame = frame_of(table)
    layout = layout_of(frame)
    if layout.name == "ties" and not layout.plain:
        return has_plain_ends(frame) or (not has_header(frame) and recurs(frame, (0, 1)))
    return layout.name in ("ties", "matrix", "memberships", "lists") and not _is_people(table)


def _is_people(table: Table) -> bool:
    layout = _layout(table)
    return layout.name == "people" or (_stem(table) in _PEOPLE_SHEETS and not layout.plain)


def _stem(table: Table) -> str:
    return key_of(table.name.lower().removesuffix(".csv").removesuffix(".tsv"))


def _sheet(book: Book, wanted: str) -> Table:
    names = [table.name for table in book.tables]
    return book.tables[names.index(picked(names, wanted, "sheet"))]


def _label(book: Book, table: Table) -> str:
    return {"table": "", "zip": table.name}.get(book.format, f"Sheet {table.name!r}")


def _naming(book: Book, table: Table) -> AbstractContextManager[None]:
    return naming(_label(book, table))
