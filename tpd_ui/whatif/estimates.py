"""What if the capabilities are off by ±θ, or the chart lacks some ties?"""

import streamlit as st

from tpd_core.analysis.sensitivity import DRAWS, Draw, misjudged, spreads, with_the_strongest
from tpd_core.analysis.sweep import shown_baselines
from tpd_core.model.solution import Solution
from tpd_core.report.charts.plotly_figures import spread_figure
from tpd_core.report.words import proofs, uncertainty, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs import plans, work
from tpd_ui.jobs.baselines import judged_baselines
from tpd_ui.whatif.unknown_ties import show_unknown_ties
from tpd_ui.widgets.controls import chart, remembered
from tpd_ui.widgets.plan_status import plan_with_status
from tpd_ui.widgets.results import show_unjudged
from tpd_ui.widgets.safe_text import say


def show(screen: Screen) -> None:
    error, unseen = _show_sliders()
    planned = plan_with_status(screen)
    if (solution := planned.final) is None:
        say("Other estimates are tried once the plan is ready.", "muted")
        return
    with st.container():
        names = shown_baselines(solution.game)
        rivals = judged_baselines(screen, planned) if unseen else None
        if rivals is None or rivals.done:
            if rivals is not None:
                names = with_the_strongest(names, rivals.baselines)
                show_unjudged(rivals.baselines)
            _show_spread(solution, _draws(screen, solution, error, unseen, names))
        else:
            say("Unseen ties are tried once the strongest rivals are known.", "muted")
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


def _draws(
    screen: Screen, solution: Solution, error: float, unseen: float, names: tuple[str, ...]
) -> list[Draw]:
    draws, done = work.growing(
        screen,
        "estimates",
        (plans.plan_key(solution), error, unseen, names),
        "Trying other capabilities" + (" and ties" if unseen else ""),
        DRAWS,
        lambda job: misjudged(solution, error, DRAWS, solution.options.seed, job, names, unseen),
    )
    if done and (missing := what_ifs.undrawn_sentence(len(draws), DRAWS)):
        say(missing, "warning")
    return draws


def _show_spread(solution: Solution, draws: list[Draw]) -> None:
    if not draws:
        return
    found, exact = spreads(draws), all(draw.exact for draw in draws)
    say(what_ifs.spread_sentence(solution, found, exact), "lead")
    chart(spread_figure(found, exact), "spread")
    say(what_ifs.SAMPLED, "muted")
    if not exact:
        say(proofs.SEARCHES_CUT_SHORT, "warning")
