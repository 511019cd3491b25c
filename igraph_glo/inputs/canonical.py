"""One form for a network, whatever the order of its vertices and edges and its weights' unit."""

from dataclasses import replace
from typing import Any, NamedTuple

import igraph
import numpy as np

from igraph_glo.engine.runtime.arrays import Floats, Ints, places_in

from .network import Network


class Canonical(NamedTuple):
    network: Network  # its `graph` is still the caller's, and serves for its size and direction
    vertices: Ints  # the caller's index of each vertex
    places: Ints  # the place here of each of the caller's vertices


def canonical_form(network: Network) -> Canonical:
    """Vertices by name, and edges by their ends. Parallel edges of one sign become one."""
    ordered = in_canonical_order(network)
    return ordered._replace(network=ordered.network.without_unit()[0])


def in_canonical_order(network: Network) -> Canonical:
    """The same, but the weights keep their unit."""
    vertices = _order_by_name(network.graph)
    places = places_in(vertices)
    sources, targets = places[network.sources], places[network.targets]
    keys = edge_keys(sources, targets, network.weights, network.graph.is_directed())
    if network.weighted:
        keys, weights = _add_up(keys[network.weights != 0], network.weights[network.weights != 0])
    else:
        keys, counts = np.unique(keys, return_counts=True)
        is_simple = len(keys) == len(sources)  # then the weights take no memory
        weights = network.weights if is_simple else counts.astype(np.float64)
    sources, targets = (keys >> 32).astype(np.int32), ((keys & 0xFFFFFFFF) >> 1).astype(np.int32)
    merged = replace(network, sources=sources, targets=targets, weights=weights, weighted=True)
    return Canonical(merged, vertices, places)


def edge_keys(sources: Ints, targets: Ints, weights: Floats, is_directed: bool) -> Ints:
    """Edges that become one have the same key, and the keys rise in the canonical order."""
    if not is_directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    keys: Ints = sources.astype(np.int64) << 32 | targets.astype(np.int64) << 1 | (weights < 0)
    return keys


def _add_up(keys: Ints, weights: Floats) -> tuple[Ints, Floats]:
    order = np.argsort(keys)
    is_first = np.diff(keys[order], prepend=-1) != 0
    if is_first.all():
        return keys[order], weights[order]
    order = np.lexsort((weights, keys))  # a sum's last digit depends on the order of its terms
    return keys[order][is_first], np.add.reduceat(weights[order], np.flatnonzero(is_first))


def _order_by_name(graph: igraph.Graph) -> Ints:
    """By the length of a name's text, and then by that text.

    So whole numbers are in their own order, as text or not, and agree with unnamed vertices.
    """
    if not graph.is_named():
        return np.arange(graph.vcount())
    names = graph.vs["name"]
    kinds = set(map(type, names))
    if kinds == {int} and 0 <= min(names) <= max(names) < 2**63:
        return np.argsort(np.array(names, np.int64), kind="stable")
    texts = names if kinds == {str} else list(map(_text, names))
    order = list(range(len(names)))
    if len(kinds) > 1:  # 1 and "1" are two names
        order.sort(key=lambda vertex: type(names[vertex]).__name__)
    order.sort(key=texts.__getitem__)
    by_text, lengths = np.array(order, np.int64), np.fromiter(map(len, texts), np.int64)
    return by_text[np.argsort(lengths[by_text], kind="stable")]


def _text(name: Any) -> str:
    """The same in every process, which an object's address and a set's order are not."""
    if isinstance(name, tuple):
        return f"({', '.join(map(_text, name))})"
    if isinstance(name, set | frozenset):
        return f"{{{', '.join(sorted(map(_text, name)))}}}"
    kind: Any = type(name)
    has_no_text = kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__
    return "" if has_no_text else str(name)
