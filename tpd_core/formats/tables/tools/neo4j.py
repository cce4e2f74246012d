"""Neo4j's CSV files: those for neo4j-admin, APOC's single table, and Bloom's exports."""

import re
from dataclasses import replace

from tpd_core.formats.graphs.entity_kinds import mixed_kinds
from tpd_core.formats.headings import NAMES, first_named, key_of
from tpd_core.formats.refusals import refusal
from tpd_core.formats.tables.table import Row, Table
from tpd_core.formats.tables.tools.plain import PlainTables, body_of, values_of
from tpd_core.formats.values import quoted
from tpd_core.model.errors import InputError

# Bloom describes a node again with each of its relationships, so its values are gathered by id.
Described = dict[str, tuple[Row, dict[str, str]]]
# For each role in neo4j-admin's headings, its column and its id space.
Roles = dict[str, tuple[int, str]]

_ROLE = re.compile(r"(?i)([^:]*):(ID|START_ID|END_ID|LABEL|TYPE|IGNORE)(?:\((.*?)\))?(?:\{.*\})?")
_VALUE_TYPE = re.compile(
    r"(?i):(string|char|int|long|short|byte|float|double|boolean|point|duration|id|label"
    r"|date|(local)?(date)?time)(\[\])?(\{.*\})?\Z"
)
_DRAWN_NODE = re.compile(r"\[?\(:\w[^{)]*\{.*\}\)")


def neo4j_tables(tables: list[Table]) -> PlainTables:
    plain = PlainTables("Neo4j's CSV")
    for_admin = []
    described: Described = {}
    for table in tables:
        top = [_VALUE_TYPE.sub("", cell) for cell in table.rows[0].cells]
        if {"_start", "_end", "_type"} <= set(top) or {"_id", "_labels"} <= set(top):
            _read_apoc(table, top, plain)
        elif all(any(cell.startswith(f"~{end}_node_") for cell in top) for end in ("start", "end")):
            _read_bloom_relationships(table, top, plain, described)
        elif {"~id", "~labels"} <= set(top):
            _read_bloom_nodes(table, top, described)
        else:
            if _is_for_admin(table):
                for_admin.append(_with_its_parts(table, tables, plain))
            elif any(_DRAWN_NODE.match(cell) for row in table.rows[1:2] for cell in row.cells):
                raise refusal(
                    "a Neo4j table of whole nodes: return two names a row, as in 'RETURN a.name, b.name'"
                )
            continue
        plain.used.append(table)
    _read_for_admin(for_admin, plain)
    for person, (row, values) in described.items():
        plain.add_person(row, person, values)
    plain.warnings += mixed_kinds(values.get("labels") for _, values in plain.people)
    return plain


def _read_apoc(table: Table, top: list[str], plain: PlainTables) -> None:
    """The nodes' columns come first, and the relationships' from `_start` on."""
    split = top.index("_start") if "_start" in top else len(top)
    is_of_ties = [at >= split or cell in ("_end", "_type") for at, cell in enumerate(top)]
    of_ties = [cell if is_of_ties[at] else "" for at, cell in enumerate(top)]
    of_nodes = ["" if is_of_ties[at] else cell for at, cell in enumerate(top)]
    for row in body_of(table):
        tie, node = values_of(row, of_ties), values_of(row, of_nodes)
        if "_start" in tie or "_end" in tie:
            source, target, kind = (tie.pop(key, "") for key in ("_start", "_end", "_type"))
            plain.add_tie(row, source, target, {"type": kind, **tie})
        else:
            person, labels = node.pop("_id", ""), node.pop("_labels", "")
            plain.add_person(row, person, {**node, "labels": labels.lstrip(":")})


def _read_bloom_nodes(table: Table, top: list[str], described: Described) -> None:
    for row in body_of(table):
        values = values_of(row, ["labels" if cell == "~labels" else cell for cell in top])
        described.setdefault(values.pop("~id", ""), (row, {}))[1].update(values)


def _read_bloom_relationships(table: Table, top: list[str], plain: PlainTables, described: Described) -> None:
    """Each row may describe its two nodes as well, and in a whole scene a node may have a row to itself."""
    sides = [[_bloom_heading(cell, f"~{end}_node_") for cell in top] for end in ("start", "end")]
    own = [_bloom_heading(cell, "~relationship_") if cell.startswith("~") else cell for cell in top]
    keys = ["~id" if "~id" in side else first_named(side, NAMES) for side in sides]
    for row in body_of(table):
        ends = []
        for side, key in zip(sides, keys, strict=True):
            if key is None:
                raise InputError("Bloom's export has no ids or names for its nodes: export them with it.")
            values = values_of(row, side)
            ends.append(values.get(key, ""))
            values.pop("~id", None)
            if values and ends[-1]:
                described.setdefault(ends[-1], (row, {}))[1].update(values)
        tie = values_of(row, own)
        tie.pop("~id", None)
        if all(ends) or tie:
            plain.add_tie(row, ends[0], ends[1], tie)
        elif any(ends):
            described.setdefault(ends[0] or ends[1], (row, {}))


def _bloom_heading(cell: str, prefix: str) -> str:
    if not cell.startswith(prefix):
        return ""
    return "~id" if cell == f"{prefix}id" else cell.removeprefix(prefix).removeprefix("property_")


def _roles(table: Table) -> Roles:
    found = ((at, _ROLE.fullmatch(cell)) for at, cell in enumerate(table.rows[0].cells))
    return {role[2].upper(): (at, role[3] or "") for at, role in found if role}


def _is_for_admin(table: Table) -> bool:
    roles = _roles(table)
    if _has_ties(roles):
        return True
    # A plain list of ties may well have "Source:ID" and "Target:ID".
    return sum(bool(re.search(r":ID\b", cell)) for cell in table.rows[0].cells) == 1 and "ID" in roles


def _with_its_parts(table: Table, tables: list[Table], plain: PlainTables) -> Table:
    """Headings may have a file to themselves, such as calls_header.csv beside calls_part1.csv."""
    plain.used.append(table)
    if len(table.rows) > 1:
        return table
    parts = [other for other in tables if _stem(other) == _stem(table) and not _is_for_admin(other)]
    plain.used += parts
    return replace(table, rows=[*table.rows, *(row for part in parts for row in part.rows)])


def _stem(table: Table) -> str:
    return re.sub(r"headers?|(part)?\d*(csv|tsv|txt)\Z", "", key_of(table.name))


def _read_for_admin(tables: list[Table], plain: PlainTables) -> None:
    prefixes = _id_prefixes(tables)
    if renamed := [space for space, prefix in prefixes.items() if prefix]:
        plain.warnings.append(
            "Ids repeat across Neo4j's id spaces, so some now start with theirs, "
            f"as in {quoted(prefixes[renamed[0]] + '1')}."
        )
    for table in tables:
        roles = _roles(table)
        headings = [_admin_heading(cell) for cell in table.rows[0].cells]
        ends = [roles[role] for role in (("START_ID", "END_ID") if _has_ties(roles) else ("ID",))]
        for row in body_of(table):
            ids = [row.cell(at) and prefixes[space] + row.cell(at) for at, space in ends]
            if len(ids) == 2:
                plain.add_tie(row, ids[0], ids[1], values_of(row, headings))
            else:
                plain.add_person(row, ids[0], values_of(row, headings))


def _has_ties(roles: Roles) -> bool:
    return "START_ID" in roles and "END_ID" in roles


def _admin_heading(cell: str) -> str:
    if role := _ROLE.fullmatch(cell):
        is_name = role[2].upper() == "ID" and key_of(role[1]) in NAMES
        return role[1] if is_name else {"LABEL": "labels", "TYPE": "type"}.get(role[2].upper(), "")
    return _VALUE_TYPE.sub("", cell)


def _id_prefixes(tables: list[Table]) -> dict[str, str]:
    """Person 1 and Phone 1 are different nodes, so an id space whose ids are taken gets a prefix."""
    spaces: dict[str, set[str]] = {}
    for table in sorted(tables, key=lambda table: not _has_ties(_roles(table))):
        for role, (at, space) in _roles(table).items():
            if role.endswith("ID"):
                spaces.setdefault(space, set()).update(row.cell(at) for row in table.rows[1:])
    taken: set[str] = set()
    prefixes = {}
    for space, ids in spaces.items():
        prefixes[space] = "" if taken.isdisjoint(ids) or not space else f"{space} "
        taken |= ids
    return prefixes
