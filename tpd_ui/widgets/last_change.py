"""The last change to a case's records, which this browser tab remembers in order to say what it did."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd
import streamlit as st

from tpd_core.analysis.what_changed import Update
from tpd_core.model.case import Case
from tpd_core.model.text import counted, listed
from tpd_core.report.words import numbers
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import recalled, remember
from tpd_ui.widgets.safe_text import bullets, say

_LAST, _IS_UNSEEN = "last change of records", "last change is unseen"
_MOST_NAMES, _MOST_LINES = 6, 3


class LastChange(NamedTuple):
    title: str
    before: Case
    after: Case
    update: Update | None  # None if people were marked or unmarked


def change_records(workspace: Workspace, label: str, title: str, change: Update | Case) -> None:
    """One step of undo, which the Network page then reports."""
    before = workspace.case
    after, update = (change.case, change) if isinstance(change, Update) else (change, None)
    workspace.edit(label, after)
    if after is not before:
        remember(_LAST, LastChange(title, before, after, update))
        remember(_IS_UNSEEN, True)


def last_change(case: Case) -> LastChange | None:
    """None once it is undone, or in another case: only the case that it led to has its entry of history."""
    last: LastChange | None = recalled(_LAST, None)
    made = {(entry.when, entry.text) for entry in last.after.history[-1:]} if last else set()
    if last is None or not any((entry.when, entry.text) in made for entry in case.history):
        return None
    return last._replace(update=last.update and _after_merges(last.update, case))


def _after_merges(update: Update, case: Case) -> Update:
    """Someone who turns out to have a new number has not gone quiet."""
    now = case.records.merged_into
    heard = {now.get(person, person) for person in update.new_people}
    return replace(update, gone_quiet=tuple(p for p in update.gone_quiet if now.get(p, p) not in heard))


def forget_last_change() -> None:
    remember(_LAST, None)


def take_unseen() -> bool:
    """True once after each change."""
    is_unseen = recalled(_IS_UNSEEN, False)
    remember(_IS_UNSEEN, False)
    return is_unseen


def groups_to_mark(update: Update) -> dict[str, tuple[str, ...]]:
    """For the graph. Someone in several groups is shown in the first."""
    joining = tuple(person for groups in update.joined_groups for person in groups.through)
    return {"New": update.new_people, "Joins two groups": joining, "Gone quiet": update.gone_quiet}


def show_update(before: Case, update: Update) -> None:
    labels = {**before.network.labels, **update.case.network.labels}

    def named(ids: tuple[str, ...]) -> str:
        return listed([labels[person] for person in ids], _MOST_NAMES)

    for warning in update.warnings:
        say(f"Check this: {warning}", "warning")
    for mark in update.active_again:
        say(f"Active again: {mark.name}, who was marked as {mark.status} on {mark.date}.", "warning")
    people = counted(len(update.new_people), "new person", "new people")
    say(f"{people} and {counted(len(update.new_ties), 'new tie')}.", "strong")
    contacts = f"{update.new_contacts:,} new, and {update.repeated_contacts:,} that the case had"
    lost = f"{numbers.people(len(update.lost_people))} and {counted(len(update.lost_ties), 'tie')}"
    found = {
        "Contacts": contacts if update.new_contacts or update.repeated_contacts else "",
        "New": named(update.new_people),
        "Gone quiet": named(update.gone_quiet),
        "Left out": lost if update.lost_people or update.lost_ties else "",
    }
    bullets([*(f"{title}: {text}." for title, text in found.items() if text), *update.notes])
    people_of = {"New": update.new_people, "Gone quiet": update.gone_quiet, "Left out": update.lost_people}
    if max(map(len, people_of.values())) > _MOST_NAMES:
        with st.expander("All the names"):
            rows = [(labels[person], title) for title, ids in people_of.items() for person in ids]
            st.dataframe(pd.DataFrame(rows, columns=["Person", "Change"]), hide_index=True)
    joined = [
        f"Groups of {len(groups.first)} and {len(groups.second)} people, through {named(groups.through)}."
        for groups in update.joined_groups
    ]
    if joined:
        with st.expander(f"Newly joined groups: {len(joined):,}"):
            bullets(joined)
    if kept := update.disagreements:
        title = f"Edits that stand, though the files disagree: {len(kept):,}"
        with st.expander(title, expanded=len(kept) <= _MOST_LINES):
            bullets(kept)
