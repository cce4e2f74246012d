"""A quick search for damaging plots. It finds plots; it never shows that there is none."""

import numpy as np

from tpd_core.model.arrays import Floats
from tpd_core.solvers.attacker.margin import with_margin_step
from tpd_core.solvers.fast.attacker.greedy_destruction import destroy_greedily
from tpd_core.solvers.fast.attacker.live_lists import follow, live_lists, lost_by_adding, regained_by_dropping
from tpd_core.solvers.fast.attacker.plot_state import PlotState, flip, new_pass, spread, write_plot
from tpd_core.solvers.kernels.bit_sets import (
    Singles,
    StopFlag,
    Words,
    list_bits,
    signed,
)
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.simd import (
    is_raised,
)

_SHORTEST_TENURE, _LONGEST_TENURE = 2, 6  # the moves for which someone just moved is tabu
_CONNECTIVITY_CHECKS = 12  # a move; a large plot may have many members who hold it together


def find_plots(
    graph: Graph,
    watchers: Words,
    weights: Singles,
    margin: float,
    starts: Words,
    moves: int,
    seed: int,
    stop: StopFlag,
) -> tuple[Words, Floats]:
    """The worst plot that tabu search finds from each start, with its approximate damage.

    Starts that were not reached before `stop` come back as they were, with a damage of 0.
    An empty start asks for a large plot, by greedy destruction, unless plots are limited.
    """
    people = len(watchers)
    state = PlotState(
        lists=live_lists(graph, watchers, weights),
        margin=margin,
        stop=stop,
        list_loss=np.zeros_like(weights),
        members=np.zeros(people, dtype=np.uint32),
        inside=np.zeros(people),
        worth=graph.capability.copy(),
        tabu_until=np.zeros(people, dtype=np.int64),
        seen=np.zeros(people, dtype=np.int64),
        passes=np.zeros(1, dtype=np.int64),
        queue=np.zeros(people, dtype=np.uint32),
    )
    plots = starts[starts.any(axis=1)] if graph.limits_plots else starts.copy()
    damages = np.zeros(len(plots))
    _improve_all(graph, state, plots, damages, moves, seed)
    return plots, damages


@kernel
def _improve_all(
    graph: Graph, state: PlotState, plots: Words, damages: Floats, moves: int, seed: int
) -> None:
    np.random.seed(seed)
    clock = 0
    for number in range(len(plots)):
        if is_raised(state.stop):
            return
        if list_bits(plots[number], state.members) == 0:
            destroy_greedily(graph, state, plots[number])
        damages[number], clock = _tabu_search(graph, state, plots[number], moves, clock + 10)


@step
def _tabu_search(graph: Graph, state: PlotState, plot: Words, moves: int, clock: int) -> tuple[float, int]:
    """Add or drop one person at a time, until `moves` in a row bring no new record."""
    size, payoff, required = list_bits(plot, state.members), 0.0, 0
    for person in state.members[:size]:
        payoff += flip(graph, state, person)
        required += graph.required[person]
    record, give_up, latest = -1.0, clock, clock + 10 * moves
    while clock <= min(give_up, latest):
        clock += 1
        survival = follow(state.lists, state.members[:size])
        damage = with_margin_step(payoff, state.margin) * survival if required else 0.0
        if damage > record * (1 + 1e-7):
            record, give_up = damage, clock + moves
            write_plot(state, size, plot)
        if is_raised(state.stop):
            break
        person = _best_move(graph, state, size, required, payoff, survival, record, clock)
        if person < 0:
            break
        required += graph.required[person] * (-1 if state.inside[person] else 1)
        if state.inside[person]:
            size -= 1
            for place in range(size):
                if state.members[place] == person:
                    state.members[place] = state.members[size]
        else:
            state.members[size] = person
            size += 1
        payoff += flip(graph, state, person)
        state.tabu_until[person] = clock + np.random.randint(_SHORTEST_TENURE, _LONGEST_TENURE + 1)
    for person in state.members[:size]:
        flip(graph, state, person)
    return record, clock


@step
def _best_move(
    graph: Graph,
    state: PlotState,
    size: int,
    required: int,
    payoff: float,
    survival: float,
    record: float,
    clock: int,
) -> int:
    """Whom to add or drop. Someone just moved stays put, unless moving them sets a record."""
    chosen, best, this_pass = -1, -1.0, new_pass(state)
    for member in state.members[: size if size < graph.largest_plot else 0]:
        for person in graph.neighbour[graph.first[member] : graph.first[member + 1]]:
            if not state.inside[person] and state.seen[person] != this_pass:
                state.seen[person] = this_pass
                damage = with_margin_step(payoff + state.worth[person], state.margin) * (
                    survival - lost_by_adding(state.lists, person)
                )
                if damage > best and (state.tabu_until[person] < clock or damage > record * 1.00001):
                    chosen, best = signed(person), damage
    checks_left = _CONNECTIVITY_CHECKS
    for person in state.members[: size if size > 1 else 0]:
        if required == 1 and graph.required[person]:
            continue
        damage = with_margin_step(payoff - state.worth[person], state.margin) * (
            survival + regained_by_dropping(state.lists, person)
        )
        if damage > best and checks_left and (state.tabu_until[person] < clock or damage > record * 1.00001):
            if _stays_connected(graph, state, size, person):
                chosen, best = signed(person), damage
            else:
                checks_left -= 1
    return chosen


@step
def _stays_connected(graph: Graph, state: PlotState, size: int, leaver: int) -> bool:
    ties_inside, start = 0, leaver
    for person in graph.neighbour[graph.first[leaver] : graph.first[leaver + 1]]:
        if state.inside[person]:
            ties_inside, start = ties_inside + 1, person
    if ties_inside == 1:
        return True
    state.seen[leaver] = this_pass = new_pass(state)
    return spread(graph, state, start, 0, this_pass)[0] == size - 1
