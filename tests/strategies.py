"""Hypothesis strategies for small games, the degenerate ones included."""

from dataclasses import replace
from itertools import combinations

from hypothesis import strategies as st

from tpd_core import Game, Network, Person, Plan, Tie

capabilities = st.sampled_from([0, 1, 1, 2.5]) | st.integers(1, 500).map(lambda hundredths: hundredths / 100)


@st.composite
def networks(draw, most=8):
    ids = [f"p{number}" for number in range(draw(st.integers(1, most)))]
    density = draw(st.sampled_from([0, 2, 4, 8]))
    ties = [
        Tie(source, target, draw(st.sampled_from([1, 1, 0, 0.5, 3])))
        for source, target in combinations(ids, 2)
        if draw(st.integers(0, 9)) < density
    ]
    return Network([Person(person, draw(capabilities)) for person in ids], ties)


@st.composite
def games(draw, most=8, overrides=False):
    network = draw(networks(most))
    resources = draw(st.integers(1, max(1, len(network) // 2)) | st.integers(0, len(network) + 1))
    delta = draw(st.sampled_from([0, 0.1, 1]))
    if not overrides:
        return Game(network, resources, delta)
    marked = draw(st.lists(st.sampled_from(network.ids), unique=True, max_size=3))
    forced = draw(st.integers(0, min(resources, len(marked))))
    return Game(network, resources, delta, marked[:forced], marked[forced:])


@st.composite
def imperfect_games(draw, most=8):
    """Chances of 0, 1 and in between, mixed in one game, with overrides."""
    game = draw(games(most, overrides=True))
    own = st.sampled_from([None, None, 0, 1, 1e-3, 0.25, 0.9, 0.999])
    people = [replace(person, detection=draw(own)) for person in game.network.people]
    detection = draw(st.sampled_from([0.6, 0.6, 0.3, 1, 0]))
    return replace(game, network=Network(people, game.network.ties), detection=detection)


@st.composite
def limited_games(draw, most=8):
    """With a largest plot, and at times a shortlist, overrides and imperfect detection too."""
    game = draw(games(most, overrides=True) | imperfect_games(most))
    listed = draw(st.none() | st.none() | st.sets(st.sampled_from(game.network.ids)))
    shortlist = None if listed is None else listed | set(game.must_watch)
    return replace(game, largest_plot=draw(st.integers(1, 5)), shortlist=shortlist)


@st.composite
def plans(draw, network, most=12):
    """Any plan, with watch lists of any size."""
    watch = st.lists(st.sampled_from(network.ids), unique=True, max_size=max(1, len(network) // 2))
    lists = draw(st.lists(st.tuples(watch, st.integers(1, 20)), min_size=1, max_size=most))
    total = sum(weight for _, weight in lists)
    return Plan.from_lists(network, [(ids, weight / total) for ids, weight in lists])
