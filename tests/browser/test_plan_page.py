from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.driving import wait_until
from tests.browser.graphs import wait_for_whole_graphs
from tpd_core import Case, Settings, SolveOptions, open_case
from tpd_core.generators import random_network
from tpd_core.model import edits

INKED = """canvas => {
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    return new Set(new Uint32Array(pixels.buffer)).size;
}"""


def test_the_plan_is_drawn_and_follows_the_slider(visit):
    analyst = visit(case=None)
    analyst.sees("Watching 7 of 37 people")
    graphs = analyst.page.locator('.tpd-graph[data-people="37"][data-coverage="7.0"]')
    expect(graphs).to_have_count(2)
    analyst.settle()
    assert all(canvas.evaluate(INKED) > 100 for canvas in graphs.locator("canvas").all())
    assert 1.91 <= analyst.damage <= 1.94
    analyst.sees("The strongest simple rule, “Rotate, favouring the most capable”, allows about")
    expect(analyst.page.locator(".js-plotly-plot .ytick")).to_have_count(3)

    analyst.frames.clear()
    analyst.move_resources(+1)
    analyst.sees("Watching 8 of 37 people")
    expect(analyst.page.locator('.tpd-graph[data-coverage="8.0"][data-layouts="1"]')).to_have_count(2)
    analyst.settle()
    assert 1.61 <= analyst.damage <= 1.64
    assert not any(b"tieCount" in frame or b"vis-network" in frame for frame in analyst.frames)

    first = analyst.page.locator(".tpd-names").inner_text()
    analyst.choose("Plot shown", "Plot 2")
    expect(analyst.page.locator(".tpd-names")).not_to_have_text(first)
    wait_for_whole_graphs(analyst)
    expect(analyst.page.locator(".tpd-most-watched").get_by_text("Mohamed Atta")).to_be_in_viewport()


def test_caseloads_have_their_colours_and_no_notes_push_the_graphs_out_of_sight(visit):
    sample = open_case("krebs19")[0]
    equals = edits.change_people(sample, sample.network.ids, lambda person: replace(person, capability=1))
    settings = Settings(12, cannot_watch=sample.network.ids[:1])
    analyst = visit(case=replace(equals, settings=settings, options=SolveOptions(method="caseloads")))
    expect(analyst.page.locator(".tpd-graph").first).to_have_attribute("data-teams", "12")
    wait_for_whole_graphs(analyst)
    for note in ("This is a sample", "Team 1", "cannot be watched, and alone", "Everyone's capability is 1"):
        expect(analyst.page.get_by_text(note).first).to_be_in_viewport(ratio=0.9)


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
    assert 1.15 <= analyst.damage <= 1.18
    wait_until(lambda: not server.is_busy())
