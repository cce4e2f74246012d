"""Read further files into a case's records, each as earlier files of its layout were read."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from tpd_core.formats.file_set import FileSet, Sources
from tpd_core.formats.joining import doubts_on_use
from tpd_core.formats.limits import LogTooLarge, check_limit
from tpd_core.formats.options import AmbiguousFile, Choice, ReadOptions
from tpd_core.formats.reading import options_over, read_files
from tpd_core.formats.recording import OF_THE_CASE, Reading, digest_of, layout_of, records_of
from tpd_core.formats.sources import Source, Upload, fetch, is_sample, paths_of
from tpd_core.formats.tables.columns.phone_numbers import same_numbers
from tpd_core.formats.tables.logs.owners import Guess, OwnersUnknown, doubts_on_owners
from tpd_core.formats.values import text_of
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.records.combining import combined
from tpd_core.model.records.contacts import NO_DAY, renamed
from tpd_core.model.records.records import Merge, Records


@dataclass
class Added:
    """A case's `records` with the new files in them, and the records of those files alone."""

    records: Records
    new: Records = field(default_factory=Records)
    with_capability: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_into(case: Case, source: Sources, people: Source | None, options: ReadOptions) -> Added:
    """`case` is settled, and has the dates and the strengths that are to hold."""
    added, unknown = Added(case.records), list[int]()
    own = replace(options, **{name: None for name in OF_THE_CASE if name != "merge_numbers"})
    files, table = _fetched(source), None if people is None else fetch(people)
    owners, guesses = (*own.owners(len(files)), ""), list[Guess]()

    @contextmanager
    def options_at(places: Sequence[int]) -> Iterator[ReadOptions]:
        """The options for some of the files. Their questions are put in terms of them all."""
        try:
            yield replace(own, owner=[owners[place] for place in places])
        except OwnersUnknown as question:
            guesses.extend(guess._replace(place=places[guess.place]) for guess in question.guesses)
        except AmbiguousFile as question:
            question.choices = tuple(
                Choice(label, replace(then, owner=_among(owners[:-1], places, then)))
                for label, then in question.choices
            )
            raise

    digests = {file.digest for file in case.records.files}
    for place, file in enumerate([*files, *([table] if table else [])]):
        if (digest := digest_of(file.data, own)) in digests:
            added.notes.append(f"{file.name} is in the case already, so it changes nothing.")
            continue
        digests.add(digest)
        with options_at([place]) as given:
            if known := _read_as_before(file, added.records, given):
                _take(added, *known)
            else:
                unknown.append(place)
    people = table if len(files) in unknown else None
    if places := [place for place in unknown if place < len(files)]:
        with options_at(places) as given:
            _take(added, *_read(FileSet([files[place] for place in places], people), given, added.records))
    elif people:
        _take(added, *_read(FileSet(people), replace(own, layout="people", owner=None), added.records))
    if guesses:
        raise OwnersUnknown(sorted(guesses), options, len(files))
    check_limit(len(added.records.contacts), "rows in a case's logs")
    if len(added.new.contacts):
        added.warnings += _doubts_on_overlaps(case.records, added.new)
    case = replace(case, records=replace(case.records, merge_numbers=added.records.merge_numbers))
    records = replace(added.records, merges=(*case.records.merges, *_known_otherwise(case, added.new)))
    if added.new.files:
        added.warnings += doubts_on_use(options, [file.name for file in added.new.files], added.new.owners)
    if any(added.new.owners):
        added.warnings += doubts_on_owners(renamed(records.contacts, records.merged_into), records.owners)
    added.records = records
    return added


def _among(owners: Sequence[str], places: Sequence[int], chosen: ReadOptions) -> list[str] | None:
    """The owners of all the files, with those that were chosen for the ones at these places."""
    own = dict(zip(places, chosen.owners(len(places)), strict=True))
    everyone = [own.get(place, owner) for place, owner in enumerate(owners)]
    return everyone if any(everyone) else None


def _fetched(source: Sources) -> list[Upload]:
    sources = [source] if isinstance(source, str) or not isinstance(source, Sequence) else list(source)
    return [fetch(file) for one in sources for file in (paths_of(str(one)) if is_sample(one) else [one])]


def _read_as_before(file: Upload, records: Records, given: ReadOptions) -> tuple[Reading, ReadOptions] | None:
    files, tried = FileSet(file), set()
    for earlier in reversed(records.files):
        if earlier.layout in tried:
            continue
        tried.add(earlier.layout)
        options = replace(options_over(ReadOptions(**earlier.options), given), owner=given.owner)
        try:
            if layout_of(files.in_order(options)[0][0], earlier.options.get("header")) == earlier.layout:
                return _read(files, options, records)
        except AmbiguousFile:
            raise
        except InputError:  # Read afresh, it either works or says what is wrong with it.
            continue
    return None


def _read(files: FileSet, options: ReadOptions, records: Records) -> tuple[Reading, ReadOptions]:
    try:
        return read_files(files, options, records), options
    except LogTooLarge:
        since, until = records.dates
        options = replace(options, since=since, until=until, min_contacts=records.min_contacts)
    except AmbiguousFile as question:
        # The ties that a table of people lacks are in the case.
        if not question.choices or question.choices[0].options != replace(options, layout="people"):
            raise
        options = question.choices[0].options
    return read_files(files, options, records), options


def _take(added: Added, reading: Reading, options: ReadOptions) -> None:
    new, report = records_of(reading, options), reading.imported.report
    if added.records.strength_from == "duration" and not new.contacts.has_durations:
        raise InputError(
            f"{new.files[0].name}: The case's strengths come from durations, and this file has none: "
            "pick the duration column, or take strengths from contacts."
        )
    people, column = reading.draft.people if reading.draft else {}, report.understood.capability_column or ""
    with_capability = {person for person, record in people.items() if text_of(record.fields.get(column))}
    added.records = combined(added.records, new, with_capability)
    if new.merge_numbers and any(new.owners):
        added.records = replace(added.records, merge_numbers=True)
    added.new = combined(added.new, new, with_capability)
    added.with_capability |= with_capability
    names = ", ".join(file.name for file in new.files)
    added.warnings += [f"{names}: {warning}" for warning in report.warnings]
    if reading.saved:
        added.notes.append(f"{names} is a case, of which only the people and the ties were added.")


def _doubts_on_overlaps(old: Records, new: Records) -> Iterator[str]:
    if old.is_inherited and old.listed.ties:
        yield (
            "This case began without its contacts, so a contact that it had then and that a new file has too "
            "counts twice, and no range of dates leaves out the ties that it began with."
        )
    if len(old.contacts) and (new.contacts.rows["day"] == NO_DAY).any():
        yield "Rows without a date cannot be matched with earlier ones, so any that overlap count twice."


def _known_otherwise(case: Case, new: Records) -> list[Merge]:
    """New ids that are someone's alias or, if the case merges numbers, another spelling of their number."""
    records = case.records
    known = set(records.ids)
    fresh = dict.fromkeys(person for person in new.ids if person not in known)
    aliases = [(alias, person.id) for person in case.network.people for alias in person.aliases]
    uses = Counter(alias for alias, _ in aliases) + Counter(person.name for person in case.network.people)
    owners = {alias: person for alias, person in aliases if alias in fresh and uses[alias] == 1}
    for first, *others in same_numbers([*records.ids, *fresh]) if records.merge_numbers else ():
        owner = owners.get(first) or records.merged_into.get(first, first)
        owners |= {other: owner for other in others if other in fresh}
    return [Merge(owner, other) for other, owner in owners.items()]
