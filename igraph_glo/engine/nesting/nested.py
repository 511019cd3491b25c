"""Grow the nested tree: from a refined partition, down to single vertices and up to the whole.

A *factor* is a multiple of the problem's own resolution. Each merge gets the factor below which it
belongs to the tree's best cut, and the merges are put in the order of falling factors.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.gains.formula import sharpened
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import join_components
from igraph_glo.engine.merging.merge_log import concatenate, new_log
from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints, first_members, places_in
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.runtime.workers import BRIEF, SMALL, run_jobs
from igraph_glo.engine.search.partitions import CsrProblem, components, singletons
from igraph_glo.engine.search.refinement import Refiner
from igraph_glo.engine.structures.csr import Csr, csr_of
from igraph_glo.engine.structures.groups import groups_of
from igraph_glo.engine.structures.locality import MANY_VERTICES, local_order
from igraph_glo.engine.trees.cuts import joining_merges, merge_gains, weights_between
from igraph_glo.engine.trees.growing import refined_partition
from igraph_glo.engine.trees.tree import Tree, membership_after, number_nodes, tree_of

from .levels import supported_cuts
from .resolutions import break_even_factors
from .subtrees import merges_within

_ROUNDING = 1e-9  # factors that differ by a smaller share than this are equal
_LEAST_FACTOR = 1e-300  # that is still above a default factor of 0
_ATTEMPTS = 10  # or rounding might undo and redo a tie for ever


class NestedTree(NamedTuple):
    tree: Tree
    factors: Floats  # of each merge
    level_cuts: list[int]  # the number of merges in each level, coarse to fine


class Nesting(NamedTuple):
    """All the merges, by falling factor."""

    log: Records  # each merge names a vertex of either side: `kept` and `gone`
    factors: Floats
    cut: int  # the number of merges in the default cut
    joins: Ints  # for each edge, the merge that joins its ends


def grow_nested_tree(
    problem: Problem, unitless: Problem, default_factor: float, run: Run, graph: Csr | None = None
) -> NestedTree:
    """Nest the merges, weigh them, and choose the levels.

    The search sees `unitless`: the same problem, with weights that have no unit. The gains are
    `problem`'s. The default cut is the best at `default_factor`, which is 1, or 0 for a
    resolution of 0. `graph` has the edges of `unitless`, if the caller has it at hand.
    """
    count = len(problem.masses)
    if count < 2:
        return NestedTree(tree_of(problem, new_log(0)), np.empty(0), [])
    order = np.arange(count)
    if graph is None:
        graph = csr_of(count, unitless.edges)
        if count >= MANY_VERTICES:
            order = local_order(graph)
            unitless = _renumbered(unitless, order)
            graph = csr_of(count, unitless.edges)
    log, factors, cut, joins = nest(unitless, graph, default_factor, run.stage(0, 95))
    children, ending = number_nodes(log, count).children, run.stage(95, 100)
    if 2 * len(joins) == len(graph.neighbours):  # no two edges have the same ends
        level_cuts = choose_levels(children, factors, unitless.edges, ending, joins)
    else:
        level_cuts = choose_levels(children, factors, graph.edges(), ending)
    log.kept, log.gone = order[log.kept], order[log.gone]
    return NestedTree(weighed_tree(problem, log, cut, joins), factors, level_cuts)


def _renumbered(problem: Problem, order: Ints) -> Problem:
    places, (sources, targets, weights) = places_in(order), problem.edges
    edges = Edges(places[sources], places[targets], weights)
    return problem._replace(edges=edges, masses=problem.masses.take(order))


def weighed_tree(problem: Problem, log: Records, cut: int, joins: Ints | None = None) -> Tree:
    """`joins` are as in `Nesting`, if the caller has them at hand."""
    children, sizes, height = number_nodes(log, len(problem.masses))
    gains = merge_gains(problem, children, weights_between(children, problem.edges, joins))
    passes = np.arange(len(log))  # each merge is a pass of its own
    return Tree(children, sizes, passes, gains, height, cut)


def nest(problem: Problem, graph: Csr, default_factor: float, run: Run) -> Nesting:
    """Find the communities of the default cut, and then the merges below and above them.

    `graph` has the problem's edges.
    """
    count = len(problem.masses)
    at_default = problem._replace(formula=sharpened(problem.formula, default_factor))
    refiner = Refiner(CsrProblem(graph, problem.masses, at_default.formula), run.seed)
    if refiner.whole.is_large and run.effort > 0:
        # This cut is one of many, and every search soon passes GLO's, which takes one thread long.
        labels = refiner.rough(run.stage(0, 50))
    else:
        labels = refined_partition(at_default, refiner, "glo", run.stage(0, 50))

    whole = refiner.whole._replace(formula=problem.formula)  # the same rows, at a factor of 1
    below = new_log(0)  # the merges inside the communities; none is known yet
    run = run.stage(50, 100)
    for attempt in range(1, _ATTEMPTS + 1):
        below = merges_inside(whole, labels, below, run, is_unsplittable=default_factor > 0)
        run = run.stage(100, 100)  # what follows is brief, and shows no progress
        above = merges_above(whole, labels, run)
        nesting, is_best_cut = _sort_by_factor(problem, below, above, default_factor)
        if is_best_cut or run.effort == 0 or whole.is_large or attempt == _ATTEMPTS:
            break
        # The tree shows a better cut than the search found. Only what changes is searched again.
        better = membership_after(number_nodes(nesting.log, count).children, count, nesting.cut)
        better = refiner.settle(better, run.report)
        below = below[_is_unchanged(labels, better)[below.kept]]
        labels = better
    return nesting


def merges_inside(
    problem: CsrProblem, labels: Ints, known: Records, run: Run, *, is_unsplittable: bool
) -> Records:
    """The `known` merges, and then those inside each community that they leave out.

    `is_unsplittable` says that no community splits at a factor of 1 or less.
    """
    groups = groups_of(problem.graph, labels)
    sizes = np.diff(groups.starts)
    is_wanted = sizes > 1
    is_wanted[labels[known.kept]] = False
    groups = groups.only(is_wanted)
    found = run_jobs(
        [partial(merges_within, problem, part, is_unsplittable, run) for part in groups.batches()],
        run.report,
        "Nesting",
        steps=2 * len(labels),
        in_place=groups.link_count < SMALL,
        is_brief=groups.link_count < BRIEF // 4,
    )
    return concatenate([known, *found])


def merges_above(whole: CsrProblem, labels: Ints, run: Run) -> Records:
    """Those inside the components of the graph of communities, and then the components' joins."""
    communities = whole.contracted(labels)
    component_of = components(communities.graph)
    merges = merges_inside(communities, component_of, new_log(0), run, is_unsplittable=False)
    joins = _join_all(communities.contracted(component_of))
    log = concatenate([merges, _name_by_members(joins, component_of)])
    return _name_by_members(log, labels)


def _join_all(apart: CsrProblem) -> Records:
    """The merges of vertices that no edge connects."""
    problem, roots = Problem(apart.graph.edges(), apart.masses, apart.formula), singletons(apart)
    joins = join_components(problem, roots, np.zeros_like(roots), 0)
    return concatenate([new_log(0), *joins])  # a connected graph has no joins


def _name_by_members(log: Records, labels: Ints) -> Records:
    """From merges of groups to merges of their first members."""
    members = first_members(labels)
    log.kept, log.gone = members[log.kept], members[log.gone]
    return log


def observed_and_expected(
    problem: Problem, children: Ints, joins: Ints | None = None
) -> tuple[Floats, Floats]:
    """A merge's gain is the weight that it encloses, less the factor times the weight expected."""
    observed = problem.formula.attraction * weights_between(children, problem.edges, joins)
    return observed, -merge_gains(problem, children, np.zeros(len(children)))


def _sort_by_factor(
    problem: Problem, below: Records, above: Records, default_factor: float
) -> tuple[Nesting, bool]:
    """Give each merge its factor, and put them in falling order.

    It also says whether, at the default factor, no cut beats that between `below` and `above`.
    """
    log = concatenate([below, above])
    children = number_nodes(log, len(problem.masses)).children
    joins = joining_merges(children, len(problem.masses), *problem.edges[:2])
    factors = break_even_factors(children, *observed_and_expected(problem, children, joins))

    inner, outer = factors[: len(below)], factors[len(below) :]
    tie = default_factor * (1 + _ROUNDING)  # a merge that gains nothing is not made
    if problem.is_signed:  # a gain may rise with the resolution, so the search has the last word
        np.maximum(inner, max(tie * (1 + _ROUNDING), _LEAST_FACTOR), out=inner)
        np.minimum(outer, default_factor, out=outer)
    is_best_cut = bool(inner.min(initial=np.inf) > tie >= outer.max(initial=0))
    factors[(factors > default_factor) & (factors <= tie)] = default_factor
    order = np.argsort(-factors, kind="stable")
    cut = int((factors > default_factor).sum())
    return Nesting(log.take(order), factors[order], cut, places_in(order)[joins]), is_best_cut


def _is_unchanged(before: Ints, after: Ints) -> NDArray[np.bool_]:
    """For each vertex, whether its community has the same members in both."""
    _, common = np.unique(before.astype(np.int64) * len(after) + after, return_inverse=True)
    shared = np.bincount(common)[common]
    size_before, size_after = np.bincount(before)[before], np.bincount(after)[after]
    is_same: NDArray[np.bool_] = (shared == size_before) & (shared == size_after)
    return is_same


def choose_levels(
    children: Ints, factors: Floats, pairs: Edges, run: Run, joins: Ints | None = None
) -> list[int]:
    """The number of merges in each cut that the data support, coarse to fine."""
    # No resolution gives a cut between two merges of one factor.
    is_cut = np.concatenate([[False], factors[1:] < factors[:-1] * (1 - _ROUNDING), [False]])
    if joins is None:
        joins = joining_merges(children, len(children) + 1, pairs.sources, pairs.targets)
    if not (is_positive := pairs.weights > 0).all():
        pairs, joins = pairs.where(is_positive), joins[is_positive]
    return supported_cuts(children, pairs, joins, is_cut, run.report)
