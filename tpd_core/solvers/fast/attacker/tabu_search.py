"""A quick search for damaging plots. It finds plots; it never shows that there is none."""

import numpy as np

from tpd_core.arrays import Floats
from tpd_core.solvers.fast.attacker.greedy_destruction import carve
from tpd_core.solvers.fast.attacker.plot_state import (
    PlotWalk,
    cautious_step,
    flip,
    new_pass,
    sort_lists,
    spread,
    write_plot,
)
from tpd_core.solvers.fast.kernels.bit_sets import (
    Singles,
    StopFlag,
    Words,
    list_bits,
    signed,
)
from tpd_core.solvers.fast.kernels.graph import Graph
from tpd_core.solvers.fast.kernels.jit import kernel, step
from tpd_core.solvers.fast.kernels.simd import (
    LANES,
    add_where,
    is_raised,
    load_lanes,
    same_lanes,
    sum_lanes,
)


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
    walk = PlotWalk(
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
def _improve_all(graph: Graph, walk: PlotWalk, plots: Words, damages: Floats, moves: int, seed: int) -> None:
    np.random.seed(seed)
    clock = 0
    for number in range(len(plots)):
        if is_raised(walk.stop):
            return
        if list_bits(plots[number], walk.members) == 0:
            carve(graph, walk, plots[number])
        damages[number], clock = _tabu_search(graph, walk, plots[number], moves, clock + 10)


@step
def _tabu_search(graph: Graph, walk: PlotWalk, plot: Words, moves: int, clock: int) -> tuple[float, int]:
    """Add or drop one person at a time, until `moves` in a row bring no new record."""
    size, payoff, required = list_bits(plot, walk.members), 0.0, 0
    for person in walk.members[:size]:
        payoff += flip(graph, walk, person)
        required += graph.required[person]
    record, give_up, latest = -1.0, clock, clock + 10 * moves
    while clock <= min(give_up, latest):
        clock += 1
        survival = sort_lists(walk, size)
        damage = cautious_step(payoff, walk.caution) * survival if required else 0.0
        if damage > record * (1 + 1e-7):
            record, give_up = damage, clock + moves
            write_plot(walk, size, plot)
        if is_raised(walk.stop):
            break
        person = _best_move(graph, walk, size, required, payoff, survival, record, clock)
        if person < 0:
            break
        required += graph.required[person] * (-1 if walk.inside[person] else 1)
        if walk.inside[person]:
            size -= 1
            for place in range(size):
                if walk.members[place] == person:
                    walk.members[place] = walk.members[size]
        else:
            walk.members[size] = person
            size += 1
        payoff += flip(graph, walk, person)
        walk.frozen_until[person] = clock + np.random.randint(2, 7)
    for person in walk.members[:size]:
        flip(graph, walk, person)
    return record, clock


@step
def _weigh_watchers(walk: PlotWalk, person: int, among: Words) -> float:
    sums = same_lanes(0)
    for index in range(len(among)):
        sums = add_where(
            sums, walk.watchers[person, index] & among[index], load_lanes(walk.weight, LANES * index)
        )
    return sum_lanes(sums)


@step
def _best_move(
    graph: Graph,
    walk: PlotWalk,
    size: int,
    required: int,
    payoff: float,
    survival: float,
    record: float,
    clock: int,
) -> int:
    """Whom to add or drop. Someone just moved stays put, unless moving them sets a record."""
    chosen, best, this_pass = -1, -1.0, new_pass(walk)
    for member in walk.members[:size]:
        for person in graph.neighbour[graph.first[member] : graph.first[member + 1]]:
            if not walk.inside[person] and walk.seen[person] != this_pass:
                walk.seen[person] = this_pass
                damage = cautious_step(payoff + walk.worth[person], walk.caution) * (
                    survival - _weigh_watchers(walk, person, walk.live)
                )
                if damage > best and (walk.frozen_until[person] < clock or damage > record * 1.00001):
                    chosen, best = signed(person), damage
    checks_left = 12  # A large plot may have many members who hold it together.
    for person in walk.members[: size if size > 1 else 0]:
        if required == 1 and graph.required[person]:
            continue
        damage = cautious_step(payoff - walk.worth[person], walk.caution) * (
            survival + _weigh_watchers(walk, person, walk.barely_hit)
        )
        if damage > best and checks_left and (walk.frozen_until[person] < clock or damage > record * 1.00001):
            if _stays_connected(graph, walk, size, person):
                chosen, best = signed(person), damage
            else:
                checks_left -= 1
    return chosen


@step
def _stays_connected(graph: Graph, walk: PlotWalk, size: int, leaver: int) -> bool:
    ties_inside, start = 0, leaver
    for person in graph.neighbour[graph.first[leaver] : graph.first[leaver + 1]]:
        if walk.inside[person]:
            ties_inside, start = ties_inside + 1, person
    if ties_inside == 1:
        return True
    walk.seen[leaver] = this_pass = new_pass(walk)
    return spread(graph, walk, start, 0, this_pass)[0] == size - 1
