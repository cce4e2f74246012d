"""JSON Lines: one tie a line, or Neo4j's nodes and relationships."""

import re

from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.json_values import parse_json
from tpd_core.formats.graphs.node_link import read_json
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import ReadOptions
from tpd_core.model.errors import InputError

_TWO_RECORDS = re.compile(r"\s*+[{\[][^\n]*[}\]][ \t]*+\n\s*+[{\[]")


def is_json_lines(text: str) -> bool:
    if (start := _TWO_RECORDS.match(text)) is None:
        return False
    try:
        parse_json(start[0][:-1])
    except InputError:
        return False
    return start[0].lstrip()[0] == "{" or "," in start[0]


def read_json_lines(text: str, options: ReadOptions) -> Draft:
    check_limit(text.count("\n"), "rows")
    records = [parse_json(line, number) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    try:
        draft = read_json(records, options)
    except InputError as error:
        raise InputError(f"{error} JSON Lines must hold one tie a line: otherwise, export CSV.") from None
    draft.format = draft.format.replace("Node-link ", "") + " Lines"
    return draft
