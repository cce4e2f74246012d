"""Formats that can be recognised but are not read: what each is called, and what to export instead."""

import re
from collections.abc import Iterable, Mapping

from tpd_core.model.errors import InputError

_AS_TABLE = "save its table as .xlsx or .csv"
_CYTOSCAPE = "export the network from Cytoscape as GraphML"
_GEPHI = "open it in Gephi, and export GraphML"
_UCINET = "a UCINET binary data set: export it from UCINET as DL or Excel"
_I2 = "an i2 Analyst's Notebook chart: export its links as a spreadsheet or CSV"
_DOT = f"a Graphviz DOT file: {_GEPHI}"
_RDF = "RDF: export the pairs of people as CSV"
CHAT = (
    "a chat transcript: it shows who wrote each message, but not to whom, so list the ties as 'from,to' "
    "in a CSV"
)
CX = f"a Cytoscape CX or CX2 file: {_CYTOSCAPE}"

_BY_FIRST_BYTES = {
    rb"\x1f\x8b": "compressed with gzip: unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|(?s:.{257})ustar[\0 ][0 ]": (
        "an archive other than a zip: unpack it first"
    ),
    rb"\x05(DATE:|V6\d{3})": _UCINET,
    rb"%PDF-": f"a PDF document: {_AS_TABLE}",
    rb"\{\\rtf": f"a rich text document: {_AS_TABLE}",
    rb"\x89PNG|\xff\xd8\xff": "a picture: export the network itself, as GraphML or CSV",
    rb"SQLite format 3\0": "an SQLite database: export the table of ties as CSV",
    rb"\0\x01\0\0Standard (Jet|ACE)": "an Access database: export the table of ties as CSV",
    rb"PAR1\x15|ARROW1\0": f"a Parquet or Arrow file: {_AS_TABLE}",
    rb"RD[XA][23]\n|X\n\0\0\0": "R data: write GraphML or CSV from R",
    rb"\$FL[23]@|<stata_dta>": f"an SPSS or Stata data set: {_AS_TABLE}",
    rb"MATLAB \d\.\d MAT|\x93NUMPY|\x89HDF": "a MATLAB, NumPy or HDF5 file: save the matrix as CSV",
    rb"\x80[\x02-\x05]": "a Python pickle: write GraphML from NetworkX",
}
_BY_ENDING = {
    r"##[hd]": _UCINET,
    "anb": _I2,
    "tgf": "a Trivial Graph Format file: save it from yEd as GraphML",
    "lgl": "an LGL file: write GraphML from igraph",
    "doc": f"a Word document: {_AS_TABLE}",
}
_BY_PART = {
    r"xl/workbook\.bin": f"a binary Excel workbook (.xlsb): {_AS_TABLE}",
    r"word/document\.xml": f"a Word document: {_AS_TABLE}",
    r"Index/Document\.iwa": f"an Apple Numbers document: {_AS_TABLE}",
    r"Project_xml": "a Gephi project: export the graph from Gephi as GEXF or GraphML",
    r"CytoscapeSession[^/]*/": f"a Cytoscape session: {_CYTOSCAPE}",
    r"Graphs/[^/]+/DataEntities/": "a Maltego .mtgl graph: save it as .mtgx, or export it as a table",
}
_COMMENTS = r"(?:\s++|(?://|\#)[^\n]*+|/\*(?s:.*?)\*/)*+"
_BY_TEXT = {
    rf'(?i){_COMMENTS}(strict\s++)?(di)?graph\b\s*+("[^"]*+"|[\w.]++)?{_COMMENTS}\{{': _DOT,
    r"\s*+(graph|flowchart) (TD|TB|BT|LR|RL);?\n": "a Mermaid diagram: list its ties as 'from,to' in a CSV",
    r'\s*+\(tlp\s+"': f"a Tulip file: {_GEPHI}",
    rf"{_COMMENTS}LEDA\.GRAPH": "a LEDA graph: write GraphML from NetworkX",
    r"(c\b[^\n]*+\n|\n)*+p (edge|col|sp|max|min) +\d+ +\d+": "a DIMACS graph: write GraphML from igraph",
    rf"{_COMMENTS}(@prefix\s|<\w+:[^>\s]++>\s++<\w+:[^>\s]++>\s[^\n]*\.\s*$)": _RDF,
    rf"(?i){_COMMENTS}(:?begin\s++)?((create|merge)\s*+\(\w*+[:\s)]|create (constraint|(range )?index) )": (
        "a Cypher script: export the graph from Neo4j as CSV or GraphML"
    ),
}
_BY_XML_ROOT = {
    "graph": f"XGMML: {_CYTOSCAPE}",
    "gxl": "GXL: export the graph as GraphML or GML",
    "chart": _I2,
    "dynamicnetwork|dynamicmetanetwork": "ORA's DyNetML: export the network from ORA as GraphML or CSV",
    "workbook": f"an Excel 2003 XML spreadsheet: open it in Excel, and {_AS_TABLE}",
    "document": f"an XML document, such as a flat OpenDocument spreadsheet: {_AS_TABLE}",
    "html|table": f"a web page, whatever its name: open it in Excel, and {_AS_TABLE}",
    "svg|mxfile": "a drawing: export the network itself, as GraphML or CSV",
    "rdf": _RDF,
}
_WHEN = (
    r"(?:\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\.?[,T ]+(?:at )?)?\d\d?[:.]\d\d(?:[:.]\d\d)?(?:\s?[ap]\.?\s?m\.?)?"
)
_WRITER = r"[^\s:,;|<>][^\n\t:,;|<>]{0,50}"
# How WhatsApp, Signal, IRC and Telegram start a message.
_MESSAGE = re.compile(
    rf"(?im)^\u200e?(?:(?:\[{_WHEN}\]|{_WHEN} [-–]) (?:{_WRITER}:\s|<{_WRITER}> )"
    rf"|{_WRITER}(?:, \[{_WHEN}\]:?$| [\[(]{_WHEN}[\])]:))"
)
_FIRST_TAG = re.compile(r"(?:\s++|<\?[^>]*+>|<!--.*?-->|<![^>]*+>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)


def refusal(what: str) -> InputError:
    kind, _, advice = what.partition(": ")
    return InputError(f"This is {kind}, which TPD does not read: {advice}.")


def refuse_bytes(data: bytes) -> None:
    for sign, what in _BY_FIRST_BYTES.items():
        if re.match(sign, data):
            raise refusal(what)


def refuse_ending(ending: str) -> None:
    _refuse(_BY_ENDING, [ending], r"\Z")


def refuse_archive(parts: Iterable[str]) -> None:
    _refuse(_BY_PART, list(parts))


def refuse_text(start: str) -> None:
    _refuse(_BY_TEXT, [start])
    refuse_chat(start)


def refuse_chat(start: str) -> None:
    """A table may quote a chat in its cells, so one of the first lines must be a message, and many after."""
    messages = [found.start() for found in _MESSAGE.finditer(start)]
    before = start[: messages[0]] if messages else ""
    if (
        len(messages) > max(1, start.count("\n") / 20)
        and before.count("\n") < 8
        and not before.count('"') % 2
    ):
        raise refusal(CHAT)


def refuse_xml(start: str) -> None:
    """By the first tag alone, since a web page seldom parses as XML."""
    if tag := _FIRST_TAG.match(start):
        _refuse(_BY_XML_ROOT, [tag[1].lower()], r"\Z")


def _refuse(signs: Mapping[str, str], texts: list[str], end: str = "") -> None:
    for sign, what in signs.items():
        pattern = re.compile(f"(?:{sign}){end}" if end else sign, re.MULTILINE)
        if any(map(pattern.match, texts)):
            raise refusal(what)
