"""Cases that the tests of pages and the browser's tests share."""

from dataclasses import replace

from tests.awkward import NAMES, NETWORK
from tpd_core import (
    Case,
    Filter,
    Network,
    Person,
    Rule,
    Settings,
    SolveOptions,
    Tie,
    Upload,
    View,
    keep_rule,
    open_case,
    random_network,
    read_network,
)

PAIR = Network([Person("1", name="İbrahim Yılmaz"), Person("2", 3, "wei li")], [Tie("1", "2")])
FILES = {
    "people.csv": b"name;capability\nAna;2,5\nBo;1\nCy;1\nDi;3\nEd;1\nFlo;1\n",
    "ties.csv": b"from;to\nAna;Bo\nBo;Ana\nBo;Cy\nCy;Di\nDi;Ed\n",
}
SIX = Case(
    read_network(Upload("ties.csv", FILES["ties.csv"]), Upload("people.csv", FILES["people.csv"])).network
)
# It has a day to run and no proof in reach.
ENDLESS = Case(
    random_network("er2", 200), settings=Settings(8), options=SolveOptions(gap=1e-6, time_limit=86400)
)

# Seven awkward names, with an awkward attribute by which the view shows three of them.
_VALUES = [NAMES[0], NAMES[2], NAMES[2], NAMES[0], NAMES[2], "x\x01", "x\x01"]
COLUMN = NAMES[2]
FILTERED = Case(
    Network(
        [replace(p, attributes={COLUMN: value}) for p, value in zip(NETWORK.people, _VALUES, strict=True)],
        NETWORK.ties,
    ),
    settings=Settings(2),
    name="Heron",
    view=View(COLUMN, filters=[Filter(COLUMN, [NAMES[2]])]),
)


def guides_case():
    """The call log, as docs/guide.md sets it up."""
    case = keep_rule(open_case("calls")[0], Rule("capability", "Role", {"leader": 5, "lieutenant": 3}))
    settings, options = Settings(5, detection=0.6), SolveOptions("caseloads")
    return replace(case, name="Operation Heron", settings=settings, options=options)
