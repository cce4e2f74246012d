"""Tables with a person's contacts, or a person and an event, in each row."""

from tpd_core.formats import headings
from tpd_core.formats.draft import Draft, Record
from tpd_core.formats.headings import first_named, key_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.tables.table import WHO, Frame, fields_of
from tpd_core.formats.tables.tie_list import body_of, picked_ends
from tpd_core.formats.two_mode import add_two_mode
from tpd_core.formats.values import text_of
from tpd_core.model.errors import InputError


def read_lists(frame: Frame, draft: Draft) -> None:
    header = bool(draft.options.header) or (draft.options.header is None and key_of(frame.top[0]) in WHO)
    draft.understand(header=header)
    for row in frame.rows[header:]:
        if not row.cells[0]:
            raise InputError(f"{row.place} has contacts but no person.")
        draft.people.setdefault(text_of(row.cells[0]), Record(row.place, {}))
        for contact in filter(None, row.cells[1:]):
            draft.add_tie(row.cells[0], contact, row.place)
    check_limit(len(draft.people), "people")


def read_memberships(frame: Frame, draft: Draft) -> None:
    table = body_of(frame, draft)
    columns, body = table.names, table.rows
    who, event = first_named(columns, WHO), first_named(columns, headings.EVENTS)
    found = (columns.index(who), columns.index(event)) if who and event else (0, 1)
    ends = [
        at if pick is None else pick
        for pick, at in zip(picked_ends(table, draft.options), found, strict=True)
    ]
    if ends[0] == ends[1]:
        raise InputError(f"People and events would both come from {table.title(ends[0])}: pick two columns.")
    draft.understand(source_column=columns[ends[0]], target_column=columns[ends[1]])
    links = [(text_of(row.cell(ends[0])), text_of(row.cell(ends[1]))) for row in body]
    for row, link in zip(body, links, strict=True):
        if not all(link):
            raise InputError(f"{row.place} has an empty endpoint: it needs a person and an event.")
    firsts, seconds = (list(dict.fromkeys(link[side] for link in links)) for side in (0, 1))
    add_two_mode(draft, firsts, seconds, links)
    if draft.final_options.people_are == "first" and (names := table.column_of_names(ends[0])):
        for row, (person, _) in zip(body, links, strict=True):
            if not draft.people[person].fields:
                draft.people[person] = Record(row.place, fields_of(row, [(names.at, "name")]))
