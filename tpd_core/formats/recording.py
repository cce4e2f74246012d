"""From files that have been read to the records that a case keeps of them."""

import datetime
import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from tpd_core.formats.draft import Draft
from tpd_core.formats.file_set import File
from tpd_core.formats.headings import key_of
from tpd_core.formats.import_report import Imported
from tpd_core.formats.options import ReadOptions
from tpd_core.formats.tables.columns.heading_row import has_header
from tpd_core.formats.tables.framing import frame_of
from tpd_core.formats.tables.logs.rows import contacts_of
from tpd_core.formats.tables.table_roles import Part
from tpd_core.model.case import Case
from tpd_core.model.network import Network, Person, Tie
from tpd_core.model.records.contacts import Contacts
from tpd_core.model.records.records import RecordFile, Records, total_names

# These belong to the case, and not to a layout.
OF_THE_CASE = ("since", "until", "min_contacts", "strength_from", "merge_numbers")
# The next file may be written otherwise, so these are kept only if the user gave them.
_OF_THE_TEXT = ("format", "encoding", "separator", "sheet", "people_sheet")
_OF_PEOPLE = ("id_column", "name_column", "capability_column", "detection_column")


@dataclass(frozen=True)
class Reading:
    """A network with the files that it came from. For a case file there is `saved`, and no draft."""

    imported: Imported
    ties: Sequence[File]
    people: File | None = None
    parts: Sequence[Part] = ()
    understood: Sequence[ReadOptions] = ()  # of each part, before any table of people was joined
    draft: Draft | None = None
    saved: Case | None = None


def records_of(reading: Reading, options: ReadOptions) -> Records:
    """Records that give the network which was read."""
    network, draft = reading.imported.network, reading.draft
    if draft is None:
        file = reading.ties[0]
        return Records((RecordFile(file.name, digest_of(file.data, options), ""),), listed=network)
    logs = {at: part.log for at, part in enumerate(reading.parts) if part.log}
    contacts = contacts_of(list(logs.values()), draft.final_options.blank_ends == "skip")
    rows = contacts.rows.copy()
    rows["file"] = np.array(list(logs), dtype=np.int64)[rows["file"]]
    names = total_names({name for log in logs.values() for name in log.body.names}) if draft.log else ()
    in_logs = [tie for tie in network.ties if (tie.source, tie.target) in draft.logged_ties]
    since, until = (
        datetime.date.fromisoformat(str(day)) if day else None for day in (options.since, options.until)
    )
    return Records(
        files=_files(reading, options),
        contacts=Contacts(contacts.ids, rows),
        listed=Network(
            (p for p in network.people if p.id in draft.listed or p.id not in draft.logged_people),
            (tie for tie in network.ties if (tie.source, tie.target) not in draft.logged_ties),
        ),
        logged=Network(
            (
                p if p.id in draft.logged_people and p.id not in draft.listed else Person(p.id)
                for p in network.people
                if logs
            ),
            (_without_totals(tie, names, options) for tie in in_logs) if names else in_logs,
        ),
        total_names=names,
        since=since,
        until=until,
        min_contacts=options.min_contacts or 1,
        strength_from=options.strength_from,
        merge_numbers=bool(draft.options.merge_numbers),
    )


def digest_of(data: bytes, options: ReadOptions) -> str:
    return hashlib.sha256(data + json.dumps(options.sheet).encode()).hexdigest()


def layout_of(file: File, header: bool | None) -> str:
    """A digest of a file's headings or, if it has none, of the shapes of its first row."""
    tables = file.content.book.tables if file.content.book else []
    frames = [frame_of(table) for table in tables if table.rows]
    tops = [
        [_shape(cell) if header is False and not has_header(frame) else key_of(cell) for cell in frame.top]
        for frame in frames
    ]
    return hashlib.sha256(json.dumps(tops or file.content.format).encode()).hexdigest()


def _shape(cell: str) -> str:
    return re.sub(r"[^\W\d]+( [^\W\d]+)*", "a", re.sub(r"\+?\d[\d ]*", "9", cell))


def _without_totals(tie: Tie, names: Sequence[str], options: ReadOptions) -> Tie:
    attributes = {name: value for name, value in tie.attributes.items() if name not in names}
    return Tie(tie.source, tie.target, 1 if options.strength_from else tie.strength, attributes)


def _files(reading: Reading, options: ReadOptions) -> tuple[RecordFile, ...]:
    def kept(file: File, how: dict[str, Any], date_order: str = "") -> RecordFile:
        how = {name: value for name, value in how.items() if value is not None and name not in OF_THE_CASE}
        how = {name: value if isinstance(value, bool) else str(value) for name, value in how.items()}
        layout = layout_of(file, how.get("header"))
        return RecordFile(file.name, digest_of(file.data, options), layout, how, date_order)

    given = {name: getattr(options, name) for name in _OF_THE_TEXT}
    files = [
        kept(
            file,
            asdict(understood)
            | given
            | dict.fromkeys(_OF_PEOPLE if reading.people else ())
            | {"owner": (part.log and part.log.owner) or None},
            part.log.timing.order if part.log else "",
        )
        for file, part, understood in zip(reading.ties, reading.parts, reading.understood, strict=True)
    ]
    if reading.people:
        final = reading.imported.report.understood
        how = {name: getattr(final, name) for name in (*_OF_PEOPLE, "decimal")}
        files.append(kept(reading.people, how | {"layout": "people", "encoding": options.encoding}))
    return tuple(files)
