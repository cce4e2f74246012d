"""Pictures follow the view."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.strategies import networks
from tpd_core import Case, Filter, Network, Person, Tie, View, random_network, read_network
from tpd_core.formats import case_to_bytes
from tpd_core.model.attributes import OWN_COLUMNS
from tpd_core.report import colours
from tpd_core.report.drawing.coded_view import with_coded_attributes
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.positions import fresh_positions
from tpd_core.report.drawing.shapes import Circle, Lines, Text, text_width
from tpd_core.report.drawing.styling import Styling
from tpd_core.report.drawing.svg import to_svg

CALLS = read_network("calls").network
SMALL = Network(
    [
        Person("a", attributes={"Town": "Secretville", "Income": 70707, "Unused": "Zebra"}),
        Person("b", attributes={"Town": "Hushton", "Income": 80808}),
        Person("c", attributes={"Town": "Hushton", "Income": 90909}),
        Person("d"),
    ],
    [Tie("a", "b", 1, {"Kind": "cousin", "Paid": 60606}), Tie("b", "c", 4, {"Kind": "trade", "Paid": 50505})],
)


def drawn(network, **arguments):
    return drawing_shapes(Drawing(network, fresh_positions(network), network.labels, **arguments), 880, 510)


def people_in(shapes):
    return {s.tooltip.partition(":")[0]: s for s in shapes if isinstance(s, Circle) and s.tooltip}


def texts_in(shapes):
    return [shape.text for shape in shapes if isinstance(shape, Text)]


def test_each_group_has_one_colour_which_the_legend_names():
    shapes = drawn(CALLS, view=View(colour_by="Group"))
    dots = people_in(shapes)
    pairs = {(person.attributes["Group"], dots[CALLS.labels[person.id]].fill) for person in CALLS.people}
    legend = {
        (shapes[at + 1].text, s.fill)
        for at, s in enumerate(shapes)
        if isinstance(s, Circle) and not s.tooltip
    }
    assert legend == pairs
    assert len(pairs) == len({fill for _, fill in pairs}) == 7


def test_rare_groups_share_a_colour_and_are_counted():
    network = Network(Person(f"p{n}", attributes={"Cell": f"c{min(n, 14)}"}) for n in range(20))
    fills, key = Styling(network, View(colour_by="Cell")).people_colours(colours.LIGHT)
    assert (key.swatches[0].label, key.swatches[-1].label) == ("c14", "6 others")
    assert fills.count(key.swatches[-1].colour) == 6


def test_sizes_widths_and_ramps_follow_their_columns():
    shapes = drawn(SMALL, view=View(colour_by="Income", size_by="Income"))
    dots, ramp = people_in(shapes), colours.COVERAGE_ON_LIGHT
    assert [dots[person].fill for person in "abcd"] == [ramp[0], ramp[2], ramp[4], "#ffffff"]
    assert dots["a"].radius < dots["b"].radius < dots["c"].radius
    assert {"Size: Income, 70707 to 90909", "Thicker: stronger", "(blank)"} <= set(texts_in(shapes))
    weak, strong = (shape.width for shape in shapes if isinstance(shape, Lines))
    assert weak < strong
    by_attributes = drawn(SMALL, view=View(colour_ties_by="Kind", size_ties_by="Paid"))
    kin, trade = (shape for shape in by_attributes if isinstance(shape, Lines))
    assert kin.width > trade.width
    assert kin.colour != trade.colour


def test_coverage_moves_to_size_when_colour_is_taken():
    coverage = {"a": 0.1, "b": 0.6, "c": 0.3, "d": 0}
    dots = people_in(drawn(SMALL, coverage=coverage, view=View(colour_by="Town")))
    assert dots["b"].radius ** 2 == pytest.approx(2 * dots["c"].radius ** 2)
    without_plan = people_in(drawn(SMALL, coverage=coverage, shows_plan=False))
    assert len({(dot.fill, dot.radius) for dot in without_plan.values()}) == 1


def test_a_filter_says_how_many_it_hides_and_never_hides_a_plot():
    view = View(filters=[Filter("Town", ["Hushton"])])
    shapes = drawn(SMALL, view=view)
    assert set(people_in(shapes)) == {"b", "c"}
    assert sum(len(shape.paths) for shape in shapes if isinstance(shape, Lines)) == 1
    assert "2 of 4 people hidden" in texts_in(shapes)
    assert set(people_in(drawn(SMALL, view=view, plot=("a", "b")))) == {"a", "b", "c"}
    assert "4 of 4 people hidden" in texts_in(drawn(SMALL, view=View(filters=[Filter("Town", ["x"])])))


def test_in_a_crowd_the_most_watched_stand_out_and_are_labelled():
    network = random_network("ba2", 500)
    weights = network.degrees + np.linspace(0, 0.5, 500)
    coverage = dict(zip(network.ids, 10 * weights / weights.sum(), strict=True))
    ranked = [network.labels[person] for person in sorted(coverage, key=coverage.get, reverse=True)]
    shapes = drawn(network, coverage=coverage)
    labels = {shape.text for shape in shapes if isinstance(shape, Text) and shape.anchor == "middle"}
    assert set(ranked[:10]) <= labels <= set(ranked[:60])
    dots = people_in(shapes)
    assert dots[ranked[0]].radius > 3 * dots[ranked[250]].radius
    assert list(dots)[-1] == ranked[0]


def test_a_neighbourhood_keeps_all_its_ties_where_the_whole_is_sampled():
    people = [Person(f"p{n}") for n in range(130)]
    ties = [Tie(f"p{a}", f"p{b}") for a in range(2, 130) for b in range(2, a)]
    network = Network(people, [*ties, Tie("p0", "p1"), Tie("p0", "p2"), Tie("p1", "p2")])
    assert "ties drawn" in Styling(network).remarks[-1]
    near = Styling(network, View(focus="p0"))
    assert (len(near.drawn_ties), near.remarks) == (3, [])


@given(networks(), st.lists(st.sampled_from(["", "gone", *OWN_COLUMNS]), min_size=5, max_size=5))
def test_any_view_of_any_network_stays_inside_the_picture(network, keys):
    view = View(keys[0], keys[1], [Filter(keys[2], least=1)], "", 1, keys[3], keys[4])
    shapes = drawn(network, view=view, coverage=dict.fromkeys(network.ids, 0.0))
    assert "nan" not in to_svg(shapes, 880, 510)
    for shape in shapes:
        if isinstance(shape, Text) and shape.anchor == "start":
            assert shape.x + text_width(shape.text, shape.size) <= 880
        if not isinstance(shape, Lines):
            assert 0 <= shape.x <= 880
            assert 0 <= shape.y <= 510


def test_a_coded_view_draws_the_same_groups_and_holds_no_name_or_value():
    filters = [Filter("Income", least=70000.5), Filter("Vanished", ["Mystery"]), Filter("degree", least=1)]
    view = View("Town", "Income", filters, "", 1, "Kind", "Paid", ["Planned"], ["Intended"])
    case = Case(SMALL, view=view)
    coded = with_coded_attributes(case)
    shapes = drawn(coded.network, view=coded.view)
    written = case_to_bytes(coded).decode() + to_svg(shapes, 880, 510)
    secrets = "Town Secretville Hushton Income 70707 90909 70000 Unused Zebra Kind cousin trade Paid 60606"
    assert [word for word in f"{secrets} Vanished Mystery Planned Intended".split() if word in written] == []
    fills = [
        {p: dot.fill for p, dot in people_in(each).items()} for each in (shapes, drawn(SMALL, view=view))
    ]
    assert fills[0] == fills[1]
    assert {"Attribute A", "A1", "1 of 4 people hidden"} <= set(texts_in(shapes))
    assert coded.network.fingerprint == SMALL.fingerprint
    assert with_coded_attributes(replace(case, view=View("community"))).view == View("community")
