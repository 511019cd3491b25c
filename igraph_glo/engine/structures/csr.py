"""A fixed graph in compressed rows, for the searches that merge nothing in place."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints
from igraph_glo.engine.runtime.jit import kernel, routine


class Csr(NamedTuple):
    """Each edge is in the rows of both its ends, once."""

    starts: Ints  # n + 1
    neighbours: Ints
    weights: Floats

    @property
    def vertex_count(self) -> int:
        return len(self.starts) - 1

    def edges(self) -> Edges:
        """Each once, from its lower end."""
        rows = np.repeat(np.arange(self.vertex_count, dtype=np.int32), np.diff(self.starts))
        return Edges(rows, self.neighbours, self.weights).where(rows < self.neighbours)


class Chains(NamedTuple):
    """Scratch space for a contraction."""

    first: Ints  # member of each group
    following: Ints  # the next member of a vertex's group
    position_of: Ints  # each group, in the row that is being written


def new_chains(count: int) -> Chains:
    return Chains(np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int64))


def empty_csr(vertex_count: int, link_count: int) -> Csr:
    return Csr(
        np.zeros(vertex_count + 1, np.int64), np.empty(link_count, np.int32), np.empty(link_count)
    )


def csr_of(vertex_count: int, edges: Edges) -> Csr:
    rows = empty_csr(vertex_count, 2 * len(edges.weights))
    end = _fill(edges.packed(), rows, np.full(vertex_count, -1))
    return Csr(rows.starts, rows.neighbours[:end], rows.weights[:end])


def contract(graph: Csr, labels: Ints, count: int) -> Csr:
    """The graph between the groups, which are labelled 0 to count − 1. Weights add up."""
    labels = labels.astype(np.int32, copy=False)  # another type would be compiled anew
    result = empty_csr(count, len(graph.neighbours))
    end = _contract(graph, labels, count, result, new_chains(max(count, len(labels))))
    return Csr(result.starts, result.neighbours[:end], result.weights[:end])


@kernel
def _fill(edges: Edges, rows: Csr, position_of: Ints) -> int:
    starts = rows.starts
    for edge in range(len(edges.sources)):
        starts[edges.sources[edge]] += 1
        starts[edges.targets[edge]] += 1
    for vertex in range(1, len(starts)):
        starts[vertex] += starts[vertex - 1]
    # Each row is filled from its end, which leaves `starts` at the beginnings.
    for edge in range(len(edges.sources)):
        u, v = edges.sources[edge], edges.targets[edge]
        for near, far in ((u, v), (v, u)):
            starts[near] -= 1
            rows.neighbours[starts[near]] = far
            rows.weights[starts[near]] = edges.weights[min(edge, len(edges.weights) - 1)]
    # Parallel links add up, and the rest close ranks.
    end = 0
    for vertex in range(len(position_of)):
        first, starts[vertex] = starts[vertex], end
        for link in range(first, starts[vertex + 1]):
            other = rows.neighbours[link]
            if position_of[other] >= starts[vertex]:
                rows.weights[position_of[other]] += rows.weights[link]
                continue
            if end != link:
                rows.neighbours[end], rows.weights[end] = other, rows.weights[link]
            position_of[other] = end
            end += 1
    starts[len(position_of)] = end
    return end


@kernel
def _contract(graph: Csr, labels: Ints, count: int, result: Csr, chains: Chains) -> int:
    return contract_into(graph, labels, count, result, chains)


@routine
def contract_into(graph: Csr, labels: Ints, count: int, result: Csr, chains: Chains) -> int:
    """As `contract`, into arrays that are long enough. It returns the number of links."""
    first, following, position_of = chains
    for group in range(count):
        first[group] = position_of[group] = -1
    for vertex in range(len(labels) - 1, -1, -1):
        following[vertex] = first[labels[vertex]]
        first[labels[vertex]] = vertex
    end = 0
    for group in range(count):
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
