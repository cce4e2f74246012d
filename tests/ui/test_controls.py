"""Widgets that keep what the analyst did, however Streamlit's runs overlap."""

from unittest.mock import Mock

import pytest
import streamlit as st

from tpd_ui.widgets.controls import PROBLEM, bound, pressed


@pytest.mark.parametrize("is_replaced", [False, True])
@pytest.mark.parametrize(("reported", "stored"), [(7, []), (12, [12])])
def test_only_a_widget_that_was_touched_stores_its_value(monkeypatch, is_replaced, reported, stored):
    monkeypatch.setattr(st, "session_state", {})
    changes = []
    box = bound("box", 7, changes.append)
    if is_replaced:
        assert bound("box", 2, changes.append)["key"] != box["key"]
    st.session_state[box["key"]] = reported
    box["on_change"](*box["args"])
    assert changes == stored


def test_a_press_counts_once_even_if_its_run_is_cut_short(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(st, "button", button := Mock(return_value=False))
    assert not pressed("Draw", "draw")
    st.session_state[PROBLEM] = "The last press was refused."
    button.call_args.kwargs["on_click"]()
    assert PROBLEM not in st.session_state
    assert [pressed("Draw", "draw"), pressed("Draw", "draw")] == [True, False]
