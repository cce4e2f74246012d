"""Read any file as a network or as a case."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from tpd_core.case import Case
from tpd_core.checks import check_kind
from tpd_core.errors import InputError
from tpd_core.formats.assembly import assemble
from tpd_core.formats.case.file import case_from, is_case
from tpd_core.formats.detection import Opened, opened
from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.node_link import parse_json, read_json
from tpd_core.formats.graphs.readers import TEXT_READERS
from tpd_core.formats.import_report import Imported, ImportReport
from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.sources import CALLS_DESCRIPTION, SAMPLES, Source, fetch, naming, paths_of
from tpd_core.formats.tables.people_layout import join_people
from tpd_core.formats.tables.table import frame_of
from tpd_core.formats.tables.table_roles import are_swapped, people_table, read_book
from tpd_core.network import Network


def read_network(source: Source, people: Source | None = None, options: ReadOptions = DETECT) -> Imported:
    """Read a network from a file in any of the formats.

    Parameters:
        source: A path, an `Upload`, or the name of a sample: "krebs19", "krebs37" or "calls".
        people: A table of people to go with the ties.
        options: How to read the file, where detection is not enough.

    Returns:
        The network, any layout, and a report of what was merged, dropped or assumed.

    >>> from tpd_core import Upload, read_network
    >>> read_network(Upload("pasted", b"from,to\\nAna,Bo\\nBo,Ana")).report.merged_directions
    1
    """
    case, report = open_case(source, people, options)
    return Imported(case.network, case.positions, report)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A large file makes millions of lasting objects, and rescanning them would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_cycle_collection()
def open_case(
    source: Source, people: Source | None = None, options: ReadOptions = DETECT
) -> tuple[Case, ImportReport]:
    """Open a case file whole, or any network file as a new case.

    Parameters:
        source: A path, an `Upload`, or the name of a sample: "krebs19", "krebs37" or "calls".
        people: A table of people to go with the ties.
        options: How to read the file, where detection is not enough.

    Returns:
        The case, and a report whose notes say if anything was dropped or assumed.

    >>> from tpd_core import open_case
    >>> case, report = open_case("krebs19")
    >>> case.game().resources, report.people
    (3, 19)
    """
    check_kind(options, ReadOptions, "The reading options")
    is_call_sample = isinstance(source, str) and source == "calls"
    if is_call_sample and people is None:
        source, people = paths_of("calls")
    (name, content), beside = in_order(source, people, options)
    with naming(name):
        document = parse_json(content.text) if content.format == "json" else None
        if is_case(document):
            if beside:
                raise InputError("A case file holds its own people, so it takes no table of people.")
            case, report = case_from(document)
            unused = ("A case file opens as it was saved, so the reading options were not used.",)
            return case, report if options == DETECT else replace(report, notes=report.notes + unused)
        if content.book:
            draft = read_book(content.book, options, has_people_file=beside is not None)
        else:
            is_json = content.format == "json"
            draft = (
                read_json(document, options)
                if is_json
                else TEXT_READERS[content.format](content.text, options)
            )
            draft.understood.setdefault("format", content.format)
            draft.notes += content.decoded.notes if content.decoded else []
    if is_call_sample:
        draft.name, draft.description = SAMPLES["calls"], CALLS_DESCRIPTION
    # One option serves both files, so what was detected in one is not passed on to the other.
    if beside:
        _join(draft, *beside)
    elif content.decoded:
        draft.understand(encoding=content.decoded.encoding)
    with naming(name, unless=beside[0] if beside else ""):
        imported = assemble(draft)
    report = imported.report
    if beside:
        report = replace(report, understood=replace(report.understood, separator=options.separator))
    return Case(imported.network, imported.positions), report


def load_sample(name: str) -> Network:
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from: {', '.join(SAMPLES)}.")
    return read_network(name).network


def in_order(
    source: Source, people: Source | None, options: ReadOptions
) -> tuple[tuple[str, Opened], tuple[str, Opened] | None]:
    """The file of ties and the file of people, each with its name, whichever way round they came."""
    if people is None:
        return _open(source, options), None
    # The format that the user names is that of the ties, and a table needs no naming.
    first, second = (_open(file, replace(options, format=None)) for file in (source, people))
    if (book := first[1].book) and (second[1].book is None or are_swapped(book, second[1].book)):
        first, second, source = second, first, people
    if options.format not in (None, first[1].format):
        first = _open(source, options)
    return first, second


def _open(source: Source, options: ReadOptions) -> tuple[str, Opened]:
    file = fetch(source)
    with naming(file.name):
        return file.name, opened(file, options)


def _join(draft: Draft, name: str, content: Opened) -> None:
    with naming(name):
        if content.book is None:
            raise InputError("The people must come as a table, such as CSV or xlsx.")
        if table := people_table(content.book, draft.options):
            join_people(frame_of(table), draft, name)
