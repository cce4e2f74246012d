"""The reader of each format that is text, but neither a table nor one JSON document."""

from tpd_core.formats.graphs.gdf import read_gdf
from tpd_core.formats.graphs.gml import read_gml
from tpd_core.formats.graphs.graphml_gexf import read_xml
from tpd_core.formats.graphs.json_lines import read_json_lines
from tpd_core.formats.graphs.matrix_market import read_matrix_market
from tpd_core.formats.graphs.pajek import read_pajek
from tpd_core.formats.graphs.sif import read_sif
from tpd_core.formats.graphs.ucinet import read_dl
from tpd_core.formats.graphs.vna import read_vna

TEXT_READERS = {
    "graphml": read_xml,
    "gexf": read_xml,
    "gml": read_gml,
    "pajek": read_pajek,
    "dl": read_dl,
    "jsonl": read_json_lines,
    "gdf": read_gdf,
    "sif": read_sif,
    "vna": read_vna,
    "mtx": read_matrix_market,
}
