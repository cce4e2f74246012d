"""The graph's colours, selections and search, and the keys and clicks that go with them."""

import io

import networkx as nx
import pytest
from defusedxml import ElementTree
from PIL import Image
from playwright.sync_api import expect

from tests.awkward import NAMES
from tests.browser.driving import wait_until
from tests.browser.graphs import (
    choose_in_menu,
    dots,
    graph_named,
    place_of,
    saved_picture,
    wait_until_centred,
)
from tests.cases import COLUMN, FILTERED
from tpd_core import Case, Settings, Upload, View, open_case, read_network, to_networkx

CALLS = read_network("calls").network
SVG = "{http://www.w3.org/2000/svg}"


def saved(analyst):
    return open_case(Upload("case.tpd.json", analyst.download("Save case")))[0]


def test_colour_by_group_and_find_a_neighbourhood(visit):
    analyst = visit(case=Case(CALLS, settings=Settings(100)))  # With so many, the solve and rivals are quick.
    before = saved(analyst).solution
    damage = analyst.damage

    analyst.click("View")
    analyst.choose("Colour by", "Group")
    graph = graph_named(analyst, "Whom to watch")
    expect(graph.locator(".tpd-legend")).to_contain_text("Harbour")
    shown = dots(graph)
    pairs = {(person.attributes["Group"], shown[CALLS.labels[person.id]]["fill"]) for person in CALLS.people}
    assert len(pairs) == len({fill for _, fill in pairs}) == 7

    analyst.go("Network")
    person, graph = CALLS.find("Rowan Marlowe"), graph_named(analyst, "Network")
    analyst.choose("Search by name", person.name)
    wait_until_centred(graph, person.name)
    for steps in (1, 2):
        graph.get_by_role("button", name=f"within {steps} step").click()
        near = {CALLS.labels[other] for other in nx.ego_graph(to_networkx(CALLS), person.id, steps)}
        analyst.sees(f"{120 - len(near)} of 120 hidden")
        assert set(dots(graph)) == near

    analyst.go("Plan")
    assert analyst.damage == damage
    case = saved(analyst)
    assert (case.network, case.view) == (CALLS, View("Group", focus=person.id, steps=2))
    # Even its running time is the first solve's, so nothing was solved again.
    assert (case.solution.plan, case.solution.seconds) == (before.plan, before.seconds)


def test_edit_a_sorted_table_select_many_and_undo_by_key(visit):
    analyst = visit("network", case=FILTERED)
    page, graph = analyst.page, graph_named(analyst, "Network")
    analyst.sees("4 of 7 hidden")
    analyst.click("Capability by rule", role="tab")
    analyst.sees(f"{NAMES[2]} · 3 people")
    expect(page.locator('img[src="x"], a[href="c"], .katex')).to_have_count(0)

    # The table has only those shown. Sorted by capability, its last row is the network's third person.
    analyst.click("People", role="tab")
    table = page.get_by_test_id("stDataFrame")
    table.click(position={"x": 0.45 * table.bounding_box()["width"], "y": 16})
    analyst.edit_cell(2, 0.72, "007")
    assert saved(analyst).network.people[2].attributes == {COLUMN: "007"}
    page.keyboard.press("Control+z")
    expect(page.get_by_role("button", name="Redo").locator("visible=true")).to_be_enabled()
    assert saved(analyst).network.people[2].attributes == {COLUMN: NAMES[2]}

    analyst.click("Select the 3 shown")
    analyst.click("Show all")
    analyst.click("Back to the tables")
    wait_until(lambda: [dot["isChosen"] for dot in dots(graph).values()] == [False] * 7)
    corner, stage = place_of(graph, NAMES[0]), graph.bounding_box()
    page.keyboard.down("Shift")
    page.mouse.move(stage["x"] + 5, stage["y"] + 35)
    page.mouse.down()
    page.mouse.move(stage["x"] + stage["width"] - 5, stage["y"] + stage["height"] - 45)
    page.mouse.up()
    analyst.sees("7 people selected")
    analyst.settle()
    page.mouse.click(*corner)
    page.keyboard.up("Shift")
    analyst.click("Remove these 6 people")
    analyst.sees("1 person, 0 ties")
    for keys, size in (("z", "7 people"), ("Shift+Z", "1 person"), ("z", "7 people")):
        page.keyboard.press(f"Control+{keys}")
        analyst.sees(f"{size}, ")
        analyst.settle()

    name, svg = saved_picture(graph, "SVG")
    assert name == "Heron-network.svg"
    assert {COLUMN, *NAMES[1:]} <= {text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")}


def test_the_graphs_on_plan_move_together_and_are_saved_as_seen(visit):
    analyst = visit()
    page = analyst.page
    analyst.sees("Watching 3 of 19 people")
    analyst.settle()
    left, right = graph_named(analyst, "Whom to watch"), graph_named(analyst, "Worst plot")

    def spots(graph):
        return [dot[axis] for _, dot in sorted(dots(graph).items()) for axis in "xy"]

    first, under_pointer = spots(left), place_of(left, "Majed Moqed")
    page.mouse.move(*under_pointer)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    wait_until(lambda: spots(left) != first)
    assert place_of(left, "Majed Moqed") == pytest.approx(under_pointer, abs=1.5)
    assert spots(right) == pytest.approx(spots(left), abs=1.5)

    right.get_by_role("button", name="Fit the plot").click()
    stage = right.locator(".tpd-stage").bounding_box()
    plotters = [dot for dot in dots(right).values() if dot["inPlot"]]
    for axis, side in (("x", stage["width"]), ("y", stage["height"])):
        along = [dot[axis] for dot in plotters]
        assert (min(along) + max(along)) / 2 == pytest.approx(side / 2, abs=15)

    left.get_by_role("button", name="Find a person").click()
    page.keyboard.type("ATTA moh")
    page.keyboard.press("Enter")
    left.get_by_role("button", name="Zoom in").click()
    wait_until_centred(right, "Mohamed Atta")
    page.wait_for_timeout(300)
    atta = dots(left)["Mohamed Atta"]
    picture = Image.open(io.BytesIO(saved_picture(left, "PNG")[1]))
    assert picture.getpixel((2 * atta["x"], 2 * atta["y"]))[:3] == tuple(bytes.fromhex(atta["fill"][1:]))

    choose_in_menu(right, "Show as a table")
    expect(right.get_by_role("rowheader")).to_have_count(19)
    expect(right.get_by_role("cell", name="Yes", exact=True)).to_have_count(len(plotters))
    choose_in_menu(left, "Full screen")
    expect(left).to_have_attribute("data-layouts", "2")
    assert left.bounding_box()["width"] == page.evaluate("innerWidth")
    wait_until_centred(left, "Mohamed Atta")
    page.mouse.click(*place_of(left, "Mohamed Atta"))
    analyst.sees("Mohamed Atta is watched")
    expect(page.locator(".tpd-header h1")).to_have_text("What if")
