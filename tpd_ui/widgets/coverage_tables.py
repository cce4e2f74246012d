"""A plan's coverage in tables: by person, and by group."""

import pandas as pd
import streamlit as st

from tpd_core.analysis.columns import BLANK, Columns
from tpd_core.analysis.groups import coverage_by_group
from tpd_core.model.attributes import title_of
from tpd_core.model.solution import Solution
from tpd_ui.widgets.controls import pick_one, remembered
from tpd_ui.widgets.results import share_column
from tpd_ui.widgets.safe_text import say

_HEIGHT = 375
# Finding the communities among more would hold up the page, so it waits to be asked for.
_MOST_TIES_UNASKED = 3000


def show_coverage_by_person(solution: Solution) -> None:
    network = solution.game.network
    people = pd.DataFrame(
        {
            "Person": list(network.labels.values()),
            "Coverage": [100 * share for share in solution.plan.coverage.values()],
            "Capability": network.capabilities,
            "Ties": network.degrees,
        }
    )
    with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
        st.subheader("Coverage", anchor=False)
    st.dataframe(
        people.sort_values("Coverage", ascending=False, kind="stable"),
        hide_index=True,
        height=_HEIGHT,
        column_config={
            "Coverage": share_column("Coverage"),
            "Capability": st.column_config.NumberColumn(format="%.3g"),
        },
    )


def show_coverage_by_group(solution: Solution) -> None:
    network = solution.game.network
    keys = Columns(network).categorical_keys
    usual = keys[0] if len(keys) > 1 or len(network.ties) <= _MOST_TIES_UNASKED else None
    with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
        about = "Effort is the group's share of all the watching. Coverage is that of its average member."
        st.subheader("Coverage by group", anchor=False, help=about)
        key = pick_one(
            "Group by",
            {key: title_of(key) for key in keys},
            placeholder="Group by",
            label_visibility="collapsed",
            width=190,
            **remembered("group by", usual, keys.__contains__),
        )
    if key is None:
        say("Choose a column to see how the effort is shared.", "muted")
        return
    rows = [
        (group.value or BLANK, group.people, 100 * group.share, 100 * group.mean_coverage)
        for group in coverage_by_group(solution, key)
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["Group", "People", "Effort", "Coverage"]),
        hide_index=True,
        height="auto" if len(rows) < 10 else _HEIGHT,
        column_config={
            "Group": st.column_config.TextColumn(title_of(key)),
            "Effort": share_column("Share of effort"),
            "Coverage": st.column_config.NumberColumn("Mean coverage", format="%.1f%%"),
        },
    )
