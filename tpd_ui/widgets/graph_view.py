"""The interactive network graph. Its people and ties go to the browser apart from their colours."""

import hashlib
import json
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from tpd_core.caseload_plan import NO_TEAM, CaseloadPlan
from tpd_core.network import Network, Positions
from tpd_core.report import colours
from tpd_core.report.drawing.styling import Styling
from tpd_ui.widgets import browser_assets
from tpd_ui.widgets.controls import action

_PALETTE = {"light": colours.COVERAGE_ON_LIGHT, "dark": colours.COVERAGE_ON_DARK, "plot": colours.PLOT}


def show_graph(
    key: str,
    network: Network,
    positions: Positions,
    *,
    coverage: Mapping[str, float] | None = None,
    top_coverage: float | None = None,
    teams: CaseloadPlan | None = None,
    plot: tuple[str, ...] = (),
    selected: str | None = None,
    height: int = 470,
    on_pick: Callable[[str | None], object] | None = None,
    on_move: Callable[[str, tuple[float, float]], object] | None = None,
) -> None:
    """Colour by `coverage` or `teams`, or highlight `plot`. A click calls `on_pick`, and a drag `on_move`.

    Graphs that are to be compared need one `top_coverage`, which is where the colour scale ends.
    """
    structure = _structure(network, positions)
    name = hashlib.sha256(json.dumps(structure).encode()).hexdigest()[:16]
    browser_assets.send_network(name, structure)

    def picked() -> None:
        person = st.session_state[key]["picked"]["id"]
        if on_pick is not None:
            on_pick(person if person in network.index else None)

    def moved() -> None:
        move = st.session_state[key]["moved"]
        if on_move is not None and move["id"] in network.index:
            on_move(move["id"], (float(move["x"]), float(move["y"])))

    look = {
        "network": name,
        "height": height,
        "palette": _PALETTE,
        "coverage": coverage and [round(coverage[person], 4) for person in network.ids],
        "top": top_coverage or colours.top_coverage(coverage or {}),
        "teams": teams and _teams(teams),
        "plot": network.positions_of(plot).tolist(),
        "selected": network.index.get(selected or ""),
        "pickable": on_pick is not None,
        "movable": on_move is not None,
    }
    browser_assets.call_library(
        "draw", key, look, height=height, on_picked_change=action(picked), on_moved_change=action(moved)
    )


def _teams(plan: CaseloadPlan) -> dict[str, Any]:
    return {
        "names": plan.teams,
        "colours": [colours.team_colour(number) for number in range(len(plan.teams))],
        "of": [None if team == NO_TEAM else team for team in plan.team_of.tolist()],
    }


def _structure(network: Network, positions: Positions) -> dict[str, Any]:
    styling = Styling(network)
    sizes = styling.sizes.round(2).tolist()
    return {
        "people": [
            [person.id, network.labels[person.id], person.capability, size, degree, *positions[person.id]]
            for person, size, degree in zip(network.people, sizes, network.degrees.tolist(), strict=True)
        ],
        "ties": network.tie_ends[styling.drawn_ties].tolist(),
        "tieCount": len(network.ties),
    }
