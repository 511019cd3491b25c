"""What a finished tree's merges are worth on a graph, and its best cut into whole subtrees."""

import numpy as np

from igraph_glo.engine.gains.formula import Formula, absorb, gain
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints, in_order_of_appearance, totals_by
from igraph_glo.engine.runtime.jit import kernel
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.runtime.workers import in_shares, share_count

# A merge must gain more than rounding can, so that a tie keeps the smaller clusters.
_ROUNDING = 2.0**-44


def joining_merges(children: Ints, count: int, sources: Ints, targets: Ints) -> Ints:
    """For each pair of different vertices, the merge that joins them; len(children) if none."""
    forest = np.full((count, 2), len(children), np.int32)
    merges = np.empty(len(sources), np.int32)
    roots, sizes = np.arange(count + len(children), dtype=np.int32), np.ones(count, np.int32)
    _hang_clusters(children, forest, roots, sizes)

    def look_up(first: int, end: int) -> None:
        _find_joins(
            forest, len(children), sources[first:end], targets[first:end], merges[first:end]
        )

    shares = share_count(2 * len(sources))
    in_shares(look_up, [len(sources) * share // shares for share in range(shares + 1)])
    return merges


_ABOVE, _WHEN = range(2)


@kernel
def _hang_clusters(children: Ints, forest: Ints, roots: Ints, sizes: Ints) -> None:
    """Hang each smaller cluster under the larger. The latest link on a path joins its ends."""
    for merge in range(len(children)):
        a, b = roots[children[merge, 0]], roots[children[merge, 1]]
        if sizes[a] < sizes[b]:
            a, b = b, a
        forest[b, _ABOVE], forest[b, _WHEN] = a, merge
        sizes[a] += sizes[b]
        roots[len(sizes) + merge] = a


@kernel
def _find_joins(forest: Ints, never: int, sources: Ints, targets: Ints, merges: Ints) -> None:
    for edge in range(len(sources)):
        u, v, latest = sources[edge], targets[edge], -1
        while u != v and latest < never:
            if forest[v, _WHEN] < forest[u, _WHEN]:
                u, v = v, u
            u, latest = forest[u, _ABOVE], forest[u, _WHEN]
        merges[edge] = latest


def weights_between(children: Ints, edges: Edges, joins: Ints | None = None) -> Floats:
    """The weight between the two sides of each merge of a whole tree.

    `joins` are the edges' `joining_merges`, if the caller has them at hand.
    """
    if joins is None:
        joins = joining_merges(children, len(children) + 1, edges.sources, edges.targets)
    return totals_by(joins, edges.weights, len(children))


def merge_gains(problem: Problem, children: Ints, weights: Floats) -> Floats:
    """Each merge's gain, with these weights between its sides. The formula must not drift."""
    gains, roots = np.empty(len(children)), np.arange(2 * len(children) + 1, dtype=np.int32)
    _replay(children, weights, problem.masses.copy(), problem.formula, roots, gains)
    return gains


@kernel
def _replay(
    children: Ints, weights: Floats, masses: Records, formula: Formula, roots: Ints, gains: Floats
) -> None:
    for merge in range(len(children)):
        a, b = roots[children[merge, 0]], roots[children[merge, 1]]
        gains[merge] = gain(formula, weights[merge], masses[a], masses[b])
        absorb(formula, weights[merge], masses[a], masses[b])
        roots[len(masses) + merge] = a


def node_totals(children: Ints, of_leaves: Floats, of_merges: Floats) -> Floats:
    """For each node, the sum over the leaves and merges below it, and its own."""
    totals = np.append(of_leaves, of_merges)
    _add_upwards(children, totals)
    return totals


@kernel
def _add_upwards(children: Ints, totals: Floats) -> None:
    count = len(totals) - len(children)
    for merge in range(len(children)):
        totals[count + merge] += totals[children[merge, 0]] + totals[children[merge, 1]]


def best_subtrees(children: Ints, count: int, gains: Floats) -> Ints:
    """The partition into whole subtrees whose merges gain most. No merge of gain −∞ is made."""
    tops = np.arange(count + len(children))
    _choose(children, gains, np.zeros(len(tops)), np.zeros(len(tops)), tops)
    return in_order_of_appearance(np.abs(tops[:count]))


@kernel
def _choose(children: Ints, gains: Floats, losses: Floats, spans: Floats, tops: Ints) -> None:
    """A node's loss is by how much it falls short, whole, of the best cut below it."""
    count = len(tops) - len(children)
    for merge in range(len(children)):
        left, right, node = children[merge, 0], children[merge, 1], count + merge
        loss = losses[left] + losses[right] - gains[merge]
        spans[node] = spans[left] + spans[right] + abs(gains[merge])
        if loss < -_ROUNDING * spans[node]:
            loss, spans[node], tops[node] = 0.0, 0.0, -node
        losses[node] = max(loss, 0.0)
    # A top below zero marks a node that is a cluster, or lies within one.
    for merge in range(len(children) - 1, -1, -1):
        if tops[count + merge] < 0:
            tops[children[merge, 0]] = tops[children[merge, 1]] = tops[count + merge]
