"""A partition that the caller brings: as a candidate, and what would mend its weak groups.

A tree is grown around it, inside each group and among the groups. That shows at which resolution
each group would split, and at which it would be absorbed, as a cut of our own tree does.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.merge_log import concatenate, new_log
from igraph_glo.engine.nesting.nested import (
    NestedTree,
    merges_above,
    merges_inside,
    observed_and_expected,
    weighed_tree,
)
from igraph_glo.engine.nesting.resolutions import break_even_factors
from igraph_glo.engine.runtime.arrays import NONE, Floats, Ints, first_members, totals_by
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.search.partitions import CsrProblem, common_groups
from igraph_glo.engine.trees.cuts import best_subtrees
from igraph_glo.engine.trees.tree import number_nodes, top_nodes

from .candidates import Candidate, Lifetimes, lifetimes_of
from .thresholds import RISE_OF_A_RING

_LEAST_MASS = 1e-300
_TRIED_FACTORS = 100
_TIE_BREAK = 0.05
_JUST_ABOVE = 1 + 1e-9


class GivenPartition(NamedTuple):
    candidate: Candidate
    tree: NestedTree  # whose default cut it is
    partners: Ints  # for each group, the one that it would sooner join than split; or else NONE
    parts: Ints  # for each vertex, the part of its group that it would go with


def given_partition(
    problem: Problem,
    rows: CsrProblem,
    labels: Ints,
    is_placed: NDArray[np.bool_],
    run: Run,
    factor: float | None = None,
    sets_scale: NDArray[np.bool_] | None = None,
) -> GivenPartition:
    """`labels` are numbered by size, and a vertex that is not placed has one of its own.

    Without a `factor`, the labels imply one: those of the vertices in `sets_scale`, if it is given.
    """
    count = len(labels)
    below = _merges_below(rows, labels, run.stage(0, 90))
    log, cut = concatenate([below, merges_above(rows, labels, run.stage(90, 100))]), len(below)
    children = number_nodes(log, count).children
    observed, expected = observed_and_expected(problem, children)
    # The merges inside the groups and those among them are weighed apart. Together, a group that
    # splits more readily than it joins would pass its factor on to its neighbours.
    is_inner = np.arange(len(log)) < cut
    inner = break_even_factors(children, observed * is_inner, expected)
    outer = break_even_factors(children, np.where(is_inner, 1.0, observed), expected * ~is_inner)
    factors = np.where(is_inner, inner, outer)

    nodes = top_nodes(children, count, cut)[first_members(labels)]
    lifetimes = lifetimes_of(children, factors, nodes, is_placed.astype(np.float64))
    if factor is None:
        is_counted = is_placed if sets_scale is None else sets_scale
        factor = _implied_factor(lifetimes, totals_by(labels, is_counted.astype(np.float64)))
    candidate = Candidate(labels, factor, lifetimes, is_placed=is_placed)

    # In a geometric sense, the factor lies nearer to where the group is absorbed, or beyond.
    would_join = np.sqrt(lifetimes.absorbed) * np.sqrt(lifetimes.splits) > factor
    partners = np.where(
        would_join, closest_groups(rows, labels, is_placed[first_members(labels)]), NONE
    )
    parting = np.maximum(lifetimes.splits * _JUST_ABOVE, factor)[labels[log.kept]]
    parts = best_subtrees(children, count, np.where(is_inner & (factors > parting), 1.0, -np.inf))

    factors = np.where(is_inner, np.maximum(inner, factor * _JUST_ABOVE), np.minimum(outer, factor))
    order = np.argsort(-factors, kind="stable")
    tree = NestedTree(weighed_tree(problem, log.take(order), cut), factors[order], [])
    return GivenPartition(candidate, tree, partners, parts)


def _merges_below(rows: CsrProblem, labels: Ints, run: Run) -> Records:
    """Those inside each connected piece of a group, and then the pieces' joins, largest first."""
    pieces = common_groups(rows.graph, [labels])
    inside = merges_inside(rows, pieces, new_log(0), run, is_unsplittable=False)
    members = first_members(pieces)
    members = members[np.lexsort((-np.bincount(pieces), labels[members]))]
    is_same_group = labels[members[1:]] == labels[members[:-1]]
    joins = new_log(int(is_same_group.sum()))
    joins.kept, joins.gone = members[:-1][is_same_group], members[1:][is_same_group]
    return concatenate([inside, joins])


def _implied_factor(lifetimes: Lifetimes, members: Floats) -> float:
    """The factor that lies deepest within the lifetimes of the most members' groups.

    Each group also counts as such, so that one large union of groups does not set the scale.
    """
    is_alive = (lifetimes.splits > 0) & (members > 0)
    if not is_alive.any():
        return 1.0
    splits = np.log(lifetimes.splits[is_alive])
    # A component is never absorbed, so a little way below its split serves as well as any.
    absorbed = lifetimes.absorbed[is_alive]
    absorbed = np.log(absorbed, where=absorbed > 0, out=splits - 4 * np.log(RISE_OF_A_RING))
    ends, weights = np.append(absorbed, splits), np.sqrt(members[is_alive])
    tried = np.linspace(ends.min(), np.quantile(ends, 0.99), _TRIED_FACTORS)
    depths = (np.tanh(np.minimum(splits - own, own - absorbed)) for own in tried)
    # A group that is broken at every factor only settles a tie.
    merits = [weights @ np.maximum(own, _TIE_BREAK * own) for own in depths]
    return float(np.exp(tried[np.argmax(merits)]))


def closest_groups(rows: CsrProblem, labels: Ints, is_open: NDArray[np.bool_]) -> Ints:
    """For each group, the open one to which it has the most weight for that one's mass."""
    graph, masses, _ = rows.contracted(labels)
    groups = np.repeat(np.arange(graph.vertex_count), np.diff(graph.starts))
    links = np.flatnonzero(is_open[graph.neighbours])
    links = links[
        np.argsort(
            graph.weights[links] / np.maximum(masses.total[graph.neighbours[links]], _LEAST_MASS),
            kind="stable",
        )
    ]
    closest = np.full(graph.vertex_count, NONE)
    closest[groups[links]] = graph.neighbours[links]  # the last, and so the densest, stays
    return closest
