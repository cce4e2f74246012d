"""Two widgets that show one value, as the resources' box and slider do."""

import pytest
import streamlit as st

from tpd_ui.widgets.controls import bound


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
