"""Read any file as a network or as a case."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from tpd_core.formats.assembly import assemble
from tpd_core.formats.case.file import case_from, is_case
from tpd_core.formats.choices import tried
from tpd_core.formats.detection import Opened
from tpd_core.formats.draft import Draft
from tpd_core.formats.file_set import File, FileSet, Sources
from tpd_core.formats.graphs.node_link import parse_json, read_json
from tpd_core.formats.graphs.readers import TEXT_READERS
from tpd_core.formats.import_report import Imported, ImportReport
from tpd_core.formats.joining import joined, options_for, point_out_respelled_numbers
from tpd_core.formats.options import DETECT, AmbiguousFile, Choice, ReadOptions
from tpd_core.formats.recording import Reading, records_of
from tpd_core.formats.sources import CALLS_DESCRIPTION, SAMPLES, Sample, Source, naming
from tpd_core.formats.tables.framing import frame_of
from tpd_core.formats.tables.people_layout import join_people
from tpd_core.formats.tables.table_roles import Part, people_table, read_book
from tpd_core.model.case import Case
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.records.building import rebuild
from tpd_core.model.records.combining import overlaid
from tpd_core.model.records.records import Records

_NO_RECORDS = Records()


def read_network(source: Sources, people: Source | None = None, options: ReadOptions = DETECT) -> Imported:
    """Read a network from a file in any of the formats.

    Parameters:
        source: A path, an `Upload`, or the name of a sample: "krebs19", "krebs37" or "calls". A list of
            files is read as one network, and one of them may be the table of people.
        people: A table of people to go with the ties.
        options: How to read the file, where detection is not enough.

    Returns:
        The network, any layout, and a report of what was merged, dropped or assumed.

    >>> from tpd_core import Upload, read_network
    >>> read_network(Upload("pasted", b"from,to\\nAna,Bo\\nBo,Ana")).report.merged_directions
    1
    """
    check_kind(options, ReadOptions, "The reading options")
    return read_files(FileSet(source, people), options).imported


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


def open_case(
    source: Sources, people: Source | None = None, options: ReadOptions = DETECT
) -> tuple[Case, ImportReport]:
    """Open a case file whole, or any network file as a new case that keeps its records.

    Parameters:
        source: A path, an `Upload`, or the name of a sample: "krebs19", "krebs37" or "calls". A list of
            files is read as one network, and one of them may be the table of people.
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
    return open_files(FileSet(source, people), options)


def load_sample(name: str) -> Network:
    return read_network(_sample(name)).network


def open_sample(name: str) -> Case:
    return open_case(_sample(name))[0]


def _sample(name: str) -> Sample:
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from: {', '.join(SAMPLES)}.")
    return Sample(name)


@_without_cycle_collection()
def open_files(files: FileSet, options: ReadOptions) -> tuple[Case, ImportReport]:
    """`open_case`, for a caller that reads the same files in several ways."""
    reading = read_files(files, options)
    imported = reading.imported
    if reading.saved:
        return reading.saved, imported.report
    records = records_of(reading, options)
    if options.narrows and any(part.log and part.log.describes for part in reading.parts):
        # Wider dates must find the names and the strengths of those whom these leave out.
        with suppress(InputError):
            whole = replace(options, since=None, until=None, min_contacts=None)
            logged = overlaid(records_of(_read(files, whole), whole).logged, records.logged)
            records = replace(records, logged=logged)
    case = Case(imported.network, imported.positions, records=records)
    if records.listed.ties and records.total_names:  # A tie that a log has too gets its totals.
        case = rebuild(case, records)
    return case, imported.report


@_without_cycle_collection()
def read_files(files: FileSet, options: ReadOptions, earlier: Records = _NO_RECORDS) -> Reading:
    """`earlier` are the records of the case that the files are to be added to."""
    try:
        return _read(files, options, earlier)
    except AmbiguousFile as question:
        question.choices = tried(
            question.choices, lambda other: _read(files, other, earlier).imported.network
        )
        raise


def _read(files: FileSet, options: ReadOptions, earlier: Records = _NO_RECORDS) -> Reading:
    ties, people = files.in_order(options)
    parts, understood, owners = [], [], (*options.owners(files.size), "")
    for file in ties:
        with naming(file.name):
            is_graph = file.content.format == "json" and not file.content.book
            document = parse_json(file.content.text) if is_graph else None
            if is_case(document):
                case, report = _saved_case(document, options, is_alone=len(ties) == 1 and people is None)
                return Reading(Imported(case.network, case.positions, report), ties, saved=case)
            own = options if len(ties) == 1 else options_for(file, ties, options)
            try:
                parts.append(_part(file, document, replace(own, owner=owners[file.place] or None), people))
            except AmbiguousFile as question:
                question.choices = tuple(
                    Choice(label, options_over(options, replace(then, owner=None)))
                    for label, then in question.choices
                )
                raise
            understood.append(parts[-1].draft.final_options)
    name = ties[0].name if len(ties) == 1 else ""
    with naming(name):
        draft = joined(parts, ties, options, earlier, files.size)
    if files.is_call_sample:
        draft.name, draft.description = SAMPLES["calls"], CALLS_DESCRIPTION
    # One option serves all the files, so what was detected in one is not passed on to another.
    if people:
        _join(draft, people.name, people.content)
        draft.understand(separator=options.separator)
    elif len(ties) == 1 and (decoded := ties[0].content.decoded):
        draft.understand(encoding=decoded.encoding)
    if any(part.log for part in parts):
        point_out_respelled_numbers(draft)
    with naming(name, unless=people.name if people else ""):
        imported = assemble(draft)
    return Reading(imported, ties, people, parts, understood, draft)


def _saved_case(document: object, options: ReadOptions, is_alone: bool) -> tuple[Case, ImportReport]:
    if not is_alone:
        raise InputError("A case file holds its own people, so it takes no table of people or other file.")
    case, report = case_from(document)
    unused = ("A case file opens as it was saved, so the reading options were not used.",)
    return case, report if options == DETECT else replace(report, notes=report.notes + unused)


def _part(file: File, document: object, options: ReadOptions, people: File | None) -> Part:
    content = file.content
    if content.book:
        tables = people.content.book.tables if people and people.content.book else ()
        return read_book(content.book, options, people_file=tables if people else None)
    is_json = content.format == "json"
    draft = read_json(document, options) if is_json else TEXT_READERS[content.format](content.text, options)
    draft.understood.setdefault("format", content.format)
    draft.warnings += content.decoded.warnings if content.decoded else []
    return Part(draft)


def options_over(options: ReadOptions, changes: ReadOptions) -> ReadOptions:
    return replace(options, **{name: value for name, value in vars(changes).items() if value is not None})


def _join(draft: Draft, name: str, content: Opened) -> None:
    with naming(name):
        if content.book is None:
            raise InputError("The people must come as a table, such as CSV or xlsx.")
        if table := people_table(content.book, draft.options):
            join_people(frame_of(table), draft, name)
