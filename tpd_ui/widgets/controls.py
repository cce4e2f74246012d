"""Widgets whose value lives in the case, and actions whose failure becomes a message."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ParamSpec, TypeVar

import plotly.graph_objects as go
import streamlit as st

from tpd_ui.faults import explained
from tpd_ui.state.workspace import StalePageError

Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")

PROBLEM = "problem message"
_WORTH_GIVING_BACK = 20  # characters


def action(
    do: Callable[Arguments, object], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Callable[[], None]:
    """A callback for a widget. If it fails, the page says why, and the case is as it was."""

    def guarded() -> None:
        st.session_state.pop(PROBLEM, None)
        try:
            do(*args, **kwargs)
        except Exception as error:
            st.session_state[PROBLEM] = explained(error)

    return guarded


@dataclass
class _Shown:
    """What a widget in the browser holds."""

    value: object
    name: str
    version: int = 0
    labels: Mapping[Any, str] = field(default_factory=dict)

    @property
    def widget(self) -> str:
        return f"{self.name}-{self.version}"


def bound(key: str, value: object, store: Callable[[Any], object], argument: str = "value") -> dict[str, Any]:
    """Arguments that make a widget show `value`, and pass any new one to `store`.

    Streamlit resets a widget to its default on a page switch or a lost run, and then reports that as
    the analyst's choice. So the default is always the true value, given as `argument`, and a value
    that changed elsewhere gets a widget with a new key.
    """
    state = st.session_state
    shown: _Shown = state.setdefault(f"shown {key}", _Shown(value, key))

    def take(widget: str) -> None:
        if widget not in state:  # A poll from the page that was just left still reports its widgets.
            return
        new, is_current = state[widget], widget == shown.widget
        # After a lost run, an untouched widget is reported too, and would undo another's change to its value.
        if new != (shown.value if is_current else value):
            action(_store_or_give_back, store, new)()
            if is_current:
                shown.value = new

    widget = shown.widget
    if widget in state and state[widget] != shown.value:  # The run that brought this change was cut short.
        take(widget)
        st.rerun()
    if shown.value != value:
        shown.value, shown.version = value, shown.version + 1
    return {argument: value, "key": shown.widget, "on_change": take, "args": (shown.widget,)}


def _store_or_give_back(store: Callable[[Any], object], new: object) -> None:
    """A refused text leaves its box, so the message holds it."""
    try:
        store(new)
    except StalePageError as error:
        if isinstance(new, str) and len(new) >= _WORTH_GIVING_BACK:
            raise StalePageError(f"{error} You had entered: “{new}”") from None
        raise


def remembered(
    key: str, default: Value, valid: Callable[[Value], bool] = lambda value: True, argument: str = "value"
) -> dict[str, Any]:
    """`bound`, for a choice that belongs to this browser tab rather than to the case."""
    value = recalled(key, default)
    return bound(key, value if valid(value) else default, lambda new: remember(key, new), argument)


def pressed(label: str, key: str, **arguments: Any) -> bool:
    """A button whose press outlasts a run that is cut short, as one is when a value was typed just before."""
    st.button(label, key=key, on_click=action(remember, key, True), **arguments)
    return bool(st.session_state.pop(f"kept {key}", False))


def pick_one(label: str, labels: Mapping[Any, str], *, value: Any, **arguments: Any) -> Any:
    """A drop-down list of the keys of `labels`, for `bound` or `remembered`."""
    index = list(labels).index(value) if value in labels else None
    arguments = _renewed_if_relabelled(arguments, labels, [value])
    return st.selectbox(label, list(labels), index, lambda option: labels.get(option, ""), **arguments)


def pick_many(label: str, labels: Mapping[str, str], *, value: list[str], **arguments: Any) -> list[str]:
    arguments = _renewed_if_relabelled(arguments, labels, value)
    return st.multiselect(
        label, list(labels), value, lambda option: labels.get(option, ""), select_all=False, **arguments
    )


def _renewed_if_relabelled(
    arguments: dict[str, Any], labels: Mapping[Any, str], chosen: Iterable[Any]
) -> dict[str, Any]:
    """The browser holds a choice by its label and goes on showing it, so a new label needs a new widget."""
    name = arguments.get("key", "").rpartition("-")[0]
    shown: _Shown | None = st.session_state.get(f"shown {name}")
    if shown is None:  # It is not bound.
        return arguments
    if any(option in shown.labels and shown.labels[option] != labels.get(option) for option in chosen):
        shown.version += 1
    shown.labels = labels
    return {**arguments, "key": shown.widget, "args": (shown.widget,)}


def remember(key: str, value: object) -> None:
    st.session_state[f"kept {key}"] = value


def recalled(key: str, default: Value) -> Value:
    value: Value = st.session_state.get(f"kept {key}", default)
    return value


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})
