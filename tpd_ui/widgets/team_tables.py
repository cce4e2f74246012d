"""Whom to watch, with teams in their colours. As in `safe_text`, nothing passes through Markdown."""

from collections.abc import Container, Mapping, Sequence
from html import escape

import streamlit as st

from tpd_core.model.plans.base import BasePlan, Caseload
from tpd_core.model.text import and_more, counted
from tpd_core.report import colours
from tpd_core.report.tasking import Assignment
from tpd_core.report.words import numbers
from tpd_ui.widgets.safe_text import say

TEAMS_SHOWN = 50
_PEOPLE_SHOWN = 120
_LEADING_PEOPLE, _LEADING_TEAMS, _LEADING_IN_A_TEAM = 8, 7, 5


def show_most_watched(plan: BasePlan, labels: Mapping[str, str]) -> None:
    """The first names of a plan, in a few lines: one a team, if it has teams."""
    if not plan.has_teams:
        names, rest = _leading(plan.coverage, labels, _LEADING_PEOPLE)
        if names:
            st.html(
                f'<p class="tpd-most-watched"><b>Watch, for this share of the time:</b> {names} {rest}</p>'
            )
        return
    rows = []
    for number, (team, people) in enumerate(plan.caseloads[:_LEADING_TEAMS]):
        names, rest = _leading(people, labels, _LEADING_IN_A_TEAM)
        rows.append(
            f"<div>{_team(team, colours.team_colour(number))}</div><div>{names}</div><div>{rest}</div>"
        )
    heading = "<b>Each team watches its own people, for this share of the time:</b>"
    if others := len(plan.caseloads[_LEADING_TEAMS:]):
        heading += f" <small>{counted(others, 'more team')} under “Each team's caseload”, below</small>"
    st.html(f'<div class="tpd-most-watched">{heading}<div class="tpd-by-team">{"".join(rows)}</div></div>')


def _leading(odds: Mapping[str, float], labels: Mapping[str, str], most: int) -> tuple[str, str]:
    """The most watched, and what stands for the rest."""
    people = sorted((person for person in odds if odds[person] > 0), key=lambda person: -odds[person])
    tags = (
        f"<span>{_name(labels[p])} <small>{escape(numbers.percent(odds[p]))}</small></span>"
        for p in people[:most]
    )
    return " ".join(tags), f"<small>{and_more(len(people), most)}</small>"


def caseload_tables(caseloads: Sequence[Caseload], labels: Mapping[str, str], pinned: Container[str]) -> None:
    tables = []
    for number, (team, people) in enumerate(caseloads[:TEAMS_SHOWN]):
        rows = "".join(
            f"<tr><td>{_name(labels[person])}{' <small>pinned</small>' if person in pinned else ''}</td>"
            f"<td>{escape(numbers.percent(odds))}</td></tr>"
            for person, odds in people.items()
        )
        heading = f'<tr><th colspan="2">{_team(team, colours.team_colour(number))}</th></tr>'
        tables.append(f'<div><table class="tpd-table">{heading}{rows}</table></div>')
    st.html(f'<div class="tpd-caseloads">{"".join(tables)}</div>')
    if len(caseloads) > TEAMS_SHOWN:
        say(f"Shown: {TEAMS_SHOWN} of {len(caseloads):,} teams.", "muted")


def day_table(assignments: Sequence[Assignment], teams: Sequence[str]) -> None:
    """Whom to watch in one period. `teams` is in the plan's order, which gives each its colour."""
    colour_of = {team: colours.team_colour(number) for number, team in enumerate(teams)}
    is_explained = any(each.coverage is not None for each in assignments)
    headings = [*(["Team"] if teams else []), "Watch, and why" if is_explained else "Watch"]
    rows = ["".join(f"<th>{text}</th>" for text in [*headings, *(["Coverage"] if is_explained else [])])]
    for each in assignments[:_PEOPLE_SHOWN]:
        cells = [_team(each.team, colour_of.get(each.team, "transparent"))] if teams else []
        cells.append(f"<b>{_name(each.label)}</b><small>{escape(each.reason)}</small>")
        if each.coverage is not None:
            cells.append(escape(numbers.percent(each.coverage)))
        rows.append("".join(f"<td>{cell}</td>" for cell in cells))
    st.html(f'<table class="tpd-table tpd-day">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>')
    if len(assignments) > _PEOPLE_SHOWN:
        say(f"Shown: {_PEOPLE_SHOWN} of {len(assignments):,}. The tasking sheet has them all.", "muted")


def _team(name: str, colour: str) -> str:
    return f'<i class="tpd-team-dot" style="background: {colour}"></i>{_name(name)}'


def _name(text: str) -> str:
    return f"<bdi>{escape(text)}</bdi>"
