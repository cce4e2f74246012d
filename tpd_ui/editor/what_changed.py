"""What the last change to the records did, to the network and to the damage."""

import streamlit as st

from tpd_core.analysis import solving
from tpd_core.analysis.replanning import weigh_replanning
from tpd_core.analysis.scenario import Change
from tpd_core.model.errors import InputError
from tpd_core.model.solution import Solution
from tpd_core.report.words import proofs, what_ifs
from tpd_core.report.words.replanning import NEW_PLAN, OLD_PLAN, replanning_sentences
from tpd_ui.editor.selection import solution_at_hand
from tpd_ui.frame.screen import Screen
from tpd_ui.frame.shortlisting import ask_for_shortlist
from tpd_ui.jobs import plans
from tpd_ui.jobs.background import start
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.last_change import LastChange, forget_last_change, show_update
from tpd_ui.widgets.safe_text import say

_NETWORKS_ADAPT = "Real networks adapt when someone leaves, and this model does not."


def show_what_changed(screen: Screen, last: LastChange) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        say(last.title, "lead")
        st.button("Done", type="tertiary", on_click=forget_last_change)
    with st.container():
        try:
            if last.update is None:
                _show_effect_of_marking(screen, last)
            elif last.before.solution is not None:
                _show_replanning(screen, last.before.solution)
        except InputError as error:
            say(f"The damage cannot be worked out. {error}", "note")
    if last.update is not None:
        show_update(last.before, last.update)
    if screen.case.settings.shortlist is not None:
        st.button(
            "Review the shortlist",
            help="Changes as few people on it as pays.",
            on_click=action(ask_for_shortlist, screen.workspace),
        )


def _show_replanning(screen: Screen, before: Solution) -> None:
    after = plans.follow_current_plan(screen, live=False).final
    found = start(screen, weigh_replanning(before, after)).result if after else None
    old, new = st.columns(2)
    about = "The worst-case damage on the network as it is now."
    old.metric(OLD_PLAN, proofs.damage_text(found.old_plan.evaluation) if found else "…", help=about)
    new.metric(NEW_PLAN, proofs.damage_text(after) if after else "…", help=about)
    say(" ".join(replanning_sentences(found)) if found else "", "muted")


def _show_effect_of_marking(screen: Screen, last: LastChange) -> None:
    if not (last.before.network.people and screen.case.network.people):
        return
    if screen.case.game().key != last.after.game().key:
        say("The case has changed since, so its damage no longer shows the effect of this alone.", "muted")
        return
    step = solving.new_plan(solving.with_fitting_pins(last.before), last.before.solution)
    before = (
        solution_at_hand(last.before)
        or plans.follow_solve(screen, step._replace(title="Finding the plan for before"), live=False).final
    )
    after = plans.follow_current_plan(screen, live=False).final if before else None
    if before and after:
        say(what_ifs.change_sentence("With a new plan, this", Change.between(before, after)), "strong")
        say(_NETWORKS_ADAPT, "muted")
    else:
        say("Working out what this does to the damage…", "muted")
