"""Positions have no scale, so any finite ones can be drawn."""

import json
import math

import pytest

from tpd_core import Game, Network, Person, solve
from tpd_core.formats import Upload, read_network
from tpd_core.model.case import BriefingSettings, Case
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.drawing.positions import complete_positions
from tpd_core.report.exports import BRIEFING_FILES

NETWORK = Network([Person(name) for name in "abcdefgh"])
CORNERS = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]


def scaled(scale, people=NETWORK.ids):
    return {person: (x * scale, y * scale) for person, (x, y) in zip(people, CORNERS, strict=False)}


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_the_largest_positions_give_the_same_picture():
    solution, settings = solve(Game(NETWORK)), BriefingSettings(sections=("plan",))
    near, far = (Briefing(Case(NETWORK, scaled(scale), briefing=settings), solution) for scale in (1, 1e308))
    for ending in (".html", ".svg"):
        assert BRIEFING_FILES[ending].make(far) == BRIEFING_FILES[ending].make(near)
    assert BRIEFING_FILES[".pptx"].make(far).startswith(b"PK")


@pytest.mark.parametrize("known", [scaled(1e308, "abcdefg"), scaled(1) | {"h": (math.nan, math.inf)}])
def test_someone_without_a_place_gets_one_of_their_own(known):
    places = complete_positions(NETWORK, known).values()
    assert all(math.isfinite(value) for place in places for value in place)
    assert len(set(places)) == len(NETWORK)


def test_a_file_keeps_the_largest_positions():
    nodes = [{"id": "a", "x": 1e308, "y": 1e308}, {"id": "b", "x": 0, "y": 0}]
    imported = read_network(Upload("far.json", json.dumps({"nodes": nodes, "edges": []}).encode()))
    assert imported.positions["a"] == (1e308, 1e308)
