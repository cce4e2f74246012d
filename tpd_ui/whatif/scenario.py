"""Pin a scenario, change anything, and see before and after."""

import streamlit as st

from tpd_core.analysis.comparison import coverage_shifts, old_plan_now
from tpd_core.analysis.scenario import Change, differences, plan_differences
from tpd_core.model import edits
from tpd_core.model.case import Settings
from tpd_core.model.solution import Solution
from tpd_core.report import colours
from tpd_core.report.drawing.positions import complete_positions
from tpd_core.report.words import proofs, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import start
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.graph_view import show_graph
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.results import show_shifts
from tpd_ui.widgets.safe_text import bullets, say


def show(screen: Screen) -> None:
    planned, pinned = show_plan_status(screen), screen.case.pinned
    _show_buttons(screen, planned.final)
    if pinned is None:
        say(
            "Pin the present scenario as “before”. Then change anything, "
            "here or on the Network page, and compare.",
            "note",
        )
    elif not (changes := _changes(screen, pinned, planned.shown)):
        say(
            "Pinned. Now move a slider, take someone out, "
            "or edit the network, and the comparison appears here.",
            "note",
        )
    else:
        bullets(changes)
        if planned.shown is not None:
            _show_before_and_after(screen, pinned, planned.shown, planned.is_provisional)


def _changes(screen: Screen, pinned: Solution, solution: Solution | None) -> list[str]:
    in_plan = plan_differences(pinned, solution) if solution else []
    return differences(pinned.game, screen.case.game()) + in_plan


def _show_buttons(screen: Screen, solution: Solution | None) -> None:
    workspace, case = screen.workspace, screen.case

    def pin() -> None:
        if solution is not None:
            # Resources are fixed too, or the default would shrink as people are taken out.
            workspace.change("pinning a scenario", pinned=solution, settings=Settings.of(solution.game))

    def take_out(person: str) -> None:
        workspace.edit("removing a person", edits.remove_people(workspace.case, [person]))

    def go_back(pinned: Solution) -> None:
        workspace.edit("going back to the pinned scenario", edits.go_back_to(workspace.case, pinned))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Pin this scenario",
            type="secondary" if case.pinned else "primary",
            disabled=solution is None,
            on_click=action(pin),
        )
        if case.pinned is not None:
            st.button("Go back to the pinned one", on_click=action(go_back, case.pinned))
            st.button("Unpin", on_click=action(workspace.change, "unpinning", pinned=None))
            label = "Take someone out of the network"
            pick_one(
                label,
                case.network.labels,
                placeholder=label,
                label_visibility="collapsed",
                width=300,
                **bound("take out", None, take_out),
            )


def _show_before_and_after(screen: Screen, before: Solution, after: Solution, provisional: bool) -> None:
    say(proofs.marked(what_ifs.change_sentence("This", Change.between(before, after)), provisional), "lead")
    if before.lacks_proof and proofs.calls_for_action(before):
        say(f"For the pinned scenario: {proofs.short_proof_sentence(before)}", "warning")
    with st.container():
        old = start(screen, old_plan_now(before, after.game)).result
    first, second, third = st.columns(3)
    first.metric("Worst-case damage before", proofs.damage_text(before), help=proofs.proof_sentence(before))
    second.metric(
        "After, with a new plan",
        proofs.damage_text(after),
        help=proofs.provisional_sentence(after) if provisional else proofs.proof_sentence(after),
    )
    third.metric("After, keeping the old plan", proofs.damage_text(old.evaluation) if old else "…")
    with third:
        say(old.note if old else "", "muted")
    top = colours.top_coverage(before.plan.coverage, after.plan.coverage)
    for column, title, solution in zip(st.columns(2), ("Before", "After"), (before, after), strict=True):
        with column:
            st.subheader(title, anchor=False)
            say(proofs.reach_sentence(solution), "muted")
            network = solution.game.network
            positions = complete_positions(network, screen.case.positions)
            show_graph(
                f"{title}-graph",
                network,
                positions,
                workspace=screen.workspace,
                title=f"Coverage {title.lower()}",
                link="scenario",
                coverage=solution.plan.coverage,
                top_coverage=top,
                height=420,
            )
    about = "Plans that are equally good can differ by a few points, so small shifts mean little."
    st.subheader("Whose coverage changes most", anchor=False, help=about)
    shifts = sorted(coverage_shifts(before.plan, after.plan), key=lambda shift: -abs(shift[1]))
    labels = {**before.game.network.labels, **after.game.network.labels}
    show_shifts(shifts, labels, {"Before": before.plan.coverage, "After": after.plan.coverage}, "Nobody's.")
