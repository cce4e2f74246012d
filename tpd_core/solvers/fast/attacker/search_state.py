"""The state of the exact search for plots, and the moves that change it.

The search grows a connected plot. Each person is *taken*, *barred* or *open*, and an open person
next to the plot is on its *frontier*. A watch list is *live* while it misses the plot. An open
person's *reach* is the set of live lists under which they can still join: some path from the plot
to them, through open people, misses the list. So a plot that ends up holding that person can go
undetected only under lists in their reach.

There is one frame a depth. A frame renumbers its live lists from 0, so rows shrink as plots grow.
"""

from typing import NamedTuple

import numpy as np

from tpd_core.model.arrays import Floats, Ints
from tpd_core.solvers.kernels.bit_sets import ONE, Indices, Singles, Words, signed
from tpd_core.solvers.kernels.graph import Graph
from tpd_core.solvers.kernels.jit import step, view
from tpd_core.solvers.kernels.simd import (
    BLOCK,
    LANES,
    blocks_differ,
    count_bits,
    empty_block,
    gather_bits,
    intersection,
    load_block,
    lowest_bit,
    store_block,
    union,
)

# A person's state is also the share of a tie's payoff that its other end may count on.
BARRED, OPEN, TAKEN = 0.0, 0.5, 1.0

_MEMORY_FOR_FRAMES = 128 * 2**20


class Search(NamedTuple):
    # One entry a person.
    state: Floats
    taken_neighbours: Ints
    members: Indices  # the taken, in order
    last_price: Floats  # in sharing costs, at the last node that did so; 0 before the first
    fresh: Words  # one block a person, all zero between uses
    distance: Ints  # this and the next two are workspace
    queue: Indices
    highest: Floats
    # One entry a frame.
    list_count: Ints
    open_count: Ints
    member_count: Ints
    payoff: Floats
    survival: Floats  # the total probability of the live lists
    branched_on: Ints
    # One row a frame.
    open_people: Indices
    reach: Words  # `row_length` words a person
    probability: Floats
    weight: Singles  # `probability` again, in lanes
    # One entry for each open person of the frame in hand, in their order.
    reached: Floats  # the total probability of their reach
    gain: Floats  # the most payoff that they can add
    price: Floats
    cost: Floats
    # One entry a live list.
    payoff_bound: Singles
    portion: Singles


def new_search(graph: Graph, lists: int) -> Search:
    """A workspace for one thread. Its depth is capped, to cap its memory."""
    people = len(graph.capability)
    stride = BLOCK * -(-lists // (BLOCK * LANES))
    frame_bytes = people * (8 * stride + 4) + 12 * LANES * stride
    depth = 2 + min(
        graph.largest_plot if graph.limits_plots else min(people, lists),
        max(40, _MEMORY_FOR_FRAMES // frame_bytes),
    )
    return Search(
        state=np.zeros(people),
        taken_neighbours=np.zeros(people, dtype=np.int64),
        members=np.zeros(people, dtype=np.uint32),
        distance=np.zeros(people, dtype=np.int64),
        queue=np.zeros(people + 1, dtype=np.uint32),
        highest=np.zeros(people),
        last_price=np.zeros(people),
        fresh=_aligned(1, people * BLOCK, np.uint64, zeroed=True)[0],
        list_count=np.zeros(depth, dtype=np.int64),
        open_count=np.zeros(depth, dtype=np.int64),
        member_count=np.zeros(depth, dtype=np.int64),
        payoff=np.zeros(depth),
        survival=np.zeros(depth),
        branched_on=np.zeros(depth, dtype=np.int64),
        open_people=np.empty((depth, people), dtype=np.uint32),
        reach=_aligned(depth, people * stride, np.uint64),
        probability=np.empty((depth, lists)),
        weight=_aligned(depth, LANES * stride, np.float32),
        reached=np.zeros(people),
        gain=np.zeros(people),
        price=np.zeros(people),
        cost=np.zeros(people),
        payoff_bound=_aligned(1, LANES * stride, np.float32)[0],
        portion=_aligned(1, LANES * stride, np.float32)[0],
    )


def _aligned(rows: int, columns: int, kind: type, zeroed: bool = False) -> np.ndarray:
    """An array that starts on a cache line, so that no block straddles two."""
    size = rows * columns * np.dtype(kind).itemsize
    memory = (np.zeros if zeroed else np.empty)(size + 64, dtype=np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(kind).reshape(rows, columns)


@step
def live_words(search: Search, depth: int) -> int:
    return (search.list_count[depth] + LANES - 1) >> 6


@step
def row_length(search: Search, depth: int) -> int:
    """Words from one person's reach to the next's: whole blocks."""
    return (live_words(search, depth) + BLOCK - 1) & -BLOCK


@view
def reach_of(search: Search, depth: int, person: int) -> Words:
    start = signed(person) * row_length(search, depth)
    return search.reach[depth][start : start + live_words(search, depth)]


@view
def open_people(search: Search, depth: int) -> Indices:
    return search.open_people[depth][: search.open_count[depth]]


@step
def join(graph: Graph, search: Search, depth: int, person: int) -> None:
    """Add a person to this frame's plot, leaving its lists as they are."""
    payoff = graph.capability[person]
    for tie in range(graph.first[person], graph.first[person + 1]):
        other = graph.neighbour[tie]
        search.taken_neighbours[other] += 1
        payoff += graph.tie_payoff[tie] * (search.state[other] == TAKEN)
    search.state[person] = TAKEN
    search.payoff[depth] += payoff
    search.members[search.member_count[depth]] = person
    search.member_count[depth] += 1


@step
def descend(graph: Graph, search: Search, depth: int, person: int) -> None:
    """Fill the next frame with this one's plot plus a frontier person.

    The lists that stay live are that person's reach. Under those lists the person was reachable
    already, so everyone else's reach only loses the lists that died.
    """
    child, staying = depth + 1, reach_of(search, depth, person)
    search.branched_on[depth] = person
    search.payoff[child] = search.payoff[depth]
    search.member_count[child] = search.member_count[depth]
    join(graph, search, child, person)
    _keep_lists(search, depth, staying)
    count, length = 0, row_length(search, child)
    for other in open_people(search, depth):
        if other != person:
            search.open_people[child, count] = other
            count += 1
            if length:
                start = signed(other) * length
                store_block(search.reach[child], start + length - BLOCK, empty_block())
                _keep_bits(reach_of(search, depth, other), staying, search.reach[child][start:])
    search.open_count[child] = count


@step
def _keep_lists(search: Search, depth: int, staying: Words) -> None:
    count, survival = np.uint64(0), 0.0
    for index in range(len(staying)):
        word = staying[index]
        while word:
            probability = search.probability[depth][np.uint64(LANES * index + lowest_bit(word))]
            search.probability[depth + 1][count] = search.weight[depth + 1][count] = probability
            survival += probability
            count += ONE
            word &= word - ONE
    search.list_count[depth + 1], search.survival[depth + 1] = count, survival
    for padding in range(signed(count), LANES * live_words(search, depth + 1)):
        search.weight[depth + 1][np.uint64(padding)] = 0


@step
def _keep_bits(row: Words, staying: Words, kept: Words) -> None:
    pending, filled, written = np.uint64(0), 0, np.uint64(0)
    for index in range(len(row)):
        bits, count = gather_bits(row[index], staying[index]), count_bits(staying[index])
        pending |= bits << np.uint64(filled)
        if filled + count >= LANES:
            kept[written] = pending
            written += ONE
            pending = bits >> ONE >> np.uint64(LANES - 1 - filled)
        filled = (filled + count) & (LANES - 1)
    if filled:
        kept[written] = pending


@step
def ascend(graph: Graph, search: Search, depth: int) -> None:
    """Return to this frame from the next, and bar the person whom that one tried."""
    for person in search.members[search.member_count[depth] : search.member_count[depth + 1]]:
        for tie in range(graph.first[person], graph.first[person + 1]):
            search.taken_neighbours[graph.neighbour[tie]] -= 1
    count = 0
    for person in open_people(search, depth):
        search.state[person] = OPEN
        search.open_people[depth, count] = person
        count += person != search.branched_on[depth]
    search.state[search.branched_on[depth]] = BARRED
    search.open_count[depth] = count


@step
def narrow_reach(graph: Graph, search: Search, depth: int) -> None:
    """Work out everyone's reach afresh, spreading from the frontier, after someone was barred."""
    rows, fresh, people = search.reach[depth], search.fresh, open_people(search, depth)
    length = row_length(search, depth)
    for offset in range(0, length, BLOCK):
        for person in people:
            if search.taken_neighbours[person]:
                store_block(fresh, BLOCK * person, load_block(rows, person * length + offset))
        spreading = True
        while spreading:
            spreading = False
            for person in people:
                if not search.taken_neighbours[person]:
                    nearby = empty_block()
                    for tie in range(graph.first[person], graph.first[person + 1]):
                        nearby = union(nearby, load_block(fresh, BLOCK * graph.neighbour[tie]))
                    reach = intersection(nearby, load_block(rows, person * length + offset))
                    spreading |= blocks_differ(reach, load_block(fresh, BLOCK * person))
                    store_block(fresh, BLOCK * person, reach)
        for person in people:
            store_block(rows, person * length + offset, load_block(fresh, BLOCK * person))
            store_block(fresh, BLOCK * person, empty_block())
