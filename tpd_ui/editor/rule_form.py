"""Give everyone a capability or a detection chance from a column."""

from collections import defaultdict

import streamlit as st

from tpd_core.analysis.columns import BLANK, Column, Columns
from tpd_core.analysis.rules import Rule, forget_rule, keep_rule
from tpd_core.model.attributes import CAPABILITY, DETECTION, OWN_COLUMNS, title_of, value_text
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.text import listed
from tpd_core.report.drawing.colouring import number_text
from tpd_core.report.words import numbers
from tpd_ui.editor.cells import own_chance_text
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, pick_one, remembered
from tpd_ui.widgets.safe_text import plain_label, say

_MOST_VALUES, _VALUES_IN_SIGHT = 100, 6
_USUAL_SCALES = {CAPABILITY: ("1", "5"), DETECTION: ("50%", "100%")}


def show_rule_form(workspace: Workspace) -> None:
    network = workspace.case.network
    if not network.people:
        say("Add some people first.", "muted")
        return
    columns = Columns(network)
    with st.container(horizontal=True):
        targets = {key: OWN_COLUMNS[key] for key in (CAPABILITY, DETECTION)}
        sets = pick_one("Set everyone's", targets, **remembered("rule sets", CAPABILITY))
        sources = {key: title_of(key) for key in columns.keys if key != sets}
        usual = next(iter(columns.attributes), "degree")
        key = pick_one("From the column", sources, **remembered("rule column", usual, sources.__contains__))
    column = columns[key]
    is_scaled = column.numbers is not None and st.toggle(
        "In proportion to its numbers", **remembered(f"rule scaled {hash(key)}", not column.is_categorical)
    )
    with st.form("rule", border=False):
        boxes = _show_scale(sets, column) if is_scaled else _show_values(network, sets, column)
        with st.container(horizontal=True, vertical_alignment="center"):
            apply = action(_apply, workspace, sets, key, boxes, is_scaled)
            st.form_submit_button("Apply", type="primary", on_click=apply)
            say(column.note if is_scaled else "A blank leaves people as they are.", "muted")
    if not columns.attributes:
        say("To go by role, first add a column for it: People, then Columns.", "muted")
    if workspace.case.records.rules:
        with st.expander("Rules kept for newcomers"):
            _show_kept_rules(workspace)


def _show_kept_rules(workspace: Workspace) -> None:
    def forget(rule: Rule) -> None:
        workspace.edit("forgetting a rule", forget_rule(workspace.case, rule))

    say("Where two give a figure, the later counts. Forgetting one changes nobody's figure.", "muted")
    for number, rule in enumerate(workspace.case.records.rules):
        figures = listed([f"{value or BLANK} {figure:g}" for value, figure in rule.values.items()], 8)
        scale = " to ".join(f"{end:g}" for end in rule.scale or ())
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            say(f"{OWN_COLUMNS[rule.sets]} from {title_of(rule.column)}: {figures or scale}")
            st.button("Forget", key=f"forget rule {number}", on_click=action(forget, rule))


def _show_scale(sets: str, column: Column) -> dict[str, str]:
    """Returns the key of each end's box."""
    boxes = {end: f"rule {sets} {end}" for end in ("lowest", "highest")}
    with st.container(horizontal=True):
        for (end, box), number, usual in zip(boxes.items(), column.extent, _USUAL_SCALES[sets], strict=True):
            st.text_input(f"For the {end}, {number_text(column, number)}", usual, key=box)
    return boxes


def _show_values(network: Network, sets: str, column: Column) -> dict[str, str]:
    """Returns the key of each value's box, which starts with the figure that its people share, if any."""
    figures: defaultdict[str, set[str]] = defaultdict(set)
    for person, value in zip(network.people, column.texts, strict=True):
        figures[value].add(value_text(person.capability) if sets == CAPABILITY else own_chance_text(person))
    values = list(column.groups)[:_MOST_VALUES]
    # After an Undo, new keys make the boxes show what is true again.
    boxes = {value: f"rule {hash((network.fingerprint, sets, column.key, value))}" for value in values}
    with st.container(
        height="content" if len(values) <= _VALUES_IN_SIGHT else 300, border=False, gap="xsmall"
    ):
        for value, box in boxes.items():
            differ = len(figures[value]) > 1
            with st.container(horizontal=True, vertical_alignment="center"):
                say(f"{value or BLANK} · {numbers.people(column.groups[value])}")
                st.text_input(
                    f"{OWN_COLUMNS[sets]} for {plain_label(value or BLANK)}",
                    "" if differ else next(iter(figures[value])),
                    key=box,
                    placeholder="They differ" if differ else "As the slider" if sets == DETECTION else "",
                    label_visibility="collapsed",
                    width=170,
                )
    if len(values) < len(column.groups):
        say(
            f"Shown: {len(values)} of {len(column.groups):,} values. Filter and select to set the rest.",
            "muted",
        )
    return boxes


def _apply(workspace: Workspace, sets: str, key: str, boxes: dict[str, str], is_scaled: bool) -> None:
    typed = {value: st.session_state[box].strip() for value, box in boxes.items()}
    if not any(typed.values()):
        raise InputError("Type at least one figure first.")
    if is_scaled:
        rule = Rule(sets, key, scale=(typed["lowest"], typed["highest"]))
    else:
        rule = Rule(sets, key, {value: figure for value, figure in typed.items() if figure})
    before = workspace.case.network
    workspace.edit(f"setting {OWN_COLUMNS[sets].lower()} by rule", keep_rule(workspace.case, rule))
    after = workspace.case.network
    changed = sum(old != new for old, new in zip(before.people, after.people, strict=True))
    st.toast(f"{OWN_COLUMNS[sets]} changed for {numbers.people(changed)}.")
