from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.driving import wait_until
from tests.cases import SIX
from tpd_core import Case, Settings, SolveOptions
from tpd_core.generators import random_network

INKED = """canvas => {
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    return new Set(new Uint32Array(pixels.buffer)).size;
}"""


def damage(analyst):
    return float(analyst.figure("Worst-case damage").inner_text().split("–")[-1])


def test_the_plan_is_drawn_and_follows_the_slider(visit):
    analyst = visit(case=None)
    analyst.sees("Watching 7 of 37 people")
    graphs = analyst.page.locator('.tpd-graph[data-people="37"][data-coverage="7.0"]')
    expect(graphs).to_have_count(2)
    analyst.settle()
    assert all(canvas.evaluate(INKED) > 100 for canvas in graphs.locator("canvas").all())
    assert 1.91 <= damage(analyst) <= 1.94
    analyst.sees("Always watch the best connected (DCP)")
    analyst.sees("The strongest rival, of all 17, is “Rotate, favouring the most capable”.")
    expect(analyst.page.locator(".js-plotly-plot .ytick")).to_have_count(6)

    analyst.frames.clear()
    analyst.move_resources(+1)
    analyst.sees("Watching 8 of 37 people")
    expect(analyst.page.locator('.tpd-graph[data-coverage="8.0"][data-layouts="1"]')).to_have_count(2)
    analyst.settle()
    assert 1.61 <= damage(analyst) <= 1.64
    assert not any(b"tieCount" in frame or b"vis-network" in frame for frame in analyst.frames)

    first = analyst.page.locator(".tpd-names").inner_text()
    analyst.click("2", role="radio")
    expect(analyst.page.locator(".tpd-names")).not_to_have_text(first)


def test_the_graph_has_a_colour_for_each_caseload(visit):
    analyst = visit(case=replace(SIX, settings=Settings(2), options=SolveOptions(method="caseloads")))
    expect(analyst.page.locator(".tpd-caseloads table")).to_have_count(2)
    expect(analyst.page.locator(".tpd-graph").first).to_have_attribute("data-teams", "2")


def test_a_closed_tab_stops_its_work(visit, patient_server):
    analyst = visit("schedule", at=patient_server, case=Case(random_network("er2", 200)))
    analyst.open_expert_settings()
    analyst.page.get_by_label("Time limit").fill("3000")
    analyst.page.get_by_label("Time limit").press("Enter")
    analyst.sees("of at most 3000")
    assert patient_server.is_busy()
    analyst.page.close()
    wait_until(lambda: not patient_server.is_busy())


def test_fifty_quick_moves_end_on_the_right_plan_with_no_pile_of_jobs(visit, server):
    analyst = visit(case="krebs37")
    analyst.settle()  # Threads of running jobs would raise the bound.
    threads = server.process.num_threads()
    for steps in [-5, 5] * 4 + [-5, 2, 3]:
        analyst.move_resources(steps)
        analyst.page.wait_for_timeout(260)
        assert server.process.num_threads() < threads + 25
    analyst.move_resources(3)
    analyst.sees("Watching 10 of 37 people")
    analyst.settle()
    assert 1.15 <= damage(analyst) <= 1.18
    wait_until(lambda: not server.is_busy())
