"""Web pages to print, from the templates that extend `printed.html`."""

from jinja2 import Environment, PackageLoader

from tpd_core.model.text import printable
from tpd_core.report import colours
from tpd_core.report.drawing.svg import FONTS

_TEMPLATES = Environment(loader=PackageLoader("tpd_core.report"), autoescape=True, trim_blocks=True)


def render_page(template: str, **values: object) -> bytes:
    page = _TEMPLATES.get_template(template).render(values, printable=printable, colours=colours, fonts=FONTS)
    return page.encode(errors="replace")
