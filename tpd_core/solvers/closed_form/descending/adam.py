"""What every kind of plan's step of Adam goes by."""

from typing import NamedTuple

MOMENTUM, MEMORY = 0.8, 0.98


class Stage(NamedTuple):
    steps: int
    rate: float  # roughly the largest share by which a step changes anyone's part of the plan
    sharpness: float  # of the smooth maximum
    push: float  # towards each person's main team, in caseloads
