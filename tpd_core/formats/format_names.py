"""The formats that can be read: what `--format` calls each, and what a report does."""

FORMATS = {
    "table": "Text table",
    "xlsx": "Excel workbook",
    "xls": "Excel 97–2003 workbook",
    "ods": "OpenDocument spreadsheet",
    "zip": "Zipped tables",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "gml": "GML",
    "pajek": "Pajek",
    "dl": "UCINET DL",
    "json": "JSON",
    "jsonl": "JSON Lines",
    "gdf": "GDF",
    "sif": "SIF",
    "vna": "NetDraw VNA",
    "mtx": "Matrix Market",
}
