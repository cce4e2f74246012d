"""To and from `networkx.Graph`."""

from collections.abc import Mapping
from typing import Any

from tpd_core.errors import InputError
from tpd_core.formats.assembly import assemble
from tpd_core.formats.draft import Draft
from tpd_core.formats.headings import escaped
from tpd_core.formats.options import DETECT, ReadOptions
from tpd_core.formats.values import quoted, text_of
from tpd_core.network import Network


def from_networkx(graph: Any, options: ReadOptions = DETECT) -> Network:
    """Read any NetworkX graph by the rules for files. The graph is left as it was.

    >>> import networkx
    >>> from_networkx(networkx.path_graph(3)).ids
    ('0', '1', '2')
    """
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"A NetworkX graph is needed, not a {type(graph).__name__}.")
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
    """A graph with `name`, `capability` and any `coverage` on its nodes, and `strength` on its edges."""
    import networkx

    graph = networkx.Graph(name=network.name, description=network.description)
    for person in network.people:
        data = {"name": person.name, "capability": person.capability}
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
