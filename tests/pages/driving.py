"""Use the dashboard as an analyst would, with Streamlit's AppTest in place of a server and a browser.

It knows only what the pages send to a browser, and nothing of tpd_ui's modules. It runs no JavaScript.
"""

import json
import re
import time
from html import escape
from pathlib import Path

import lxml.html
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Block, Widget

from tpd_core import Upload, open_case
from tpd_core.formats import SAMPLES, case_to_bytes

APP = Path(__file__).parents[2] / "app.py"
PATIENCE = 300  # seconds


class Analyst:
    """Actions return once the page is drawn, without waiting for its jobs: `sees` and `settle` do that.

    What is in a closed menu or panel is out of sight and out of reach until it is opened with `click`.
    """

    def __init__(self, runtime):
        self._runtime, self._unfolded = runtime, set()
        self.app = AppTest.from_file(APP, default_timeout=PATIENCE)
        self.go("Network")  # It starts no job.

    # Opening and saving

    def open(self, case):
        """A `Case`, or the sample of this name."""
        if isinstance(case, str):
            self.choose("Network", SAMPLES[case])
        else:
            self.upload({"case.tpd.json": case_to_bytes(case)})

    def offer(self, files):
        """Put files, by name, into the dialog that opens a network."""
        self.click("Open…")
        self.app.file_uploader[0].set_value([(name, data, "") for name, data in files.items()])
        self._run()

    def upload(self, files):
        self.offer(files)
        self.click("Open it")
        assert not self._all("dialog")

    def close_dialog(self):
        self._run(WidgetState(id=self._all("dialog")[0].proto.dialog.id, trigger_value=True))
        assert not self._all("dialog")

    def download(self, label):
        self.settle()
        url = self._runtime.media_file_mgr.execute_deferred(self._usable(label).proto.deferred_file_id)
        return self._runtime.media_file_mgr._storage.get_file(Path(url).name).content

    def saved(self):
        """The case in the file that Save case gives now."""
        self.click("Save case")
        return open_case(Upload("case.tpd.json", self.component("tpd_save")["text"].encode()))[0]

    # Acting

    def go(self, title):
        self._unfolded.clear()
        self.app.switch_page(f"pages/{title.lower().replace(' ', '_')}.py")
        self._run()
        assert self.texts(".tpd-header h1") == [title]

    def click(self, label):
        """A button, checkbox, tab, menu or panel."""
        if any(_folded_label(node) == label for node in self._in_sight()):
            self._unfolded.add(label)
        elif tabs := [tabs for tabs in self._all("tab_container") if label in _tab_labels(tabs)]:
            self._run(WidgetState(id=tabs[0].proto.id, string_value=label))
        else:
            widget = self._usable(label)
            widget.set_value(True if widget.type == "button" else not widget.value)
            self._run(fragment=widget._fragment_id)

    def fill(self, label, value):
        """A box or a slider. In a form, the value counts once the form's button is clicked."""
        widget = self._usable(label).set_value(value)
        if not widget.form_id:
            self._run(fragment=widget._fragment_id)

    def choose(self, label, text):
        """The first option that holds this text. A list that takes several keeps those that it had."""
        widget = self._usable(label)
        option = next((option for option in widget.options if text in option), None)
        assert option, f"{text!r} is not among {widget.options}"
        if widget.type in ("selectbox", "radio"):
            state = WidgetState(id=widget.id, string_value=option)
        else:
            kept = widget.values if widget.type == "multiselect" else []
            state = WidgetState(id=widget.id, string_array_value={"data": [*kept, option]})
        self._run(state, fragment=widget._fragment_id)

    def edit_cell(self, row, column, value):
        """In the table that is in sight."""
        (table,) = self._all("dataframe")
        edits = dict(self.app.session_state[table.key])
        rows = edits["edited_rows"]
        edits["edited_rows"] = {**rows, row: {**rows.get(row, {}), column: value}}
        self._run(WidgetState(id=table.proto.id, string_value=json.dumps(edits)))

    def stop(self, title):
        """Stop the job with this title, once it is the one whose progress is shown."""
        self.wait_until(lambda: title in self._progress(), f"{title!r} is not in progress")
        self.click("Stop")

    # Waiting

    def wait_until(self, condition, complaint="It never happened"):
        """Follow the page's jobs as a browser does. It fails as soon as they have all ended."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self._progress() and time.monotonic() < deadline, f"{complaint}:\n{self.text}"
            time.sleep(0.1)
            self._run(fragment=self.widget("Stop")._fragment_id)

    def settle(self):
        self.wait_until(lambda: not self._progress())

    def sees(self, text):
        self.wait_until(lambda: text in self.text, f"{text!r} is not on the page")

    # Reading

    @property
    def text(self):
        """The page's prose, headings, buttons' labels, tables and the words in its charts."""
        return self._document.text_content()

    def texts(self, selector):
        """Of each element that matches, such as ".tpd-day b".

        A container's key is its class. Streamlit's charts are ".chart", and its tables ".table".
        """
        steps = (
            f"//*[contains(concat(' ', @class, ' '), ' {step[1:]} ')]" if step[0] == "." else f"//{step}"
            for step in selector.split()
        )
        return [element.text_content() for element in self._document.xpath("".join(steps))]

    def figure(self, label):
        """None while the page has no figure with this label."""
        return next((metric.value for metric in self._all("metric") if metric.label == label), None)

    @property
    def damage(self):
        """The figure in Plan's answer: the bound if there is one, or else the worst found, or else None."""
        found = re.search(r"(?:is at most|found does) ([\d.]*\d)", "".join(self.texts(".answer")))
        return found and float(found[1])

    def widget(self, label):
        """The first in sight with this label, or None. One in an open dialog comes before the page's."""
        nodes = self._in_sight(*self._all("dialog")[:1])
        return next((node for node in nodes if isinstance(node, Widget) and node.label == label), None)

    def table_headings(self):
        (table,) = self._all("dataframe")
        formats = json.loads(table.proto.columns)
        return [formats.get(name, {}).get("label") or name for name in table.value.columns]

    def component(self, name):
        """The data that the page hands to one of its scripts, such as "tpd_slides"."""
        sent = (node.proto for node in self.app.get("bidi_component"))
        return next(json.loads(proto.json) for proto in sent if proto.component_name == name)

    def _usable(self, label):
        """A button may be disabled, or not yet there, while a job runs."""
        self.wait_until(lambda: (w := self.widget(label)) and not w.disabled, f"{label!r} cannot be used")
        return self.widget(label)

    def _progress(self):
        return "".join(self.texts(".progress"))

    def _run(self, *changes, fragment=""):
        """`AppTest.run` can neither poll a fragment nor reach tabs and tables, so this goes beneath it."""
        changed = {state.id for state in changes}
        states = self.app._tree.get_widget_states()
        kept = [state for state in states.widgets if state.id not in changed]
        self.app._run(type(states)(widgets=[*kept, *changes]), fragment_id=fragment)
        assert not self.app.exception
        assert "a fault of its own" not in self.text

    def _all(self, kind):
        return [node for node in self._in_sight() if node.type == kind]

    def _in_sight(self, node=None):
        node = self.app._tree if node is None else node
        yield node
        for child in self._children_in_sight(node):
            yield from self._in_sight(child)

    def _children_in_sight(self, node):
        if not isinstance(node, Block) or _folded_label(node) not in (None, *self._unfolded):
            return []
        return [child for _, child in sorted(node.children.items())]

    @property
    def _document(self):
        return lxml.html.fromstring(self._html(self.app._tree))

    def _html(self, node):
        if isinstance(node, Block):
            inside = "\n".join(map(self._html, self._children_in_sight(node)))
            return f'<div class="{escape(getattr(node, "key", "") or "")}">{inside}</div>'
        if node.type == "html":
            return "" if node.value.startswith("<style>") else node.value
        if node.type == "plotly_chart":
            return f'<div class="chart">{escape(" · ".join(_chart_words(node)))}</div>'
        if node.type == "dataframe":
            return f'<div class="table">{escape(node.value.to_csv(index=False))}</div>'
        if node.type == "metric":
            return escape(f"{node.label} {node.value}")
        return escape(node.value if node.type == "subheader" else node.label if node.type == "button" else "")


def _folded_label(node):
    if node.type == "popover":
        return node.proto.popover.label
    return node.label if node.type == "expander" and not node.proto.expanded else None


def _tab_labels(tabs):
    return [tab.label for tab in tabs.children.values()]


def _chart_words(chart):
    """The names in its legend, and the labels of its rows."""
    figure = json.loads(chart.proto.spec)
    words = list(figure["layout"].get("yaxis", {}).get("ticktext", []))
    for trace in figure["data"]:
        words += [trace.get("name")] * trace.get("showlegend", True)
        words += trace["y"] if isinstance(trace.get("y"), list) else []
    return [word for word in words if isinstance(word, str)]
