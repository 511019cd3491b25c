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
    kept: list[int] = max(graph.connected_components("weak"), key=len, default=[])
    component = graph.induced_subgraph(kept)
    if "truth_cover" in graph.attributes():
        index = {old: new for new, old in enumerate(kept)}
        moved = ([index[v] for v in members if v in index] for members in graph["truth_cover"])
        component["truth_cover"] = [members for members in moved if members]
    return component
