"""Pieces that several pages use to show a plan."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from tpd_core.analysis.comparison import Strategy
from tpd_core.analysis.unwatched import unwatched_step
from tpd_core.model.game import Game
from tpd_core.model.network import Network
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation, Solution
from tpd_core.report import rivals
from tpd_core.report.words import proofs
from tpd_ui.jobs.background import start
from tpd_ui.jobs.page import Page
from tpd_ui.widgets.safe_text import name_tags, say


def show_plot(network: Network, plot: Plot, exact: bool = True) -> None:
    """`exact` is that of the search that found the plot."""
    name_tags(network, plot.members)
    say(proofs.plot_sentence(plot, exact))


def show_worst_plot(network: Network, evaluation: Evaluation, plot: Plot) -> None:
    name_tags(network, plot.members)
    say(proofs.worst_plot_sentence(evaluation, plot))


def await_unwatched(page: Page, game: Game) -> bool:
    """Whether the damage with nobody watched can be given without holding up the page."""
    return not game.limits_plots or start(page, unwatched_step(game)).result is not None


def show_bottleneck(solution: Solution) -> None:
    if solution.bottleneck:
        say(proofs.bottleneck_sentence(solution, solution.game.network.labels), "note")


def show_unjudged(baselines: Sequence[Strategy]) -> None:
    """Say which baselines a comparison that has ended lacks, if any."""
    if missing := rivals.unjudged_sentence(baselines):
        labels = "; ".join(map(rivals.plain_label, rivals.unjudged_labels(baselines)))
        say(f"{missing} Not judged: {labels}.", "warning")


def share_column(label: str) -> Any:
    return st.column_config.ProgressColumn(
        label, min_value=0, max_value=100, format="%.0f%%", color="blue", width=130
    )


def show_shifts(
    shifts: Sequence[tuple[str, float]],
    labels: Mapping[str, str],
    coverages: Mapping[str, Mapping[str, float]],
    empty: str,
) -> None:
    """A table of those whose coverage differs by a point or more, with a column a named coverage."""
    people = [person for person, shift in shifts if abs(shift) >= 0.01]
    if not people:
        say(empty, "muted")
        return
    shares = {
        name: [100 * coverage.get(person, 0) for person in people] for name, coverage in coverages.items()
    }
    st.dataframe(
        pd.DataFrame({"Person": [labels[person] for person in people], **shares}),
        hide_index=True,
        height=38 + 35 * min(7, len(people)),
        column_config={name: share_column(name) for name in coverages},
    )
