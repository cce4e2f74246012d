"""A table of people, joined to the ties that a draft already holds."""

from collections import Counter
from dataclasses import replace

from tpd_core.formats import headings
from tpd_core.formats.assembly import name_column_of
from tpd_core.formats.draft import Draft, columns_of
from tpd_core.formats.headings import first_named, key_of
from tpd_core.formats.import_report import some_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import AmbiguousFile, choice
from tpd_core.formats.tables.columns.phone_numbers import refuse_rounded, same_numbers
from tpd_core.formats.tables.table import WHO, Frame, Row, fields_of
from tpd_core.formats.values import is_number, quoted, text_of
from tpd_core.model.errors import InputError


def join_people(frame: Frame, draft: Draft, label: str) -> None:
    """Put the table's people first, in its order. `label` names the table in later messages."""
    check_limit(len(frame.rows) // 2, "people")
    options = draft.options
    picks = (options.id_column, options.name_column, options.capability_column, options.detection_column)
    frame = frame.numbered_for(picks, draft.warnings)
    known = _known_as(draft)
    respelled = _respelled_numbers(frame, draft)
    if draft.options.merge_numbers:
        known = respelled | known
    header = _has_header(frame, known)
    columns, body = frame.columns(header), frame.rows[header:]
    key = _id_column(frame, draft, columns, body, known)
    draft.understand(id_column=columns[key])
    draft.notes += frame.notes
    draft.warnings += frame.table.warnings
    places = {text_of(row.cell(key)): row.place for row in reversed(body)}
    refuse_rounded(places, places.__getitem__)
    _resolve_picks(frame, draft, columns, body, key, header)
    is_name = key_of(columns[key]) in headings.NAMES or columns[key] == draft.options.name_column
    others = [(column, name) for column, name in enumerate(columns) if column != key or is_name]
    earlier, draft.people, draft.listed = draft.people, {}, set()
    for row in body:
        if header:
            frame.check_overflow(row)
        person = known.get(text_of(row.cell(key)), text_of(row.cell(key)))
        if not person:
            raise InputError(f"{row.place} has a person with no id.")
        fields = dict.fromkeys(name for _, name in others) | _with_full_name(fields_of(row, others), columns)
        for column, value in earlier[person].fields.items() if person in earlier else ():
            own = first_named(fields, [key_of(column)]) or column
            fields[own] = value if fields.get(own) is None else fields[own]
        draft.add_person(person, f"{label}, row {row.number}" if label else row.place, fields)
    if earlier and body and earlier.keys().isdisjoint(draft.people):
        if respelled:
            raise AmbiguousFile(
                "It writes phone numbers in another way than the ties do.",
                [choice("Match the numbers, however they are written", draft.options, merge_numbers=True)],
            )
        raise InputError(
            f"Nobody in its column {quoted(columns[key])} is in the ties, which hold {some_of(earlier, 3)}: "
            "pick the id column, or check that the files belong together."
        )
    draft.people.update((person, record) for person, record in earlier.items() if person not in draft.people)
    check_limit(len(draft.people), "people")


def _respelled_numbers(frame: Frame, draft: Draft) -> dict[str, str]:
    """The id in the ties for each phone number that the table writes in another way."""
    cells = (text_of(cell) for row in frame.rows for cell in row.cells[:50] if cell[-1:].isdecimal())
    groups = same_numbers([*draft.people, *cells])
    return {other: first for first, *others in groups if first in draft.people for other in others}


def _known_as(draft: Draft) -> dict[str, str]:
    """The id for each way of calling someone in the ties: their id, or a name that is theirs alone."""
    column = name_column_of(draft, columns_of(draft.people.values())) or ""
    names = {person: text_of(record.fields.get(column)) for person, record in draft.people.items()}
    uses = Counter(names.values())
    return {name: person for person, name in names.items() if name and uses[name] == 1} | {
        p: p for p in names
    }


def _has_header(frame: Frame, known: dict[str, str]) -> bool:
    top = frame.top
    if not top[0] or first_named(top, headings.CAPABILITIES) or key_of(top[0]) in WHO:
        return True
    return text_of(top[0]) not in known and not any(map(is_number, top[:1] if frame.above else top[:2]))


def _id_column(frame: Frame, draft: Draft, columns: list[str], body: list[Row], known: dict[str, str]) -> int:
    if draft.options.id_column:
        return frame.column_number(columns, draft.options.id_column)
    named = [columns.index(column) for key in WHO if (column := first_named(columns, [key]))]
    candidates = list(dict.fromkeys([*named, *range(min(len(columns), 50))]))
    matches = {at: len({text_of(row.cell(at)) for row in body} & known.keys()) for at in candidates}
    # A column of scores can match numbered people by chance, so the plain choice gets a head start.
    plain = candidates[0]
    best = max(candidates, key=lambda column: matches[column] * (2 if column == plain else 1))
    if best != plain:
        if len({row.cell(best) for row in body}) < len({row.cell(plain) for row in body}):
            if not matches[plain] and best in named:
                raise InputError(
                    f"The ties go by {quoted(columns[best])}, which some people share: use ids there."
                )
            return plain
        draft.notes.append(f"The ties were matched to people by {quoted(columns[best])}.")
    return best


def _resolve_picks(
    frame: Frame, draft: Draft, columns: list[str], body: list[Row], key: int, header: bool
) -> None:
    """Turn columns picked by number into headings, and find the names in a table without headings."""
    seconds = {cell for row in body if (cell := row.cell(1)) and not is_number(cell)}
    if not header and key == 0 and draft.options.name_column is None and len(seconds) == len(body):
        draft.options = replace(draft.options, name_column=columns[1])
    name, capability, detection = (
        columns[frame.column_number(columns, wanted)] if wanted and wanted.isdecimal() else wanted
        for wanted in (
            draft.options.name_column,
            draft.options.capability_column,
            draft.options.detection_column,
        )
    )
    if name is None and not first_named(columns, headings.NAMES):
        # Beside an id, a column called "person" holds the names.
        name = first_named(columns[:key] + columns[key + 1 :], headings.PERSONS[:1])
    draft.options = replace(
        draft.options, name_column=name, capability_column=capability, detection_column=detection
    )


def _with_full_name(fields: dict[str, str], columns: list[str]) -> dict[str, str]:
    parts = first_named(fields, ("firstname", "givenname")), first_named(fields, ("lastname", "surname"))
    if any(parts) and not first_named(columns, headings.NAMES):
        return {"name": " ".join(fields[part] for part in parts if part), **fields}
    return fields
