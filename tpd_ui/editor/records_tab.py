"""The Records tab: what changed, which contacts count, duplicates, merges and those who have left."""

import streamlit as st

from tpd_core.analysis.duplicates import Duplicate, find_duplicates
from tpd_core.analysis.updating import narrow_records
from tpd_core.model.network import Network
from tpd_core.model.records.changes import merge_people, undo_merge
from tpd_core.report.words.people import labels_with_ids
from tpd_ui.editor.marks import ANY_DAY, show_marks
from tpd_ui.editor.what_changed import show_what_changed
from tpd_ui.frame.screen import Screen
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, recalled, remember
from tpd_ui.widgets.last_change import change_records, last_change
from tpd_ui.widgets.safe_text import say

_MOST_ROWS = 30
_DUPLICATES = "likely duplicates"


def show_records(screen: Screen) -> None:
    workspace, records = screen.workspace, screen.case.records
    with st.container():
        if last := last_change(screen.case):
            show_what_changed(screen, last)
        else:
            say("To add next week's files and keep your edits: Open…, then Add records.", "muted")
    for title, show, is_wanted in (
        ("Likely duplicates", _show_duplicates, True),
        ("Merged records", _show_merges, records.merges),
        ("Arrested, gone or cleared", show_marks, records.marks),
        ("Which contacts count", _show_counting, len(records.contacts)),
    ):
        if is_wanted:
            with st.expander(title):
                show(workspace)


def _show_duplicates(workspace: Workspace) -> None:
    def merge(pair: Duplicate) -> None:
        workspace.edit(
            "merging two people", merge_people(workspace.case, pair.kept, pair.merged, pair.reason)
        )

    network = workspace.case.network
    pairs, labels = _duplicates_in(network), labels_with_ids(network)
    if not pairs:
        say("No two numbers or names are spelt alike.", "muted")
    for pair in pairs[:_MOST_ROWS]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            with st.container(gap=None):
                say(f"{labels[pair.merged]} may be {labels[pair.kept]}")
                say(pair.reason, "muted")
            st.button("Merge", key=f"merge {hash(pair)}", on_click=action(merge, pair))
    if len(pairs) > _MOST_ROWS:
        say(f"These are the {_MOST_ROWS} likeliest. More appear as you merge them.", "muted")


def _duplicates_in(network: Network) -> tuple[Duplicate, ...]:
    """The search is kept, as the page is drawn again at every click."""
    kept: tuple[Network, tuple[Duplicate, ...]] | None = recalled(_DUPLICATES, None)
    if kept is None or kept[0] is not network:
        kept = network, find_duplicates(network, _MOST_ROWS + 1)
        remember(_DUPLICATES, kept)
    return kept[1]


def _show_merges(workspace: Workspace) -> None:
    def part(merged: str) -> None:
        workspace.edit("undoing a merge", undo_merge(workspace.case, merged))

    records, labels = workspace.case.records, labels_with_ids(workspace.case.network)
    merges = [(merge.merged, records.merged_into[merge.merged]) for merge in reversed(records.merges)]
    lines = {merged: f"{merged} is part of {labels.get(kept, kept)}" for merged, kept in merges}
    if len(lines) > _MOST_ROWS:
        wanted = st.text_input("Find a merge", placeholder=f"Among {len(lines):,}").casefold()
        lines = {merged: line for merged, line in lines.items() if wanted in line.casefold()}
    for merged, line in list(lines.items())[:_MOST_ROWS]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            say(line)
            st.button("Separate", key=f"separate {hash(merged)}", on_click=action(part, merged))


def _show_counting(workspace: Workspace) -> None:
    records = workspace.case.records
    now = {name: getattr(records, name) for name in ("since", "until", "last_days", "min_contacts")}
    # After an Undo, new keys make the boxes show what is true again.
    keys = {name: f"counting {name} {hash(tuple(now.values()))}" for name in now}

    def apply() -> None:
        asked = {name: st.session_state[key] for name, key in keys.items() if key in st.session_state}
        update = narrow_records(workspace.case, **asked)
        change_records(workspace, "changing which contacts count", "Changed which contacts count", update)

    with st.form("counting", border=False):
        if span := records.contacts.span:
            say(
                f"The contacts run from {span[0]} to {span[1]}. None is lost, and a blank is no limit.",
                "muted",
            )
            with st.container(horizontal=True):
                for name, label in (("since", "First day"), ("until", "Last day")):
                    st.date_input(label, now[name], *ANY_DAY, format="YYYY-MM-DD", key=keys[name])
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if span:
                about = "In place of a first day. The range then moves on as you add files."
                st.number_input(
                    "Only the last days", 1, value=now["last_days"], help=about, key=keys["last_days"]
                )
            st.number_input(
                "Least number of contacts", 1, value=now["min_contacts"], key=keys["min_contacts"]
            )
        st.form_submit_button("Count these", type="primary", on_click=action(apply))
