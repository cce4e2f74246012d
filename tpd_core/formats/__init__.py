"""Networks and cases, to and from files."""

from tpd_core.formats.case.file import CASE_ENDING, case_to_bytes, save_case
from tpd_core.formats.format_names import FORMATS
from tpd_core.formats.graphs.networkx_graph import from_networkx, to_networkx
from tpd_core.formats.import_report import Imported, ImportReport, LogSummary
from tpd_core.formats.options import LAYOUTS, PEOPLE_ARE, AmbiguousFile, Choice, ReadOptions
from tpd_core.formats.reading import load_sample, open_case, open_sample, read_network
from tpd_core.formats.sources import (
    CALLS_FILES,
    CALLS_NEXT_FILES,
    SAMPLES,
    TEMPLATES,
    Source,
    Upload,
    sample_folder,
    write_atomically,
)
from tpd_core.formats.tables.previews import Preview, preview
from tpd_core.formats.writers.csv_xlsx import table_to_csv, tables_to_xlsx
from tpd_core.formats.writers.networks import EXPORTS, Export, export_csv_pair, export_network

__all__ = [
    "CALLS_FILES",
    "CALLS_NEXT_FILES",
    "CASE_ENDING",
    "EXPORTS",
    "FORMATS",
    "LAYOUTS",
    "PEOPLE_ARE",
    "SAMPLES",
    "TEMPLATES",
    "AmbiguousFile",
    "Choice",
    "Export",
    "ImportReport",
    "Imported",
    "LogSummary",
    "Preview",
    "ReadOptions",
    "Source",
    "Upload",
    "case_to_bytes",
    "export_csv_pair",
    "export_network",
    "from_networkx",
    "load_sample",
    "open_case",
    "open_sample",
    "preview",
    "read_network",
    "sample_folder",
    "save_case",
    "table_to_csv",
    "tables_to_xlsx",
    "to_networkx",
    "write_atomically",
]
