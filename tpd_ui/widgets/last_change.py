"""Making a change to a case's records, and saying what the last one did."""

import pandas as pd
import streamlit as st

from tpd_core.analysis.recent_changes import amended, with_marking
from tpd_core.analysis.what_changed import Update
from tpd_core.model.case import Case
from tpd_core.model.recent_changes import RecentChange
from tpd_core.model.text import and_more, counted, listed
from tpd_core.report.words import numbers
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import recalled, remember
from tpd_ui.widgets.safe_text import bullets, say

_IS_UNSEEN = "last change is unseen"
_MOST_NAMES, _MOST_LINES = 6, 3


def change_records(workspace: Workspace, label: str, title: str, change: Update | Case) -> None:
    """One step of undo, which the Network page then reports. A `Case` is one with other marks."""
    before = workspace.case
    after = change.case if isinstance(change, Update) else with_marking(before, change, title)
    workspace.edit(label, after)
    remember(_IS_UNSEEN, after is not before)


def last_change(case: Case) -> RecentChange | None:
    """None once it has been read."""
    return next((change for change in case.recent_changes[-1:] if not change.is_read), None)


def mark_as_read(workspace: Workspace) -> None:
    """It stays in the case, for the briefing."""
    case = workspace.case
    if last := last_change(case):
        workspace.keep_result(case, recent_changes=amended(case, last, is_read=True))


def take_unseen() -> bool:
    """True once after each change."""
    is_unseen = recalled(_IS_UNSEEN, False)
    remember(_IS_UNSEEN, False)
    return is_unseen


def groups_to_mark(change: RecentChange) -> dict[str, tuple[str, ...]] | None:
    """For the graph. Someone in several groups is shown in the first."""
    if change.kind == "marking":
        return None
    return {"New": change.new_people, "Joins two groups": change.joining, "Gone quiet": change.gone_quiet}


def show_update(before: Case, update: Update) -> None:
    """For an update that changes something."""
    show_change(update.case, update.case.recent_changes[-1])


def show_change(case: Case, change: RecentChange) -> None:
    labels = {**change.lost_people, **case.network.labels}

    def names(ids: tuple[str, ...]) -> list[str]:
        return [labels[person] for person in ids if person in labels]

    for warning in change.warnings:
        say(f"Check this: {warning}", "warning")
    for mark in (mark for mark in case.records.marks if mark.id in change.active_again):
        say(f"Active again: {mark.name}, who was marked as {mark.status} on {mark.date}.", "warning")
    people = counted(len(change.new_people), "new person", "new people")
    say(f"{people} and {counted(change.new_ties, 'new tie')}.", "strong")
    contacts = f"{change.new_contacts:,} new, and {change.repeated_contacts:,} that the case had"
    lost = f"{numbers.people(len(change.lost_people))} and {counted(change.lost_ties, 'tie')}"
    people_of = {
        "New": names(change.new_people),
        "Gone quiet": names(change.gone_quiet),
        "Left out": list(change.lost_people.values()),
    }
    found = {
        "Contacts": contacts if change.new_contacts or change.repeated_contacts else "",
        "New": listed(people_of["New"], _MOST_NAMES),
        "Gone quiet": listed(people_of["Gone quiet"], _MOST_NAMES),
        "Left out": lost if change.lost_people or change.lost_ties else "",
    }
    bullets([*(f"{title}: {text}." for title, text in found.items() if text), *change.notes])
    if max(map(len, people_of.values())) > _MOST_NAMES:
        with st.expander("All the names"):
            rows = [(name, title) for title, named in people_of.items() for name in named]
            st.dataframe(pd.DataFrame(rows, columns=["Person", "Change"]), hide_index=True)
    joined = [
        f"Groups of {first} and {second} people, through {listed(names(through), _MOST_NAMES)}."
        for first, second, through in change.joined_groups
    ]
    if joined:
        with st.expander(f"Newly joined groups: {len(joined):,}"):
            bullets(joined)
    if count := change.disagreement_count:
        with st.expander(
            f"Edits that stand, though the files disagree: {count:,}", expanded=count <= _MOST_LINES
        ):
            bullets(filter(None, [*change.disagreements, and_more(count, len(change.disagreements))]))
