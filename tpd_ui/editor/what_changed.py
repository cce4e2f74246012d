"""What the last change to the records did, to the network and to the damage."""

from typing import Any

import streamlit as st

from tpd_core.analysis import solving
from tpd_core.analysis.recent_changes import amended, before_marking, bounds_of, is_unchanged_since
from tpd_core.analysis.replanning import known_old_plan, weigh_old_plan
from tpd_core.analysis.scenario import Change
from tpd_core.model.errors import InputError
from tpd_core.model.recent_changes import RecentChange
from tpd_core.model.solution import Bounds
from tpd_core.report.words import proofs, what_ifs
from tpd_core.report.words.replanning import NEW_PLAN, OLD_PLAN, figure_text, old_plan_sentences
from tpd_ui.frame.screen import Screen
from tpd_ui.frame.shortlisting import ask_for_shortlist
from tpd_ui.jobs import plans
from tpd_ui.jobs.background import start
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.last_change import mark_as_read, show_change
from tpd_ui.widgets.safe_text import say

_NETWORKS_ADAPT = "Real networks adapt when someone leaves, and this model does not."


def show_what_changed(screen: Screen, last: RecentChange) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        say(last.title, "lead")
        st.button("Done", type="tertiary", on_click=mark_as_read, args=(screen.workspace,))
    with st.container():
        try:
            if last.kind == "marking":
                _show_effect_of_marking(screen, last)
            elif last.plan_before or last.old_plan:
                _show_replanning(screen, last)
        except InputError as error:
            say(f"The damage cannot be worked out. {error}", "note")
    if last.kind != "marking":
        show_change(screen.case, last)
    if screen.case.settings.shortlist is not None:
        st.button(
            "Review the shortlist",
            help="Changes as few people on it as pays.",
            on_click=action(ask_for_shortlist, screen.workspace),
        )


def _show_replanning(screen: Screen, last: RecentChange) -> None:
    after = plans.follow_current_plan(screen, live=False).final
    found = after and known_old_plan(last, after)
    if after and not found:
        if last.plan_before is None:
            say(
                "The case has changed since it was saved, and the old plan was not kept to judge again.",
                "muted",
            )
            return
        if found := start(screen, weigh_old_plan(last.plan_before, after)).result:
            _keep(screen, last, old_plan=found)
    old, new = st.columns(2)
    about = "The worst-case damage on the network as it is now."
    old.metric(OLD_PLAN, figure_text(found) if found else "…", help=about)
    new.metric(NEW_PLAN, proofs.damage_text(after) if after else "…", help=about)
    say(" ".join(old_plan_sentences(found, after)) if found and after else "", "muted")


def _show_effect_of_marking(screen: Screen, last: RecentChange) -> None:
    if not (last.rules_before and last.game_after):  # One side has no people.
        return
    if not is_unchanged_since(last, screen.case):
        say("The case has changed since, so its damage no longer shows the effect of this alone.", "muted")
        return
    before = last.before or _solve_for_before(screen, last)
    after = plans.follow_current_plan(screen, live=False).final if before else None
    if before and after:
        say(what_ifs.change_sentence("With a new plan, this", Change.between(before, after)), "strong")
        say(_NETWORKS_ADAPT, "muted")
    else:
        say("Working out what this does to the damage…", "muted")


def _solve_for_before(screen: Screen, last: RecentChange) -> Bounds | None:
    case = solving.with_fitting_pins(before_marking(screen.case, last))
    step = solving.new_plan(case, last.plan_before)._replace(title="Finding the plan for before")
    if (solved := plans.follow_solve(screen, step, live=False).final) is None:
        return None
    _keep(screen, last, before=bounds_of(solved))
    return bounds_of(solved)


def _keep(screen: Screen, last: RecentChange, **figures: Any) -> None:
    screen.workspace.keep_result(screen.case, recent_changes=amended(screen.case, last, **figures))
