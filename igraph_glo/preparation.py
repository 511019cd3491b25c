"""The paper's preparation of a network. Each step returns a new graph."""

import igraph


def simplified(graph: igraph.Graph) -> igraph.Graph:
    """Undirected, without loops, and with one edge for each pair. Weights add up."""
    simple = graph.copy()
    weights = simple.es["weight"] if simple.is_weighted() else None
    simple.to_undirected(mode="each")
    if weights is not None:
        simple.es["weight"] = weights
    simple.simplify(combine_edges=None if weights is None else {"weight": "sum"})
    return simple


def largest_component(graph: igraph.Graph) -> igraph.Graph:
    return graph.connected_components("weak").giant() if graph.vcount() else graph.copy()
