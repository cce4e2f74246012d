"""Widgets whose value lives in the case, and actions whose failure becomes a message."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import plotly.graph_objects as go
import streamlit as st

from tpd_ui.privacy import explained

Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")

PROBLEM = "problem message"
# The page being drawn, and the last one that was drawn to its end.
THIS_PAGE, SETTLED_PAGE = "this page", "settled page"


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


def bound(key: str, value: object, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and pass any new one to `store`.

    Streamlit forgets a widget on a page switch, so the widget is never where a value is kept.
    """
    state = st.session_state
    # Setting it on every run would undo a move that the analyst makes while the page is drawn.
    if key not in state or state[key] != value or state.get(SETTLED_PAGE) != state.get(THIS_PAGE):
        state[key] = value
    return {"key": key, "on_change": action(lambda: store(st.session_state[key]))}


def remembered(
    key: str, default: Value, valid: Callable[[Value], bool] = lambda value: True
) -> dict[str, Any]:
    """`bound`, for a choice that belongs to this browser tab rather than to the case."""
    value = st.session_state.get(f"kept {key}", default)
    return bound(key, value if valid(value) else default, lambda new: remember(key, new))


def remember(key: str, value: object) -> None:
    st.session_state[f"kept {key}"] = value


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})
