"""The sidebar: the open case, and the settings that every page follows."""

from dataclasses import replace
from typing import Any

import streamlit as st

from tpd_core.formats import SAMPLES
from tpd_core.model.game import default_resources
from tpd_core.model.solution import CASELOADS
from tpd_core.model.text import counted
from tpd_core.report.words import assumptions, numbers
from tpd_core.solvers import METHODS
from tpd_ui.frame.case_history import show_history
from tpd_ui.frame.saving import offer_case_file
from tpd_ui.frame.shortlisting import show_size_control
from tpd_ui.importer.pending import begin_import
from tpd_ui.jobs.plans import DELTA_STEP, MIX
from tpd_ui.state.copies import SAFARI_LIMIT, Copies
from tpd_ui.state.workspace import Workspace
from tpd_ui.widgets.controls import action, bound, pick_one
from tpd_ui.widgets.safe_text import say

# The slider ends here, so that small numbers are easy to reach, until a larger one is typed.
_FEW_RESOURCES = 20
_OWN = "own"
_KINDS = {MIX: "The best possible mix", CASELOADS: "A caseload for each team"}
_ANY_SIZE, _LARGEST_PLOT_OFFERED = 0, 100
_GAPS = (0.1, 0.05, 0.01, 0.001, 1e-6)


def show_sidebar(workspace: Workspace, copies: Copies, with_settings: bool) -> None:
    with st.sidebar:
        _show_case(workspace)
        _show_file_buttons(workspace, copies)
        if with_settings and workspace.case.network.people:
            _show_rules(workspace)
            _show_expert_settings(workspace)
        show_history(workspace)


def _show_case(workspace: Workspace) -> None:
    case, network = workspace.case, workspace.case.network
    current = next((name for name, title in SAMPLES.items() if title == case.shown_name), _OWN)
    titles = dict(SAMPLES) | ({_OWN: case.shown_name} if current == _OWN else {})

    def open_sample(name: str) -> None:
        if name in SAMPLES:
            workspace.open_sample(name)

    pick_one("Network", titles, **bound("sample", current, open_sample))
    size = f"{numbers.people(len(network))}, {counted(len(network.ties), 'tie')}"
    say(size + (" · ● Unsaved" if workspace.unsaved else ""), "muted")


def _show_file_buttons(workspace: Workspace, copies: Copies) -> None:
    is_copied = copies.protects(workspace.snapshot().case_id)

    def rename(name: str) -> None:
        workspace.change("renaming the case", name=name.strip())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.button("Open…", on_click=begin_import, help="Upload or paste a network, or reopen a recent case.")
        with st.popover("Name"):
            st.text_input(
                "Name of the case",
                placeholder=workspace.case.shown_name,
                autocomplete="off",
                help="It goes on the briefing, and into the names of the files that you download.",
                **bound("case name", workspace.case.name, rename),
            )
        st.button(
            "Save case",
            key="save",
            on_click=action(offer_case_file, workspace),
            type="primary" if workspace.unsaved else "secondary",
            width="stretch",
            help="One file with the network, the settings and the plan. "
            + (
                f"Meanwhile TPD keeps an encrypted recovery copy. {SAFARI_LIMIT}"
                if is_copied
                else "No recovery copy is kept."
            ),
        )


def _show_rules(workspace: Workspace) -> None:
    network, settings = workspace.case.network, workspace.case.settings
    resources = default_resources(network) if settings.resources is None else settings.resources

    def change(**fields: Any) -> None:
        workspace.adjust(settings=replace(workspace.case.settings, **fields))

    def clear_overrides() -> None:
        cleared = replace(workspace.case.settings, must_watch=(), cannot_watch=())
        workspace.change("clearing the overrides", settings=cleared)

    with st.container(gap="xsmall"):
        st.number_input(
            "Resources: people watched at a time",
            min_value=0,
            help="How many people you can have under watch in one period. Any number can be typed.",
            **bound("typed resources", resources, lambda value: change(resources=value)),
        )
        reach = min(len(network), _FEW_RESOURCES) if resources <= _FEW_RESOURCES else len(network)
        st.slider(
            "Resources",
            max_value=max(reach, resources),
            label_visibility="collapsed",
            **bound("resources", resources, lambda value: change(resources=value)),
        )
        show_size_control(workspace)
        _show_kind(workspace)
    st.slider(
        "Detection chance",
        max_value=100,
        step=5,
        format="%d%%",
        help=f"{assumptions.DETECTION_HELP} On the Network page, you can give anyone a chance of their own.",
        **bound("detection", round(100 * settings.detection), lambda value: change(detection=value / 100)),
    )
    if own := sum(person.detection is not None for person in network.people):
        say(f"Except for {numbers.people(own)} with a chance of their own.", "muted")
    largest = settings.largest_plot or _ANY_SIZE
    sizes = sorted({*range(min(len(network), _LARGEST_PLOT_OFFERED) + 1), largest})
    pick_one(
        "Largest plot",
        {size: f"Plots of up to {numbers.people(size)}" if size else "Plots of any size" for size in sizes},
        help="The most people that you believe could plot together. The figures then say nothing of "
        "larger plots.",
        **bound("largest plot", largest, lambda size: change(largest_plot=size or None)),
    )
    st.slider(
        "Network effect δ",
        min_value=0.0,
        max_value=max(1.0, settings.delta),
        step=DELTA_STEP,
        help="How much more plotters can do together than apart. At 0, a plot's damage is the sum of its "
        "members' capabilities. At 0.1, each tie inside it adds a tenth of the capabilities at its two ends.",
        **bound("delta", settings.delta, lambda value: change(delta=round(value, 2))),
    )
    if settings.must_watch or settings.cannot_watch:
        say(
            f"Overrides: {len(settings.must_watch)} must be watched, {len(settings.cannot_watch)} cannot be.",
            "note",
        )
        st.button("Clear overrides", on_click=action(clear_overrides))


def _show_kind(workspace: Workspace) -> None:
    def choose(method: str) -> None:
        workspace.adjust(options=replace(workspace.case.options, method=method))

    kind = bound("kind", CASELOADS if workspace.case.options.asks_for_caseloads else MIX, choose)
    st.radio(
        "Kind of plan",
        list(_KINDS),
        list(_KINDS).index(kind.pop("value")),
        _KINDS.__getitem__,
        help="The best mix allows least damage, but any team may have to watch anyone. With caseloads, each "
        "team has its own few people, and watches one at a time. The Plan page shows what that costs.",
        **kind,
    )


def _show_expert_settings(workspace: Workspace) -> None:
    options = workspace.case.options

    def option(name: str) -> dict[str, Any]:
        def store(value: Any) -> None:
            workspace.adjust(options=replace(workspace.case.options, **{name: value}))

        return bound(name, getattr(options, name), store)

    with st.expander("Expert settings"):
        gaps = {
            gap: f"{gap * 100:g}% of the best possible" for gap in sorted({*_GAPS, options.gap}, reverse=True)
        }
        pick_one("Prove the plan to within", gaps, **option("gap"))
        st.number_input(
            "Time limit, in seconds", min_value=0.0, step=10.0, format="%g", **option("time_limit")
        )
        if not options.asks_for_caseloads:
            pick_one(
                "Method",
                {method: method for method in (MIX, *METHODS, options.method) if method != CASELOADS},
                help="auto takes whichever of the next two has the lower proven worst case. fast does the "
                "least damage, and determinantal can be proven with few teams. The others are the "
                "paper's, and are far slower.",
                **option("method"),
            )
        st.number_input(
            "Seed", min_value=0, help="Another seed gives another, equally good plan.", **option("seed")
        )
