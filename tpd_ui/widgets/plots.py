"""The offer to limit the size of plots, and the plots that the analyst chooses."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from tpd_core.analysis.comparison import Strategy
from tpd_core.analysis.concerns import present_concerns, try_concerns, try_plot, with_concern
from tpd_core.model.case import Case
from tpd_core.model.network import Network
from tpd_core.model.solution import Solution
from tpd_core.model.text import listed
from tpd_core.report.words import plots
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_many, recalled, remember
from tpd_ui.widgets.safe_text import say, text_table

TRY_A_PLOT = "Try a plot"
_TRIED = "tried plot"
_MOST_NAMED = 6


def offer_largest_plot(workspace: Workspace, ours: Solution | None, rivals: Sequence[Strategy]) -> None:
    """Say if one of these figures rests on a very large plot."""

    def limit() -> None:
        settings = replace(workspace.case.settings, largest_plot=plots.SUGGESTED_LIMIT)
        workspace.change("limiting the size of plots", settings=settings)

    if sentence := plots.large_plots_sentence(ours, [rival.evaluation for rival in rivals]):
        with st.container(horizontal=True, vertical_alignment="center", key="large-plots"):
            say(sentence, "muted")
            label = f"Limit plots to {plots.SUGGESTED_LIMIT} people"
            about = "Every page then assumes this. You can change it under Assumptions, in the sidebar."
            st.button(label, help=about, on_click=action(limit))


def tried_members(network: Network) -> tuple[str, ...]:
    kept: Sequence[str] = recalled(_TRIED, ())
    return tuple(person for person in kept if person in network.index)


def toggle_member(person: str) -> None:
    kept: Sequence[str] = recalled(_TRIED, ())
    remember(_TRIED, [other for other in kept if other != person] if person in kept else [*kept, person])


def show_tried_plot(workspace: Workspace, solution: Solution | None) -> None:
    case = workspace.case
    members = pick_many(
        "People in the plot",
        case.network.labels,
        placeholder="Click people on the graph, or choose them here",
        label_visibility="collapsed",
        **bound(_TRIED, list(tried_members(case.network)), lambda people: remember(_TRIED, people)),
    )
    if members and solution is not None:
        say(plots.tried_sentence(try_plot(solution, members, case.watched_today)), "note")
    if members:
        _show_keeping(workspace, members)
    for number, plot in enumerate(present_concerns(case)):
        with st.container(horizontal=True, vertical_alignment="center"):
            say(plot.name, "strong")
            st.button("Show", key=f"show plot {number}", on_click=remember, args=(_TRIED, plot.members))
            st.button(
                "Remove", key=f"remove plot {number}", on_click=action(_remove, workspace, plot.members)
            )


def _show_keeping(workspace: Workspace, members: Sequence[str]) -> None:
    def keep() -> None:
        name = st.session_state["name of the plot"]
        workspace.edit("keeping a plot of concern", with_concern(workspace.case, members, name))

    with (
        st.form("keep plot", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="center"),
    ):
        st.text_input(
            "Name of the plot",
            key="name of the plot",
            placeholder="A name, if you like",
            label_visibility="collapsed",
            autocomplete="off",
        )
        about = "It is saved with the case, and shown on Compare and in the briefing."
        st.form_submit_button("Keep as a plot of concern", help=about, on_click=action(keep))


def _remove(workspace: Workspace, members: Sequence[str]) -> None:
    case = workspace.case
    kept = (
        plot for plot in case.plots_of_concern if case.network.index.keys() & plot.members != set(members)
    )
    workspace.change("removing a plot of concern", plots_of_concern=tuple(kept))


def show_concerns(case: Case, solution: Solution) -> None:
    concerns, labels = try_concerns(case, solution), case.network.labels
    if not concerns:
        return
    st.subheader("Plots of concern", anchor=False, help=f"Add or remove one with “{TRY_A_PLOT}”, on Plan.")
    say(f"{plots.concerns_finding(concerns)}.")
    rows = []
    for tried in concerns:
        members = listed([labels[person] for person in tried.under_plan.members], _MOST_NAMED)
        row = [f"{tried.name}: {members}. {plots.uncovered_sentence(tried)}", plots.outcome(tried.under_plan)]
        if tried.under_todays_list:
            row.append(plots.outcome(tried.under_todays_list) + " (better)" * tried.todays_list_does_better)
        rows.append(row)
    text_table(["Plot", "This plan", "Today's watch list"][: len(rows[0])], rows)
