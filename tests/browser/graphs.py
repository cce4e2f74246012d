"""What a graph shows, read from the browser."""

from tests.browser.driving import wait_until

_DOTS = "({parentNode: {tpdGraph: graph}}) => graph.dots()"


def graph_named(analyst, name):
    return analyst.page.get_by_role("group", name=name, exact=True)


def dots(graph):
    """Each person on it, by name: `x` and `y` in its pixels, `w` for the radius, and `fill`."""
    return {dot["label"]: dot for dot in graph.evaluate(_DOTS)}


def place_of(graph, name):
    """In the page's pixels."""
    box, dot = graph.locator(".tpd-stage").bounding_box(), dots(graph)[name]
    return box["x"] + dot["x"], box["y"] + dot["y"]


def wait_until_centred(graph, name):
    box = graph.locator(".tpd-stage").bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    wait_until(lambda: all(abs(a - b) < 2 for a, b in zip(place_of(graph, name), middle, strict=True)), 30)


def choose_in_menu(graph, item):
    graph.get_by_role("button", name="More for this graph").click()
    graph.get_by_role("button", name=item).click()


def saved_picture(graph, kind):
    with graph.page.expect_download() as started:
        choose_in_menu(graph, f"Save as {kind}")
    return started.value.suggested_filename, started.value.path().read_bytes()


def wait_for_whole_graphs(analyst):
    """Both of Plan's, at a useful height, in a small laptop's window."""

    def are_whole():
        boxes = [graph.bounding_box() for graph in analyst.page.locator(".tpd-graph").all()]
        return [box["height"] > 240 and 0 < box["y"] < 720 - box["height"] for box in boxes] == [True] * 2

    analyst.page.set_viewport_size({"width": 1280, "height": 720})
    wait_until(are_whole, 30)
