"""What the exports and plots need of any result: a tree, a clustering or a cover."""

from typing import TypeAlias

import igraph

Result: TypeAlias = igraph.VertexDendrogram | igraph.VertexClustering | igraph.VertexCover
Flat: TypeAlias = igraph.VertexClustering | igraph.VertexCover


def flattened(result: Result) -> Flat:
    """A tree's default cut; anything else as it is."""
    if isinstance(result, igraph.VertexDendrogram):
        return result.as_clustering()
    if not isinstance(result, igraph.VertexClustering | igraph.VertexCover):
        raise TypeError(
            f"expected a graph's dendrogram, clustering or cover, got {type(result).__name__}"
        )
    return result


def memberships(result: Flat) -> list[list[int]]:
    """Each vertex's communities. The one whose core it is in comes first."""
    if isinstance(result, igraph.VertexClustering):
        return [[] if label is None else [label] for label in result.membership]
    lists: list[list[int]] = result.membership
    lists += [[] for _ in range(result.graph.vcount() - len(lists))]
    for number, core in enumerate(getattr(result, "cores", ())):
        for vertex in core:
            lists[vertex].remove(number)
            lists[vertex].insert(0, number)
    return lists
