"""The sidebar: the open case, and the settings that every page follows."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tpd_core.formats import SAMPLES
from tpd_core.model.case import Case
from tpd_core.model.game import default_resources
from tpd_core.model.solution import CASELOADS
from tpd_core.model.text import counted
from tpd_core.report.words import assumptions, caseloads, numbers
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
_RESOURCES = "Resources: people watched at a time"
_OWN = "own"
_KINDS = {MIX: caseloads.ONE_POOL, CASELOADS: caseloads.A_CASELOAD_EACH}
_ANY_SIZE, _LARGEST_PLOT_OFFERED = 0, 100
_GAPS = (0.1, 0.05, 0.01, 0.001, 1e-6)


def show_sidebar(workspace: Workspace, copies: Copies, with_settings: bool) -> None:
    with st.sidebar:
        _show_case(workspace)
        _show_file_buttons(workspace, copies)
        if with_settings and workspace.case.network.people:
            _show_resources(workspace)
            show_size_control(workspace)
            _show_kind(workspace)
            _show_overrides(workspace)
            _show_assumptions(workspace)
            _show_expert_settings(workspace)
        show_history(workspace)


def sample_shown(case: Case) -> str | None:
    """A sample stays one through any change but a new name."""
    return next((name for name, title in SAMPLES.items() if title == case.shown_name), None)


def _show_case(workspace: Workspace) -> None:
    case, network = workspace.case, workspace.case.network
    current = sample_shown(case) or _OWN
    titles = dict(SAMPLES) | ({_OWN: case.shown_name} if current == _OWN else {})

    def open_sample(name: str) -> None:
        if name in SAMPLES:
            workspace.open_sample(name)

    size = f"{numbers.people(len(network))}, {counted(len(network.ties), 'tie')}"
    with st.container(gap="xsmall"):
        pick_one("Network", titles, label_visibility="collapsed", **bound("sample", current, open_sample))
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


def _adjust(workspace: Workspace, **settings: Any) -> None:
    workspace.adjust(settings=replace(workspace.case.settings, **settings))


def _show_resources(workspace: Workspace) -> None:
    network, settings = workspace.case.network, workspace.case.settings
    resources = default_resources(network) if settings.resources is None else settings.resources
    reach = min(len(network), _FEW_RESOURCES) if resources <= _FEW_RESOURCES else len(network)

    def change(value: int) -> None:
        _adjust(workspace, resources=value)

    with st.container(gap="xsmall"):
        say(_RESOURCES, "label")
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.slider(
                "Resources",
                max_value=max(reach, resources),
                label_visibility="collapsed",
                **bound("resources", resources, change),
            )
            st.number_input(
                _RESOURCES,
                min_value=0,
                label_visibility="collapsed",
                width=56,
                **bound("typed resources", resources, change),
            )


def _show_overrides(workspace: Workspace) -> None:
    settings = workspace.case.settings

    def clear() -> None:
        cleared = replace(workspace.case.settings, must_watch=(), cannot_watch=())
        workspace.change("clearing the overrides", settings=cleared)

    with st.container():  # It keeps the panels below in their place, and so open.
        if settings.must_watch or settings.cannot_watch:
            must, cannot = len(settings.must_watch), len(settings.cannot_watch)
            say(f"Overrides: {must} must be watched, {cannot} cannot be.", "note")
            st.button("Clear overrides", on_click=action(clear))


def _show_assumptions(workspace: Workspace) -> None:
    network, settings = workspace.case.network, workspace.case.settings
    change = partial(_adjust, workspace)
    largest = settings.largest_plot or _ANY_SIZE
    sizes = sorted({*range(min(len(network), _LARGEST_PLOT_OFFERED) + 1), largest})
    with st.container(gap="xsmall"):
        with st.expander("Assumptions"):
            st.slider(
                "Detection chance",
                max_value=100,
                step=5,
                format="%d%%",
                help=f"{assumptions.DETECTION_HELP} On the Network page, you can give anyone their own.",
                **bound("detection", round(100 * settings.detection), lambda n: change(detection=n / 100)),
            )
            pick_one(
                "Largest plot",
                {size: f"Up to {numbers.people(size)}" if size else "Any size" for size in sizes},
                help="The most people that you believe could plot together. The figures then say nothing "
                "of larger plots.",
                **bound("largest plot", largest, lambda size: change(largest_plot=size or None)),
            )
            st.slider(
                "Network effect δ",
                min_value=0.0,
                max_value=max(1.0, settings.delta),
                step=DELTA_STEP,
                help="How much more plotters can do together than apart. At 0, a plot's damage is the sum of "
                "its members' capabilities. At 0.1, each tie inside it adds a tenth of the capabilities at "
                "its two ends.",
                **bound("delta", settings.delta, lambda value: change(delta=round(value, 2))),
            )
        say(_assumptions_line(workspace.case), "muted")


def _assumptions_line(case: Case) -> str:
    settings = case.settings
    own = sum(person.detection is not None for person in case.network.people)
    but = f", except for {numbers.people(own)}" if own else ""
    size = (
        f"have up to {numbers.people(settings.largest_plot)}" if settings.largest_plot else "can be any size"
    )
    ties = (
        f"A tie adds {numbers.chance(settings.delta)} to what a pair can do."
        if settings.delta
        else "Ties add no damage."
    )
    chance = numbers.chance(settings.detection)
    return f"Watching someone reveals their plot {chance} of the time{but}. Plots {size}. {ties}"


def _show_kind(workspace: Workspace) -> None:
    def choose(method: str) -> None:
        workspace.adjust(options=replace(workspace.case.options, method=method))

    kind = bound("kind", CASELOADS if workspace.case.options.asks_for_caseloads else MIX, choose)
    st.radio(
        "Kind of plan",
        list(_KINDS),
        list(_KINDS).index(kind.pop("value")),
        _KINDS.__getitem__,
        captions=["Any team may watch anyone.", "Each keeps to its own people."],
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
