"""Add a person, or change, connect, merge or remove the selected one."""

from dataclasses import replace
from typing import Any

import streamlit as st

from tpd_core import edits
from tpd_core.report import words
from tpd_ui.editor.tables import (
    CAPABILITY_HELP,
    OWN_DETECTION_HELP,
    own_chance,
    own_chance_text,
    show_ties_table,
)
from tpd_ui.editor.toolbar import SELECTED
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one, remember
from tpd_ui.widgets.safe_text import say


def show_new_person_form(workspace: Workspace) -> None:
    def add() -> None:
        workspace.edit("adding a person", edits.add_person(workspace.case, st.session_state["new name"]))

    with st.form("new person", clear_on_submit=True, border=False), st.container(horizontal=True):
        st.text_input(
            "New person's name", key="new name", placeholder="New person's name", label_visibility="collapsed"
        )
        st.form_submit_button("Add", on_click=action(add))


def show_person_form(workspace: Workspace, person_id: str) -> None:
    network = workspace.case.network
    person = network.find(person_id)
    others = {other: label for other, label in network.labels.items() if other != person_id}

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

    with st.container(horizontal=True):
        st.text_input("Name", **bound("person name", person.name, lambda name: change(name=name)))
        capability = bound("person capability", person.capability, lambda value: change(capability=value))
        st.number_input(
            "Capability", 0.0, step=1.0, format="%g", help=CAPABILITY_HELP, width=130, **capability
        )
        detection = bound("person detection", own_chance_text(person), set_detection)
        for_all = words.chance(workspace.case.settings.detection)
        st.text_input(
            "Detection chance", placeholder=for_all, help=OWN_DETECTION_HELP, width=140, **detection
        )
    with st.container(horizontal=True):
        pick_one("Add a tie to", others, placeholder="Choose someone", **bound("connect to", None, connect))
        about = "For two records of one person. This one gets the ties of both, and the higher capability."
        pick_one(
            "Merge with", others, help=about, placeholder="Choose someone", **bound("merge with", None, merge)
        )
    show_ties_table(workspace, person_id)
    with st.container(horizontal=True):
        st.button("Back to the tables", on_click=remember, args=(SELECTED, None))
        st.button("Remove this person", icon=":material/delete:", on_click=action(remove))
    if person.attributes:
        say(" · ".join(f"{name}: {value}" for name, value in person.attributes.items()), "muted")
