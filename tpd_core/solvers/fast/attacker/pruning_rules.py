"""The rules by which the exact search for plots rules people out. Each says why it is valid.

All concern the *extensions* of a frame: its plot plus some open people. With P the plot's payoff
and q its survival, an extension has a payoff of at most P + Σ gain over the people added, and
survives with some probability s ≤ q. The search wants those whose damage exceeds a threshold T.
"""

import numpy as np

from tpd_core.solvers.fast.attacker.search_state import (
    BARRED,
    OPEN,
    Search,
    join,
    live_words,
    open_people,
    reach_of,
    row_length,
)
from tpd_core.solvers.kernels.bit_sets import Singles, weigh
from tpd_core.solvers.kernels.graph import Graph, payoff_after_adding
from tpd_core.solvers.kernels.jit import step, summing_step
from tpd_core.solvers.kernels.simd import (
    LANES,
    add_where,
    count_bits,
    divide_lanes,
    lanes_above,
    load_lanes,
    same_lanes,
    store_lanes,
    sum_lanes,
)

_LEAST_PRICE, _MOST_PRICE = 1e-2, 1e4
_BAND = 1.12  # the ratio between the ends of a band of payoffs

# These trade the time at a node against the number of nodes. No bound's validity depends on them.
_RATE_TRIES = 3
_SELDOM_REACHED = 0.55  # the share of the gain below which the lists' payoff bounds are worked out
_HOPELESS_SHARING = 1.2  # times the threshold: with even costs above this, costs are not shared


@step
def rounding_margin(search: Search, depth: int) -> float:
    """More than the relative error of any 32-bit sum here: each addition errs by under 6e-8."""
    return 1.2e-7 * (search.open_count[depth] + live_words(search, depth) + LANES + 16)


@step
def weigh_reach(search: Search, depth: int) -> None:
    """Set `reached`, rounded up: a person's reach bounds the survival of extensions that hold them."""
    up = 1 + rounding_margin(search, depth)
    for place, person in enumerate(open_people(search, depth)):
        search.reached[place] = up * weigh(reach_of(search, depth, person), search.weight[depth])


@step
def take_free_people(graph: Graph, search: Search, depth: int) -> None:
    """Take everyone on the frontier whom no live list watches.

    Such a person adds payoff and costs no survival, so some best extension holds them.
    """
    taking = True
    while taking:
        taking = False
        for place, person in enumerate(open_people(search, depth)):
            looks_free = search.reached[place] >= search.survival[depth]
            if looks_free and search.taken_neighbours[person] and search.state[person] == OPEN:
                lists = 0
                for word in reach_of(search, depth, person):
                    lists += count_bits(word)
                if lists == search.list_count[depth]:
                    join(graph, search, depth, person)
                    taking = True


@step
def add_up_gains(graph: Graph, search: Search, depth: int) -> float:
    """Drop those no longer open, set `gain` for the rest, and return its sum.

    A person's gain is their capability, their ties to the plot, and half of each tie to an open
    person. A tie between two added people is thus counted once in all, and any other too often.
    """
    count, total = 0, 0.0
    for place, person in enumerate(open_people(search, depth)):
        if search.state[person] == OPEN:
            gain = payoff_after_adding(graph, person, search.state, 0.0)
            search.open_people[depth, count] = person
            search.reached[count], search.gain[count] = search.reached[place], gain
            total += gain
            count += 1
    search.open_count[depth] = count
    return total


@step
def bar_out_of_reach(
    search: Search, depth: int, threshold: float, total_gain: float, most_payoff: float
) -> bool:
    """Bar those who are too rarely reachable, and say whether there were any.

    An extension that holds v does at most reached(v) × (P + the gains of all open people). Each
    person barred shrinks that sum, which may rule out others.
    """
    barred_any, barring = False, True
    while barring:
        barring, most_payoff, total_gain = False, min(most_payoff, search.payoff[depth] + total_gain), 0.0
        for place, person in enumerate(open_people(search, depth)):
            if search.state[person] == OPEN:
                if search.reached[place] * most_payoff <= threshold:
                    search.state[person] = BARRED
                    barring = barred_any = True
                else:
                    total_gain += search.gain[place]
    return barred_any


@step
def is_seldom_reachable(search: Search, depth: int, total_gain: float) -> bool:
    """Whether lists cut off enough of the gain for `most_payoff_by_lists` to be worth its time."""
    reached_gain = 0.0
    for place in range(search.open_count[depth]):
        reached_gain += search.gain[place] * search.reached[place]
    return reached_gain < _SELDOM_REACHED * search.survival[depth] * total_gain


@step
def most_payoff_by_lists(search: Search, depth: int, threshold: float, total_gain: float) -> float:
    """The most payoff that an extension can have while its damage exceeds the threshold.

    An extension that survives a list holds only people whose reach has that list, so its payoff is
    at most P + their gains: the list's *payoff bound*. One with a payoff in (a, b] thus survives
    only lists whose bound exceeds a, and does at most b × their probability. Bands of payoff are
    ruled out that way from the top down.
    """
    people, rows, length = open_people(search, depth), search.reach[depth], row_length(search, depth)
    lists, up = LANES * live_words(search, depth), 1 + rounding_margin(search, depth)
    for index in range(live_words(search, depth)):
        bound = same_lanes(search.payoff[depth])
        for place, person in enumerate(people):
            bound = add_where(bound, rows[np.uint64(person * length + index)], same_lanes(search.gain[place]))
        store_lanes(search.payoff_bound, LANES * index, bound)
    most = search.payoff[depth] + total_gain
    while most > search.payoff[depth]:
        lower = most / _BAND
        if (
            most * up * _weight_above(search.weight[depth][:lists], search.payoff_bound, lower / up)
            > threshold
        ):
            break
        most = lower
    return most


@step
def _weight_above(weights: Singles, bounds: Singles, floor: float) -> float:
    sums = same_lanes(0)
    for start in range(0, len(weights), LANES):
        sums = add_where(
            sums, lanes_above(load_lanes(bounds, start), same_lanes(floor)), load_lanes(weights, start)
        )
    return sum_lanes(sums)


@step
def bar_by_shared_cost(
    search: Search, depth: int, threshold: float, total_gain: float, most_payoff: float
) -> bool:
    """Bar those whom the trade of payoff against survival rules out; say whether there were any.

    `_share_costs` gives each person a cost such that s ≤ q − Σ cost over the people added. So for
    any rate μ > 0, an extension's payoff + μ·s is at most N = P + μ·q + Σ max(0, gain − μ·cost),
    and its damage at most s·(N − μ·s). That exceeds T only if N² > 4μT and s lies above the
    smaller root of the quadratic. An extension that holds v has N smaller by max(0, μ·cost − gain),
    s ≤ reached(v), and a payoff of at most `most_payoff`. Any prices and any μ are valid; choosing
    them well only bars more.
    """
    payoff, survival = search.payoff[depth], search.survival[depth]
    # Perfectly even costs give this bound. If even that is far too high, spare the work.
    even = survival * (payoff + total_gain) ** 2 / (4 * total_gain) if total_gain > payoff else 0.0
    if even > _HOPELESS_SHARING * threshold:
        return False
    for place, person in enumerate(open_people(search, depth)):
        if search.last_price[person] == 0:
            search.last_price[person] = search.gain[place] / max(survival - search.reached[place], 1e-9)
        search.price[place] = min(max(search.last_price[person], _LEAST_PRICE), _MOST_PRICE)
    _share_costs(search, depth)
    rate, ceiling = _best_rate(search, depth, threshold)
    _move_prices(search, depth, rate)
    barred_any = False
    for place, person in enumerate(open_people(search, depth)):
        with_them = ceiling - max(0.0, rate * search.cost[place] - search.gain[place])
        best_survival = min(search.reached[place], max(0.0, with_them / 2, with_them - most_payoff) / rate)
        if best_survival * min(with_them - rate * best_survival, most_payoff) <= threshold:
            search.state[person] = BARRED
            barred_any = True
    return barred_any


@step
def _share_costs(search: Search, depth: int) -> None:
    """Split each live list's probability among the people whose reach lacks it, by their prices.

    Adding any of them kills the whole list, so the shares of those added sum to no more than the
    survival lost.
    """
    people, rows, length = open_people(search, depth), search.reach[depth], row_length(search, depth)
    for index in range(live_words(search, depth)):
        asked = same_lanes(1e-12)  # Nobody may ask.
        for place, person in enumerate(people):
            asked = add_where(
                asked, ~rows[np.uint64(person * length + index)], same_lanes(search.price[place])
            )
        weights = load_lanes(search.weight[depth], LANES * index)
        store_lanes(search.portion, LANES * index, divide_lanes(weights, asked))
    down = 1 - rounding_margin(search, depth)
    for place, person in enumerate(people):
        sums = same_lanes(0)
        for index, word in enumerate(reach_of(search, depth, person)):
            sums = add_where(sums, ~word, load_lanes(search.portion, LANES * index))
        search.cost[place] = down * search.price[place] * sum_lanes(sums)


@step
def _move_prices(search: Search, depth: int, rate: float) -> None:
    """Towards making everyone's cost proportional to their gain. The next node starts from them."""
    for place, person in enumerate(open_people(search, depth)):
        change = search.gain[place] / max(rate * search.cost[place], 1e-9)
        price = search.price[place] * min(max(change, 0.25), 4.0)
        search.last_price[person] = min(max(price, _LEAST_PRICE), _MOST_PRICE)


@step
def _best_rate(search: Search, depth: int, threshold: float) -> tuple[float, float]:
    """A rate μ that makes the bound N² / 4μ nearly least, and its N.

    At the best rate, payoff = μ × survival for the best mix of two sets of people. The two sets
    start as nobody and everybody, and close in on that mix from either side.
    """
    payoff, survival = search.payoff[depth], search.survival[depth]
    few_gain = few_cost = 0.0
    many_gain, many_cost = _worth_adding(search, depth, 0.0)
    best_rate, best_ceiling = 1.0, np.inf
    for _ in range(_RATE_TRIES):
        gain, cost = many_gain - few_gain, many_cost - few_cost
        peak = (gain * (survival - few_cost) - cost * (payoff + few_gain)) / max(2 * gain * cost, 1e-100)
        mix = min(max(peak, 0.0), 1.0)
        rate = max(payoff + few_gain + mix * gain, 1e-30) / max(survival - few_cost - mix * cost, 1e-30)
        gain, cost = _worth_adding(search, depth, rate)
        ceiling = payoff + gain + rate * (survival - cost)
        if ceiling**2 * best_rate < best_ceiling**2 * rate:
            best_rate, best_ceiling = rate, ceiling
        if ceiling**2 <= 4 * rate * threshold:
            break
        if payoff + gain > rate * (survival - cost):
            many_gain, many_cost = gain, cost
        else:
            few_gain, few_cost = gain, cost
    return best_rate, best_ceiling


@summing_step
def _worth_adding(search: Search, depth: int, rate: float) -> tuple[float, float]:
    """The total gain and cost of those whose gain exceeds `rate` × their cost."""
    gain = cost = 0.0
    for place in range(search.open_count[depth]):
        worth_it = search.gain[place] > rate * search.cost[place]
        gain += search.gain[place] if worth_it else 0.0
        cost += search.cost[place] if worth_it else 0.0
    return gain, cost
