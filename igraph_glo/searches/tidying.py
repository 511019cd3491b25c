"""What is kept out of the search, lest it distort the rest: small components, and hubs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import NONE, Ints, totals_by
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.search.partitions import components
from igraph_glo.engine.search.refinement import Refiner
from igraph_glo.engine.structures.csr import Csr
from igraph_glo.engine.trust.hubs import hubs_among, may_be_hubs
from igraph_glo.engine.trust.thresholds import (
    A_DOZEN,
    A_TRIANGLE,
    FRINGE,
    GLUE,
    SMALL_BESIDE,
    SMALLEST_COMMUNITY,
)

from .setting import Part

Mask = NDArray[np.bool_]


class Components(NamedTuple):
    """For each vertex."""

    labels: Ints
    is_crumb: Mask  # in a fragment, or isolated
    is_island: Mask  # in a small component that is a community all the same

    @property
    def is_main(self) -> Mask:
        return ~(self.is_crumb | self.is_island)


def components_of(graph: Csr) -> Components:
    if graph.vertex_count == 0:
        return Components(np.empty(0, np.int32), np.empty(0, np.bool_), np.empty(0, np.bool_))
    labels, degrees = components(graph), np.diff(graph.starts)
    sizes, edges = np.bincount(labels), totals_by(labels, degrees / 2)
    is_sparse = (sizes < SMALLEST_COMMUNITY) | (edges <= sizes)
    has_fringe = np.mean(degrees[labels == np.argmax(sizes)] <= 2) >= FRINGE
    is_small = (SMALL_BESIDE * sizes <= sizes.max()) & (is_sparse | has_fringe | (sizes <= A_DOZEN))
    is_crumb = (is_small & is_sparse) | (
        sizes <= (A_TRIANGLE if np.count_nonzero(edges) > 1 else 1)
    )
    # A random graph that is too sparse for a giant is all twigs, and most of them are small.
    are_twigs = np.count_nonzero(~is_crumb) > 1 and (edges <= sizes)[~is_crumb].all()
    is_crumb |= are_twigs and 2 * sizes[is_crumb].sum() > len(labels)
    return Components(labels, is_crumb[labels], (is_small & ~is_crumb)[labels])


class Hubs(NamedTuple):
    """For each vertex."""

    is_hub: Mask
    is_aside: Mask  # the hubs, and the vertices that only hang on hubs


def hubs_of(part: Part, least_size: int, run: Run) -> Hubs:
    """The busiest vertices are taken out, and those whose ties follow the rest's groups put back.

    What falls off without the hubs goes with them, if it is a crumb or below `least_size`.
    """
    graph = part.graph
    is_hub, suspects = np.zeros(graph.vertex_count, np.bool_), may_be_hubs(graph, part.sides)
    if not suspects.any():
        return Hubs(is_hub, is_hub)
    is_aside = _dominant_leaves(graph, suspects)

    def would_glue(hubs: Mask) -> bool:
        ties = np.bincount(
            graph.neighbours[np.repeat(hubs, np.diff(graph.starts))], None, len(hubs)
        )
        return bool((ties / np.diff(graph.starts))[~is_aside].mean() >= GLUE)

    if would_glue(suspects):
        is_hub = _hubs_among_suspects(part, suspects, ~suspects & ~is_aside, run)
        is_hub &= would_glue(is_hub)
    if is_hub.any():
        is_aside = is_aside | is_hub
        left = components_of(part.only(~is_aside).graph)
        is_aside[~is_aside] = left.is_crumb | (np.bincount(left.labels)[left.labels] < least_size)
        # A component that would be left with nothing to hang on keeps its hubs.
        own = components(graph)
        is_aside &= (np.bincount(own, ~is_aside) > 0)[own]
    return Hubs(is_hub & is_aside, is_aside)


def _hubs_among_suspects(part: Part, suspects: Mask, is_rest: Mask, run: Run) -> Mask:
    rest, counts = part.only(is_rest), np.zeros(len(suspects), np.bool_)
    counts[is_rest] = ~components_of(rest.graph).is_crumb
    if not counts.any():
        return counts
    _, rows = rest.problem_and_rows()
    labels = np.zeros(len(suspects), np.int32)
    labels[is_rest] = Refiner(rows, run.seed).quick(run.report)
    return hubs_among(part.graph, suspects, labels, counts, part.sides)


def _dominant_leaves(graph: Csr, suspects: Mask) -> Mask:
    """The leaves of a few vertices, if they outnumber a network that has cycles without them.

    They would set the scale, and they can only go where their one neighbour goes.
    """
    is_leaf = np.diff(graph.starts) == 1
    is_leaf[is_leaf] = suspects[graph.neighbours[graph.starts[:-1][is_leaf]]]
    leaves = int(is_leaf.sum())
    others, other_edges = graph.vertex_count - leaves, len(graph.neighbours) // 2 - leaves
    is_network = others > SMALL_BESIDE * suspects.sum() and other_edges > others
    is_dominant: Mask = is_leaf & (leaves > others and is_network)
    return is_dominant


def anchors_of(
    graph: Csr, is_aside: Mask, labels: Ints, resolution: float, homes: Ints | None = None
) -> Ints:
    """For each vertex, the searched one that it goes with: a neighbour in its best community.

    That is the one to which it has the most weight beyond what modularity expects.
    `labels` hold for the vertices that are not aside. If it can, a vertex stays with a neighbour
    with whom it shared a community in `homes`, an earlier partition.
    """
    anchors = np.where(is_aside, NONE, np.arange(len(labels)))
    ends = np.repeat(np.arange(len(labels), dtype=np.int32), np.diff(graph.starts))
    links, strengths = np.flatnonzero(is_aside[ends]), graph.strengths()
    shares = resolution * totals_by(labels, strengths * ~is_aside) / strengths.sum()
    at_home = links[:0]
    if homes is not None:
        at_home = links[
            (homes[ends[links]] == homes[graph.neighbours[links]]) & (homes[ends[links]] != NONE)
        ]
    for waiting in (at_home, links):
        waiting = waiting[anchors[ends[waiting]] == NONE]
        while len(ready := waiting[anchors[graph.neighbours[waiting]] != NONE]):
            targets = anchors[graph.neighbours[ready]]
            pairs = ends[ready].astype(np.int64) * len(labels) + labels[targets]
            _, which = np.unique(pairs, return_inverse=True)
            expected = strengths[ends[ready]] * shares[labels[targets]]
            order = np.lexsort((-targets, totals_by(which, graph.weights[ready])[which] - expected))
            anchors[ends[ready][order]] = targets[order]  # the last, and so the best, stays
            waiting = waiting[anchors[ends[waiting]] == NONE]
    return anchors
