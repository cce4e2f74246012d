"""Choosing a shortlist, from any page. The case changes once, when the search ends, so one Undo is enough."""

from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from tpd_core.analysis.shortlist import game_to_choose_in, people_for
from tpd_core.analysis.steps import Loop
from tpd_core.model import edits, shortlist_edits
from tpd_core.model.authorities import Authorities
from tpd_core.model.text import listed
from tpd_core.report.words import numbers
from tpd_ui.jobs.board import Job
from tpd_ui.jobs.page import Page
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import PROBLEM, action, bound, pick_one, recalled, remember
from tpd_ui.widgets.safe_text import say, watched_tags

_REQUEST, _IS_UNSEEN = "shortlist request", "shortlist is unseen"
_ANYONE, _LONGEST_OFFERED = 0, 300
_SECONDS = 10.0


class _Request(NamedTuple):
    case_id: str
    asked: Authorities


def ask_for_shortlist(workspace: Workspace, **changes: Any) -> None:
    """Start the search, under these changes to the case's `Authorities`."""
    workspace.refuse_if_stale()
    case = workspace.case
    asked = replace(case.authorities, **{"most": shortlist_edits.room_on_shortlist(case), **changes})
    remember(_REQUEST, _Request(workspace.snapshot().case_id, asked))


def show_size_control(workspace: Workspace) -> None:
    asked = _asked(workspace)
    most = (asked.most if asked else shortlist_edits.room_on_shortlist(workspace.case)) or _ANYONE

    def choose(size: int) -> None:
        if size == _ANYONE:
            _drop_request()
            workspace.edit("removing the shortlist", shortlist_edits.without_shortlist(workspace.case))
        else:
            ask_for_shortlist(workspace, most=size)

    sizes = sorted({*range(min(len(workspace.case.network), _LONGEST_OFFERED) + 1), most})
    pick_one(
        "Shortlist",
        {size: f"At most {numbers.people(size)}" if size else "None: watch anyone" for size in sizes},
        help="The only people who may ever be watched, such as those you will seek authority for. "
        "TPD chooses them. What if shows who they are, and the price.",
        **bound("shortlist size", most, choose),
    )


def follow_search(page: Page) -> bool:
    """Whether a search is running. It then has the page, and the processor, to itself."""
    workspace, case = page.workspace, page.case
    if (asked := _asked(workspace)) is None:
        return False
    remember(_IS_UNSEEN, True)
    game, seconds = game_to_choose_in(case), min(_SECONDS, case.options.time_limit)

    def work(job: Job[tuple[str, ...]]) -> tuple[str, ...]:
        def show(people: tuple[str, ...]) -> None:
            job.provisional, job.detail = people, "Stop takes the list as it stands"

        return people_for(game, asked, case.options, seconds, show).work(Loop(job))

    step = people_for(game, asked, case.options, seconds)
    job = page.job("shortlist", step.key, step.title, work)
    if job.done:
        _drop_request()
        page.jobs.forget(step.key)  # Asking again searches again.
        if job.result is None:
            st.session_state[PROBLEM] = job.error
        else:
            workspace.edit("choosing the shortlist", shortlist_edits.with_shortlist(case, job.result, asked))
        st.rerun()
    say(f"Choosing a shortlist of at most {numbers.people(asked.most or 0)}.", "lead")
    if people := page.provisional_result(job):
        say(f"The best list so far. The search takes up to {seconds:g} seconds.", "muted")
        watched_tags(case.network, people)
    with st.container(horizontal=True):
        st.button("Use this list", type="primary", disabled=not people, on_click=_stop, args=(job,))
        st.button("Cancel", on_click=_drop_request)
    return True


def has_news() -> bool:
    """True once after each search, for the page that shows the shortlist."""
    is_unseen = recalled(_IS_UNSEEN, False)
    remember(_IS_UNSEEN, False)
    return is_unseen


def offer_places(workspace: Workspace) -> bool:
    """Whether someone must be watched and is off the shortlist, which only the analyst may settle."""
    if not (people := shortlist_edits.required_but_unlisted(workspace.case)):
        return False

    def add() -> None:
        workspace.edit("adding to the shortlist", shortlist_edits.add_to_shortlist(workspace.case, people))

    def release() -> None:
        workspace.edit("changing the overrides", edits.set_override(workspace.case, people, None))

    who = listed([workspace.case.network.labels[person] for person in people], 4)
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"{who} must be watched, but {'are' if people[1:] else 'is'} not on the shortlist.", "warning")
        st.button("Add to the shortlist", type="primary", on_click=action(add))
        st.button("Lift the override", on_click=action(release))
    return True


def _asked(workspace: Workspace) -> Authorities | None:
    """A request does not follow the analyst into another case."""
    request: _Request | None = recalled(_REQUEST, None)
    if request and request.case_id != workspace.snapshot().case_id:
        _drop_request()
        return None
    return request.asked if request else None


def _drop_request() -> None:
    remember(_REQUEST, None)


def _stop(job: Job[Any]) -> None:
    job.stopped = True
