"""Propose: the partitions that are worth judging, and how long each community persists."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.nesting.nested import NestedTree
from igraph_glo.engine.runtime.arrays import NONE, Floats, Ints, by_size, first_members
from igraph_glo.engine.runtime.jit import inline, kernel
from igraph_glo.engine.runtime.workers import side_by_side
from igraph_glo.engine.trees.cuts import node_totals
from igraph_glo.engine.trees.tree import top_nodes

from .thresholds import GROWN, MOST_IN_ONE, RISE_OF_A_RING, SHRUNK


class Lifetimes(NamedTuple):
    """For each community, the factors on the resolution between which it stands on its own."""

    absorbed: Floats  # below this; 0 for a component
    splits: Floats  # above this; 0 for a single vertex

    @property
    def persistence(self) -> Floats:
        """The logarithm of their ratio: 0 for a single vertex, and infinite for a component."""
        with np.errstate(divide="ignore", invalid="ignore"):
            spans = np.log(self.splits) - np.log(self.absorbed)
        return np.where(self.splits > self.absorbed, spans, 0.0)


class Candidate(NamedTuple):
    """A partition to judge. Its communities are numbered by falling size."""

    labels: Ints
    factor: float  # on the resolution, at which a search should find it
    lifetimes: Lifetimes
    is_described: bool = False  # it shortens the description of the graph
    is_placed: NDArray[np.bool_] | None = None  # for each vertex, if the caller left some out
    span: tuple[float, float] | None = None  # the least and greatest factor, if it mixes levels

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.labels)


def proposed_cuts(nested: NestedTree, seeks_lasting: bool) -> dict[int, Candidate]:
    """The tree's levels and its default cut, coarse to fine, under their numbers of merges."""
    cuts = {nested.tree.cut, *nested.level_cuts}
    if seeks_lasting and (lasting := most_lasting_cut(nested)) is not None:
        cuts.add(lasting)
    if seeks_lasting and (nested.factors == 0).any():  # the components
        cuts.add(int((nested.factors > 0).sum()))
    merges = sorted(cuts, reverse=True)
    calls = [partial(cut_after, nested, own) for own in merges]
    return dict(zip(merges, side_by_side(calls, nested.tree.children.size), strict=True))


def cut_after(nested: NestedTree, merges: int) -> Candidate:
    children, count = nested.tree.children, len(nested.factors) + 1
    tops = top_nodes(children, count, merges)[:count]
    labels = by_size(tops)
    lifetimes = lifetimes_of(children, nested.factors, tops[first_members(labels)], np.ones(count))
    factor = middle_factor(nested.factors, merges)
    return Candidate(labels, factor, lifetimes, is_described=merges in nested.level_cuts)


def lifetimes_of(children: Ints, factors: Floats, nodes: Ints, counts: Floats) -> Lifetimes:
    """Of these nodes of a tree. `counts` says how much each vertex counts as a member."""
    parents = np.full(2 * len(counts) - 1, NONE, np.int64)
    parents[children] = np.arange(len(counts), len(parents))[:, np.newaxis]
    sizes = node_totals(children, counts, np.zeros(len(children)))
    lifetimes = Lifetimes(np.zeros(len(nodes)), np.zeros(len(nodes)))
    _find_lifetimes(children, parents, sizes, factors, nodes, lifetimes)
    return lifetimes


def most_lasting_cut(nested: NestedTree) -> int | None:
    """The cut above the default one that lasts over the widest range of resolutions.

    A description length sees no gain in two long groups if it can name their pieces more briefly.
    """
    factors, sizes = nested.factors, nested.tree.sizes
    merges = np.arange(max(nested.tree.cut, 1), len(factors))
    merges = merges[np.maximum.accumulate(sizes)[merges - 1] <= MOST_IN_ONE * (len(factors) + 1)]
    merges = merges[factors[merges - 1] > RISE_OF_A_RING * factors[merges]]
    if len(merges) == 0:
        return None
    return int(merges[np.argmin(factors[merges] / factors[merges - 1])])


def middle_factor(factors: Floats, merges: int) -> float:
    """Of those that give the cut after so many merges: a geometric mean that cannot overflow."""
    high = float(factors[merges - 1]) if merges > 0 else 4 * float(factors.max(initial=1.0))
    low = float(factors[merges]) if merges < len(factors) else 0.0
    return math.sqrt(high) * math.sqrt(low) if low > 0 else high / 2


@kernel
def _find_lifetimes(
    children: Ints, parents: Ints, sizes: Floats, factors: Floats, nodes: Ints, found: Lifetimes
) -> None:
    for index in range(len(nodes)):
        if sizes[nodes[index]] > 1:
            found.splits[index] = _factor_of_split(children, sizes, factors, nodes[index])
            found.absorbed[index] = _factor_of_absorption(parents, sizes, factors, nodes[index])


@inline
def _factor_of_split(children: Ints, sizes: Floats, factors: Floats, node: int) -> float:
    least, factor = SHRUNK * sizes[node], 0.0
    while sizes[node] > least:
        merge = node - len(children) - 1
        left, right = children[merge, 0], children[merge, 1]
        node, factor = left if sizes[left] >= sizes[right] else right, factors[merge]
    return factor


@inline
def _factor_of_absorption(parents: Ints, sizes: Floats, factors: Floats, node: int) -> float:
    """A community that never grows by a quarter ends with the last merge along an edge."""
    most, factor = GROWN * sizes[node], 0.0
    while sizes[node] < most and parents[node] != NONE:
        node = parents[node]
        factor = factors[node - len(factors) - 1]
    return factor
