"""Files that are added to a case: what will change, shown before it does."""

from dataclasses import replace

import streamlit as st

from tpd_core import formats
from tpd_core.analysis.what_changed import Update
from tpd_core.formats import AmbiguousFile, ImportReport, Upload
from tpd_core.formats.limits import LogTooLarge
from tpd_core.model.case import Case
from tpd_core.model.text import listed
from tpd_ui.faults import explained
from tpd_ui.importer.options import show_choices, show_narrowing, show_reading_menu
from tpd_ui.importer.owners import show_owners
from tpd_ui.importer.pending import Pending, end_import, import_number, pending_of
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.last_change import change_records, show_update
from tpd_ui.widgets.safe_text import bullets, say


def show_add_records(workspace: Workspace) -> None:
    uploads = st.file_uploader(
        "More files for the open case. Your edits stand, and a contact that it has already counts once.",
        accept_multiple_files=True,
        key=f"added uploads {import_number()}",
    )
    files = tuple(Upload(upload.name, upload.getvalue()) for upload in uploads)
    pending = pending_of(files or _offer_second_month(workspace.case))
    if pending.files:
        show_adding(workspace, pending)


def show_adding(
    workspace: Workspace, pending: Pending, saved: tuple[Upload, Case, ImportReport] | None = None
) -> None:
    """To the open case, or else to a `saved` one that is among the files."""
    file, case, report = saved or (None, workspace.case, None)
    files = [other for other in pending.files if other != file]
    if file and report:
        say(f"{file.name} is a saved case. It will be opened, and the other files added to it.", "note")
        for warning in report.warnings:
            say(f"Check this: {warning}", "warning")
    with st.spinner("Reading…"):
        outcome = pending.add_to(case, leaving_out=file)

    def add(update: Update, reason: str) -> None:
        if saved:
            workspace.open(case, report)
        if update.case is not case:
            title = f"Added {listed(update.files, 2)}" if update.files else "Changed which contacts count"
            change_records(workspace, "adding records", title, _with_reason(update, case, reason))

    if isinstance(outcome, AmbiguousFile):
        show_choices(pending, files, outcome)
    elif isinstance(outcome, Exception):
        say(explained(outcome), "error")
    elif outcome.case is case:
        say("Nothing would change.", "strong")
        bullets(outcome.notes)
    else:
        show_update(case, outcome)
    if not isinstance(outcome, AmbiguousFile):
        show_owners(pending, files)
    if isinstance(outcome, LogTooLarge) or pending.options.narrows:
        show_narrowing(pending)
    if isinstance(outcome, Update) and (saved or outcome.case is not case):
        with st.form("add records", border=False), st.container(horizontal=True):
            is_confirmed = st.form_submit_button("Open and add" if saved else "Add them", type="primary")
            reason = st.text_input(
                "Reason", placeholder="A reason, for the history (optional)", label_visibility="collapsed"
            )
        if is_confirmed:
            with st.spinner("Laying out the network…"):
                action(add, outcome, reason.strip())()
            end_import()
            st.switch_page("pages/network.py")
    show_reading_menu(pending, is_stuck=isinstance(outcome, Exception))


def _offer_second_month(case: Case) -> tuple[Upload, ...]:
    names = {file.name for file in case.records.files}
    is_due = names >= set(formats.CALLS_FILES) and not names >= set(formats.CALLS_NEXT_FILES)
    if not (is_due and st.checkbox("Try the sample's second month", key=f"second month {import_number()}")):
        return ()
    return tuple(
        Upload(name, (formats.sample_folder() / name).read_bytes()) for name in formats.CALLS_NEXT_FILES
    )


def _with_reason(update: Update, before: Case, reason: str) -> Update:
    """The reason is typed after the files are read, and is not worth reading them again."""
    entries = (replace(entry, reason=reason) for entry in update.case.history[len(before.history) :])
    return replace(update, case=replace(update.case, history=(*before.history, *entries)))
