"""The controls that say how a file is read, and how a log is narrowed."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from tpd_core import formats
from tpd_core.formats.options import BLANK_ENDS, DATE_ORDERS, STRENGTHS_FROM
from tpd_core.formats.tables.logs.entries import MASS_MAILING
from tpd_core.formats.tables.logs.owners import OwnersUnknown
from tpd_ui.importer.owners import ask_for_owners
from tpd_ui.importer.pending import Pending
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.safe_text import say

_AUTOMATIC = ("automatic",)  # unlike the name of any column
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"}
_CONTACT_MARKS = {",": "Between commas", ";": "Between semicolons", "|": "Between bars", "": "No"}
_ENDS = ("source_column", "target_column")
_PICKED = "background-color: rgba(255, 193, 7, 0.25)"
_RECIPIENTS = (2, 5, MASS_MAILING, 20, 50)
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


def show_choices(pending: Pending, files: Sequence[formats.Upload], question: formats.AmbiguousFile) -> None:
    if isinstance(question, OwnersUnknown):
        ask_for_owners(pending, files, question)
        return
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


def offer_to_leave_out_mailings(pending: Pending) -> None:
    most = pending.options.max_recipients
    st.checkbox(
        f"Leave out messages to more than {most or MASS_MAILING} people",
        **bound(
            "reading mailings",
            bool(most),
            lambda on: pending.change(max_recipients=on * MASS_MAILING or None),
        ),
    )


def show_reading_menu(pending: Pending, is_stuck: bool) -> None:
    if pending.preview is not None:
        _show_column_picker(pending, pending.preview, is_stuck)
    with st.expander("Change how it is read"):
        _show_mapping(pending)


def _show_column_picker(pending: Pending, preview: formats.Preview, is_stuck: bool) -> None:
    """The first rows. A click on a heading picks one end, and the next click the other."""
    options, key = pending.options, f"preview {id(pending)} {pending.clicks}"
    read = pending.report.understood if pending.report and not is_stuck else options
    rows = pd.DataFrame(list(preview.rows), columns=list(preview.columns))
    size: dict[str, Any] = {"hide_index": True, "height": min(178, 38 + 35 * len(rows))}
    if not is_stuck and read.layout not in (None, "ties", "memberships"):
        st.dataframe(rows, **size)
        return

    def pick() -> None:
        for column in st.session_state[key].selection.columns:
            pending.clicks += 1
            if options.source_column and not options.target_column:
                pending.change(target_column=column)
            else:
                pending.change(source_column=column, target_column=None)

    hint, *boxes = st.columns([2, 1, 1], vertical_alignment="bottom")
    with hint:
        lead = "Or point" if is_stuck else "To read it otherwise, point"
        say(
            f"{lead} at the two columns of people: click their headings. "
            "If only one names anyone, click it twice.",
            "muted",
        )
    for box, name, label in zip(boxes, _ENDS, ("One end of a tie", "The other end"), strict=True):
        with box:
            _choose(pending, name, label, dict.fromkeys(preview.columns))
    ends = [column for column in preview.columns if column in (read.source_column, read.target_column)]
    marked = rows.style.map(lambda _: _PICKED, subset=ends)
    st.dataframe(marked, key=key, on_select=action(pick), selection_mode="single-column", **size)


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
        "id_column": ("People's ids", report.person_columns if report and preview else ()),
        "name_column": ("People's names", person_columns),
        "capability_column": ("Capability", person_columns),
        "detection_column": ("Detection chance", person_columns),
        "use_weights": ("Tie weights", {True: "Use as strengths", False: "Ignore"}),
        "strength_column": ("Tie strength", report.tie_columns if report else ()),
        "date_column": ("Date of a contact", log_columns),
        "date_order": ("Dates such as 01/02", DATE_ORDERS if is_tie_list else ()),
        "duration_column": ("Duration", log_columns),
        "count_column": ("Number of contacts", log_columns),
        "copies": ("CC and BCC", {True: "Recipients", False: "Ignore"} if is_tie_list else ()),
        "max_recipients": ("Most recipients", dict.fromkeys(_RECIPIENTS) if is_tie_list else ()),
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
