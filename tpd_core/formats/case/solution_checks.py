"""All that can be checked of a stored solution without solving its game again."""

import math
from random import Random

import numpy as np
from scipy.sparse import csr_array

from tpd_core.model.arrays import Flags, Floats
from tpd_core.model.errors import InputError
from tpd_core.model.game import Game
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Solution

_TOLERANCE = 1e-6
_LISTS_TRIED = 200


def check_solution(solution: Solution) -> None:
    slack = _TOLERANCE * abs(solution.upper_bound) + 1e-12 * solution.game.richest_group
    _check_lists(solution)
    _check_pins(solution)
    if not -slack <= solution.lower_bound <= solution.upper_bound + slack:
        raise InputError("The lower bound is not between 0 and the upper bound.")
    groups = [plot.members for plot in solution.worst_plots] + [group for group, _ in solution.attacker_mix]
    if not all(map(solution.game.network.is_connected, groups)):
        raise InputError("A plot is not a connected group.")
    if max(map(len, groups), default=0) > (solution.game.largest_plot or math.inf):
        raise InputError("A plot has more people than the largest plot may.")
    _check_worst_plots(solution, slack)
    _check_attacker_mix(solution, 10 * slack)


def _check_lists(solution: Solution) -> None:
    game, plan, coverage = solution.game, solution.plan, solution.plan.coverage
    if plan.size_range[1] > game.list_size:
        raise InputError("A watch list holds more people than the resources allow.")
    is_ever_left_out = any(plan.survival(game.flags([person])) for person in game.must_watch)
    if is_ever_left_out or np.array(list(coverage.values()))[~game.watchable].any():
        raise InputError("A watch list breaks a must-watch or a cannot-watch, or leaves the shortlist.")


def _check_pins(solution: Solution) -> None:
    if (plan := solution.plan).has_teams:
        numbers = {person: n for n, (_, people) in enumerate(plan.caseloads, start=1) for person in people}
        if any(numbers.get(person) != team for person, team in solution.options.teams.pins.items()):
            raise InputError("Someone is not in the caseload of the team that they are pinned to.")


def _check_worst_plots(solution: Solution, slack: float) -> None:
    if not solution.worst_plots:
        raise InputError("The plan has no worst plot.")
    for plot in solution.worst_plots:
        true = Plot.against(solution.game, solution.plan, solution.game.flags(plot.members))
        if not math.isclose(plot.payoff, true.payoff, rel_tol=_TOLERANCE) or not math.isclose(
            plot.detection_probability, true.detection_probability, abs_tol=_TOLERANCE
        ):
            raise InputError("A plot's stored damage is not what it does against the plan.")
        if true.damage > solution.upper_bound + slack:
            raise InputError("A plot does more damage than the upper bound.")


def _check_attacker_mix(solution: Solution, slack: float) -> None:
    """The mix must do the lower bound against every list. Some of the plan's are tried, and a greedy one."""
    game, chances = solution.game, np.array([chance for _, chance in solution.attacker_mix])
    if chances.min(initial=0) < -_TOLERANCE or chances.sum() > 1 + 100 * _TOLERANCE:
        raise InputError("The attacker's probabilities are negative, or sum to more than 1.")
    plots = np.array([game.flags(group) for group, _ in solution.attacker_mix], dtype=np.bool_)
    plots = plots.reshape(-1, len(game.network))
    stakes, members = chances * game.payoffs(plots), csr_array(plots, dtype=np.float64)
    lists = np.vstack([_some_lists(solution), _greedy_list(game, members, stakes)])
    if (stakes @ _survivals(game, members, lists)).min() < solution.lower_bound - slack:
        raise InputError("The attacker's mix does less than the lower bound that it should prove.")


def _survivals(game: Game, members: csr_array, lists: Flags) -> Floats:
    """Of each plot under one list, or under each of several."""
    logs = np.log(np.maximum(1 - game.detection_chances, 1e-300))
    return np.exp(members @ (lists * logs).T)


def _some_lists(solution: Solution) -> Flags:
    plan = solution.plan
    lists = [watch for watch, _ in plan.likeliest_lists(_LISTS_TRIED)] or plan.draw(Random(0), _LISTS_TRIED)
    return np.array([solution.game.flags(watch) for watch in lists])


def _greedy_list(game: Game, members: csr_array, stakes: Floats) -> Flags:
    watched = game.forced.copy()
    for _ in range(game.free_resources):
        gains = (stakes * _survivals(game, members, watched)) @ members * game.detection_chances
        watched[np.argmax(np.where(game.optional & ~watched, gains, -np.inf))] = True
    return watched
