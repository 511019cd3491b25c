"""Choose the cuts of a tree that describe its graph most briefly.

The model is a nested, degree-corrected planted partition. A group's *shell* is its edges that lie
in none of its subgroups; it saves m·ln(m ÷ E) nats if it holds m edges where E are expected. A cut
costs what it takes to name its groups, and no partition of a random graph saves as much as that.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.gains.product_gains import ProductGain
from igraph_glo.engine.runtime.arrays import NONE, Edges, Floats, Ints, totals_by
from igraph_glo.engine.runtime.jit import inline, kernel, prefetch
from igraph_glo.engine.runtime.progress import Reporter
from igraph_glo.engine.runtime.records import Records, records
from igraph_glo.engine.runtime.signals import STOP
from igraph_glo.engine.runtime.workers import BRIEF, SMALL, run_jobs
from igraph_glo.engine.trees.cuts import merge_gains, node_totals

# Real graphs stray from the model, so a level must also save this much for each edge.
_NATS_AN_EDGE = 0.01
_ROUNDING = 1e-6  # nats; a smaller saving is none
# In a large graph, neighbouring cuts would go on nudging each other for a small share of a level's
# cost. Where that share is below so many nats, the search is cheap and runs to its end.
_NEGLIGIBLE, _SMALL_COST = 0.1, 10.0
_AHEAD = 16  # merges, whose nodes are fetched from memory before they are needed
_CAP_QUANTILES = (0.0, 0.5, 0.75, 0.9, 0.99)  # of the weights; each is tried as one whole edge

# Of a node, counting only the merges since the finer cut; `top` is its group in the coarser one,
# and `units` the number of the finer cut's clusters in it.
_NODE = np.dtype(
    [("observed", "f8"), ("expected", "f8"), ("saved", "f8"), ("units", "i4"), ("top", "i4")]
)


class _Evidence(NamedTuple):
    children: Ints
    observed: Floats  # the edges between the sides of each merge
    expected: Floats
    is_cut: NDArray[np.bool_]  # after each number of merges
    has_edges: NDArray[np.bool_]  # for each node; other vertices need no name
    cluster_counts: Ints  # of those with edges, after each number of merges
    log_factorials: Floats
    level_cost: float  # for each level
    nodes: Records  # scratch


class _Levels(NamedTuple):
    saved: float  # in nats
    cuts: list[int]  # fine to coarse


def supported_cuts(
    children: Ints, edges: Edges, merges: Ints, is_cut: NDArray[np.bool_], report: Reporter
) -> list[int]:
    """The numbers of merges in the levels, coarse to fine.

    `edges` has each pair once, and `merges` says which merge joins its ends.
    """
    if len(edges.weights) == 0:
        return []

    def search_with(cap: float, signals: Ints) -> _Levels:
        # Weights have no unit: they count as parts of an edge, and none as more than a whole one.
        counted = edges._replace(weights=np.minimum(edges.weights, cap) / cap)
        return _search(_evidence(children, counted, merges, is_cut), signals)

    caps = np.unique(np.quantile(edges.weights, _CAP_QUANTILES, method="lower"))
    found = run_jobs(
        [partial(search_with, cap) for cap in caps],
        report,
        "Choosing levels",
        in_place=len(merges) < SMALL,
        is_brief=len(merges) < BRIEF,
    )
    # A low cap hides the differences among heavy edges, and a high one the light edges.
    best = max(found, key=lambda levels: (len(levels.cuts), levels.saved))
    return best.cuts[::-1]


def _evidence(children: Ints, edges: Edges, merges: Ints, is_cut: NDArray[np.bool_]) -> _Evidence:
    count = len(children) + 1
    strengths = edges.strengths(count)
    # Under this formula, a merge's gain is the product of its sides' strengths.
    product = ProductGain(attraction=0.0, repulsion=-1.0)
    pairs = Problem(edges, ProductGain.masses(strengths), product)
    expected, total = merge_gains(pairs, children, np.zeros(count - 1)), float(edges.weights.sum())
    has_edges = node_totals(children, strengths, np.zeros(count - 1)) > 0
    joins = np.append(0, np.cumsum(has_edges[children[:, 0]] & has_edges[children[:, 1]]))
    return _Evidence(
        children=children,
        observed=totals_by(merges, edges.weights, count - 1),
        expected=expected * (total / expected.sum()),
        is_cut=is_cut,
        has_edges=has_edges,
        cluster_counts=np.count_nonzero(strengths) - joins,
        log_factorials=np.cumsum(np.log(np.maximum(np.arange(count + 1), 1))),
        level_cost=_NATS_AN_EDGE * total + math.log(count),
        nodes=records(2 * count, _NODE),
    )


def _search(evidence: _Evidence, signals: Ints) -> _Levels:
    """Add the cut that saves most, then move or drop each one, until nothing saves more."""
    cuts, total = [0, len(evidence.children)], 0.0
    tolerance = max(_NEGLIGIBLE * evidence.level_cost - _SMALL_COST, _ROUNDING)
    known: dict[tuple[int, int, int], tuple[int, float, float]] = {}

    def between(fine: int, present: int, coarse: int) -> tuple[int, float, float]:
        if (fine, present, coarse) not in known:
            best, saved, _ = known[fine, present, coarse] = _best_between(
                evidence, fine, present, coarse
            )
            known[fine, best, coarse] = best, saved, saved
        return known[fine, present, coarse]

    while True:
        for index in range(1, len(cuts) - 1):
            cut, saved, present = between(*cuts[index - 1 : index + 2])
            if max(saved, 0.0) > present + (tolerance if saved > 0 else _ROUNDING):
                cuts[index : index + 1] = [int(cut)] if saved > 0 else []
                total += max(saved, 0.0) - present
                break
        else:
            gaps = (between(cuts[i], NONE, cuts[i + 1]) for i in range(len(cuts) - 1))
            cut, saved, _ = max(gaps, key=lambda gap: gap[1])
            if saved <= _ROUNDING or signals[STOP]:
                return _Levels(total, cuts[1:-1])
            cuts, total = sorted([*cuts, int(cut)]), total + saved


@kernel
def _best_between(
    evidence: _Evidence, fine: int, present: int, coarse: int
) -> tuple[int, float, float]:
    """The cut that saves most between two others, what it saves, and what `present` does."""
    children, factorials, nodes = evidence.children, evidence.log_factorials, evidence.nodes
    count = len(children) + 1
    _add_up(evidence, fine, coarse)
    items, groups = evidence.cluster_counts[fine], evidence.cluster_counts[coarse]
    # The finer cut's *items* lie in the *clusters* of the cut in hand, and those in the coarser
    # cut's *groups*. `below` is Σ ln(size!) over the clusters, and `above` over the groups.
    clusters, below, above = items, 0.0, 0.0
    for merge in range(fine, coarse):
        if nodes[count + merge].top == count + merge:
            above += factorials[nodes[count + merge].units]
    total = _naming_cost(factorials, items, groups, above) - evidence.level_cost
    best, best_saved, present_saved = NONE, -np.inf, -np.inf
    for merge in range(fine, coarse - 1):
        _fetch_children(evidence, merge + _AHEAD)
        node, cut = nodes[count + merge], merge + 1
        left, right, top = nodes[children[merge, 0]], nodes[children[merge, 1]], nodes[node.top]
        if left.units > 0 and right.units > 0:
            below += factorials[left.units + right.units]
            below -= factorials[left.units] + factorials[right.units]
            above -= factorials[top.units] - factorials[top.units - 1]
            clusters -= 1
            top.units -= 1
        # The merge's edges leave the coarse group's shell, for that of the cluster that it makes.
        top.observed -= evidence.observed[merge]
        top.expected -= evidence.expected[merge]
        total -= top.saved + left.saved + right.saved
        if node.top == count + merge:  # the group is whole, and its shell is the cluster's
            observed = left.observed + right.observed + evidence.observed[merge]
            total += _shell_saving(
                observed, left.expected + right.expected + evidence.expected[merge]
            )
        else:
            top.saved = _shell_saving(top.observed, top.expected)
            total += top.saved + node.saved
        if evidence.is_cut[cut]:
            saved = total - _naming_cost(factorials, items, clusters, below)
            saved -= _naming_cost(factorials, clusters, groups, above)
            present_saved = saved if cut == present else present_saved
            if saved > best_saved:
                best, best_saved = cut, saved
    return best, best_saved, present_saved


@inline
def _add_up(evidence: _Evidence, fine: int, coarse: int) -> None:
    """Fill in the nodes that the merges between the two cuts make, and their children."""
    children, nodes, count = evidence.children, evidence.nodes, len(evidence.children) + 1
    for merge in range(fine, coarse):
        _fetch_children(evidence, merge + _AHEAD)
        for side in range(2):
            if children[merge, side] < count + fine:  # a cluster of the finer cut
                item = nodes[children[merge, side]]
                item.units = evidence.has_edges[children[merge, side]]
                item.observed, item.expected, item.saved = 0.0, 0.0, 0.0
        node = nodes[count + merge]
        left, right = nodes[children[merge, 0]], nodes[children[merge, 1]]
        node.units, node.top = left.units + right.units, count + merge
        node.observed = left.observed + right.observed + evidence.observed[merge]
        node.expected = left.expected + right.expected + evidence.expected[merge]
        node.saved = _shell_saving(node.observed, node.expected)
    for merge in range(coarse - 1, fine - 1, -1):
        _fetch_children(evidence, max(merge - _AHEAD, 0))
        nodes[children[merge, 0]].top = nodes[children[merge, 1]].top = nodes[count + merge].top


@inline
def _fetch_children(evidence: _Evidence, merge: int) -> None:
    merge = min(merge, len(evidence.children) - 1)
    prefetch(evidence.nodes, evidence.children[merge, 0])
    prefetch(evidence.nodes, evidence.children[merge, 1])


@inline
def _shell_saving(observed: float, expected: float) -> float:
    """The nats that a shell saves, less those that it takes to state its density."""
    if observed <= 0.0 or expected <= 0.0:
        return 0.0
    return observed * math.log(observed / expected) - math.log1p(observed) / 2


@inline
def _naming_cost(factorials: Floats, items: int, groups: int, within: float) -> float:
    """The nats for the groups' sizes, then for their members. `within` is Σ ln(size!)."""
    sizes = factorials[items - 1] - factorials[groups - 1] - factorials[items - groups]
    return float(sizes + factorials[items] - within - factorials[groups])
