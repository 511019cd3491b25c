"""Grow the nested tree: from a refined partition, down to single vertices and up to the whole."""

import itertools
from functools import partial

import numpy as np

from igraph_glo.engine.gains.formula import sharpened
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import join_components
from igraph_glo.engine.merging.merge_log import concatenate, new_log
from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.runtime.stages import Handler, part_of
from igraph_glo.engine.runtime.workers import BRIEF, SMALL, run_jobs
from igraph_glo.engine.search.partitions import CsrProblem, common_groups, in_rows, singletons
from igraph_glo.engine.search.refinement import Refiner
from igraph_glo.engine.structures.groups import groups_of
from igraph_glo.engine.trees.cuts import merge_gains, weights_between
from igraph_glo.engine.trees.growing import refined_partition
from igraph_glo.engine.trees.tree import Tree, membership_after, number_nodes, tree_of

from .families import merges_within
from .levels import supported_cuts
from .resolutions import break_even

_ROUNDING = 1e-9
_ATTEMPTS = 10  # or rounding might undo and redo a tie for ever
_MESSAGE = "Nesting"


def grow_nested_tree(
    problem: Problem, searched: Problem, factor: float, salt: int, effort: int, report: Handler
) -> tuple[Tree, Floats, list[int]]:
    """The tree, the factor on the resolution below which each merge is made, and the levels' cuts.

    `searched` is `problem` in other units. `factor` is the default cut's: 1, or else 0.
    """
    count = len(problem.masses)
    if count < 2:
        return tree_of(problem, new_log(0)), np.empty(0), []
    log, factors, cut, edges = nest(searched, factor, salt, effort, part_of(report, 0, 95))
    children, sizes, height = number_nodes(log, count)
    gains = merge_gains(problem, children, weights_between(children, problem.edges))
    is_cut = np.concatenate([[False], factors[1:] < factors[:-1] * (1 - _ROUNDING), [False]])
    [level_cuts] = run_jobs(
        [lambda _: supported_cuts(children, edges.where(edges.weights > 0), is_cut)],
        part_of(report, 95, 100),
        "Choosing levels",
        1,
        len(edges.weights) < SMALL,
    )
    return Tree(children, sizes, np.arange(count - 1), gains, height, cut), factors, level_cuts


def nest(
    problem: Problem, factor: float, salt: int, effort: int, report: Handler
) -> tuple[Records, Floats, int, Edges]:
    """The log by falling factor, those factors, the default cut, and each pair's edge."""
    anchored = problem._replace(formula=sharpened(problem.formula, factor))
    refiner = Refiner(in_rows(anchored), salt)
    whole = refiner.whole._replace(formula=problem.formula)
    labels = refined_partition(anchored, refiner, "glo", salt, effort, part_of(report, 0, 50))
    below, report = new_log(0), part_of(report, 50, 100)
    for attempt in itertools.count(1):
        below = _merges_inside(whole, labels, below, factor > 0, effort, salt, report)
        report = part_of(report, 100, 100)
        above = _merges_above(whole, labels, effort, salt, report)
        log = concatenate([below, above])
        children = number_nodes(log, len(labels))[0]
        nothing = np.zeros(len(log))
        pushes = -merge_gains(problem, children, nothing)
        pulls = problem.formula.attraction * weights_between(children, problem.edges)
        factors = break_even(children, pulls, pushes)
        inner, outer = factors[: len(below)], factors[len(below) :]
        tie = factor * (1 + _ROUNDING)  # a merge that gains nothing is not made
        if (
            problem.is_signed
        ):  # a gain may rise with the resolution, so the search has the last word
            inner[:], outer[:] = (
                np.maximum(inner, max(tie * (1 + _ROUNDING), 1e-300)),
                np.minimum(outer, factor),
            )
        is_best = inner.min(initial=np.inf) > tie >= outer.max(initial=0)
        factors[(factors > factor) & (factors <= tie)] = factor
        order, cut = np.argsort(-factors, kind="stable"), int((factors > factor).sum())
        if is_best or not effort or attempt == _ATTEMPTS:
            break
        # The tree shows a better cut than the search found. Only what changes is searched again.
        children = number_nodes(log.take(order), len(labels))[0]
        before, labels = (
            labels,
            refiner.settle(membership_after(children, len(labels), cut), report),
        )
        below = below[_is_unchanged(before, labels)[below.kept]]
    return log.take(order), factors[order], cut, whole.graph.edges()


def _is_unchanged(before: Ints, after: Ints) -> Ints:
    """For each vertex, whether its community has the same members in both."""
    _, common = np.unique(before.astype(np.int64) * len(after) + after, return_inverse=True)
    sizes = np.bincount(common)[common]
    is_same: Ints = (sizes == np.bincount(before)[before]) & (sizes == np.bincount(after)[after])
    return is_same


def _merges_inside(
    level: CsrProblem,
    labels: Ints,
    known: Records,
    is_best: bool,
    effort: int,
    salt: int,
    report: Handler,
) -> Records:
    """The merges inside the communities, beside those of the communities that are `known`."""
    groups = groups_of(level.graph, labels)
    is_wanted = np.diff(groups.starts) > 1
    is_wanted[labels[known.kept]] = False
    groups = groups.only(is_wanted)
    jobs = [
        partial(merges_within, level, batch, is_best, effort, salt) for batch in groups.batches()
    ]
    is_small = groups.link_count < SMALL
    return concatenate(
        [
            known,
            *run_jobs(
                jobs, report, _MESSAGE, 2 * len(labels), is_small, groups.link_count < BRIEF // 4
            ),
        ]
    )


def _merges_above(
    whole: CsrProblem, labels: Ints, effort: int, salt: int, report: Handler
) -> Records:
    """Those inside the components of the graph of communities, and then the components' joins."""
    level = whole.contracted(labels)
    components = common_groups(level.graph, [np.zeros(len(level.masses), np.int32)])
    log = _merges_inside(level, components, new_log(0), False, effort, salt, report)
    top = level.contracted(components)
    apart = Problem(top.graph.edges(), top.masses, top.formula)
    roots = singletons(top)
    joins = concatenate([new_log(0), *join_components(apart, roots, np.zeros_like(roots), 0)])
    return _renamed(concatenate([log, _renamed(joins, components)]), labels)


def _renamed(log: Records, labels: Ints) -> Records:
    """From merges of groups to merges of their first members."""
    members = np.unique(labels, return_index=True)[1]
    log.kept, log.gone = members[log.kept], members[log.gone]
    return log
