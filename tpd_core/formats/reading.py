"""Recognise a file's format, and read it."""

from tpd_core.case import Case
from tpd_core.errors import InputError
from tpd_core.formats.assembly import assemble
from tpd_core.formats.decoding import decode
from tpd_core.formats.import_report import Imported, ImportReport
from tpd_core.formats.json_graphs import parse_json, read_json
from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.sources import SAMPLES, Source, fetch, naming
from tpd_core.network import Network


def read_network(source: Source, people: Source | None = None, options: ReadOptions = DETECT) -> Imported:
    file = fetch(source)
    with naming(file.name):
        return assemble(read_json(parse_json(decode(file.data, options.encoding).text), options))


def open_case(
    source: Source, people: Source | None = None, options: ReadOptions = DETECT
) -> tuple[Case, ImportReport]:
    imported = read_network(source, people, options)
    return Case(imported.network, imported.positions), imported.report


def load_sample(name: str) -> Network:
    if name not in SAMPLES:
        raise InputError(f"There is no sample {name!r}. Choose from: {', '.join(SAMPLES)}.")
    return read_network(name).network
