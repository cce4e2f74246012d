"""The interactive network graph. Its people and ties go to the browser apart from their look."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from importlib.resources import files
from typing import Any

import numpy as np
import streamlit as st

from tpd_core.analysis.columns import Column
from tpd_core.analysis.schedule import teams_of
from tpd_core.model.attributes import CAPABILITY, COMPUTED, COVERAGE
from tpd_core.model.case import Case
from tpd_core.model.network import Network, Positions
from tpd_core.model.plans.base import BasePlan
from tpd_core.report import colours
from tpd_core.report.drawing.colouring import IN_NO_CASELOAD, number_text
from tpd_core.report.drawing.styling import Styling
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets import browser_assets
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.view_menu import change_view

_PARTS = ("elements", "camera", "labels", "captions", "saving", "tools", "pointer", "graph")
_SCRIPT = "\n".join(
    (files("tpd_ui") / "static" / "graph" / f"{part}.js").read_text("utf-8") for part in _PARTS
)
_ATTRIBUTES_IN_A_TOOLTIP = 6


def show_graph(
    key: str,
    network: Network,
    positions: Positions,
    *,
    workspace: Workspace | None = None,
    title: str = "",
    coverage: Mapping[str, float] | None = None,
    top_coverage: float | None = None,
    shows_plan: bool = True,
    teams: BasePlan | None = None,
    plot: tuple[str, ...] = (),
    marked: Mapping[str, Sequence[str]] | None = None,
    link: str = "",
    selected: Sequence[str] = (),
    selects_many: bool = False,
    height: int | None = 470,
    on_select: Callable[[tuple[str, ...]], object] | None = None,
    on_open: Callable[[str], object] | None = None,
    on_move: Callable[[str, tuple[float, float]], object] | None = None,
) -> None:
    """Draw a network as `Styling` has it, under the view of the `workspace`, which the graph can change.

    `title` is its accessible name, and part of its pictures' file names. Graphs with one `link` pan and
    zoom together. A click or a search calls `on_select`, unless a click is for `on_open`. A drag calls
    `on_move`. With no `height`, it reaches the foot of the window.
    """
    case = workspace.case if workspace else Case(network)
    title = title or ("Plot" if plot else "Coverage" if coverage and shows_plan else "Network")
    by_team = teams if teams and not case.view.colour_by else None
    styling = Styling(
        network, case.view, coverage, shows_plan, plot, *_team_colours(by_team), top_coverage, marked or {}
    )
    structure = _structure(styling, positions)
    name = hashlib.sha256(json.dumps(structure).encode()).hexdigest()[:16]
    browser_assets.send_network(name, structure)
    part = title.lower().replace(" ", "-")
    look = _look(styling, teams) | {
        "network": name,
        "title": title,
        "files": {ending: case.file_name(ending, part) for ending in (".png", ".svg")},
        "height": height,
        "link": link,
        "hasView": workspace is not None,
        "selected": on_select and list(selected),
        "selectsMany": selects_many,
        "opens": on_open is not None,
        "movable": on_move is not None,
    }

    def adjust(**fields: Any) -> None:
        if workspace is not None:
            change_view(workspace, **fields)

    # The browser may be a step behind, and name someone who has since been removed.
    known = network.index
    handlers: dict[str, Callable[[Any], object]] = {
        "picked": lambda told: on_select and on_select(tuple(p for p in told["ids"] if p in known)),
        "opened": lambda person: on_open and person in known and on_open(person),
        "moved": lambda told: (
            on_move and told["id"] in known and on_move(told["id"], (float(told["x"]), float(told["y"])))
        ),
        "focused": lambda told: adjust(focus=told["id"], steps=told["steps"]),
        "cleared": lambda _: adjust(focus="", filters=()),
    }

    def handle(event: str) -> None:
        handlers[event](st.session_state[key][event])

    st.components.v2.component("tpd_graph_script", js=_SCRIPT)(key=f"graph-script-{key}")
    callbacks = {f"on_{event}_change": action(handle, event) for event in handlers}
    browser_assets.call_library("draw", key, look, height=height or "content", **callbacks)


def _team_colours(plan: BasePlan | None) -> tuple[dict[str, str] | None, tuple[str, ...]]:
    if plan is None:
        return None, ()
    colour_of = {team: colours.team_colour(number) for number, (team, _) in enumerate(plan.caseloads)}
    return {person: colour_of[team] for person, team in teams_of(plan).items()}, tuple(colour_of)


def _structure(styling: Styling, positions: Positions) -> dict[str, Any]:
    network, columns = styling.network, styling.columns
    return {
        "people": [
            [person.id, network.labels[person.id], person.capability, degree, *positions[person.id]]
            for person, degree in zip(network.people, network.degrees.tolist(), strict=True)
        ],
        "attributes": [_in_words(columns[key]) for key in columns.attributes[:_ATTRIBUTES_IN_A_TOOLTIP]],
        "ties": network.tie_ends[styling.drawn_ties].tolist(),
        "tieCount": len(network.ties),
    }


def _look(styling: Styling, teams: BasePlan | None) -> dict[str, Any]:
    network, view, coverage = styling.network, styling.view, styling.coverage
    in_use = (styling.columns.get(key) for key in (view.colour_by, view.size_by) if key != COVERAGE)
    columns = [_in_words(column) for column in in_use if column and column.key != CAPABILITY]
    if teams is not None:
        team_of = teams_of(teams)
        columns.insert(0, ("Team", [team_of.get(person, IN_NO_CASELOAD) for person in network.ids]))
    widths = styling.tie_widths[styling.drawn_ties]
    return {
        "themes": {"light": _in_theme(styling, colours.LIGHT), "dark": _in_theme(styling, colours.DARK)},
        "sizes": styling.sizes.round(2).tolist(),
        "tieWidths": None if (widths == 1).all() else widths.tolist(),
        "order": styling.order.tolist(),
        "hidden": np.flatnonzero(~styling.in_view).tolist(),
        "plot": np.flatnonzero(styling.in_plot).tolist(),
        "remarks": styling.remarks,
        "aliases": {number: person.aliases for number, person in enumerate(network.people) if person.aliases},
        "coverage": coverage and [round(coverage[person], 4) for person in network.ids],
        "columns": columns,
        "teams": len(styling.team_names),
        "focus": view.focus,
        "steps": view.steps,
    }


def _in_theme(styling: Styling, theme: colours.Theme) -> dict[str, Any]:
    """Both themes are sent, as the server is not told when the analyst changes it."""
    people, ties = styling.people_colours(theme), styling.tie_colours(theme)
    return theme._asdict() | {
        "plot": colours.PLOT,
        "fills": people.fills,
        "tieFills": ties and [ties.fills[tie] for tie in styling.drawn_ties],
        "keys": [asdict(colouring.key) for colouring in (people, ties) if colouring],
    }


def _in_words(column: Column) -> tuple[str, Sequence[str]]:
    if column.numbers is None or not (column.key in COMPUTED or column.is_chance):
        return column.title, column.texts
    return column.title, [
        "" if np.isnan(number) else number_text(column, number) for number in column.numbers
    ]
