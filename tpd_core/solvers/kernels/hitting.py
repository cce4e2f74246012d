"""What a changing choice of people hits of some weighted sets, under either rule of detection.

Both sides face this: a watch list hits plots, and a plot hits watch lists. The heuristics are written
against these steps, and are compiled once for each rule.
"""

from collections.abc import Callable
from typing import Any

from tpd_core.model.arrays import Floats
from tpd_core.solvers.kernels import certain_hits, chance_hits
from tpd_core.solvers.kernels.jit import by_kind
from tpd_core.solvers.kernels.sets import Sets

Hits = certain_hits.CertainHits | chance_hits.ChanceHits


def new_hits(sets: Sets, detection: Floats) -> Hits:
    """With nobody chosen. The scores are not ready until `score_afresh`."""
    return certain_hits.new_hits(sets) if (detection == 1).all() else chance_hits.new_hits(sets, detection)


def _by_rule(certain: Callable[..., Any], imperfect: Callable[..., Any]) -> Callable[..., Any]:
    return by_kind({certain_hits.CertainHits: certain, chance_hits.ChanceHits: imperfect})


missed_share = _by_rule(certain_hits.missed_share, chance_hits.missed_share)
"""The chance that the chosen people do not hit this set."""
clear = _by_rule(certain_hits.clear, chance_hits.clear)
"""Choose nobody, leaving the scores for `score_afresh`."""
count_in = _by_rule(certain_hits.count_in, chance_hits.count_in)
"""Choose a person, leaving the scores for `score_afresh`."""
score_afresh = _by_rule(certain_hits.score_afresh, chance_hits.score_afresh)
"""Work out every score, and return the weight that is not hit."""
choose = _by_rule(certain_hits.choose, chance_hits.choose)
"""Add a person, and return the weight newly hit."""
release = _by_rule(certain_hits.release, chance_hits.release)
"""Take a person out, and return the weight no longer hit."""
