"""A fixed graph in compressed rows, for the searches that merge nothing in place."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints
from igraph_glo.engine.runtime.jit import inline, kernel, routine
from igraph_glo.engine.runtime.records import sparse_array
from igraph_glo.engine.runtime.workers import even_bounds, in_shares, share_count

# Each share of `csr_of` reads all the edges. So there are few, and only once the rows outgrow the
# processor's cache.
_MOST_READERS = 8
_LINKS_WORTH_SAVING = 1_000_000  # fresh pages take time
_FEWER_READERS = 6  # times, than another pass over so many links has shares


class Csr(NamedTuple):
    """Each edge is in the rows of both its ends, once."""

    starts: Ints  # n + 1
    neighbours: Ints
    weights: Floats

    @property
    def vertex_count(self) -> int:
        return len(self.starts) - 1

    def row_sums(self, values: Floats) -> Floats:
        """For each vertex, the sum of these values of its links."""
        sums, has_links = np.zeros(self.vertex_count), np.diff(self.starts) > 0
        sums[has_links] = np.add.reduceat(values, self.starts[:-1][has_links])
        return sums

    def strengths(self) -> Floats:
        return self.row_sums(self.weights)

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


def room_for_contraction(vertex_count: int, link_count: int) -> Csr:
    """As `empty_csr`. On a large graph, what a contraction leaves unused takes no memory."""
    if link_count < _LINKS_WORTH_SAVING:
        return empty_csr(vertex_count, link_count)
    sizes = (vertex_count + 1, np.int64), (link_count, np.int32), (link_count, np.float64)
    return Csr(*(sparse_array(*own) for own in sizes))


def csr_of(vertex_count: int, edges: Edges) -> Csr:
    edges, room = edges.packed(), np.zeros(vertex_count + 1, np.int64)
    _count_links(edges, room)
    loose = empty_csr(vertex_count, 2 * len(edges.sources))

    def fill_share(low: int, high: int) -> slice:
        unfilled = room[low + 1 : high + 1].copy()
        _place_links(edges, low, unfilled, loose)
        end = _add_parallel_links(room, low, high, loose, np.full(vertex_count, -1))
        return slice(int(room[low]), end)

    shares = share_count(len(edges.sources) // _FEWER_READERS, per_core=1)
    return _write_in_shares(fill_share, even_bounds(room, min(shares, _MOST_READERS)), loose)


def contract(graph: Csr, labels: Ints, count: int) -> Csr:
    """The graph between the groups, which are labelled 0 to count − 1. Weights add up."""
    labels = labels.astype(np.int32, copy=False)  # another type would be compiled anew
    first, following = np.empty(count, np.int32), np.empty(len(labels), np.int32)
    room = np.zeros(count + 1, np.int64)  # where each row would start if no links added up
    _chain_and_count(graph, labels, first, following, room)
    loose = room_for_contraction(count, len(graph.neighbours))

    def contract_share(low: int, high: int) -> slice:
        chains, start = Chains(first, following, np.full(count, -1)), int(room[low])
        return slice(start, _contract(graph, labels, low, high, start, loose, chains))

    bounds = even_bounds(room, share_count(len(graph.neighbours)))
    starts, neighbours, weights = _write_in_shares(contract_share, bounds, loose)
    return Csr(starts, neighbours.copy(), weights.copy())  # which frees the unused room


def _write_in_shares(write: Callable[[int, int], slice], bounds: list[int], loose: Csr) -> Csr:
    """`write` fills a range of rows, and says where their links lie. The gaps are then closed."""
    shares, end = in_shares(write, bounds), 0
    for (low, high), links in zip(pairwise(bounds), shares, strict=True):
        start, end = end, end + links.stop - links.start
        if start != links.start:
            loose.starts[low + 1 : high + 1] -= links.start - start
            loose.neighbours[start:end] = loose.neighbours[links]
            loose.weights[start:end] = loose.weights[links]
    return Csr(loose.starts, loose.neighbours[:end], loose.weights[:end])


@kernel
def _count_links(edges: Edges, room: Ints) -> None:
    """Where each row would start if no links added up."""
    for edge in range(len(edges.sources)):
        room[edges.sources[edge] + 1] += 1
        room[edges.targets[edge] + 1] += 1
    for vertex in range(1, len(room)):
        room[vertex] += room[vertex - 1]


@kernel
def _place_links(edges: Edges, low: int, unfilled: Ints, rows: Csr) -> None:
    """Fill the rows from `low` on, each backwards from its place in `unfilled`."""
    for edge in range(len(edges.sources)):
        u, v = edges.sources[edge], edges.targets[edge]
        for near, far in ((u - low, v), (v - low, u)):
            if 0 <= near < len(unfilled):
                unfilled[near] -= 1
                rows.neighbours[unfilled[near]] = far
                rows.weights[unfilled[near]] = edges.weights[min(edge, len(edges.weights) - 1)]


@kernel
def _add_parallel_links(room: Ints, low: int, high: int, rows: Csr, position_of: Ints) -> int:
    """The other links close ranks. It returns where they end."""
    end = int(room[low])
    for vertex in range(low, high):
        start = end
        for link in range(room[vertex], room[vertex + 1]):
            other = rows.neighbours[link]
            if position_of[other] >= start:
                rows.weights[position_of[other]] += rows.weights[link]
                continue
            if end != link:
                rows.neighbours[end], rows.weights[end] = other, rows.weights[link]
            position_of[other] = end
            end += 1
        rows.starts[vertex + 1] = end
    return end


@kernel
def _chain_and_count(graph: Csr, labels: Ints, first: Ints, following: Ints, room: Ints) -> None:
    _chain_members(labels, len(first), first, following)
    for vertex in range(len(labels)):
        room[labels[vertex] + 1] += graph.starts[vertex + 1] - graph.starts[vertex]
    for group in range(len(first)):
        room[group + 1] += room[group]


@kernel
def _contract(
    graph: Csr, labels: Ints, low: int, high: int, end: int, result: Csr, chains: Chains
) -> int:
    return _contract_rows(graph, labels, low, high, end, result, chains)


@routine
def contract_into(graph: Csr, labels: Ints, count: int, result: Csr, chains: Chains) -> int:
    """As `contract`, into arrays that are long enough. It returns the number of links."""
    _chain_members(labels, count, chains.first, chains.following)
    for group in range(count):
        chains.position_of[group] = -1
    return _contract_rows(graph, labels, 0, count, 0, result, chains)


@inline
def _chain_members(labels: Ints, count: int, first: Ints, following: Ints) -> None:
    for group in range(count):
        first[group] = -1
    for vertex in range(len(labels) - 1, -1, -1):
        following[vertex] = first[labels[vertex]]
        first[labels[vertex]] = vertex


@inline
def _contract_rows(
    graph: Csr, labels: Ints, low: int, high: int, end: int, result: Csr, chains: Chains
) -> int:
    """Write the rows of the groups from `low` up to `high`, from the link `end` on."""
    first, following, position_of = chains
    for group in range(low, high):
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
