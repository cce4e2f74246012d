"""Time from a choice in the View menu to the repainted graph, for 1,000 people, in a real browser.

Start `tpd app --no-browser`, then run: python -m benchmarks.view
"""

import statistics
from dataclasses import replace

import click
from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.chromium import launch_chromium
from tpd_core import Case, Game, Network, random_network, solve
from tpd_core.formats import case_to_bytes

PEOPLE, ROLES, CELLS = 1000, 5, 8
BUSY = '.st-key-progress, [data-test-script-state="running"]'
# Leaves in `window.taken` the milliseconds from the next click until every graph has been drawn anew.
STOPWATCH = """() => {
  const waiting = new Set(document.querySelectorAll(".tpd-graph"));
  let clicked;
  window.taken = null;
  addEventListener("pointerup", ({ timeStamp }) => (clicked = timeStamp), { once: true, capture: true });
  for (const root of waiting) {
    const graph = root.parentNode.tpdGraph;
    const before = graph.lookText;
    graph.view.on("afterDrawing", function drawn() {
      if (graph.lookText === before) return;
      graph.view.off("afterDrawing", drawn);
      waiting.delete(root);
      if (!waiting.size) setTimeout(() => (window.taken = performance.now() - clicked));
    });
  }
}"""
WATCH_FOR_WORK = """() => {
  window.wasSolving = false;
  const check = () => (window.wasSolving ||= Boolean(document.querySelector(".st-key-progress")));
  new MutationObserver(check).observe(document.body, { childList: true, subtree: true });
}"""


def solved_case() -> bytes:
    network = random_network("ba2", PEOPLE)
    people = (
        replace(person, attributes={"Role": f"role {n % ROLES}", "Cell": f"cell {n % CELLS}", "Age": n % 50})
        for n, person in enumerate(network.people)
    )
    return case_to_bytes(Case.of(solve(Game(Network(people, network.ties)), time_limit=5)))


def settle(page: Page) -> None:
    for _ in range(3):
        page.wait_for_timeout(300)
        expect(page.locator(BUSY)).to_have_count(0, timeout=600_000)


def offer(page: Page, label: str, text: str) -> None:
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(text)


def seconds_to_choose(page: Page, label: str, text: str) -> float:
    offer(page, label, text)
    option = page.get_by_role("option").filter(has_text=text).first
    option.hover()
    page.wait_for_timeout(300)  # The list is still unfolding.
    page.evaluate(STOPWATCH)
    option.click()
    milliseconds: float = page.wait_for_function("window.taken", polling=200).json_value()
    page.evaluate("document.activeElement.blur()")
    settle(page)
    return milliseconds / 1000


def measure(page: Page, title: str, first_uses: tuple[str, ...]) -> None:
    page.get_by_role("link", name=title, exact=True).click()
    expect(page.locator(".tpd-header h1")).to_have_text(title)
    settle(page)
    page.evaluate(WATCH_FOR_WORK)
    page.get_by_role("button", name="View").click()
    for column in first_uses:
        print(f"{title}, working out {column}: {seconds_to_choose(page, 'Colour by', column):.2f} s")
    columns = ("Role", "Cell", "Age", "Community", "Betweenness") * 2
    times = {"recolouring": [seconds_to_choose(page, "Colour by", column) for column in columns]}
    offer(page, "Filter by", "Cell")
    page.get_by_role("option").first.click()
    settle(page)
    times["filtering"] = [seconds_to_choose(page, "Values to show", f"cell {n}") for n in range(CELLS)]
    for change, taken in times.items():
        print(f"{title}, {change}: median {statistics.median(taken):.2f} s, worst {max(taken):.2f} s")
    print(f"{title}, background work started: {'yes' if page.evaluate('window.wasSolving') else 'none'}")
    page.get_by_role("button", name="Remove", exact=True).click()
    settle(page)


@click.command()
@click.option("--port", default=8501)
def main(port: int) -> None:
    case = solved_case()
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"http://127.0.0.1:{port}/network")
        page.get_by_role("button", name="Open…").click()
        page.locator("input[type=file]").set_input_files(
            {"name": "case.tpd.json", "mimeType": "application/json", "buffer": case}
        )
        page.get_by_role("button", name="Open it").click()
        page.wait_for_selector(f'.tpd-graph[data-people="{PEOPLE}"]')
        measure(page, "Network", ("Community", "Closeness", "Betweenness"))
        measure(page, "Plan", ())


if __name__ == "__main__":
    main()
