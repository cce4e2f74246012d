"""A network with its coverage, in formats that other programs open and that read back the same."""

import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from tpd_core.formats.headings import DETECTION, TEAM, escaped
from tpd_core.formats.tables.archives import ABOUT
from tpd_core.formats.values import Verbatim, attribute_of
from tpd_core.formats.writers.csv_xlsx import table_to_csv, tables_to_xlsx
from tpd_core.formats.writers.graphml_gexf import Item, to_gexf, to_graphml
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.network import Attribute, Network, Positions
from tpd_core.model.text import printable


class Export(NamedTuple):
    label: str
    ending: str
    mime: str


EXPORTS = {
    "graphml": Export("GraphML", ".graphml", "application/graphml+xml"),
    "gexf": Export("GEXF (Gephi)", ".gexf", "application/gexf+xml"),
    "xlsx": Export(
        "Excel workbook", ".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    "csv": Export("CSV (people and ties, zipped)", ".zip", "application/zip"),
    "json": Export("Node-link JSON", ".json", "application/json"),
}


def export_network(
    network: Network,
    format: str,
    *,
    coverage: Mapping[str, float] | None = None,
    positions: Positions | None = None,
    teams: Mapping[str, str] | None = None,
) -> bytes:
    """Write a network in a format that other programs open.

    Parameters:
        network: The people and their ties.
        format: "graphml", "gexf", "xlsx", "csv" (two tables, zipped) or "json".
        coverage: A plan's coverage, to write beside each person.
        positions: A layout, which is written if everyone is in it.
        teams: The name of each person's team, by id, to write beside their coverage.

    Returns:
        The file's bytes.

    >>> from tpd_core import Upload, export_network, random_network, read_network
    >>> data = export_network(random_network("rt", 5), "gexf")
    >>> read_network(Upload("tree.gexf", data)).network
    <Network of 5 people and 4 ties>
    """
    check_kind(network, Network, "What is exported")
    for what, given in (("The coverage", coverage), ("The positions", positions), ("The teams", teams)):
        if given is not None:
            check_kind(given, Mapping, what)
    if format not in EXPORTS:
        raise InputError(f"There is no export format {format!r}. Choose from: {', '.join(EXPORTS)}.")
    about = {"name": printable(network.name), "description": printable(network.description)}
    people, ties = _items(network, coverage, positions, teams)
    if format in ("graphml", "gexf"):
        return (to_graphml if format == "graphml" else to_gexf)(about, people, ties)
    if format == "json":
        document = {"directed": False, "multigraph": False, "graph": about, "nodes": people, "edges": ties}
        return json.dumps(document, ensure_ascii=False).encode()
    tables = _tables(people, ties)
    if format == "xlsx":
        sheets = {name.capitalize(): rows for name, rows in tables.items()}
        return tables_to_xlsx(sheets, title=network.name, description=network.description)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in tables.items():
            archive.writestr(f"{name}.csv", table_to_csv(rows))
        archive.writestr(ABOUT, json.dumps(about))
    return output.getvalue()


def export_csv_pair(
    network: Network,
    *,
    coverage: Mapping[str, float] | None = None,
    positions: Positions | None = None,
    teams: Mapping[str, str] | None = None,
) -> dict[str, bytes]:
    """The CSV export's two tables, "people" and "ties", without the zip around them."""
    tables = _tables(*_items(network, coverage, positions, teams))
    return {name: table_to_csv(rows) for name, rows in tables.items()}


def _items(
    network: Network,
    coverage: Mapping[str, float] | None,
    positions: Positions | None,
    teams: Mapping[str, str] | None,
) -> tuple[list[Item], list[Item]]:
    ids = {person: printable(person) for person in network.ids}
    if len(set(ids.values())) < len(ids):
        raise InputError("Two ids differ only in characters that a file cannot hold: rename one.")
    people: list[Item] = []
    placed = positions if positions and all(person in positions for person in ids) else {}
    for person in network.people:
        item: dict[str, Attribute] = {"id": ids[person.id], "name": printable(person.name)}
        item["capability"] = person.capability
        if person.detection is not None:
            item[DETECTION] = person.detection
        if coverage is not None:
            item["coverage"] = float(coverage.get(person.id, 0))
        if teams:
            item[TEAM] = printable(teams.get(person.id, ""))
        if placed:
            item["x"], item["y"] = map(float, placed[person.id])
        people.append(item | _others(person.attributes))
    return people, [
        {
            "source": ids[tie.source],
            "target": ids[tie.target],
            "strength": tie.strength,
            **_others(tie.attributes),
        }
        for tie in network.ties
    ]


def _others(attributes: Mapping[str, Attribute]) -> dict[str, Attribute]:
    values = ((key, attribute_of(value)) for key, value in attributes.items())
    return {printable(escaped(key)): value for key, value in values if value is not None}


def _tables(people: Sequence[Item], ties: Sequence[Item]) -> dict[str, list[list[Any]]]:
    return {
        "people": _rows(people, ["id", "name", "capability"]),
        "ties": _rows(ties, ["source", "target", "strength"]),
    }


def _rows(items: Sequence[Item], first: list[str]) -> list[list[Any]]:
    columns = list(dict.fromkeys([*first, *(column for item in items for column in item)]))

    def cell(item: Item, column: str) -> Attribute | None:
        # Ids and names are always read as text. Other text that spells a number needs marking.
        value = item.get(column)
        return Verbatim(value) if isinstance(value, str) and column not in first else value

    return [columns, *([cell(item, column) for column in columns] for item in items)]
