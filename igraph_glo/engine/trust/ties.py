"""Where the ties between communities lie: on which members, and whether along a border."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import NONE, TINY, Floats, Ints, totals_by
from igraph_glo.engine.runtime.jit import kernel
from igraph_glo.engine.structures.csr import Csr, contract

from .thresholds import PAIRED_TIES_NEEDED


class Ties(NamedTuple):
    """For each vertex. Its *rival* is the other community to which it has the most weight."""

    rival: Ints  # NONE if it has no tie to another
    inside: Floats  # its weight to its own community
    to_rival: Floats
    contested: Floats  # the sum of those two
    majority: Floats  # `inside`, as a share of `contested`
    firm_majority: Floats  # the same, with each neighbour counting only as its own majority
    pairs: Floats  # the products of its weights to two members of any one other community


def ties_of(graph: Csr, labels: Ints, is_placed: NDArray[np.bool_] | None = None) -> Ties:
    """Ties to a vertex that is not placed in any group count for nothing."""
    count = len(labels)
    ties = Ties(np.full(count, NONE, np.int32), *np.zeros((6, count)))
    is_placed = np.ones(count, np.bool_) if is_placed is None else is_placed
    _tally(graph, labels.astype(np.int32, copy=False), is_placed, np.zeros(count), ties)
    return ties


class Borders(NamedTuple):
    crowding: Floats  # for each community: 1 in a block model, and more along a border
    overall: float  # the same for the whole partition; 0 where it cannot be told


class VertexSums(NamedTuple):
    """What all partitions of a graph share."""

    strengths: Floats
    squares: Floats  # of each vertex's weights


def vertex_sums(graph: Csr) -> VertexSums:
    return VertexSums(graph.strengths(), graph.row_sums(graph.weights**2))


def borders_of(graph: Csr, sums: VertexSums, labels: Ints, ties: Ties) -> Borders:
    """How far ties to other communities crowd on some members, and do not fall on all alike.

    In a cut through a continuum, the members along a border have many ties across it, and the
    others none. So it counts the pairs of ties from one vertex into one other community, and
    compares them with those that a degree-corrected block model expects.
    """
    count = int(labels.max()) + 1
    if len(graph.weights) == 0 or graph.weights.min() < 0:
        return Borders(np.ones(count), 0.0)
    strengths, squares = sums
    between = contract(graph, labels, count)
    totals = np.maximum(totals_by(labels, strengths, count) ** 2, TINY)
    same_target = between.row_sums(between.weights**2) / totals  # the chance, for two ties
    expected = totals_by(labels, strengths**2 - squares, count) * same_target
    enough = PAIRED_TIES_NEEDED * np.bincount(labels) * graph.weights.mean() ** 2
    overall = float(ties.pairs.sum()) / max(float(expected.sum()), TINY)
    # A community with few such pairs is taken to be like the others.
    with np.errstate(over="ignore"):
        crowding = (totals_by(labels, ties.pairs) + enough * overall) / np.maximum(
            expected + enough, TINY
        )
    return Borders(
        np.clip(crowding, 1.0, len(labels)), overall if expected.sum() > enough.sum() else 0.0
    )


@kernel
def _tally(
    graph: Csr, labels: Ints, is_placed: NDArray[np.bool_], weight_to: Floats, ties: Ties
) -> None:
    """A negative weight inside a vertex's community counts against it, with the rival's."""
    for vertex in range(len(labels)):
        inside, hostile, rival, to_rival = 0.0, 0.0, NONE, 0.0
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            label, weight = labels[graph.neighbours[link]], graph.weights[link]
            if label == labels[vertex]:
                inside += max(weight, 0.0)
                hostile += max(-weight, 0.0)
            elif is_placed[graph.neighbours[link]]:
                ties.pairs[vertex] += 2 * weight * weight_to[label]
                weight_to[label] += weight
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            label = labels[graph.neighbours[link]]
            if weight_to[label] > to_rival or (weight_to[label] == to_rival and label < rival):
                rival, to_rival = label, weight_to[label]
            weight_to[label] = 0.0
        ties.rival[vertex], ties.inside[vertex], ties.to_rival[vertex] = rival, inside, to_rival
        ties.contested[vertex] = inside + hostile + to_rival
        if inside > 0.0:
            ties.majority[vertex] = inside / ties.contested[vertex]
    for vertex in range(len(labels)):
        firm = 0.0
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            other = graph.neighbours[link]
            if labels[other] == labels[vertex]:
                firm += max(graph.weights[link], 0.0) * ties.majority[other]
        if firm > 0.0:
            ties.firm_majority[vertex] = firm / ties.contested[vertex]
