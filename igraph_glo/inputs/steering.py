"""The arguments that steer a refinement: `initial`, `fixed`, `min_size` and `max_size`."""

from typing import Any

import igraph
import numpy as np

from igraph_glo.engine.runtime.arrays import NONE, Ints, in_order_of_appearance
from igraph_glo.engine.search.steering import Steering

from .options import Options
from .vertex_sets import VertexIndex, clusters_as_lists, lists_as_labels


def read_steering(graph: igraph.Graph, options: Options) -> Steering | None:
    if not options.steers:
        return None
    count = graph.vcount()
    initial = None if options.initial is None else _initial_labels(graph, options.initial)
    least = int(options.min_size or 1)
    most = (
        max(count, least)
        if options.max_size is None
        else min(int(options.max_size), max(count, least))
    )
    pins = None
    if initial is not None and options.fixed is not None:
        fixed = VertexIndex(graph).indices(options.fixed)
        if fixed:
            pins = np.full(count, NONE)
            pins[fixed] = initial[fixed]
            if (largest := np.bincount(initial[fixed]).max()) > most:
                raise ValueError(f"fixed keeps {largest} vertices together, but max_size is {most}")
    return Steering(initial, pins, least, most)


def _initial_labels(graph: igraph.Graph, initial: Any) -> Ints:
    """A vertex without a label starts on its own."""
    if isinstance(initial, igraph.VertexDendrogram):
        initial = initial.as_clustering()
    if (plain := _plain_labels(graph, initial)) is not None:
        return in_order_of_appearance(plain)
    if isinstance(initial, igraph.Clustering | igraph.Cover):
        lists = _carried_over(graph, initial)
    else:
        lists = clusters_as_lists(graph, initial, "initial")
    labels = lists_as_labels(graph, lists, "initial's communities", may_lack=True)
    return in_order_of_appearance(
        np.where(labels == NONE, len(lists) + np.arange(len(labels)), labels)
    )


def _plain_labels(graph: igraph.Graph, initial: Any) -> Ints | None:
    """A quick way for a whole number for each vertex, by position."""
    if isinstance(initial, igraph.Clustering):
        earlier = getattr(initial, "graph", None)
        initial = None if earlier is not None and earlier.is_named() else initial.membership
    if type(initial) is list and set(map(type, initial)) == {int}:
        initial = np.array(initial)
    is_plain = type(initial) is np.ndarray and initial.dtype.kind in "iu"
    return initial if is_plain and initial.shape == (graph.vcount(),) else None


def _carried_over(graph: igraph.Graph, result: Any) -> list[list[int]]:
    """An earlier result's communities: by name if both graphs have names, and else by index."""
    earlier = getattr(result, "graph", None)
    fingerprint = getattr(result, "_fingerprint", None)
    if earlier is not None and (
        earlier.vcount() != result.n or (fingerprint and fingerprint.changed(["names"]))
    ):
        raise ValueError(
            "the graph has changed since initial was found: its vertices differ; "
            "give a dictionary from their names to their labels"
        )
    if earlier is not None and earlier is not graph and earlier.is_named() and graph.is_named():
        index = {name: vertex for vertex, name in enumerate(graph.vs["name"])}
        names = earlier.vs["name"]
        if len(index) < graph.vcount() or len(set(names)) < len(names):
            raise ValueError("initial is matched by name, but several vertices share a name")
        return [[index[names[v]] for v in members if names[v] in index] for members in result]
    if result.n > graph.vcount():
        raise ValueError(
            f"initial has {result.n} vertices, the graph only {graph.vcount()}, "
            "and there are no names to match them by"
        )
    return list(result)
