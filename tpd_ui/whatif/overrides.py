"""What does it cost that some must be watched, and some cannot be?"""

from dataclasses import replace
from typing import Any

import streamlit as st

from tpd_core.analysis.comparison import coverage_shifts
from tpd_core.analysis.overrides import without_overrides
from tpd_core.analysis.scenario import Change
from tpd_core.report.words import proofs, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs import plans
from tpd_ui.jobs.plans import Planned
from tpd_ui.whatif.fixed_core import choose_ranking, show_fixed_core
from tpd_ui.widgets.controls import bound, pick_many
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.results import show_bottleneck, show_shifts
from tpd_ui.widgets.safe_text import say


def show(screen: Screen) -> None:
    network, settings = screen.case.network, screen.case.settings

    def override(name: str) -> dict[str, Any]:
        def store(people: list[str]) -> None:
            changed: dict[str, Any] = {name: tuple(people)}
            case = replace(screen.case, settings=replace(screen.case.settings, **changed))
            # Too few resources are put right in the sidebar. Any other clash is refused, by name.
            replace(case.settings, resources=len(network), shortlist=None).game(network)
            screen.workspace.edit("changing the overrides", case)

        return {"placeholder": "Nobody", **bound(name, list(getattr(settings, name)), store)}

    left, right, core = st.columns([3, 3, 2])
    with left:
        about = "By an order, for example. Each takes up one resource."
        pick_many("Must always be watched", network.labels, help=about, **override("must_watch"))
    with right:
        about = "Abroad or without a warrant, for example."
        pick_many("Cannot be watched", network.labels, help=about, **override("cannot_watch"))
    with core:
        ranking = choose_ranking(screen)
    if ranking:
        show_fixed_core(screen, show_plan_status(screen).final, ranking)
        return
    if not settings.must_watch + settings.cannot_watch:
        say(
            "Name people above to see what it costs. "
            "Every page then obeys the overrides, and the case keeps them.",
            "note",
        )
        return
    _show_cost(screen, show_plan_status(screen))


def _show_cost(screen: Screen, planned: Planned) -> None:
    network, solution, free = screen.case.network, planned.shown, Planned(None)
    if solution is None:
        return
    with st.container():
        if not planned.running:
            free = plans.follow_solve(screen, without_overrides(solution, screen.case.options))
        if free.shown is None:
            say("What the overrides cost is being worked out.", "muted")
        else:
            cost = what_ifs.change_sentence(
                "Obeying the overrides", Change.between(free.shown, solution), can_only="raise"
            )
            say(proofs.marked(cost, free.is_provisional), "lead")
        show_bottleneck(solution)
    left, right = st.columns(2)
    with left:
        show_graph(
            "overrides-graph",
            network,
            screen.case.positions,
            workspace=screen.workspace,
            coverage=solution.plan.coverage,
            height=420,
        )
    if free.shown is None:
        return
    with right:
        st.subheader("Whose coverage changes most", anchor=False)
        shifts = sorted(coverage_shifts(free.shown.plan, solution.plan), key=lambda shift: -abs(shift[1]))
        show_shifts(
            shifts,
            network.labels,
            {"Without": free.shown.plan.coverage, "With overrides": solution.plan.coverage},
            "Nobody's.",
        )
