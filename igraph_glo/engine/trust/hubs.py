"""Vertices that are tied to all communities about as chance would have it."""

import math

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import Ints, links_of, totals_by
from igraph_glo.engine.structures.csr import Csr

from .thresholds import DEVIATIONS, HUB_INFORMATION, MOST_HUB_INFORMATION, TIES_OF_A_HUB

Mask = NDArray[np.bool_]


def may_be_hubs(graph: Csr, sides: Mask | None) -> Mask:
    """Those with enough ties to glue groups together: more than the root of the number of
    vertices, and than twice as many as is usual on their side."""
    degrees = np.diff(graph.starts)
    side = np.zeros(len(degrees), np.int64) if sides is None else sides.astype(np.int64)
    usual = (totals_by(side, degrees) / np.maximum(totals_by(side, degrees > 0), 1))[side]
    is_large: Mask = degrees > np.maximum(2 * usual, math.sqrt(np.count_nonzero(degrees)))
    return is_large


def hubs_among(graph: Csr, suspects: Mask, labels: Ints, counts: Mask, sides: Mask | None) -> Mask:
    """Only ties to vertices that count are looked at.

    Chance may favour a community by its members, or by their ties. A hub fits one of the two.
    """
    is_hub, degrees = np.zeros(len(labels), np.bool_), np.diff(graph.starts)
    on_side = np.zeros(len(labels), np.bool_) if sides is None else sides
    for side in np.unique(on_side[suspects]):
        is_open = counts if sides is None else counts & (sides != side)
        totals = [totals_by(labels, is_open * own) for own in (1, degrees)]
        if np.count_nonzero(totals[0]) < 2:
            continue
        vertices = np.flatnonzero(suspects & (on_side == side))
        rows, reached, ties = _ties_by_community(graph, vertices, labels, is_open)
        total, chances = totals_by(rows, ties, len(vertices)), [own / own.sum() for own in totals]
        told = [
            totals_by(rows, ties * np.log(ties / (total[rows] * own[reached])), len(vertices))
            for own in chances
        ]
        # Even by chance, each community within reach adds about half a nat.
        roots, repeats = np.unique(2 * np.sqrt(chances[0]), return_counts=True)
        by_chance = (np.minimum(np.outer(np.sqrt(total), roots), 1) @ repeats - 1) / 2
        allowed = HUB_INFORMATION * total + DEVIATIONS * np.sqrt(np.maximum(by_chance, 0))
        tells_little = np.minimum(*told) - by_chance < np.minimum(
            allowed, MOST_HUB_INFORMATION * total
        )
        is_hub[vertices] = tells_little & (total >= TIES_OF_A_HUB)
    return is_hub


def _ties_by_community(
    graph: Csr, vertices: Ints, labels: Ints, is_open: Mask
) -> tuple[Ints, Ints, Ints]:
    """A place in `vertices`, a community, and how many ties lead from one to the other."""
    rows, links = links_of(graph.starts, vertices)
    others = graph.neighbours[links]
    pairs, ties = np.unique(
        (rows * len(labels) + labels[others])[is_open[others]], return_counts=True
    )
    return pairs // len(labels), pairs % len(labels), ties
