"""Save case. The file is made on the click, and the case counts as saved once the browser has it.

Streamlit's own download button needs the file made after every change, or else can lose it to a rerun.
"""

import secrets
from importlib.resources import files

import streamlit as st

from tpd_core.formats import CASE_ENDING, case_to_bytes
from tpd_ui.state.workspace import Workspace

_SCRIPT = (files("tpd_ui") / "static" / "save.js").read_text(encoding="utf-8")
_OFFER, _DELIVERY = "offered case file", "case file delivery"


def offer_case_file(workspace: Workspace) -> None:
    workspace.refuse_if_stale()
    snapshot = workspace.snapshot()
    name, text = snapshot.case.file_name(CASE_ENDING), case_to_bytes(snapshot.case).decode()
    st.session_state[_OFFER] = snapshot, {"id": secrets.token_hex(8), "name": name, "text": text}


def deliver_case_file(workspace: Workspace) -> None:
    """A run can be cut short, so each offers the file until the browser says that it has arrived."""
    snapshot, file = st.session_state.get(_OFFER, (None, {}))
    if snapshot is not None and st.session_state.get(_DELIVERY, {}).get("delivered") == file["id"]:
        workspace.mark_saved(snapshot)
        del st.session_state[_OFFER]
        file = {}
    st.components.v2.component("tpd_save", js=_SCRIPT)(
        key=_DELIVERY, data=file, on_delivered_change=lambda: None
    )
