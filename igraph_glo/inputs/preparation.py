"""The paper's preparation of a network. Each step returns a new graph."""

import igraph


def simplified(graph: igraph.Graph) -> igraph.Graph:
    """Undirected, without loops, and with one edge for each pair in a layer. Weights add up."""
    if "layer" in graph.es.attributes():
        return _simplified_by_layer(graph)
    simple = graph.copy()
    weights = simple.es["weight"] if simple.is_weighted() else None
    simple.to_undirected(mode="each")
    if weights is not None:
        simple.es["weight"] = weights
    simple.simplify(combine_edges=None if weights is None else {"weight": "sum"})
    return simple


def _simplified_by_layer(graph: igraph.Graph) -> igraph.Graph:
    weights = graph.es["weight"] if graph.is_weighted() else [1] * graph.ecount()
    totals: dict[tuple[int, int, object], float] = {}
    for ends, layer, weight in zip(graph.get_edgelist(), graph.es["layer"], weights, strict=True):
        if ends[0] != ends[1]:
            key = (min(ends), max(ends), layer)
            totals[key] = totals.get(key, 0) + weight
    simple = graph.copy()
    simple.delete_edges()
    simple.to_undirected()
    simple.add_edges([key[:2] for key in totals])
    simple.es["layer"] = [key[2] for key in totals]
    if graph.is_weighted():
        simple.es["weight"] = list(totals.values())
    return simple


def largest_component(graph: igraph.Graph) -> igraph.Graph:
    kept: list[int] = max(graph.connected_components("weak"), key=len, default=[])
    component = graph.induced_subgraph(kept)
    if "truth_cover" in graph.attributes():
        index = {old: new for new, old in enumerate(kept)}
        moved = ([index[v] for v in members if v in index] for members in graph["truth_cover"])
        component["truth_cover"] = [members for members in moved if members]
    return component
