"""The first watch lists and plots of a solve."""

import numpy as np

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.game import Game
from tpd_core.model.plans.lists import Plan
from tpd_core.model.solution import Solution
from tpd_core.solvers.comb import scaled_coverage
from tpd_core.solvers.defender.single_people import single_person_mix
from tpd_core.solvers.fast.restricted.matrix_game import RestrictedGame
from tpd_core.solvers.fast.tuning import StartTuning
from tpd_core.solvers.kernels.bit_sets import one_bit_each, pack
from tpd_core.solvers.kernels.graph import Graph, are_connected, damage_unit, do_count
from tpd_core.solvers.results import members_in


def first_strategies(
    game: Game, graph: Graph, warm_start: Solution | None, random: np.random.Generator, tuning: StartTuning
) -> RestrictedGame:
    """Single people and pairs as plots, and lists that favour the capable and the well connected."""
    network, restricted = game.network, RestrictedGame(graph)
    people, bound = len(network), single_person_mix(game)[0]
    restricted.add_plots(one_bit_each(np.arange(people), people))
    pair_payoffs = game.tie_payoffs + network.capabilities[network.tie_ends].sum(axis=1)
    ends = network.tie_ends[np.argsort(-pair_payoffs, kind="stable")[: 2 * people]]
    restricted.add_plots(one_bit_each(ends[:, 0], people) | one_bit_each(ends[:, 1], people))
    harmful = network.capabilities > 0
    if np.count_nonzero(harmful & game.optional) <= game.free_resources:
        # Regret matching would only ever come close to this list.
        restricted.add_lists(pack(_resized(game, harmful[None], np.zeros(people), random)))
    elif warm_start is not None and isinstance(warm_start.plan, Plan) and _is_similar(warm_start.game, game):
        _carry_over(game, restricted, warm_start, warm_start.plan, random, tuning)
    else:
        need = 1 - bound / np.maximum(network.capabilities, max(bound, 1e-300))
        coverage = scaled_coverage(
            game, need + tuning.degree_weight * network.degrees / max(1, network.degrees.mean())
        )
        restricted.add_lists(
            pack(_resized(game, np.zeros((tuning.lists, people), dtype=np.bool_), coverage, random))
        )
    return restricted


def _is_similar(old: Game, new: Game) -> bool:
    shared = len(old.network.index.keys() & new.network.index.keys())
    return 2 * shared > len(new.network) and 2 * abs(old.list_size - new.list_size) <= new.list_size


def _carry_over(
    game: Game,
    restricted: RestrictedGame,
    old: Solution,
    old_plan: Plan,
    random: np.random.Generator,
    tuning: StartTuning,
) -> None:
    """Start from the old plan and mix, with regrets that make play go on from there."""
    plan, index = old_plan.on(game.network), game.network.index
    coverage = np.array(list(plan.coverage.values()))
    lists = pack(_resized(game, plan.watched, (0.05 + coverage) * (1.05 - coverage) / 2, random))
    plots = members_in(game, [members for members, _ in old.attacker_mix])
    valid = are_connected(restricted.graph, pack(plots)) & do_count(restricted.graph, pack(plots))
    mix = np.array([probability for _, probability in old.attacker_mix])
    restricted.add_lists(lists)
    restricted.add_plots(pack(plots)[valid])
    # Regrets grow with the damage at stake, and with the network.
    scale = (len(index) / 40) ** 0.5
    value = old.lower_bound / damage_unit(old.game)
    restricted.lists.resume(lists, plan.probabilities, tuning.list_regret * scale * value)
    restricted.plots.resume(pack(plots)[valid], mix[valid], tuning.plot_regret * scale)


def _resized(game: Game, watched: Flags, appeal: Floats, random: np.random.Generator) -> Flags:
    """Lists that obey the game, by dropping people at random, or adding them by Pareto sampling."""
    draws = random.random(watched.shape, dtype=np.float32)
    odds = appeal.clip(1e-6, 1 - 1e-6).astype(np.float32)
    ranks = np.where(watched, -draws, draws / (1 - draws) * ((1 - odds) / odds))
    ranks[:, ~game.optional] = np.inf
    lists = np.tile(game.forced, (len(watched), 1))
    if game.free_resources:
        np.put_along_axis(
            lists, np.argpartition(ranks, game.free_resources - 1)[:, : game.free_resources], True, 1
        )
    return lists
