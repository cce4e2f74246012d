"""Where the quick searches start from, and how long they go on."""

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.game import Game
from tpd_core.solvers.fast.bits import Singles, Words, one_bit_each, pack
from tpd_core.solvers.fast.layout import Graph, targets_of
from tpd_core.solvers.fast.list_oracle import find_lists
from tpd_core.solvers.fast.plot_oracle import find_plots
from tpd_core.solvers.fast.restricted import RestrictedGame
from tpd_core.solvers.fast.tune import T

NL=T("NL",60);NP=T("NP",60);LM=T("LM",10);PM=T("PM",6);ETA=T("ETA",0.1);CARVE=T("CARVE",0.2);EP=T("EP",0.5);NL0=T("NL0",10);LM0=T("LM0",40);RND=T("RND",0.3);ACT=T("ACT",1e-3)
LS=T("LS",0.5);PS=T("PS",1.0)

def better_plots(
    graph: Graph, watchers: Words, weights: Singles, known: Words, random: np.random.Generator, effort: float = 1
) -> tuple[Words, Floats]:
    """Damaging plots against a plan, searched for from known plots, single people and everyone."""
    people = len(watchers)
    count = effort * NP * max(1, people / 100) ** PS
    singles = one_bit_each(random.integers(people, size=int(RND * count)), people)
    carved = np.zeros((int(CARVE * NP * effort), singles.shape[1]), dtype=np.uint64)
    return find_plots(graph, watchers, weights, np.concatenate([known, singles, carved]), PM, _seed(random))


def known_plot_count(people: int) -> int:
    return int((1 - RND - CARVE) * NP * max(1, people / 100) ** PS)


def better_lists(
    game: Game, restricted: RestrictedGame, random: np.random.Generator, starts: Words | None = None, varied: bool = True
) -> tuple[Words, Floats]:
    """Watch lists against the attacker's mix, and the damage that each leaves."""
    plots, people = restricted.plots, restricted.people
    played = plots.mix > ACT / len(plots)
    targets = targets_of(plots.rows[played], (plots.mix * restricted.payoffs)[played], people)
    # At an equilibrium, each plot that is played survives just often enough to do the game's value.
    due = (restricted.value / np.maximum(restricted.payoffs[played], 1e-30)).clip(0.02, 0.98)
    optional = np.flatnonzero(game.optional).astype(np.uint32)
    if starts is None:
        starts = restricted.lists.draw(int(NL * max(1, people / 100) ** LS), random)
    batches = [
        find_lists(targets, optional, game.free_resources, rows, due, learning, moves, _seed(random))
        for rows, learning, moves in (
            (restricted.lists.draw(NL0, random), 0 * due, LM0),
            (starts, varied * ETA * (0.25 / (due * (1 - due))) ** EP, LM),
        )
    ]
    lists, missed = map(np.concatenate, zip(*batches, strict=True))
    return lists | pack(game.forced[None]), missed


def _seed(random: np.random.Generator) -> int:
    return int(random.integers(2**31))
