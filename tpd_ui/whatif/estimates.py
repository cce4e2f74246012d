"""What if the capabilities are off by ±θ, or the chart lacks some ties?"""

import streamlit as st

from tpd_core.analysis.comparison import Strategy, find_strongest
from tpd_core.analysis.sensitivity import (
    DRAWS,
    try_errors,
)
from tpd_core.model.solution import Solution
from tpd_core.report.charts.plotly_figures import spread_figure
from tpd_core.report.rivals import shortlist
from tpd_core.report.words import proofs, uncertainty, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import Background
from tpd_ui.whatif.unknown_ties import show_unknown_ties
from tpd_ui.widgets.controls import chart, remembered
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.results import show_unjudged
from tpd_ui.widgets.safe_text import say


def show(screen: Screen) -> None:
    error, unseen = _show_sliders()
    if (solution := show_plan_status(screen).final) is None:
        say("Other estimates are tried once the plan is ready.", "muted")
        return
    with st.container():
        run = Background(screen)
        rivals = find_strongest(run, solution.game, solution.options.seed)
        if run.running:
            say("Other estimates are tried once the strongest simple rule is known.", "muted")
            return
        show_unjudged(rivals)
        _show_spread(screen, solution, error, unseen, shortlist(rivals))
    show_unknown_ties(screen, solution)


def _show_sliders() -> tuple[float, float]:
    about = (
        "Every plan stays as it is. In each draw, "
        "each true capability is your estimate, off by a random amount up to this."
    )
    left, right = st.columns(2, gap="large")
    label = "What if each capability is off by up to"
    error = left.slider(label, 0, 100, step=5, format="±%d%%", help=about, **remembered("theta", 20))
    about = f"As a share of the ties that you know. {uncertainty.HOW_TIES_ARE_DRAWN}"
    label = "What if there are ties that you have not seen"
    unseen = right.slider(label, 0, 100, step=5, format="+%d%%", help=about, **remembered("unseen ties", 0))
    return error / 100, unseen / 100


def _show_spread(
    screen: Screen, solution: Solution, error: float, unseen: float, rivals: list[Strategy]
) -> None:
    run = Background(screen)
    found = try_errors(run, solution, error, rivals, unseen)
    if found.missing and not run.running:
        say(what_ifs.undrawn_sentence(DRAWS - found.missing, DRAWS), "warning")
    if not found.damages:
        return
    say(what_ifs.spread_sentence(solution, found.damages, found.exact), "lead")
    chart(spread_figure(found.damages, found.exact), "spread")
    say(what_ifs.SAMPLED, "muted")
    if not found.exact:
        say(proofs.SEARCHES_CUT_SHORT, "warning")
