"""Which tool wrote a file's tables, if any did."""

from dataclasses import replace

from tpd_core.formats.headings import key_of
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.tables.book import Book
from tpd_core.formats.tables.stacked import unstacked
from tpd_core.formats.tables.table import Table
from tpd_core.formats.tables.tools.cytoscape import cytoscape_tables
from tpd_core.formats.tables.tools.maltego import maltego_tables
from tpd_core.formats.tables.tools.neo4j import neo4j_tables
from tpd_core.formats.tables.tools.nodexl import nodexl_tables

_TOOLS = (nodexl_tables, neo4j_tables, maltego_tables, cytoscape_tables)


def as_plain_tables(book: Book, options: ReadOptions) -> Book:
    """The book with a tool's tables restated, or as it is."""
    filled = [table for table in book.tables if table.rows]
    ends = (options.source_column or "", options.target_column or "")
    if options.header is False or any(map(str.isdecimal, ends)):
        return book
    for tool in _TOOLS:
        plain = tool(filled)
        if not (tables := plain.tables()):
            continue
        if _picks(options) & (_names(plain.used) - _names(tables)):
            # The user has said how to read the tables as they stand.
            return book
        tables[0].notes += [f"Read as {plain.tool}.", *(note for old in plain.used for note in old.notes)]
        tables[0].warnings += [*plain.warnings, *(warning for old in plain.used for warning in old.warnings)]
        tables[0].separator = plain.used[0].separator
        used = {id(table) for table in plain.used}
        others = [table for table in filled if id(table) not in used]
        # Beside a tool's own people and ties, other sheets hold its settings and results.
        hidden = {table.name for table in others} if plain.people and plain.ties else book.hidden
        return replace(book, tables=[*tables, *others], hidden=hidden, has_own_people=bool(plain.people))
    return unstacked(book)


def _picks(options: ReadOptions) -> set[str]:
    named = (value for name, value in vars(options).items() if name.endswith(("sheet", "_column")))
    return {key_of(value) for value in named if value}


def _names(tables: list[Table]) -> set[str]:
    headings = (cell for table in tables for row in table.rows[:2] for cell in row.cells)
    return {key_of(name) for name in (*headings, *(table.name for table in tables))}
