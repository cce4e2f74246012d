"""The single ties, not on the chart, that would hurt the plan most."""

from dataclasses import replace

import streamlit as st

from tpd_core.analysis.unknown_ties import UnknownTie, harmful_ties
from tpd_core.model import edits
from tpd_core.model.case import Settings
from tpd_core.model.solution import Solution
from tpd_core.report.words import uncertainty
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import start
from tpd_ui.whatif import BEFORE_AND_AFTER, OPEN_QUESTION
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import say

_TRY_HELP = "Pin the present scenario, add this tie, and compare. Undo, on the Network page, takes both back."


def show_unknown_ties(screen: Screen, solution: Solution) -> None:
    st.subheader("Unknown ties that would hurt this plan most", anchor=False)
    with st.container():
        job = start(screen, harmful_ties(solution))
    if not job.result:
        if not job.stopped and not job.error:
            say("Searching…" if job.result is None else uncertainty.NO_HARMFUL_TIE_FOUND, "muted")
        return
    say(uncertainty.NO_EVIDENCE_OF_A_TIE, "muted")
    for number, tie in enumerate(job.result):
        with st.container(horizontal=True, vertical_alignment="center"):
            add = action(_add_as_scenario, screen, solution, tie)
            st.button("Try this tie", key=f"try tie {number}", help=_TRY_HELP, on_click=add)
            with st.container(gap=None):
                say(uncertainty.unknown_tie_question(tie, screen.case.network.labels), "strong")
                say(uncertainty.unknown_tie_effect(tie, solution))


def _add_as_scenario(screen: Screen, solution: Solution, tie: UnknownTie) -> None:
    case = edits.connect(screen.workspace.case, tie.source, tie.target, tie.strength)
    screen.workspace.edit("trying a tie", replace(case, pinned=solution, settings=Settings.of(solution.game)))
    st.session_state[OPEN_QUESTION] = BEFORE_AND_AFTER
