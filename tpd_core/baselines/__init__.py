"""The plans that analysts make without solving the game."""

from collections.abc import Iterable
from typing import NamedTuple

from tpd_core.baselines import scores
from tpd_core.baselines.plans import PlanMaker, always_the_top, at_random, best_fixed, in_proportion, shuffled
from tpd_core.model.checks import checked_items
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan


class Baseline(NamedTuple):
    label: str
    make: PlanMaker


BASELINES = {
    "DCP": Baseline("Always watch the best connected (DCP)", always_the_top(scores.degree)),
    "DCM": Baseline("Fixed cycle, favouring the best connected (DCM)", in_proportion(scores.degree)),
    "WCP": Baseline("Always watch the most capable (WCP)", always_the_top(scores.capability)),
    "WCM": Baseline("Fixed cycle, favouring the most capable (WCM)", in_proportion(scores.capability)),
    "SCP": Baseline("Always watch the most pivotal (SCP)", always_the_top(scores.shapley)),
    "SCM": Baseline("Fixed cycle, favouring the most pivotal (SCM)", in_proportion(scores.shapley)),
    "betweenness-fixed": Baseline("Always watch the top go-betweens", always_the_top(scores.betweenness)),
    "betweenness-mixed": Baseline("Fixed cycle, favouring go-betweens", in_proportion(scores.betweenness)),
    "closeness-fixed": Baseline("Always watch those closest to everyone", always_the_top(scores.closeness)),
    "closeness-mixed": Baseline(
        "Fixed cycle, favouring those closest to everyone", in_proportion(scores.closeness)
    ),
    "random": Baseline("Watch people at random", at_random),
    "best-fixed": Baseline("Always watch the best fixed list found", best_fixed),
    "degree-shuffled": Baseline("Rotate, favouring the best connected", shuffled(scores.degree)),
    "capability-shuffled": Baseline("Rotate, favouring the most capable", shuffled(scores.capability)),
    "shapley-shuffled": Baseline("Rotate, favouring the most pivotal", shuffled(scores.shapley)),
    "betweenness-shuffled": Baseline("Rotate, favouring go-betweens", shuffled(scores.betweenness)),
    "closeness-shuffled": Baseline("Rotate, favouring those closest to everyone", shuffled(scores.closeness)),
}
PAPER_BASELINES = ("DCP", "DCM", "WCP", "WCM", "SCP", "SCM")
FIXED_CYCLES = ("DCM", "WCM", "SCM", "betweenness-mixed", "closeness-mixed")
# What most analysts would try. One of them is often the strongest rival, so they are judged first.
FAMILIAR_BASELINES = ("capability-shuffled", "degree-shuffled", "random", "DCP", "WCP")


def baseline_plan(game: Game, name: str, seed: int = 0) -> Plan:
    return BASELINES[name].make(game, seed).plan


def checked_baselines(names: Iterable[str]) -> tuple[str, ...]:
    """These names without repeats, if each is a baseline's."""
    names = checked_items(names, "The baselines")
    for name in names:
        if not isinstance(name, str) or name not in BASELINES:
            raise InputError(f"There is no baseline {name!r}. Choose from: {', '.join(BASELINES)}.")
    return tuple(dict.fromkeys(names))
