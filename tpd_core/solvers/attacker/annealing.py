"""Simulated annealing for large plots. It finds plots; it never shows that there is none.

With few teams, taking a hub pays only together with the people behind them, and dropping one cuts
those off, so no single move gets there. Here each move takes or drops such *followers* as well.

Everyone's effect on the survival is kept up to date, so a move is first judged without touching
the plan, as if its people were watched independently. Most moves end there.

A plot that has reached the game's limit takes someone only in exchange for a member.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.attacker.exposure import Exposure, begin, effect_of, move
from tpd_core.solvers.attacker.margin import with_margin_step
from tpd_core.solvers.kernels.bit_sets import Indices, StopFlag, Words, has_bit, signed, toggle_bit
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.simd import is_raised

_COOLING = 0.03  # a run's last heat, as a share of its first
_STAGES = 12  # of falling heat, before a last one without any


class Runs(NamedTuple):
    """One row a run."""

    plot: Words  # the start, and then the worst plot met
    heat: Floats  # at first; a move that loses this share of the damage is made one time in e
    sweeps: Floats  # moves, for each person in or next to the plot
    damage: Floats  # stays 0 for a run that was not reached


class _Totals(NamedTuple):
    payoff: Floats
    survival: Floats
    size: Ints
    required: Ints
    active: Ints
    passes: Ints
    work: Ints


class _State(NamedTuple):
    plan: Exposure
    margin: float
    total: _Totals  # each holds one number
    plot: Words
    # One entry a person.
    inside: Indices
    near: Indices  # how many of their neighbours are inside
    worth: Floats  # their capability plus their ties to members
    active: Indices  # those inside or next to the plot, in no order
    place: Indices  # in `active`
    seen: Ints  # the last pass that met them
    moved: Indices  # the people of the move in hand


def anneal(
    graph: Graph, plan: Exposure, margin: float, runs: Runs, budget: int, seed: int, stop: StopFlag
) -> tuple[Words, Floats]:
    """Do the runs in turn, until the budget is spent or `stop` is set. Returns their plots and damages."""
    people = len(graph.capability)
    inside, near, active, place, moved = np.zeros((5, people), dtype=np.uint32)
    state = _State(
        plan=plan,
        margin=margin,
        total=_Totals(*np.zeros((2, 1)), *np.zeros((5, 1), dtype=np.int64)),
        plot=np.zeros(runs.plot.shape[1], dtype=np.uint64),
        inside=inside,
        near=near,
        worth=graph.capability.copy(),
        active=active,
        place=place,
        seen=np.zeros(people, dtype=np.int64),
        moved=moved,
    )
    _run_all(graph, state, runs, budget, seed, stop)
    return runs.plot[runs.damage > 0], runs.damage[runs.damage > 0]


@kernel
def _run_all(graph: Graph, state: _State, runs: Runs, budget: int, seed: int, stop: StopFlag) -> None:
    np.random.seed(seed)
    state.total.survival[0] = begin(state.plan)
    for run in range(len(runs.plot)):
        if state.total.work[0] > budget or is_raised(stop):
            return
        count = 0
        for person in range(len(state.inside)):
            state.moved[count] = person
            count += has_bit(runs.plot[run], person) != state.inside[person]
        _flip_moved(graph, state, count)
        runs.damage[run] = _damage(state)
        for stage in range(_STAGES + 1):
            heat = runs.heat[run] * _COOLING ** (stage / (_STAGES - 1)) if stage < _STAGES else 0.0
            if state.total.work[0] < 2 * budget:
                _sweep(graph, state, runs, run, heat, stop)


@step
def _sweep(graph: Graph, state: _State, runs: Runs, run: int, heat: float, stop: StopFlag) -> None:
    """Make one stage's moves, and keep the worst plot met."""
    damage, moves = _damage(state), 0
    while moves * _STAGES < runs.sweeps[run] * state.total.active[0] and not is_raised(stop):
        moves += 1
        draw = np.random.random() * state.total.active[0]
        person = state.active[np.uint32(draw)]
        # The fraction that is left of the draw is random too.
        needed = damage * (1 + heat * np.log(np.float32(draw - np.uint32(draw)) + np.float32(1e-30)))
        if state.inside[person]:
            count = _plan_to_drop(graph, state, person, needed)
        elif state.total.size[0] >= graph.largest_plot:
            count = _plan_to_swap(graph, state, person, needed)
        else:
            count = _plan_to_add(graph, state, person, needed)
        for attempt in range(2 if count else 0):  # The second undoes a move that its estimate flattered.
            _flip_moved(graph, state, count)
            if attempt == 0 and state.total.required[0] > 0 and _damage(state) >= needed:
                damage = _damage(state)
                break
        if damage > runs.damage[run]:
            runs.damage[run] = damage
            for index in range(len(state.plot)):
                runs.plot[run, index] = state.plot[index]
    state.total.work[0] += 40 * moves


@step
def _damage(state: _State) -> float:
    return with_margin_step(state.total.payoff[0], state.margin) * state.total.survival[0]


@step
def _plan_to_add(graph: Graph, state: _State, newcomer: int, needed: float) -> int:
    """List the newcomer and the followers who then pay. Returns how many, or 0 if they seem not to do."""
    before = state.total.survival[0]
    payoff, survival = (
        state.total.payoff[0] + state.worth[newcomer],
        before - effect_of(state.plan, newcomer, before),
    )
    state.total.passes[0] += 2
    listed, counted = state.total.passes[0] - 1, state.total.passes[0]
    state.moved[0], done, count = newcomer, 0, 1
    while done < count:
        person = state.moved[done]
        state.seen[person] = counted
        for tie in range(graph.first[person], graph.first[person + 1]):
            other = graph.neighbour[tie]
            if state.seen[other] == counted:
                payoff += graph.tie_payoff[tie]
            elif state.seen[other] != listed and not state.inside[other] and not (done and state.near[other]):
                worth, cost = state.worth[other] + graph.tie_payoff[tie], effect_of(state.plan, other, before)
                has_room = state.total.size[0] + count < graph.largest_plot
                if has_room and (payoff + worth) * (before - cost) > payoff * before * (1 + 1e-9):
                    payoff, survival = payoff + state.worth[other], survival * (1 - cost / before)
                    state.moved[count], state.seen[other] = other, listed
                    count += 1
        done += 1
        state.total.work[0] += 3 * signed(graph.first[person + 1] - graph.first[person])
    return count if with_margin_step(payoff, state.margin) * survival >= needed else 0


@step
def _plan_to_drop(graph: Graph, state: _State, leaver: int, needed: float) -> int:
    """List the leaver and whoever is then cut off. Returns how many, or 0 if that seems not to do."""
    before = state.total.survival[0]
    payoff, survival = (
        state.total.payoff[0] - state.worth[leaver],
        before + effect_of(state.plan, leaver, before),
    )
    if state.total.size[0] == 1 or with_margin_step(payoff, state.margin) * survival < needed:
        return 0
    count = 1
    if state.near[leaver] > 1 and not _stays_connected(graph, state, leaver):
        payoff = _mark_one_part(graph, state, leaver)
        for person in state.active[: state.total.active[0]]:
            if state.inside[person] and state.seen[person] != state.total.passes[0]:
                survival *= 1 + effect_of(state.plan, person, before) / max(before, 1e-12)
                state.moved[count] = person
                count += 1
    state.moved[0] = leaver
    return count if with_margin_step(payoff, state.margin) * survival >= needed else 0


@step
def _plan_to_swap(graph: Graph, state: _State, newcomer: int, needed: float) -> int:
    """List the newcomer, and a member whom the plot then holds together without. Returns 2, or else 0."""
    leaver, before = _random_member(state, newcomer), state.total.survival[0]
    payoff, joined_to = state.total.payoff[0] + state.worth[newcomer] - state.worth[leaver], 0
    survival = before - effect_of(state.plan, newcomer, before) + effect_of(state.plan, leaver, before)
    state.total.work[0] += 40 + 5 * state.total.active[0] // state.total.size[0]
    if with_margin_step(payoff, state.margin) * survival < needed:
        return 0
    for other in graph.neighbour[graph.first[newcomer] : graph.first[newcomer + 1]]:
        joined_to += state.inside[other] and other != leaver
    is_connected = state.total.size[0] == 1 or (joined_to > 0 and _stays_connected(graph, state, leaver))
    state.moved[0], state.moved[1] = newcomer, leaver
    return 2 if is_connected else 0


@step
def _random_member(state: _State, other_than: int) -> int:
    member = other_than
    while member == other_than or not state.inside[member]:
        member = state.active[np.uint32(np.random.random() * state.total.active[0])]
    return member


@step
def _stays_connected(graph: Graph, state: _State, leaver: int) -> bool:
    """Whether one of the leaver's neighbours gets to all the others. In a clique that is seen at once."""
    state.total.passes[0] += 2
    reached, queue = state.total.passes[0], state.moved
    for other in graph.neighbour[graph.first[leaver] : graph.first[leaver + 1]]:
        if state.inside[other]:
            queue[0], state.seen[other] = other, reached - 1
    state.seen[leaver] = state.seen[queue[0]] = reached
    done, end, sought = 0, 1, signed(state.near[leaver]) - 1
    while done < end and sought:
        for other in graph.neighbour[graph.first[queue[done]] : graph.first[queue[done] + 1]]:
            if state.inside[other] and state.seen[other] != reached:
                sought -= state.seen[other] == reached - 1
                queue[end], state.seen[other] = other, reached
                end += 1
        done += 1
    state.total.work[0] += 40 * done
    return sought == 0


@step
def _mark_one_part(graph: Graph, state: _State, leaver: int) -> float:
    """Mark the leaver, and the part that holds a random other member. Returns that part's payoff."""
    anchor = _random_member(state, leaver)
    state.total.passes[0] += 1
    queue, done, end, payoff = state.moved, 0, 1, 0.0
    queue[0] = anchor
    state.seen[leaver] = state.seen[anchor] = state.total.passes[0]
    while done < end:
        person = queue[done]
        payoff += (graph.capability[person] + state.worth[person]) / 2
        for tie in range(graph.first[person], graph.first[person + 1]):
            other = graph.neighbour[tie]
            payoff -= graph.tie_payoff[tie] / 2 * (other == leaver)
            if state.inside[other] and state.seen[other] != state.total.passes[0]:
                queue[end], state.seen[other] = other, state.total.passes[0]
                end += 1
        done += 1
    state.total.work[0] += 40 * done
    return payoff


@step
def _flip_moved(graph: Graph, state: _State, count: int) -> None:
    total = state.total
    for person in state.moved[:count]:
        sign = -1 if state.inside[person] else 1
        total.survival[0], work = move(state.plan, person, sign, total.survival[0])
        total.payoff[0] += sign * state.worth[person]
        total.size[0] += sign
        total.required[0] += sign * graph.required[person]
        total.work[0] += 100 + work
        state.inside[person] += sign
        toggle_bit(state.plot, person)
        if state.near[person] == 0:
            _set_active(state, person, sign > 0)
        for tie in range(graph.first[person], graph.first[person + 1]):
            other = graph.neighbour[tie]
            state.worth[other] += sign * graph.tie_payoff[tie]
            state.near[other] += sign
            if not state.inside[other] and state.near[other] == (sign > 0):
                _set_active(state, other, sign > 0)


@step
def _set_active(state: _State, person: int, active: bool) -> None:
    if active:
        state.place[person] = state.total.active[0]
        state.active[state.place[person]] = person
        state.total.active[0] += 1
    else:
        state.total.active[0] -= 1
        last = state.active[state.total.active[0]]
        state.active[state.place[person]], state.place[last] = last, state.place[person]
