"""To and from `networkx.Graph`."""

from collections.abc import Mapping
from typing import Any

from tpd_core.formats.assembly import assemble
from tpd_core.formats.draft import Draft
from tpd_core.formats.headings import DETECTION, escaped
from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.values import quoted, text_of
from tpd_core.model.checks import check_kind
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network


def from_networkx(graph: Any, options: ReadOptions = DETECT) -> Network:
    """Read any NetworkX graph by the rules for files. The graph is left as it was.

    Parameters:
        graph: Its nodes may have a `capability` and a `name`, and its edges a `strength`.
        options: Other attributes to take those from.

    Returns:
        The network, with each id as text.

    >>> import networkx
    >>> from tpd_core import from_networkx
    >>> from_networkx(networkx.path_graph(3)).ids
    ('0', '1', '2')
    """
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"A NetworkX graph is needed, not a {type(graph).__name__}.")
    check_kind(options, ReadOptions, "The reading options")
    draft = Draft(
        "NetworkX", options, text_of(graph.graph.get("name")), text_of(graph.graph.get("description"))
    )
    for node, data in graph.nodes(data=True):
        if text_of(node) in draft.people:
            raise InputError(
                f"Two nodes are both {quoted(text_of(node))} as text, and ids are text: rename one."
            )
        draft.add_person(node, f"Node {quoted(node)}", {str(key): value for key, value in data.items()})
    for one, other, data in graph.edges(data=True):
        draft.add_tie(one, other, f"Edge {quoted(one)}–{quoted(other)}", {str(k): v for k, v in data.items()})
    return assemble(draft).network


def to_networkx(network: Network, coverage: Mapping[str, float] | None = None) -> Any:
    """Convert a network to a `networkx.Graph`.

    Parameters:
        network: The people and their ties.
        coverage: A plan's coverage, to put on the nodes.

    Returns:
        A graph with `name`, `capability` and any `coverage` on its nodes, and `strength` on its edges.

    >>> from tpd_core import Network, Person, to_networkx
    >>> to_networkx(Network([Person("a", 2)]), {"a": 0.5}).nodes["a"]
    {'name': 'a', 'capability': 2.0, 'coverage': 0.5}
    """
    import networkx

    check_kind(network, Network, "What is converted")
    if coverage is not None:
        check_kind(coverage, Mapping, "The coverage")
    graph = networkx.Graph(name=network.name, description=network.description)
    for person in network.people:
        data = {"name": person.name, "capability": person.capability}
        if person.detection is not None:
            data[DETECTION] = person.detection
        if coverage is not None:
            data["coverage"] = coverage.get(person.id, 0.0)
        graph.add_nodes_from([(person.id, data | {escaped(k): v for k, v in person.attributes.items()})])
    graph.add_edges_from(
        (
            tie.source,
            tie.target,
            {"strength": tie.strength, **{escaped(k): v for k, v in tie.attributes.items()}},
        )
        for tie in network.ties
    )
    return graph
