"""Every partition of a few vertices, and whether one keeps the limits of a steered search."""

from itertools import combinations

import igraph


def partitions(count, labels=()):
    if len(labels) == count:
        yield list(labels)
    else:
        for label in range(max(labels, default=-1) + 2):
            yield from partitions(count, (*labels, label))


def is_allowed(case, labels, start, fixed, min_size, max_size):
    """Vertices that are fixed together count as linked."""
    pairs = list(combinations(fixed, 2))
    if any((labels[u] == labels[v]) != (start[u] == start[v]) for u, v in pairs):
        return False
    weights = case.weights or [1] * case.graph.ecount()
    links = [
        edge for edge, weight in zip(case.graph.get_edgelist(), weights, strict=True) if weight
    ]
    links += [(u, v) for u, v in pairs if start[u] == start[v]]
    for component in igraph.Graph(len(labels), links).connected_components():
        for vertex in component:
            members = [other for other, label in enumerate(labels) if label == labels[vertex]]
            is_small = len(component) < min_size
            if members != component if is_small else not min_size <= len(members) <= max_size:
                return False
    return True
