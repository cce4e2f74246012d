"""One draft from what each file gave."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tpd_core.formats.draft import Draft
from tpd_core.formats.file_set import File
from tpd_core.formats.headings import key_of
from tpd_core.formats.import_report import some_of
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.sources import naming
from tpd_core.formats.tables.columns.phone_numbers import same_numbers
from tpd_core.formats.tables.framing import frame_of
from tpd_core.formats.tables.logs.contacts import add_logs
from tpd_core.formats.tables.logs.owners import Guess, OwnersUnknown, guess_owner, set_owner
from tpd_core.formats.tables.logs.timing import read_days, shared_date_order
from tpd_core.formats.tables.people_layout import join_people
from tpd_core.formats.tables.table_roles import Part
from tpd_core.formats.values import quoted
from tpd_core.model.errors import InputError
from tpd_core.model.records.combining import shown_date_order
from tpd_core.model.records.records import Records
from tpd_core.model.text import counted

_PICKED_IN_EACH_FILE = ("source_column", "target_column", "date_column", "duration_column", "count_column")


def joined(
    parts: Sequence[Part], files: Sequence[File], options: ReadOptions, earlier: Records, given: int
) -> Draft:
    """`earlier` records may show how to read a date, or who an owner is. `given` counts the user's files."""
    names = [file.name for file in files]
    for part, name in zip(parts, names, strict=True):
        if part.log is None and (options.narrows or options.strength_from or options.merge_numbers):
            raise InputError(
                f"{name}: Dates, contacts and phone numbers are only for a table with one tie a row."
            )
    order = shared_date_order(part.log.timing for part in parts if part.log)
    order = shown_date_order(earlier) if order is None else order
    for part, name in zip(parts, names, strict=True):
        if part.log:
            with naming(name):
                read_days(part.log.timing, part.log.rows, options, order)
    if guesses := _name_owners(parts, files, earlier):
        raise OwnersUnknown(guesses, options, given)
    draft = parts[0].draft if len(parts) == 1 else _pooled(parts, names, options)
    owners = [part.log.owner if part.log else "" for part in parts]
    draft.warnings += doubts_on_use(options, names, owners)
    # A handset writes a number as it was dialled, and as the network gave it.
    if any(owners) and options.merge_numbers is None and all(part.log for part in parts):
        draft.options = replace(draft.options, merge_numbers=True)
    if logs := [part.log for part in parts if part.log]:
        add_logs(draft, logs)
    for part, name in zip(parts, names, strict=True):
        if part.people:
            with naming(name), naming(part.people_label):
                join_people(frame_of(part.people), draft, part.people_label)
    return draft


def options_for(file: File, files: Sequence[File], options: ReadOptions) -> ReadOptions:
    """Operators head their columns differently, so a heading that this file lacks is meant for another."""
    own, everyone = _heading_keys(file), set().union(*map(_heading_keys, files))
    elsewhere: dict[str, Any] = {
        name: None
        for name in _PICKED_IN_EACH_FILE
        if key_of(getattr(options, name) or "") in everyone - own - {""}
    }
    return replace(options, **elsewhere)


def point_out_respelled_numbers(draft: Draft) -> None:
    if not (groups := same_numbers(draft.people)):
        return
    draft.counts["respelled_numbers"] = len(groups)
    draft.warnings.append(
        f"Found {counted(len(groups), 'phone number')} written in several ways, such as "
        f"{some_of(groups[0])}. Each spelling counts as a person until you merge the numbers."
    )


def doubts_on_use(options: ReadOptions, names: Sequence[str], owners: Sequence[str]) -> list[str]:
    """`owners` are those that the files turned out to have."""
    owned = [name for name, owner in zip(names, owners, strict=True) if owner]
    if not options.owner or not isinstance(options.owner, str) or len(owned) == 1:
        return []
    if owned:
        return [f"All of {some_of(owned)} were read as one person's. If not, name an owner for each file."]
    return ["The owner was not used, since no file names only the other party."]


def _name_owners(parts: Sequence[Part], files: Sequence[File], earlier: Records) -> list[Guess]:
    """Give each log with one end the owner that the user named. For the others, there is a guess."""
    logs = [part.log for part in parts if part.log]
    unnamed = []
    for part, file in zip(parts, files, strict=True):
        if part.log and part.log.owner and part.draft.options.owner:
            part.draft.warnings += set_owner(part.log, str(part.draft.options.owner), logs, earlier)
            part.draft.notes.append(
                f"Each row was read as a contact with the owner, {quoted(part.log.owner)}."
            )
        elif part.log and part.log.owner:
            unnamed.append((file, part.log))
    return [
        Guess(file.place, file.name, *guess_owner(log, file.name, [o for o in logs if o is not log], earlier))
        for file, log in unnamed
    ]


def _pooled(parts: Sequence[Part], names: Sequence[str], options: ReadOptions) -> Draft:
    formats = dict.fromkeys(part.draft.format for part in parts)
    draft = Draft(f"{len(parts)} files: {', '.join(formats)}", options)
    for part, name in zip(parts, names, strict=True):
        draft.absorb(part.draft, name)
        if part.log:
            part.log.file = name
            part.log.timing.doubts = tuple(f"{name}: {doubt}" for doubt in part.log.timing.doubts)
    for option, value in parts[0].draft.understood.items():
        if all(part.draft.understood.get(option) == value for part in parts):
            draft.understood[option] = value
    return draft


def _heading_keys(file: File) -> set[str]:
    tables = file.content.book.tables if file.content.book else []
    return {key_of(cell) for table in tables if table.rows for cell in frame_of(table).top}
