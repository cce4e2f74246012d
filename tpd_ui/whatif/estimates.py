"""What if the capabilities are off by ±θ?"""

import streamlit as st

from tpd_core.analysis.comparison import OPTIMAL
from tpd_core.analysis.sensitivity import DRAWS, misjudged, spreads
from tpd_core.analysis.sweep import shown_baselines
from tpd_core.report import words
from tpd_core.report.charts.plotly_figures import spread_figure
from tpd_core.text import counted
from tpd_ui.jobs import plans, work
from tpd_ui.screen import Screen
from tpd_ui.widgets.controls import chart, remembered
from tpd_ui.widgets.plan_status import plan_with_status
from tpd_ui.widgets.safe_text import say


def show(screen: Screen) -> None:
    about = (
        "Every plan stays as it is. In each draw, "
        "each true capability is your estimate, off by a random amount up to this."
    )
    error = st.slider(
        "What if each capability is off by up to",
        0,
        100,
        step=5,
        format="±%d%%",
        help=about,
        width=480,
        **remembered("theta", 20),
    )
    solution = plan_with_status(screen).final
    with st.container():
        if solution is None:
            say("Other capabilities are tried once the plan is ready.", "muted")
            return
        shown = shown_baselines(solution.game)
        draws, done = work.growing(
            screen,
            "estimates",
            (plans.plan_key(solution), error),
            "Trying other capabilities",
            DRAWS,
            lambda job: misjudged(
                solution, error / 100, seed=solution.options.seed, cancel=job, baselines=shown
            ),
        )
        if done and (missing := words.undrawn_sentence(len(draws), DRAWS)):
            say(missing, "warning")
    if not draws:
        return
    found, exact = spreads(draws), all(draw.exact for draw in draws)
    ours, best_other = found[OPTIMAL], min(damages[0] for name, damages in found.items() if name != OPTIMAL)
    say(
        f"Over {counted(len(draws), 'draw')}, "
        f"the plan's worst-case damage ran from {words.found(ours[0], exact)} to "
        f"{words.found(ours[-1], exact)}, "
        f"against {words.found(solution.damage, solution.exact)} if the estimates are right. "
        f"The lowest for any of the rivals below was {words.found(best_other, exact)}.",
        "lead",
    )
    chart(spread_figure(found), "spread")
    say(words.SAMPLED, "muted")
    if not exact:
        say(words.SEARCHES_CUT_SHORT, "warning")
