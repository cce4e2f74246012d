"""The call log with a few teams, which a plan of lists cannot prove."""

import re

from playwright.sync_api import expect

from tests.browser.graphs import graph_named, place_of


def test_five_teams_get_a_guarantee_and_a_plot_can_be_clicked_together(visit):
    analyst = visit(case="calls")
    page = analyst.page
    box = page.get_by_role("spinbutton", name="Resources: people")
    box.fill("5")
    box.press("Enter")
    analyst.sees("Watching 5 of 120 people at a time prevents at least")
    analyst.sees(re.compile(r"^Proven for plots of any size: .* No plan can get below [\d.]+"))
    expect(page.locator(".tpd-warning")).to_have_count(0)

    page.get_by_text("Try a plot", exact=True).click()
    graph = graph_named(analyst, "Your plot")
    graph.scroll_into_view_if_needed()
    page.mouse.click(*place_of(graph, "Hesper Birchall"))
    analyst.sees("Under this plan: detected")
    expect(graph).to_have_attribute("data-plot", "1")
