"""Quick searches for damaging plots. They find plots; they never show that there is none."""

from typing import NamedTuple, TypeVar

import numpy as np

from tpd_core.arrays import Floats, Ints
from tpd_core.solvers.fast.bits import (
    Indices,
    Singles,
    StopFlag,
    Words,
    clear_bits,
    has_bit,
    list_bits,
    set_bit,
    signed,
    weigh,
)
from tpd_core.solvers.fast.jit import kernel, step
from tpd_core.solvers.fast.layout import Graph
from tpd_core.solvers.fast.simd import (
    LANES,
    add_where,
    is_raised,
    load_lanes,
    same_lanes,
    store_lanes,
    sum_lanes,
)

Amounts = TypeVar("Amounts", float, Floats)


class _Walk(NamedTuple):
    """A plan, and a plot that changes one move at a time."""

    watchers: Words  # for each person, the lists that hold them
    caution: float  # see `cautious`
    stop: StopFlag
    weight: Singles  # each list's probability
    live: Words  # the lists that miss the plot
    barely_hit: Words  # the lists that hold exactly one member
    list_loss: Singles
    members: Indices
    inside: Floats  # 1 for a member, else 0
    worth: Floats  # a person's capability plus their ties to members
    frozen_until: Ints
    seen: Ints  # the last pass that met each person
    passes: Ints  # one counter
    queue: Indices


def cautious(payoff: Amounts, caution: float) -> Amounts:
    """A payoff with a safety margin that grows with it.

    Large plots are countless, and a plan that only just holds down those that it has met is beaten
    by others. Holding them well down costs little, as the attacker seldom plays them.
    """
    return payoff * (1 + np.minimum(caution * payoff * payoff, 0.5))


_cautious = step(cautious)


def find_plots(
    graph: Graph,
    watchers: Words,
    weights: Singles,
    caution: float,
    starts: Words,
    moves: int,
    seed: int,
    stop: StopFlag,
) -> tuple[Words, Floats]:
    """The worst plot that tabu search finds from each start, with its approximate damage.

    Starts that were not reached before `stop` come back as they were, with a damage of 0.
    An empty start asks for a large plot, carved out of the whole network.
    """
    people, words = watchers.shape
    walk = _Walk(
        watchers=watchers,
        caution=caution,
        stop=stop,
        weight=weights,
        live=np.zeros(words, dtype=np.uint64),
        barely_hit=np.zeros(words, dtype=np.uint64),
        list_loss=np.zeros_like(weights),
        members=np.zeros(people, dtype=np.uint32),
        inside=np.zeros(people),
        worth=graph.capability.copy(),
        frozen_until=np.zeros(people, dtype=np.int64),
        seen=np.zeros(people, dtype=np.int64),
        passes=np.zeros(1, dtype=np.int64),
        queue=np.zeros(people, dtype=np.uint32),
    )
    plots, damages = starts.copy(), np.zeros(len(starts))
    _improve_all(graph, walk, plots, damages, moves, seed)
    return plots, damages


@kernel
def _improve_all(graph: Graph, walk: _Walk, plots: Words, damages: Floats, moves: int, seed: int) -> None:
    np.random.seed(seed)
    clock = 0
    for number in range(len(plots)):
        if is_raised(walk.stop):
            return
        if list_bits(plots[number], walk.members) == 0:
            _carve(graph, walk, plots[number])
        damages[number], clock = _tabu_search(graph, walk, plots[number], moves, clock + 10)


@step
def _tabu_search(graph: Graph, walk: _Walk, plot: Words, moves: int, clock: int) -> tuple[float, int]:
    """Add or drop one person at a time, until `moves` in a row bring no new record."""
    size, payoff = list_bits(plot, walk.members), 0.0
    for person in walk.members[:size]:
        payoff += _flip(graph, walk, person)
    record, give_up, latest = -1.0, clock, clock + 10 * moves
    while clock <= min(give_up, latest):
        clock += 1
        survival = _sort_lists(walk, size)
        damage = _cautious(payoff, walk.caution) * survival
        if damage > record * (1 + 1e-7):
            record, give_up = damage, clock + moves
            _write_plot(walk, size, plot)
        person = (
            -1 if is_raised(walk.stop) else _best_move(graph, walk, size, payoff, survival, record, clock)
        )
        if person < 0:
            break
        if walk.inside[person]:
            size -= 1
            for place in range(size):
                if walk.members[place] == person:
                    walk.members[place] = walk.members[size]
        else:
            walk.members[size] = person
            size += 1
        payoff += _flip(graph, walk, person)
        walk.frozen_until[person] = clock + np.random.randint(2, 7)
    for person in walk.members[:size]:
        _flip(graph, walk, person)
    return record, clock


@step
def _flip(graph: Graph, walk: _Walk, person: int) -> float:
    """Move a person in or out, and return the change in payoff."""
    sign = 1 - 2 * walk.inside[person]
    walk.inside[person] += sign
    for tie in range(graph.first[person], graph.first[person + 1]):
        walk.worth[graph.neighbour[tie]] += sign * graph.tie_payoff[tie]
    return sign * walk.worth[person]


@step
def _sort_lists(walk: _Walk, size: int) -> float:
    """Set `live` and `barely_hit`, and return the plot's survival."""
    for index in range(len(walk.live)):
        hit = hit_twice = np.uint64(0)
        for person in walk.members[:size]:
            hit_twice |= hit & walk.watchers[person, index]
            hit |= walk.watchers[person, index]
        walk.live[index], walk.barely_hit[index] = ~hit, hit & ~hit_twice
    return weigh(walk.live, walk.weight)


@step
def _weigh_watchers(walk: _Walk, person: int, among: Words) -> float:
    sums = same_lanes(0)
    for index in range(len(among)):
        sums = add_where(
            sums, walk.watchers[person, index] & among[index], load_lanes(walk.weight, LANES * index)
        )
    return sum_lanes(sums)


@step
def _best_move(
    graph: Graph, walk: _Walk, size: int, payoff: float, survival: float, record: float, clock: int
) -> int:
    """Whom to add or drop. Someone just moved stays put, unless moving them sets a record."""
    chosen, best, this_pass = -1, -1.0, _new_pass(walk)
    for member in walk.members[:size]:
        for person in graph.neighbour[graph.first[member] : graph.first[member + 1]]:
            if not walk.inside[person] and walk.seen[person] != this_pass:
                walk.seen[person] = this_pass
                damage = _cautious(payoff + walk.worth[person], walk.caution) * (
                    survival - _weigh_watchers(walk, person, walk.live)
                )
                if damage > best and (walk.frozen_until[person] < clock or damage > record * 1.00001):
                    chosen, best = signed(person), damage
    checks_left = 12  # A large plot may have many members who hold it together.
    for person in walk.members[: size if size > 1 else 0]:
        damage = _cautious(payoff - walk.worth[person], walk.caution) * (
            survival + _weigh_watchers(walk, person, walk.barely_hit)
        )
        if damage > best and checks_left and (walk.frozen_until[person] < clock or damage > record * 1.00001):
            if _stays_connected(graph, walk, size, person):
                chosen, best = signed(person), damage
            else:
                checks_left -= 1
    return chosen


@step
def _stays_connected(graph: Graph, walk: _Walk, size: int, leaver: int) -> bool:
    ties_inside, start = 0, leaver
    for person in graph.neighbour[graph.first[leaver] : graph.first[leaver + 1]]:
        if walk.inside[person]:
            ties_inside, start = ties_inside + 1, person
    if ties_inside == 1:
        return True
    walk.seen[leaver] = this_pass = _new_pass(walk)
    return _spread(graph, walk, start, 0, this_pass)[0] == size - 1


@step
def _spread(graph: Graph, walk: _Walk, start: int, end: int, this_pass: int) -> tuple[int, float]:
    """Queue, from place `end` on, the unseen members linked to `start`. Returns the end and their payoff."""
    walk.queue[end], walk.seen[start] = start, this_pass
    done, end, payoff = end, end + 1, 0.0
    while done < end:
        member = walk.queue[done]
        done += 1
        payoff += (graph.capability[member] + walk.worth[member]) / 2
        for person in graph.neighbour[graph.first[member] : graph.first[member + 1]]:
            if walk.inside[person] and walk.seen[person] != this_pass:
                walk.queue[end], walk.seen[person] = person, this_pass
                end += 1
    return end, payoff


@step
def _carve(graph: Graph, walk: _Walk, plot: Words) -> None:
    """Start from everyone, and repeatedly dodge one more list, keeping a large connected part.

    Moving single people cannot find such plots: a list is dodged only when all its members go.
    """
    size, record = len(walk.members), -1.0
    for person in range(size):
        walk.members[person] = person
        _flip(graph, walk, person)
    payoff = 0.0
    for turn in range(np.random.randint(1, 16)):
        dodged = _list_to_dodge(walk, size, payoff if turn else -1.0)
        staying = 0
        for person in walk.members[:size]:
            staying += not has_bit(walk.watchers[person], dodged)
        if staying:
            for person in walk.members[:size]:
                if has_bit(walk.watchers[person], dodged):
                    _flip(graph, walk, person)
        size, payoff = _keep_one_part(graph, walk, size)
        damage = _cautious(payoff, walk.caution) * _sort_lists(walk, size)
        if damage > record:
            record = damage
            _write_plot(walk, size, plot)
    for person in walk.members[:size]:
        _flip(graph, walk, person)


@step
def _list_to_dodge(walk: _Walk, size: int, payoff: float) -> int:
    """The list that seems best to dodge next. Without a payoff yet, one drawn from the plan."""
    if payoff < 0:
        draw = np.random.random()
        for number in range(len(walk.weight)):
            draw -= walk.weight[number]
            if draw < 0:
                return number
        return 0
    for index in range(len(walk.live)):
        losses = same_lanes(0)
        for person in walk.members[:size]:
            losses = add_where(losses, walk.watchers[person, index], same_lanes(walk.worth[person]))
        store_lanes(walk.list_loss, LANES * index, losses)
    chosen, best, patience = 0, np.inf, np.random.random()
    softening = patience * 0.02
    for number in range(len(walk.weight)):
        if walk.list_loss[number] > 0 and walk.weight[number] > 0:
            price = walk.list_loss[number] / (walk.weight[number] + softening)
            if price < best:
                chosen, best = number, price
    return chosen


@step
def _keep_one_part(graph: Graph, walk: _Walk, size: int) -> tuple[int, float]:
    """Of the members still inside, keep one connected part, likely the richest."""
    this_pass, end = _new_pass(walk), 0
    best, kept_from, kept_to, kept_payoff = -1.0, 0, 0, 0.0
    for person in walk.members[:size]:
        if walk.inside[person] and walk.seen[person] != this_pass:
            start = end
            end, payoff = _spread(graph, walk, person, start, this_pass)
            appeal = payoff * (0.3 + np.random.random())
            if appeal > best:
                best, kept_from, kept_to, kept_payoff = appeal, start, end, payoff
    for place in range(end):
        if kept_from <= place < kept_to:
            walk.members[place - kept_from] = walk.queue[place]
        else:
            _flip(graph, walk, walk.queue[place])
    return kept_to - kept_from, kept_payoff


@step
def _new_pass(walk: _Walk) -> int:
    walk.passes[0] += 1
    return walk.passes[0]


@step
def _write_plot(walk: _Walk, size: int, plot: Words) -> None:
    clear_bits(plot)
    for person in walk.members[:size]:
        set_bit(plot, person)
