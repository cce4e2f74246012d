"""Whose each log with one end is: asked with TPD's guess filled in, and open to change afterwards."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from tpd_core.formats import Upload
from tpd_core.formats.tables.logs.owners import OwnersUnknown
from tpd_ui.importer.pending import Pending
from tpd_ui.widgets.controls import action, bound
from tpd_ui.widgets.safe_text import plain_label, say

_HELP = "A number or an address, with or without a name: +44 7700 900123 Ana Ruiz."


def ask_for_owners(pending: Pending, files: Sequence[Upload], question: OwnersUnknown) -> None:
    keys = {guess.place: f"owner guessed as {guess}" for guess in question.guesses}

    def accept() -> None:
        _set_owners(pending, files, {place: st.session_state[key] for place, key in keys.items()})

    say(str(question), "warning")
    with st.form("owners", border=False):
        for guess in question.guesses:
            box, reason = st.columns(2, vertical_alignment="bottom")
            box.text_input(_label(guess.file), guess.owner, key=keys[guess.place], help=_HELP)
            with reason:
                say(f"{guess.reason.capitalize()}.", "muted")
        label = "Use these owners" if len(keys) > 1 else "Use this owner"
        st.form_submit_button(label, type="primary", on_click=action(accept))


def show_owners(pending: Pending, files: Sequence[Upload]) -> None:
    def change(place: int, owner: str) -> None:
        _set_owners(pending, files, {place: owner})

    named = {place: owner for place, owner in enumerate(pending.options.owners(len(files))) if owner}
    columns = st.columns(2) if named else []
    for number, (place, owner) in enumerate(named.items()):
        columns[number % 2].text_input(
            _label(files[place].name), help=_HELP, **bound(f"owner {place}", owner, partial(change, place))
        )


def _set_owners(pending: Pending, files: Sequence[Upload], new: Mapping[int, str]) -> None:
    pending.change(owner=[new.get(at, owner) for at, owner in enumerate(pending.options.owners(len(files)))])


def _label(file: str) -> str:
    return f"Owner of {plain_label(file.rpartition('.')[0] or file)}"
