"""The controls that say how a file is read, and how a log is narrowed."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from tpd_core import formats
from tpd_core.formats.options import BLANK_ENDS, DATE_ORDERS, STRENGTHS_FROM
from tpd_ui.importer.pending import Pending
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.safe_text import say

_AUTOMATIC = ("automatic",)  # unlike the name of any column
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"}
_CONTACT_MARKS = {",": "Between commas", ";": "Between semicolons", "|": "Between bars", "": "No"}
_ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp1256", "gb18030", "big5", "shift_jis")


def show_narrowing(pending: Pending) -> None:
    """A log that is past the limits has no report yet, and needs these all the more."""
    options, log = pending.options, pending.report.log if pending.report else None
    columns = st.columns(4)
    if log is None or log.first_day:
        first, last = (log.first_day, log.last_day) if log else (None, None)
        days = {"since": ("First day", first), "until": ("Last day", last)}
        for column, (name, (label, edge)) in zip(columns, days.items(), strict=False):
            day = getattr(options, name) or edge
            column.date_input(
                label,
                min_value=datetime.date(1900, 1, 1),
                max_value=datetime.date(2100, 1, 1),
                format="YYYY-MM-DD",
                **bound(f"reading {name}", day and datetime.date.fromisoformat(day), pending.setter(name)),
            )
    columns[2].number_input(
        "Least number of contacts",
        min_value=1,
        help="Two people who were in touch less often than this get no tie.",
        **bound("reading min_contacts", options.min_contacts or 1, pending.setter("min_contacts")),
    )
    ways = {
        way: label
        for way, label in STRENGTHS_FROM.items()
        if way != "duration" or not log or log.has_durations
    }

    def set_strength(way: str) -> None:
        pending.change(strength_from=way or None, use_weights=None, strength_column=None)

    with columns[3]:
        pick_one(
            "A tie's strength",
            {
                "": "From a column"
                if pending.report and pending.report.understood.use_weights
                else "The same for all"
            }
            | ways,
            help="Strengths are scaled to an average of 1, so the network effect δ keeps its meaning.",
            **bound("reading strength_from", options.strength_from or "", set_strength),
        )


def show_choices(pending: Pending, question: formats.AmbiguousFile) -> None:
    say(str(question), "warning")
    for number, (label, options) in enumerate(question.choices):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                "Read it so",
                key=f"reading choice {number}",
                type="secondary" if number else "primary",
                on_click=action(pending.choose, options),
            )
            say(label)


def show_reading_menu(pending: Pending) -> None:
    if pending.preview is not None:
        rows = pd.DataFrame(list(pending.preview.rows), columns=list(pending.preview.columns))
        st.dataframe(rows, hide_index=True, height=min(178, 38 + 35 * len(rows)))
    with st.expander("Change how it is read"):
        _show_mapping(pending)


def _show_mapping(pending: Pending) -> None:
    """Every choice starts as "detect", which shows what was detected."""
    preview, report = pending.preview, pending.report
    tie_columns = preview.columns if preview else ()
    is_tie_list = preview is not None and (report is None or report.understood.layout in (None, "ties"))
    log_columns = dict.fromkeys(tie_columns) | {"": "None"} if is_tie_list else {}
    person_columns = dict.fromkeys(report.person_columns if report else ()) | {"": "None"}
    choices: dict[str, tuple[str, Mapping[Any, str | None] | Sequence[str]]] = {
        "sheet": ("Sheet of ties", preview.sheets if preview else ()),
        "people_sheet": (
            "Sheet of people",
            dict.fromkeys(preview.sheets) | {"": "None"} if preview and preview.sheets else (),
        ),
        "layout": ("Layout", formats.LAYOUTS if preview else ()),
        "header": ("First row", {True: "Headings", False: "Data"} if preview else ()),
        "source_column": ("One end of a tie", tie_columns),
        "target_column": ("The other end", tie_columns),
        "id_column": ("People's ids", report.person_columns if report and preview else ()),
        "name_column": ("People's names", person_columns),
        "capability_column": ("Capability", person_columns),
        "detection_column": ("Detection chance", person_columns),
        "use_weights": ("Tie weights", {True: "Use as strengths", False: "Ignore"}),
        "strength_column": ("Tie strength", report.tie_columns if report else ()),
        "date_column": ("Date of a contact", log_columns),
        "date_order": ("Dates such as 01/02", DATE_ORDERS if is_tie_list else ()),
        "duration_column": ("Duration", log_columns),
        "blank_ends": ("A row with a blank end", BLANK_ENDS if is_tie_list else ()),
        "split_contacts": ("Several contacts in a cell", _CONTACT_MARKS if is_tie_list else ()),
        "keep_zeros": ("A weight of 0", {True: "A tie", False: "No tie"} if is_tie_list else ()),
        "separator": ("Separator", _SEPARATORS if preview and not preview.sheets else ()),
        "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
        "encoding": ("Text encoding", () if preview and preview.sheets else _ENCODINGS),
    }
    columns = st.columns(4)
    for number, (name, (label, values)) in enumerate(item for item in choices.items() if item[1][1]):
        with columns[number % 4]:
            _choose(pending, name, label, values if isinstance(values, Mapping) else dict.fromkeys(values))


def _choose(pending: Pending, name: str, label: str, labels: Mapping[Any, str | None]) -> None:
    def store(value: Any) -> None:
        rivals = {"strength_from": None} if name in ("use_weights", "strength_column") else {}
        pending.change(**{name: None if value == _AUTOMATIC else value}, **rivals)

    chosen = getattr(pending.options, name)
    detected = getattr(pending.report.understood, name) if pending.report else None
    automatic = "Automatic" if detected is None else f"Found: {labels.get(detected) or detected}"
    shown = {value: labels.get(value) or str(value) for value in (*labels, chosen) if value is not None}
    pick_one(
        label,
        {_AUTOMATIC: automatic, **shown},
        **bound(f"reading {name}", _AUTOMATIC if chosen is None else chosen, store),
    )
