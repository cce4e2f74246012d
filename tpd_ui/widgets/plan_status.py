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


def show_status(page: Page, planned: Planned, figures: str = "") -> None:
    """A page that gives its own `figures` has them said first, even if there is nothing to add."""
    solution = planned.shown
    if solution is None:
        return
    remark, style = _remark(solution, planned.running, with_figures=not figures)
    if figures and style != "warning":
        style = "plain"
    if figures or remark:
        with st.container(horizontal=True, vertical_alignment="center", key="unproven"):
            say(f"{figures} {remark}".strip(), style)
            if not planned.running and _owes_proof(solution) and solution.stop_reason != "stalled":
                st.button(
                    "Keep working",
                    on_click=action(plans.keep_working, page, solution),
                    help=f"Go on from this plan for up to {solution.options.time_limit:g} seconds more, "
                    "the time limit under Expert settings.",
                )
    show_pins_set_aside(page, solution)


def _owes_proof(solution: Solution) -> bool:
    return solution.lacks_proof or _owes_proof_for_others(solution)


def _owes_proof_for_others(solution: Solution) -> bool:
    """A bottleneck proves the worst case at once, however early the solve ended."""
    return solution.bottleneck is not None and proofs.lacks_proof_for_others(solution)


def _remark(solution: Solution, is_running: bool, with_figures: bool) -> tuple[str, Style]:
    if is_running and solution.plan.has_closed_form and proofs.is_pinned_down(solution):
        return proofs.ONLY_THE_GAP_IS_OPEN, "muted"
    if is_running:
        return proofs.provisional_sentence(solution) if with_figures else proofs.PROVISIONAL, "note"
    if solution.lacks_proof and proofs.calls_for_action(solution):
        return (proofs.short_proof_sentence if with_figures else proofs.unproven_sentence)(
            solution
        ), "warning"
    if _owes_proof_for_others(solution):
        return proofs.OTHERS_UNPROVEN, "warning"
    if not solution.lacks_proof:  # There is a doubt only if a wide gap was asked for.
        return "" if solution.proven else proofs.doubt_sentence(solution), "muted"
    # There is a guarantee, which more work may tighten.
    if solution.stop_reason == "settled":
        return proofs.known_sentence(solution) if with_figures else "", "muted"
    return (proofs.proof_sentence if with_figures else proofs.unproven_sentence)(solution), "muted"
