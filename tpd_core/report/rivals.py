"""Which baselines a comparison shows, and what must be said beside them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tpd_core.analysis.comparison import Strategy, unjudged
from tpd_core.baselines import BASELINES, FAMILIAR_BASELINES, FIXED_CYCLES
from tpd_core.report.words import proofs

CYCLES_HEADING = "The paper's own way to rotate: a fixed cycle"
CYCLES_NOTE = (
    "These watch each person as often as rotating does, but take people in one fixed order. "
    "An attacker can exploit that pattern, so they usually do worse."
)
ARBITRARY_HEADING = "Not ranked, as their scores cannot tell people apart"


class Groups(NamedTuple):
    usual: list[Strategy]
    cycles: list[Strategy]
    arbitrary: list[Strategy]


def strongest(baselines: Sequence[Strategy]) -> Strategy | None:
    """The baseline of least damage. Of several that tie, the plainest."""
    return min(
        baselines,
        key=lambda rival: (
            float(f"{rival.evaluation.damage:.9g}"),
            rival.arbitrary,
            rival.name in FIXED_CYCLES,
            rival.name != "random",
            rival.name not in FAMILIAR_BASELINES,
        ),
        default=None,
    )


def shortlist(baselines: Sequence[Strategy]) -> list[Strategy]:
    """The strongest rival, whatever it is, and the familiar ones that mean something on this network."""
    best = strongest(baselines)
    return [
        rival
        for rival in baselines
        if rival is best or (rival.name in FAMILIAR_BASELINES and not rival.arbitrary)
    ]


def grouped(baselines: Sequence[Strategy]) -> Groups:
    """All the baselines. One that wins by luck is still ranked, as leaving it out would flatter the plan."""
    best, groups = strongest(baselines), Groups([], [], [])
    for rival in baselines:
        if rival.arbitrary and rival is not best:
            groups.arbitrary.append(rival)
        else:
            (groups.cycles if rival.name in FIXED_CYCLES else groups.usual).append(rival)
    return groups


def damage_text(strategy: Strategy) -> str:
    show = proofs.sampled_damage_text if strategy.sampled else proofs.damage_text
    return show(strategy.evaluation) + (", overstated" if strategy.overstated else "")


def strongest_sentence(baselines: Sequence[Strategy]) -> str:
    best = strongest(baselines)
    if best is None:
        return ""
    among = f"the {len(baselines)} judged so far" if unjudged(baselines) else f"all {len(baselines)}"
    return f"The strongest rival, of {among}, is “{best.label}”."


def unjudged_sentence(baselines: Sequence[Strategy]) -> str:
    """Empty if no baseline is missing."""
    missing = unjudged(baselines)
    if not missing:
        return ""
    return (
        f"Incomplete: {len(missing)} of {len(BASELINES)} rivals went unjudged, "
        "so the strongest may be missing."
    )


def unjudged_labels(baselines: Sequence[Strategy]) -> list[str]:
    return [BASELINES[name].label for name in unjudged(baselines)]


def notes(shown: Sequence[Strategy], judged: Sequence[Strategy]) -> list[str]:
    """The notes on those shown, each sentence once, and a warning for any judged on too small a sample."""
    sentences = [part for rival in shown for part in re.split(r"(?<=\.) ", rival.note) if part]
    if overstated := ", ".join(f"“{rival.label}”" for rival in judged if rival.overstated):
        sentences.append(
            f"On this network the sample is too small for {overstated}: the damage is overstated by more."
        )
    return list(dict.fromkeys(sentences))
