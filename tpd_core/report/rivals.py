"""Which baselines a comparison shows, and what must be said beside them."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from tpd_core.analysis.comparison import OPTIMAL, Strategy, unjudged
from tpd_core.analysis.comparison import strongest as strongest
from tpd_core.analysis.unwatched import find_unwatched
from tpd_core.baselines import BASELINES, FIXED_CYCLES
from tpd_core.model.game import Game
from tpd_core.report.words import numbers, proofs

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


def plain_label(label: str) -> str:
    """A baseline's label as screens and slides give it: without the paper's abbreviation."""
    return re.sub(r" \([A-Z]{3}\)$", "", label)


def shortlist(baselines: Sequence[Strategy]) -> list[Strategy]:
    """The strongest rival, whatever it is, and watching at random."""
    best = strongest(baselines)
    return [rival for rival in baselines if rival is best or rival.name == "random"]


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


def plain_figure(strategy: Strategy) -> str:
    """The damage with no qualifier, so `caveats` must be given with it."""
    judged = strategy.evaluation
    if strategy.sampled:
        return numbers.estimate(judged.damage, judged.exact)
    if strategy.name == OPTIMAL:
        return numbers.worst_case(judged)
    return numbers.found(judged.damage, judged.exact)


def caveats(shown: Sequence[Strategy]) -> str:
    """Which of their plain figures are approximate, or may be too low. Empty if none is."""
    sentences = notes([rival for rival in shown if rival.name in BASELINES], shown)
    known = [rival for rival in shown if proofs.is_pinned_down(rival.evaluation)]
    if cut_short := [rival for rival in shown if not proofs.is_pinned_down(rival.evaluation)]:
        if len(cut_short) <= max(1, len(known)):
            which = _quoted(cut_short)
        else:
            which = f"all but {_quoted(known)}" if known else "all of these"
        sentences.append(
            f"For {which}, the search for the worst plot was cut short, so the damage may be higher."
        )
    return " ".join(sentences)


def _quoted(strategies: Sequence[Strategy]) -> str:
    return ", ".join(f"“{plain_label(strategy.label)}”" for strategy in strategies)


def strongest_sentence(baselines: Sequence[Strategy]) -> str:
    best, judged = strongest(baselines), len(BASELINES) - len(unjudged(baselines))
    if best is None:
        return ""
    among = f"the {judged} judged so far" if judged < len(BASELINES) else f"all {judged}"
    return f"The strongest rival, of {among}, is “{plain_label(best.label)}”."


def share_prevented_sentence(game: Game, baselines: Sequence[Strategy]) -> str:
    """Nearly any rotation prevents most of the damage, so the plan's share flatters it without this."""
    best, unwatched = strongest(baselines), find_unwatched(game).damage
    if best is None or not unwatched or not game.list_size:
        return ""
    share = max(0, math.floor(100 * (1 - best.evaluation.damage / unwatched) + 1e-9))
    return f"The strongest simple rule prevents about {share}%."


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
    if overstated := _quoted([rival for rival in judged if rival.overstated]):
        sentences.append(
            f"On this network the sample is too small for {overstated}: the damage is overstated by more."
        )
    return list(dict.fromkeys(sentences))
