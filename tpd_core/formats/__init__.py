"""Networks and cases, to and from files."""

from tpd_core.formats.import_report import Imported, ImportReport
from tpd_core.formats.options import FORMATS, LAYOUTS, PEOPLE_ARE, AmbiguousFile, Choice, ReadOptions
from tpd_core.formats.reading import load_sample, open_case, read_network
from tpd_core.formats.sources import SAMPLES, TEMPLATES, Source, Upload, sample_folder, write_atomically

__all__ = [
    "FORMATS",
    "LAYOUTS",
    "PEOPLE_ARE",
    "SAMPLES",
    "TEMPLATES",
    "AmbiguousFile",
    "Choice",
    "ImportReport",
    "Imported",
    "ReadOptions",
    "Source",
    "Upload",
    "load_sample",
    "open_case",
    "read_network",
    "sample_folder",
    "write_atomically",
]
