"""Change, connect, merge, mark or remove the selected person."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tpd_core.analysis.columns import Columns
from tpd_core.model import edits
from tpd_core.model.attributes import attribute_of_key, title_of, value_text, with_attributes
from tpd_core.report.words import numbers
from tpd_core.report.words.people import labels_with_ids
from tpd_ui.editor.cells import CAPABILITY_HELP, OWN_DETECTION_HELP, attribute_in, own_chance, own_chance_text
from tpd_ui.editor.editable_table import HOW_TO_EDIT, attribute_keys
from tpd_ui.editor.marks import show_mark_menu
from tpd_ui.editor.selection import select
from tpd_ui.editor.ties_table import show_ties_table
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.safe_text import plain_label, say

_ATTRIBUTES_A_ROW = 3


def show_person_form(workspace: Workspace, person_id: str) -> None:
    network = workspace.case.network
    person = network.find(person_id)
    others = {other: label for other, label in labels_with_ids(network).items() if other != person_id}

    def change(**fields: Any) -> None:
        now = replace(workspace.case.network.find(person_id), **fields)
        workspace.edit("changing a person", edits.change_person(workspace.case, now))

    def set_detection(typed: str) -> None:
        change(detection=own_chance(typed, "The detection chance"))

    def connect(other: str) -> None:
        workspace.edit("adding a tie", edits.connect(workspace.case, person_id, other))

    def merge(other: str) -> None:
        workspace.edit("merging two people", edits.merge_people(workspace.case, person_id, other))

    def remove() -> None:
        workspace.edit("removing a person", edits.remove_people(workspace.case, [person_id]))

    if person.id != person.name:
        say(f"Id: {person.id}", "strong")
    if person.aliases:
        say(f"Also known as: {', '.join(person.aliases)}", "muted")
    with st.container(horizontal=True):
        st.text_input("Name", **bound("person name", person.name, lambda name: change(name=name)))
        capability = bound("person capability", person.capability, lambda value: change(capability=value))
        st.number_input(
            "Capability", 0.0, step=1.0, format="%g", help=CAPABILITY_HELP, width=100, **capability
        )
        detection = bound("person detection", own_chance_text(person), set_detection)
        for_all = numbers.chance(workspace.case.settings.detection)
        st.text_input(
            "Detection chance", placeholder=for_all, help=OWN_DETECTION_HELP, width=130, **detection
        )
    has_attributes = _show_attributes(workspace, person_id)
    with st.container(horizontal=True):
        pick_one("Add a tie to", others, placeholder="Choose someone", **bound("connect to", None, connect))
        about = (
            "For two records of one person. This one gets the ties of both, and the higher capability. "
            "The Records tab can separate them again."
        )
        pick_one(
            "Merge with", others, help=about, placeholder="Choose someone", **bound("merge with", None, merge)
        )
    with st.container(horizontal=True):
        st.button("Back to the tables", on_click=select)
        show_mark_menu(workspace, [person_id])
        st.button("Remove this person", icon=":material/delete:", on_click=action(remove))
    show_ties_table(workspace, person_id, height=210 if has_attributes else 280)
    say(HOW_TO_EDIT, "muted")


def _show_attributes(workspace: Workspace, person_id: str) -> bool:
    """Returns whether there are any."""
    case = workspace.case
    keys = attribute_keys(Columns(case.network).attributes, case.view.columns)
    values = case.network.find(person_id).attributes

    def store(name: str, typed: str) -> None:
        now = with_attributes(workspace.case.network.find(person_id), {name: attribute_in(typed)})
        workspace.edit("changing a person", edits.change_person(workspace.case, now))

    with st.container() if len(keys) <= _ATTRIBUTES_A_ROW else st.expander(f"{len(keys)} attributes"):
        for start in range(0, len(keys), _ATTRIBUTES_A_ROW):
            with st.container(horizontal=True):
                for key in keys[start : start + _ATTRIBUTES_A_ROW]:
                    name = attribute_of_key(key)
                    box = bound(f"attribute {hash(key)}", value_text(values.get(name)), partial(store, name))
                    st.text_input(plain_label(title_of(key)), **box)
    return bool(keys)
