"""Time from releasing the slider to the first picture, which may be provisional, and to the final one,
in a real browser.

Start `tpd app --no-browser`, then run: python -m benchmarks.dashboard
"""

import statistics
import time

import click
from playwright.sync_api import Page, sync_playwright

from benchmarks.chromium import launch_chromium

SLIDER_END = 20
# Each move is where the slider goes, and how long the analyst has been reading before it.
MOVES = {
    "to a neighbouring position, after a pause": [(level, 3.0) for level in (8, 9, 10, 11)],
    "back to a solved position": [(level, 1.0) for level in (7, 10, 8, 11)],
    "to a distant position": [(level, 1.0) for level in (19, 4, 15, 2, 17)],
}


def seconds_to_pictures(page: Page, resources: int) -> tuple[float, float]:
    slider = page.get_by_test_id("stSlider").first
    track, thumb = slider.bounding_box(), slider.get_by_test_id("stSliderThumbValue").bounding_box()
    assert track is not None and thumb is not None
    height = thumb["y"] + thumb["height"] + 6
    page.mouse.move(thumb["x"] + thumb["width"] / 2, height)
    page.mouse.down()
    page.mouse.move(track["x"] + 6 + (track["width"] - 12) * resources / SLIDER_END, height)
    released = time.perf_counter()
    page.mouse.up()
    page.wait_for_function(
        "level => document.querySelectorAll(`.tpd-graph[data-coverage='${level}.0']`).length == 2",
        arg=resources,
    )
    first = time.perf_counter() - released
    page.wait_for_function(
        "() => !document.querySelector('.st-key-page').textContent.includes('Provisional')"
    )
    return first, time.perf_counter() - released


@click.command()
@click.option("--port", default=8501)
@click.option("--caseloads", is_flag=True, help="Time the plan with a caseload for each team.")
def main(port: int, caseloads: bool) -> None:
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"http://127.0.0.1:{port}")
        page.wait_for_selector(".js-plotly-plot", timeout=120_000)
        if caseloads:
            page.get_by_test_id("stSidebar").get_by_text("A caseload for each team").click()
            page.get_by_role("button", name="Compare with one pool").wait_for()
        for kind, moves in MOVES.items():
            times = []
            for resources, pause in moves:
                page.wait_for_timeout(1000 * pause)
                times.append(seconds_to_pictures(page, resources))
            for picture, taken in zip(("first", "final"), zip(*times, strict=True), strict=True):
                print(f"{kind}, {picture}: median {statistics.median(taken):.2f} s, worst {max(taken):.2f} s")


if __name__ == "__main__":
    main()
