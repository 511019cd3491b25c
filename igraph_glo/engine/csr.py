"""A fixed graph in compressed rows, for the searches that merge nothing in place."""

from typing import NamedTuple

import numpy as np

from .arrays import Edges, Floats, Ints
from .jit import kernel


class Csr(NamedTuple):
    """Each edge is in the rows of both its ends, once."""

    starts: Ints  # n + 1
    neighbours: Ints
    weights: Floats

    @property
    def vertex_count(self) -> int:
        return len(self.starts) - 1


def _empty(vertex_count: int, link_count: int) -> Csr:
    return Csr(
        np.zeros(vertex_count + 1, np.int64), np.empty(link_count, np.int32), np.empty(link_count)
    )


def csr_of(vertex_count: int, edges: Edges) -> Csr:
    rows = _empty(vertex_count, 2 * len(edges.weights))
    _fill(edges, rows)
    return contract(rows, np.arange(vertex_count, dtype=np.int32), vertex_count)


def contract(graph: Csr, labels: Ints, count: int) -> Csr:
    """The graph between the groups, which are labelled 0 to count − 1. Weights add up."""
    result = _empty(count, len(graph.neighbours))
    scratch = np.full(count, -1, np.int32), np.empty(len(labels), np.int32), np.full(count, -1)
    end = _contract(graph, labels, result, *scratch)
    return Csr(result.starts, result.neighbours[:end], result.weights[:end])


@kernel
def _fill(edges: Edges, rows: Csr) -> None:
    starts = rows.starts
    for edge in range(len(edges.weights)):
        starts[edges.sources[edge]] += 1
        starts[edges.targets[edge]] += 1
    for vertex in range(1, len(starts)):
        starts[vertex] += starts[vertex - 1]
    # Each row is filled from its end, which leaves `starts` at the beginnings.
    for edge in range(len(edges.weights)):
        u, v = edges.sources[edge], edges.targets[edge]
        for near, far in ((u, v), (v, u)):
            starts[near] -= 1
            rows.neighbours[starts[near]] = far
            rows.weights[starts[near]] = edges.weights[edge]


@kernel
def _contract(
    graph: Csr, labels: Ints, result: Csr, first: Ints, following: Ints, position_of: Ints
) -> int:
    for vertex in range(len(labels) - 1, -1, -1):
        following[vertex] = first[labels[vertex]]
        first[labels[vertex]] = vertex
    end = 0
    for group in range(len(first)):
        start, member = end, first[group]
        while member >= 0:
            for link in range(graph.starts[member], graph.starts[member + 1]):
                other = labels[graph.neighbours[link]]
                if other == group:
                    continue
                if position_of[other] < start:
                    position_of[other] = end
                    result.neighbours[end] = other
                    result.weights[end] = graph.weights[link]
                    end += 1
                else:
                    result.weights[position_of[other]] += graph.weights[link]
            member = following[member]
        result.starts[group + 1] = end
    return end
