"""Naming the teams, and pinning people to them."""

from dataclasses import replace
from functools import partial

import streamlit as st

from tpd_core.model import edits
from tpd_core.model.teams import Teams
from tpd_ui.frame.screen import Screen
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one, remember, remembered
from tpd_ui.widgets.safe_text import say
from tpd_ui.widgets.team_tables import TEAMS_SHOWN

_PERSON = "person to pin"


def show_team_controls(screen: Screen) -> None:
    workspace, network, teams = screen.workspace, screen.case.network, screen.case.options.teams
    names = dict(enumerate(teams.names_for(screen.case.game().list_size), start=1))
    if not names:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = remembered(_PERSON, None, lambda person: person in network.index)
        person = pick_one("Pin a person", network.labels, placeholder="Choose someone", width=250, **chosen)
        team = pick_one("To team", names, width=180, **remembered("team to pin to", 1, names.__contains__))
        st.button(
            "Pin",
            disabled=person is None,
            on_click=action(pin, workspace, person, team),
            help="Keep this person in this team's caseload. The rest is solved around them.",
        )
        with st.popover("Name the teams"):
            for number in list(names)[:TEAMS_SHOWN]:
                given = teams.names[number - 1] if number <= len(teams.names) else ""
                name = bound(f"team name {number}", given, partial(rename, workspace, number))
                st.text_input(f"Name of team {number}", placeholder=f"Team {number}", **name)


def show_pins(screen: Screen) -> None:
    teams, labels = screen.case.options.teams, screen.case.network.labels
    for row, (person, number) in enumerate(teams.pins.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Unpin", key=f"unpin {row}", on_click=action(unpin, screen.workspace, person))
            say(f"{labels.get(person, person)} is pinned to {teams.names_for(number)[-1]}.")


def rename(workspace: Workspace, number: int, name: str) -> None:
    teams = workspace.case.options.teams
    names = [*teams.names, *[""] * (number - len(teams.names))]
    names[number - 1] = name
    workspace.change("naming a team", options=replace(workspace.case.options, teams=Teams(names, teams.pins)))


def pin(workspace: Workspace, person: str, number: int) -> None:
    workspace.edit("pinning a person", edits.set_team(workspace.case, [person], number))
    remember(_PERSON, None)


def unpin(workspace: Workspace, person: str) -> None:
    workspace.edit("unpinning a person", edits.set_team(workspace.case, [person], None))
