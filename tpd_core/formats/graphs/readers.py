"""The reader of each format that is text, but neither a table nor JSON."""

from tpd_core.formats.graphs.gml import read_gml
from tpd_core.formats.graphs.graphml_gexf import read_xml
from tpd_core.formats.graphs.pajek import read_pajek
from tpd_core.formats.graphs.ucinet import read_dl

TEXT_READERS = {"graphml": read_xml, "gexf": read_xml, "gml": read_gml, "pajek": read_pajek, "dl": read_dl}
