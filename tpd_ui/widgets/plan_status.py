"""The line that says a plan is provisional or unproven, and offers to keep working on it."""

import streamlit as st

from tpd_core.model.solution import Solution
from tpd_core.report.words import caseloads, proofs
from tpd_ui.jobs import plans
from tpd_ui.jobs.page import Page
from tpd_ui.jobs.plans import Planned
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import Style, say


def show_plan_status(page: Page) -> Planned:
    """Returns the current plan, for a page that does not give its figures itself."""
    with st.container():
        planned = plans.follow_current_plan(page)
        show_status(page, planned)
    return planned


def show_pins_set_aside(page: Page, solution: Solution) -> None:
    teams, labels = page.case.options.teams, page.case.network.labels
    if solution.plan.has_teams and (text := caseloads.set_aside_sentence(teams, solution.game, labels)):
        say(text, "note")


def show_status(page: Page, planned: Planned, *, with_figures: bool = True) -> None:
    solution = planned.shown
    if solution is None:
        return
    show_pins_set_aside(page, solution)
    if planned.running and solution.plan.has_closed_form and proofs.is_pinned_down(solution):
        say(proofs.ONLY_THE_GAP_IS_OPEN, "muted")
        return
    if planned.running:
        brief = f"{proofs.PROVISIONAL} {proofs.doubt_sentence(solution)}"
        say(proofs.provisional_sentence(solution) if with_figures else brief, "note")
        return
    style: Style = "warning"
    if solution.lacks_proof and proofs.calls_for_action(solution):
        text = proofs.short_proof_sentence(solution) if with_figures else proofs.unproven_sentence(solution)
    elif solution.bottleneck and proofs.lacks_proof_for_others(solution):
        # A bottleneck proves the worst case at once, however early the solve ended.
        text = proofs.OTHERS_UNPROVEN
    elif solution.lacks_proof:  # There is a guarantee, which more work may tighten.
        is_usual = solution.stop_reason == "settled"
        text, style = (proofs.known_sentence if is_usual else proofs.proof_sentence)(solution), "muted"
    else:
        if not solution.proven and (doubt := proofs.doubt_sentence(solution)):  # A wide gap was asked for.
            say(doubt, "muted")
        elif not solution.proven and not with_figures:
            say(proofs.known_sentence(solution), "muted")
        return
    with st.container(horizontal=True, vertical_alignment="center", key="unproven"):
        say(text, style)
        if solution.stop_reason != "stalled":
            st.button(
                "Keep working",
                on_click=action(plans.keep_working, page, solution),
                help=f"Go on from this plan for up to {solution.options.time_limit:g} seconds more, "
                "the time limit under Expert settings.",
            )
