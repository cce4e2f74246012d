"""Set a value, an override or a team for all who are selected, or mark or remove them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tpd_core.analysis.columns import Columns
from tpd_core.analysis.rules import checked_figure
from tpd_core.model import edits
from tpd_core.model.attributes import CAPABILITY, DETECTION, attribute_of_key, title_of, with_attributes
from tpd_core.model.case import Case
from tpd_core.model.game import default_resources
from tpd_core.model.network import Person
from tpd_core.model.references import with_field
from tpd_core.report.words import numbers
from tpd_ui.editor.cells import attribute_in, own_chance
from tpd_ui.editor.editable_table import attribute_keys
from tpd_ui.editor.marks import show_mark_menu
from tpd_ui.editor.selection import select
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.safe_text import say, selected_tags

_NEITHER, _UNPINNED = "neither", 0
_OVERRIDES = {_NEITHER: "None", "must_watch": "Must be watched", "cannot_watch": "Cannot be watched"}


def show_group_form(workspace: Workspace, ids: Sequence[str]) -> None:
    people = numbers.people(len(ids))

    def remove() -> None:
        workspace.edit(f"removing {people}", edits.remove_people(workspace.case, ids))

    say(f"{people} selected", "lead")
    selected_tags(workspace.case.network, ids)
    _show_value_form(workspace, ids)
    with st.container(horizontal=True):
        _show_override(workspace, ids)
        _show_team(workspace, ids)
    with st.container(horizontal=True):
        st.button("Back to the tables", on_click=select)
        show_mark_menu(workspace, ids)
        st.button(f"Remove these {people}", icon=":material/delete:", on_click=action(remove))


def _show_value_form(workspace: Workspace, ids: Sequence[str]) -> None:
    case, state = workspace.case, st.session_state
    keys = [CAPABILITY, DETECTION, *attribute_keys(Columns(case.network).attributes, case.view.columns)]

    def set_for_all() -> None:
        change = partial(_with_value, key=state["column for all"], typed=state["value for all"])
        label = f"changing {numbers.people(len(ids))}"
        workspace.edit(label, edits.change_people(workspace.case, ids, change))
        st.toast(f"Set for {numbers.people(len(ids))}.")

    with st.form("set for all", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        pick_one("Set their", {key: title_of(key) for key in keys}, value=CAPABILITY, key="column for all")
        st.text_input("To", key="value for all", help="A blank clears an attribute or a detection chance.")
        st.form_submit_button("Set for all", on_click=action(set_for_all))


def _with_value(person: Person, key: str, typed: str) -> Person:
    if key == CAPABILITY:
        return replace(person, capability=checked_figure(CAPABILITY, typed))
    if key == DETECTION:
        return replace(person, detection=own_chance(typed, "The detection chance"))
    return with_attributes(person, {attribute_of_key(key): attribute_in(typed)})


def _show_override(workspace: Workspace, ids: Sequence[str]) -> None:
    settings = workspace.case.settings
    override_of = dict.fromkeys(settings.must_watch, "must_watch")
    override_of |= dict.fromkeys(settings.cannot_watch, "cannot_watch")

    def store(override: Any) -> None:
        # Someone off the shortlist is not refused: the page then offers them a place.
        case = workspace.case
        unlisted = with_field(case, "settings.shortlist", None)
        changed = edits.set_override(unlisted, ids, None if override == _NEITHER else override)
        workspace.edit(
            "changing the overrides", with_field(changed, "settings.shortlist", case.settings.shortlist)
        )

    now = _shared(override_of.get(person, _NEITHER) for person in ids)
    pick_one("Override", _OVERRIDES, placeholder="They differ", **bound("override for all", now, store))


def _show_team(workspace: Workspace, ids: Sequence[str]) -> None:
    case = workspace.case
    teams, has_teams = case.options.teams, case.options.asks_for_caseloads
    names = {_UNPINNED: "Any"} | dict(enumerate(teams.names_for(_team_count(case)), start=1))

    def store(number: int | None) -> None:
        workspace.edit("pinning people", edits.set_team(workspace.case, ids, number or None))

    about = "Keeps them in one team's caseload. It needs “A caseload for each team”, under Kind of plan."
    now = _shared(teams.pins.get(person, _UNPINNED) for person in ids)
    chosen = bound("team for all", now if now in names else None, store)
    pick_one("Team", names, placeholder="They differ", help=about, disabled=not has_teams, **chosen)


def _team_count(case: Case) -> int:
    resources = case.settings.resources
    return min(len(case.network), default_resources(case.network) if resources is None else resources)


def _shared(values: Iterable[object]) -> object:
    """The one value that they all have, or None."""
    first, *others = set(values)
    return None if others else first
