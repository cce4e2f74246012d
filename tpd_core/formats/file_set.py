"""The files that make up one network, and which of them lists the people."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tpd_core.formats.detection import Opened, opened
from tpd_core.formats.import_report import some_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.sources import Sample, Source, fetch, is_sample, naming, paths_of
from tpd_core.formats.tables.framing import frame_of
from tpd_core.formats.tables.table_roles import are_swapped, holds_ties
from tpd_core.formats.tables.tools.recognition import as_plain_tables
from tpd_core.model.errors import InputError

Sources = Source | Sequence[Source]


class File(NamedTuple):
    name: str
    content: Opened
    data: bytes
    place: int  # among the files as they were given


class FileSet:
    """Each file is parsed once, however many ways of reading it are tried."""

    def __init__(self, source: Sources, people: Source | None = None) -> None:
        sources = [source] if isinstance(source, str) or not isinstance(source, Sequence) else list(source)
        if not sources:
            raise InputError("There is no file to read.")
        self.is_call_sample = is_sample(sources[0]) and sources == ["calls"]
        if self.is_call_sample and people is None:
            sources[0], people = paths_of(Sample("calls"))
        self.size = len(sources)  # without a table of people that was given as such
        self._has_people_file = people is not None
        self._files = list(map(fetch, sources if people is None else [*sources, people]))
        self._parsed: dict[int, tuple[object, Opened]] = {}

    def in_order(self, options: ReadOptions) -> tuple[list[File], File | None]:
        """The files of ties and the file of people, whichever way round they came."""
        if len(self._files) == 1:
            return [self._open(0, options)], None
        # The format that the user names is that of the ties, and a table needs no naming.
        files = [self._open(at, replace(options, format=None)) for at in range(len(self._files))]
        books = [book for file in files if (book := file.content.book)]
        check_limit(sum(len(table.rows) for book in books for table in book.tables), "rows")
        people = self._people_among(files)
        ties = [
            file if options.format in (None, file.content.format) else self._open(at, options)
            for at, file in enumerate(files)
            if at != people
        ]
        return ties, None if people is None else files[people]

    def _people_among(self, files: list[File]) -> int | None:
        books = [file.content.book for file in files]
        if self._has_people_file and len(files) > 2:
            return len(files) - 1
        if not self._has_people_file:
            tops = [_headings(file) for file in files]
            # Files with the same headings are of one kind, and only one file lists the people.
            others = [
                at
                for at, book in enumerate(books)
                if book and tops.count(tops[at]) == 1 and not holds_ties(book)
            ]
            if len(others) < 2:
                return others[0] if others else None
            if len(files) > 2:
                raise InputError(
                    f"Several files do not plainly hold ties: {some_of(files[at].name for at in others)}. "
                    "Give at most one table of people, and head the ties 'source' and 'target'."
                )
        first, second = books
        return 0 if first and (second is None or are_swapped(first, second)) else 1

    def _open(self, at: int, options: ReadOptions) -> File:
        file, key = self._files[at], (options.format, options.encoding, options.separator)
        with naming(file.name):
            if at not in self._parsed or self._parsed[at][0] != key:
                self._parsed[at] = key, opened(file, options)
            content = self._parsed[at][1]
            return File(
                file.name,
                content._replace(book=content.book and as_plain_tables(content.book, options)),
                file.data,
                at,
            )


def _headings(file: File) -> list[list[str]]:
    return (
        [frame_of(table).top for table in file.content.book.tables if table.rows] if file.content.book else []
    )
