"""The formats that can be read: what `--format` calls each, and what a report does."""

FORMATS = {
    "table": "Text table",
    "xlsx": "Excel workbook",
    "zip": "Zipped tables",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "gml": "GML",
    "pajek": "Pajek",
    "dl": "UCINET DL",
    "json": "JSON",
}
