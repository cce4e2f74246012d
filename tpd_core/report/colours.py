"""One palette for every picture. It stays distinct under the common kinds of colour blindness."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats

PLAN = "#1f77b4"
OTHER_PLOTS = "#56b4e9"
BAND = "#c5ddee"
BASELINE = "#98a2b0"
PLOT = "#d55e00"
SERIES = ("#e69f00", "#009e73", "#cc79a7", "#8c8c8c")
INK, MUTED, RULE, FAINT = "#1b2430", "#566170", "#c3cad4", "#eef1f5"

# From never watched to always watched. On either background, more stands out more.
COVERAGE_ON_LIGHT = ("#f7fbe1", "#a9dcb5", "#41b6c4", "#2271b3", "#14246b")
COVERAGE_ON_DARK = ("#252c3d", "#27608f", "#2a9fb0", "#7fd49b", "#fbf38a")

# No ten colours suit every eye, so a team is always named beside its colour.
TEAMS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#88ccee"),
    *("#f0e442", "#882255", "#999933", "#6a4fc9", "#8c8c8c"),
)
GROUPS = TEAMS


class Theme(NamedTuple):
    """A network picture's colours on one background. `faded` is for those outside a plot."""

    paper: str
    ink: str
    muted: str
    tie: str
    plain: str
    faded: str
    ramp: tuple[str, ...]


LIGHT = Theme("#ffffff", INK, MUTED, RULE, "#b9c6d6", FAINT, COVERAGE_ON_LIGHT)
DARK = Theme("#171715", "#f0f2f6", "#98a2b0", "#3b4351", "#5d6d83", "#232935", COVERAGE_ON_DARK)


def team_colour(position: int) -> str:
    return TEAMS[position % len(TEAMS)]


def top_coverage(*coverages: Mapping[str, float]) -> float:
    """Where a picture's scale ends. With few teams, everyone would be pale on a scale to 100%."""
    most = max((share for coverage in coverages for share in coverage.values()), default=0)
    return most if 0 < most < 1 - 1e-9 else 1.0


def shades(shares: Floats, ramp: Sequence[str]) -> list[str]:
    """The colour at each of these places along a ramp, from 0 to 1."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in ramp])
    channels = [np.interp(shares, np.linspace(0, 1, len(stops)), channel) for channel in stops.T]
    return ["#" + colour.tobytes().hex() for colour in np.column_stack(channels).round().astype(np.uint8)]
