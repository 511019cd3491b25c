"""The caller's vertices and clusters, in any of igraph's forms, as lists of indices."""

import numbers
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import igraph
import numpy as np

from .checks import in_vertex_order, is_missing
from .engine.arrays import Ints

Vertices: TypeAlias = int | str | igraph.Vertex | Iterable[int | str | igraph.Vertex]
Clusters: TypeAlias = igraph.Clustering | igraph.Cover | igraph.VertexDendrogram | Iterable[Any]


def _is_collection(value: object) -> bool:
    is_many = isinstance(value, Iterable | igraph.VertexSeq) and getattr(value, "ndim", 1) > 0
    return is_many and not isinstance(value, str | bytes)


class VertexIndex:
    """Finds the vertices of a graph as it was when this was made."""

    def __init__(self, graph: igraph.Graph) -> None:
        self._graph = graph
        self._count: int = graph.vcount()
        self._names: list[Any] = graph.vs["name"] if graph.is_named() else []

    @cached_property
    def _index_of(self) -> dict[str, int | None]:
        index: dict[str, int | None] = {}
        for vertex, name in enumerate(self._names):
            if isinstance(name, str):
                index[name] = None if name in index else vertex
        return index

    def indices(self, vertices: Any) -> list[int]:
        """Sorted, and each once."""
        items = list(vertices) if _is_collection(vertices) else [vertices]
        if set(map(type, items)) == {int} and min(items) >= 0 and max(items) < self._count:
            return sorted(set(items))
        return sorted(set(map(self._index, items)))

    def _index(self, vertex: Any) -> int:
        if isinstance(vertex, igraph.Vertex):
            if vertex.graph is not self._graph:
                raise ValueError(f"vertex {vertex.index} belongs to another graph")
            vertex = vertex.index
        if isinstance(vertex, str):
            if vertex not in self._index_of:
                raise ValueError(f"no vertex is named {vertex!r}")
            if (index := self._index_of[vertex]) is None:
                raise ValueError(f"several vertices are named {vertex!r}; give an index")
            return index
        if isinstance(vertex, bool) or not isinstance(vertex, numbers.Integral):
            raise TypeError(f"a vertex is an index or a name, got {vertex!r}")
        if not 0 <= int(vertex) < self._count:
            raise ValueError(f"there is no vertex {vertex}: the graph has {self._count} vertices")
        return int(vertex)


def clusters_as_lists(graph: igraph.Graph, clusters: Clusters) -> list[list[int]]:
    """From a clustering, a cover, a dendrogram's default cut, lists of vertices, or labels."""
    given: Any = clusters
    if isinstance(given, igraph.VertexDendrogram):
        given = given.as_clustering()
    if isinstance(given, igraph.Clustering | igraph.Cover):
        _check_same_graph(graph, given)
        return [sorted(set(members)) for members in given]
    if not _is_collection(given) or isinstance(given, Mapping):
        raise TypeError(
            "clusters must be a clustering, a cover, lists of vertices or a label for each "
            f"vertex, got {type(given).__name__}"
        )
    given = in_vertex_order(graph, given)
    items = given.tolist() if isinstance(given, np.ndarray) else list(given)
    if not all(map(_is_collection, items)) or (not items and graph.vcount()):
        return _groups_of_labels(items, graph.vcount())
    index = VertexIndex(graph)
    return [index.indices(members) for members in items]


def partition_as_labels(graph: igraph.Graph, clusters: Clusters) -> Ints:
    """From the same forms, if each vertex is in exactly one cluster."""
    lists = [members for members in clusters_as_lists(graph, clusters) if members]
    vertices = np.fromiter(chain.from_iterable(lists), np.int64)
    times = np.bincount(vertices, minlength=graph.vcount())
    if len(odd := np.flatnonzero(times != 1)):
        raise ValueError(
            f"vertex {odd[0]} is in {times[odd[0]]} of the clusters, and must be in exactly one"
        )
    labels = np.empty(graph.vcount(), np.int32)
    labels[vertices] = np.repeat(np.arange(len(lists)), np.fromiter(map(len, lists), np.int64))
    return labels


def _check_same_graph(graph: igraph.Graph, clusters: Any) -> None:
    if clusters.n > graph.vcount() or (
        isinstance(clusters, igraph.Clustering) and clusters.n < graph.vcount()
    ):
        raise ValueError(
            f"the clusters come from another graph: it has {clusters.n} vertices, "
            f"and this one has {graph.vcount()}"
        )
    other = getattr(clusters, "graph", graph)
    if other is not graph and (other.vcount(), _edges(other)) != (graph.vcount(), _edges(graph)):
        raise ValueError(
            "the clusters come from another graph, with other edges; "
            "if its vertices are this graph's, pass list(clusters)"
        )


def _edges(graph: igraph.Graph) -> list[tuple[int, int]]:
    return sorted(graph.get_edgelist())


def _groups_of_labels(labels: list[Any], count: int) -> list[list[int]]:
    if any(map(_is_collection, labels)):
        raise TypeError("clusters mixes lists of vertices with single labels")
    if len(labels) != count:
        raise ValueError(f"clusters has {len(labels)} labels, but the graph has {count} vertices")
    groups: dict[Any, list[int]] = {}
    for vertex, label in enumerate(labels):
        if not is_missing(label):
            groups.setdefault(label, []).append(vertex)
    are_numbers = all(isinstance(label, numbers.Real) for label in groups)
    return [groups[label] for label in (sorted(groups) if are_numbers else groups)]
