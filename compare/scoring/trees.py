"""Measures of any method's tree, complete or not, in igraph's numbering."""

import numpy as np

from igraph_glo.engine.runtime.arrays import Floats, Ints
from igraph_glo.engine.trees.tree import best_cut
from igraph_glo.inputs.network import Network


def height(children: Ints, count: int) -> int:
    heights = [0] * count
    for left, right in children.tolist():
        heights.append(1 + max(heights[left], heights[right]))
    return max(heights, default=0)


def by_rising_height(linkage: Floats) -> Ints:
    """The children of a linkage matrix's merges, in an order in which none precedes its own."""
    count, children = len(linkage) + 1, linkage[:, :2].astype(np.int64)
    heights = [-np.inf] * count
    for (left, right), own in zip(children.tolist(), linkage[:, 2].tolist(), strict=True):
        heights.append(max(own, heights[left], heights[right]))
    order = np.argsort(heights, kind="stable")
    renumbered: Ints = np.argsort(order)[children[order[count:] - count]]
    return renumbered


def node_totals(children: Ints, leaf_values: Floats) -> Floats:
    totals = leaf_values.tolist()
    for left, right in children.tolist():
        totals.append(totals[left] + totals[right])
    return np.array(totals)


def joining_merges(children: Ints, count: int, sources: Ints, targets: Ints) -> Ints:
    """For each pair of different vertices, the merge that joins them; len(children) if none."""
    # With the leaves in the tree's order, that is the latest merge between the two.
    sizes = node_totals(children, np.ones(count)).astype(np.int64)
    is_root = np.ones(len(sizes), np.bool_)
    is_root[children] = False
    first = np.zeros(len(sizes), np.int64)
    first[is_root] = np.cumsum(sizes[is_root]) - sizes[is_root]
    starts, widths = first.tolist(), sizes.tolist()
    for merge, (left, right) in reversed(list(enumerate(children.tolist()))):
        starts[left] = starts[count + merge]
        starts[right] = starts[left] + widths[left]
    first = np.array(starts, np.int64)
    latest = np.full(count, len(children))  # in the gaps from each position to 2**level later
    latest[first[children[:, 1]] - 1] = np.arange(len(children))
    low, high = np.sort([first[sources], first[targets]], axis=0)
    levels = np.frexp(high - low)[1] - 1
    merges = np.empty(len(sources), np.int64)
    for level in range(levels.max(initial=-1) + 1):
        span, chosen = 1 << level, levels == level
        merges[chosen] = np.maximum(latest[low[chosen]], latest[high[chosen] - span])
        latest = np.maximum(latest[:-span], latest[span:])
    return merges


def dasgupta_score(children: Ints, network: Network) -> float | None:
    """One minus the mean share of the vertices in the smallest cluster that holds an edge."""
    sources, targets, weights = network.proper_edges()
    if len(weights) == 0:
        return None
    count = network.vertex_count
    sizes = np.append(node_totals(children, np.ones(count))[count:], count)
    spans = sizes[joining_merges(children, count, sources, targets)]
    return 1 - float(np.average(spans, weights=weights)) / count


def best_cluster_count(children: Ints, network: Network, resolution: float) -> int:
    """The number of clusters in the tree's cut of highest undirected modularity."""
    count = network.vertex_count
    sources, targets, weights = network.proper_edges()
    between = np.bincount(joining_merges(children, count, sources, targets), weights, count)
    strengths = network.total_strengths()
    products = node_totals(children, strengths)[children].prod(axis=1)
    gains = between[: len(children)] * strengths.sum() - resolution * products
    return count - best_cut(gains)
