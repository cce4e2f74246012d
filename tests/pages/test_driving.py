"""The driver sees and reaches no more than an analyst could."""

import pytest

from tests.cases import SIX


def test_what_is_absent_disabled_or_folded_away_fails_a_test(visit):
    analyst = visit("Network", SIX)
    with pytest.raises(AssertionError, match="is not on the page"):
        analyst.sees("7 people")
    with pytest.raises(AssertionError, match="cannot be used"):
        analyst.click("Redo")
    assert "Without coverage" not in analyst.text
    assert analyst.widget("GEXF (Gephi)") is None
    analyst.click("Export")
    analyst.sees("Without coverage")
