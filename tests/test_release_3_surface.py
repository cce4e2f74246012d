"""Release 3's names, flags and JSON fields stay, by the same checks as release 2's."""

import json
from pathlib import Path

import pytest

from tests import surface
from tests import test_release_2_program as checks

RELEASED = json.loads((Path(__file__).parent / "data" / "surface_v3.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def against_release_3(monkeypatch):
    monkeypatch.setattr(checks, "RELEASED", RELEASED)


def test_every_call_and_flag_stays():
    checks.test_every_call_keeps_its_shape()
    checks.test_every_flag_stays()


@pytest.mark.parametrize("question", surface.QUESTIONS, ids=" ".join)
def test_every_json_field_stays(question):
    checks.test_every_json_field_stays(question)
