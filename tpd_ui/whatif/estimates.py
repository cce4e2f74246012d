"""What if the capabilities are off by ±θ?"""

import streamlit as st

from tpd_core.analysis.comparison import OPTIMAL
from tpd_core.analysis.sensitivity import DRAWS, misjudged, spreads
from tpd_core.report import words
from tpd_core.report.figures import spread_figure
from tpd_core.text import counted
from tpd_ui import work
from tpd_ui.controls import chart, remembered
from tpd_ui.screen import Screen
from tpd_ui.text import say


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
    with st.container():
        solution = work.solution_or_wait(screen)
        if solution is None:
            return
        draws, _ = work.growing(
            screen,
            "estimates",
            (work.plan_key(solution), error),
            "Trying other capabilities",
            DRAWS,
            lambda job: misjudged(solution, error / 100, seed=solution.options.seed, cancel=job),
        )
    if not draws:
        return
    found = spreads(draws)
    ours, best_other = found[OPTIMAL], min(damages[0] for name, damages in found.items() if name != OPTIMAL)
    say(
        f"Over {counted(len(draws), 'draw')}, "
        f"the plan's worst-case damage ran from {words.amount(ours[0])} to "
        f"{words.amount(ours[-1])}, against {words.amount(solution.damage)} if the estimates are right. "
        f"The lowest for any of the usual rankings was {words.amount(best_other)}.",
        "lead",
    )
    chart(spread_figure(found), "spread")
    if not all(draw.exact for draw in draws):
        say(
            "Some searches for the worst plot were cut short, so the true damage may be higher than shown.",
            "warning",
        )
