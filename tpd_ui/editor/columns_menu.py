"""The Columns menu of a table: computed columns, and attributes to add or remove."""

from functools import partial

import streamlit as st

from tpd_core.analysis.columns import Columns
from tpd_core.formats.values import text_of
from tpd_core.model import edits
from tpd_core.model.attributes import (
    COMMUNITY,
    COMPUTED,
    COVERAGE,
    attribute_of_key,
    key_of_attribute,
    title_of,
)
from tpd_core.model.errors import InputError
from tpd_ui.editor.editable_table import attribute_keys
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.view_menu import change_view

COMPUTED_HELP = {
    "degree": "How many ties they have.",
    "betweenness": "The share of the shortest paths between others that pass through them.",
    "closeness": "How few steps they are from everyone else, from 0 to 1.",
    COMMUNITY: "A group with many ties inside it, found by the Louvain method. 1 is the largest.",
    COVERAGE: "Their chance of being watched. It is blank until the Plan page has a plan for this network.",
}


def show_columns_menu(workspace: Workspace, *, of_ties: bool) -> None:
    field, columns = "tie_columns" if of_ties else "columns", Columns(workspace.case.network)
    added = getattr(workspace.case.view, field)
    keys = attribute_keys(columns.tie_attributes if of_ties else columns.attributes, added)

    def show(key: str, is_shown: bool) -> None:
        others = [other for other in getattr(workspace.case.view, field) if other != key]
        change_view(workspace, **{field: [*others, key] if is_shown else others})

    def add() -> None:
        if not (name := text_of(st.session_state[f"new {field}"])):
            raise InputError("A column needs a name.")
        if key_of_attribute(name) in keys:
            raise InputError(f"There is already a column named {name!r}.")
        show(key_of_attribute(name), True)

    def remove(key: str) -> None:
        without = edits.remove_attribute(workspace.case, attribute_of_key(key), of_ties=of_ties)
        workspace.edit("removing a column", without)
        show(key, False)

    with st.popover("Columns"), st.container(width=300):
        if not of_ties:
            with st.container(gap="xxsmall"):
                for key, title in COMPUTED.items():
                    ticked = bound(f"column {key}", key in added, partial(show, key))
                    st.checkbox(title, help=COMPUTED_HELP[key], **ticked)
        with (
            st.form(f"add to {field}", clear_on_submit=True, border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            st.text_input("New column", key=f"new {field}", placeholder="Its name")
            st.form_submit_button("Create", on_click=action(add))
        if keys:
            labels = {key: title_of(key) for key in keys}
            chosen = bound(f"remove from {field}", None, remove)
            pick_one("Remove a column", labels, placeholder="Choose one", **chosen)
