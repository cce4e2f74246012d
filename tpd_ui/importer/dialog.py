"""The dialog, and its choice of where the network comes from."""

import streamlit as st

from tpd_core.model.case import Case
from tpd_core.model.network import Network
from tpd_ui.importer.adding import show_add_records
from tpd_ui.importer.files import show_paste, show_upload
from tpd_ui.importer.pending import end_import, is_importing, open_and_close
from tpd_ui.importer.recent import show_recent_cases
from tpd_ui.state.copies import SAFARI_LIMIT, Copies
from tpd_ui.state.workspace import Workspace, as_new_case
from tpd_ui.widgets.safe_text import say


def show_pending_import(workspace: Workspace, copies: Copies) -> None:
    if is_importing():
        st.dialog("Open a network or a case", width="large", on_dismiss=end_import)(_show_dialog)(
            workspace, copies
        )


def _show_dialog(workspace: Workspace, copies: Copies) -> None:
    source = st.segmented_control(
        "Source",
        ["Upload", "Add records", *(["Recent"] if copies.folder else []), "Paste", "Start empty"],
        default="Upload",
        required=True,
        label_visibility="collapsed",
    )
    if source == "Upload":
        show_upload(workspace)
    elif source == "Add records":
        show_add_records(workspace)
    elif source == "Recent":
        show_recent_cases(workspace, copies)
    elif source == "Paste":
        show_paste(workspace)
    else:
        say("Begin with nobody, and add people and ties on the Network page.")
        if st.button("Open an empty network", type="primary"):
            open_and_close(workspace, as_new_case(Case(Network(name="New network"))))
    if (snapshot := workspace.snapshot()).unsaved and source not in ("Recent", "Add records"):
        if copies.protects(snapshot.case_id):
            way_back = f"Its copy under Recent will expire, so use Save case to keep it. {SAFARI_LIMIT}"
        else:
            way_back = "Undo, on the Network page, brings it back."
        say(f"The open case has unsaved changes. {way_back}", "muted")
