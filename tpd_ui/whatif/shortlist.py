"""Whom should we seek authority for, and what would more or fewer places buy?"""

import datetime
from dataclasses import replace
from functools import partial

import streamlit as st

from tpd_core.analysis.person import weigh_absences
from tpd_core.analysis.shortlist import (
    newcomer,
    sizes_to_try,
    solve_for_anyone,
    sweep_sizes,
    with_more_places,
)
from tpd_core.model import shortlist_edits
from tpd_core.model.errors import InputError
from tpd_core.model.solution import Solution
from tpd_core.report.charts.shortlists import size_figure
from tpd_core.report.person_pages import most_watched_first, pages_file_name, person_pages
from tpd_core.report.words import numbers, people, proofs, shortlists
from tpd_ui.frame.screen import Screen
from tpd_ui.frame.shortlisting import ask_for_shortlist
from tpd_ui.jobs.background import Background
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, chart, pick_many, recalled, remember, remembered
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.safe_text import say, text_table

_PAGES_OF = "plan to make pages of"


def show(screen: Screen) -> None:
    case, planned = screen.case, show_plan_status(screen)
    solution, listed = planned.shown, case.settings.shortlist
    run = Background(screen, planned.running)
    if listed is None:
        say("There is no shortlist, so the plan may watch anyone. Give it a size in the sidebar.", "lead")
    summary = st.container(gap="xsmall")
    with st.container(horizontal=True, gap="xsmall"):
        _show_actions(screen.workspace)
        pages = st.container(horizontal=True, vertical_alignment="center")
    if solution is None:
        return
    if listed is None:
        _show_sizes(screen, run, solution, solution)
        return
    with pages:
        _offer_pages(screen, run, planned.final)
    anyone = solve_for_anyone(run, solution, case.options)
    with summary:
        say(proofs.marked(shortlists.price_sentence(solution, anyone), planned.is_provisional), "lead")
        say(shortlists.claims_sentence(solution, anyone), "muted")
    left, right = st.columns(2, gap="medium")
    with left:
        _show_people(screen, solution)
    with right:
        _show_next(screen, run, solution)
        _show_sizes(screen, run, solution, anyone)


def _show_actions(workspace: Workspace) -> None:
    case = workspace.case
    has_list = case.settings.shortlist is not None
    with st.popover("Keep or bar"):
        _show_keep_and_bar(workspace)
    if has_list or case.authorities.ends:
        with st.popover("Authority dates"):
            _show_dates(workspace)
    if has_list:
        about = "For the present network and settings. It changes as few people as pays."
        st.button("Choose again", help=about, on_click=action(ask_for_shortlist, workspace))
    if "shortlist" in (label := workspace.undo_label or ""):
        st.button("Undo", icon=":material/undo:", help=f"Undo {label}", on_click=action(workspace.undo))


def _show_keep_and_bar(workspace: Workspace) -> None:
    def store(field: str, opposite: str, chosen: list[str]) -> None:
        case = workspace.case
        others = tuple(person for person in getattr(case.authorities, opposite) if person not in chosen)
        kept, barred = (tuple(chosen), others) if field == "kept" else (others, tuple(chosen))
        listed = case.settings.shortlist
        if listed is None or (set(kept) <= set(listed) and set(barred).isdisjoint(listed)):
            authorities = replace(case.authorities, kept=kept, barred=barred)
            workspace.change("keeping or barring for the shortlist", authorities=authorities)
        else:
            ask_for_shortlist(workspace, kept=kept, barred=barred)

    labels, now = people.labels_with_ids(workspace.case.network), workspace.case.authorities
    for label, field, opposite in (("Keep on it", "kept", "barred"), ("Bar from it", "barred", "kept")):
        chosen = bound(f"shortlist {field}", list(getattr(now, field)), partial(store, field, opposite))
        pick_many(label, labels, placeholder="Nobody", width=340, **chosen)
    say("The rest is chosen around them.", "muted")


def _show_dates(workspace: Workspace) -> None:
    case, labels = workspace.case, people.labels_with_ids(workspace.case.network)
    everyone = {
        person: labels[person] for person in (*(case.settings.shortlist or ()), *case.authorities.ends)
    }

    def store(end: datetime.date | None) -> None:
        named: list[str] = recalled("authority for", [])
        whom = [person for person in named if person in everyone]
        changed = shortlist_edits.set_authority_end(workspace.case, whom or everyone, end)
        workspace.edit("changing the shortlist's dates", changed)

    def set_date() -> None:
        if (end := recalled("authority end", None)) is None:
            raise InputError("Give the last day of the authority first.")
        store(end)

    chosen = remembered("authority for", [], lambda whom: everyone.keys() >= set(whom))
    pick_many("Authority for", everyone, placeholder="Everyone on the shortlist", width=340, **chosen)
    st.date_input("Last day", format="YYYY-MM-DD", **remembered("authority end", None))
    with st.container(horizontal=True):
        st.button("Set the date", on_click=action(set_date))
        st.button("Clear the date", on_click=action(store, None))
    say("No schedule tasks them after that day.", "muted")


def _offer_pages(screen: Screen, run: Background, solution: Solution | None) -> None:
    """The costs take a few seconds a person, so they wait to be asked for."""
    case = screen.case
    if solution is None or recalled(_PAGES_OF, None) != solution.plan.digest:
        st.button(
            "Make a page for each",
            icon=":material/print:",
            disabled=solution is None,
            help="For an authorising officer: the facts on each person, and the cost of leaving them off.",
            on_click=remember,
            args=(_PAGES_OF, solution and solution.plan.digest),
        )
        return
    absences = weigh_absences(run, solution, case, most_watched_first(solution))
    make, name = partial(person_pages, case, solution, absences), pages_file_name(case)
    st.download_button("Download the pages", make, name, type="primary", on_click="ignore")
    if lacking := sum(None in absence for absence in absences.values()):
        say(f"Incomplete for {numbers.people(lacking)}.", "muted")


def _show_people(screen: Screen, solution: Solution) -> None:
    labels, authorities = screen.case.network.labels, screen.case.authorities
    listed, coverage = most_watched_first(solution), solution.plan.coverage
    columns: dict[str, list[str]] = {
        "Person": [labels[person] + " (kept)" * (person in authorities.kept) for person in listed],
        "Id": [people.id_beside(labels[person], person) for person in listed],
        "Coverage": [numbers.percent(coverage[person]) for person in listed],
        "Last day": [str(authorities.ends.get(person, "")) for person in listed],
    }
    filled = {name: cells for name, cells in columns.items() if any(cells)}
    with st.container(height=420, border=False):
        text_table(list(filled), list(zip(*filled.values(), strict=True)))


def _show_next(screen: Screen, run: Background, solution: Solution) -> None:
    def add(person: str) -> None:
        screen.workspace.edit(
            "adding to the shortlist", shortlist_edits.add_to_shortlist(screen.case, [person])
        )

    step = with_more_places(solution, screen.case)
    (larger,) = run.do_each(step.title, [step._replace(title="")])
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        if larger is not None:
            say(shortlists.next_sentence(solution, larger))
            if person := newcomer(solution, larger):
                st.button("Add them", width=100, on_click=action(add, person))


def _show_sizes(screen: Screen, run: Background, solution: Solution, anyone: Solution | None) -> None:
    listed, sizes = solution.game.shortlist, sizes_to_try(solution.game, screen.case)
    if points := sweep_sizes(run, solution, screen.case, sizes):
        chart(size_figure(points, None if listed is None else len(listed), anyone), "sizes")
        say(shortlists.OTHER_SIZES, "muted")
    if len(points) < len(sizes) and not run.running:
        say(f"Incomplete: {len(points)} of {len(sizes)} sizes were tried.", "warning")
