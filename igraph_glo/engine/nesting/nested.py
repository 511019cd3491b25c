"""Grow the nested tree: from a refined partition, down to single vertices and up to the whole."""

import math
from functools import partial

import numpy as np

from igraph_glo.engine.gains.formula import sharpened
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import join_components
from igraph_glo.engine.merging.merge_log import concatenate, new_log
from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints, Records
from igraph_glo.engine.runtime.signals import STOP
from igraph_glo.engine.runtime.stages import Handler, part_of
from igraph_glo.engine.runtime.workers import SMALL, run_jobs
from igraph_glo.engine.search.partitions import CsrProblem, common_groups, singletons
from igraph_glo.engine.search.refinement import Refiner, search
from igraph_glo.engine.structures.groups import Groups, groups_of
from igraph_glo.engine.trees.cuts import merge_gains, weights_between
from igraph_glo.engine.trees.growing import refined_partition
from igraph_glo.engine.trees.tree import Tree, membership_after, number_nodes, tree_of

from .descent import Pace, descend
from .families import Families, unite
from .levels import supported_cuts
from .resolutions import break_even

_QUICK, _THOROUGH = Pace(2.0, 1), Pace(math.sqrt(2), 2)
_ROUNDING = 1e-9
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
    log, factors, cut, edges = _nest(searched, factor, salt, effort, part_of(report, 0, 95))
    children, sizes, height = number_nodes(log, count)
    gains = merge_gains(problem, children, weights_between(children, problem.edges))
    is_cut = np.concatenate([[False], factors[1:] < factors[:-1] * (1 - _ROUNDING), [False]])
    [level_cuts] = run_jobs(
        [lambda _: supported_cuts(children, edges, is_cut)],
        part_of(report, 95, 100),
        "Choosing levels",
        1,
        len(edges.weights) < SMALL,
    )
    return Tree(children, sizes, np.arange(count - 1), gains, height, cut), factors, level_cuts


def _nest(
    problem: Problem, factor: float, salt: int, effort: int, report: Handler
) -> tuple[Records, Floats, int, Edges]:
    """The log by falling factor, those factors, the default cut, and each pair's edge."""
    anchored = problem._replace(formula=sharpened(problem.formula, factor))
    refiner = Refiner(anchored, salt)
    whole = refiner.whole._replace(formula=problem.formula)
    labels = refined_partition(anchored, refiner, "glo", salt, effort, part_of(report, 0, 50))
    pace, below, report = _THOROUGH if effort else _QUICK, new_log(0), part_of(report, 50, 100)
    while True:
        below = _merges_below(whole, labels, below, factor, pace, salt, report)
        climb = partial(_merges_above, whole, labels, factor, pace, salt)
        report = part_of(report, 100, 100)
        [above] = run_jobs([climb], report, _MESSAGE, 1, len(whole.graph.neighbours) < SMALL)
        log = concatenate([below, above])
        children = number_nodes(log, len(labels))[0]
        nothing = np.zeros(len(log))
        pushes = -merge_gains(problem, children, nothing)
        pulls = problem.formula.attraction * weights_between(children, problem.edges)
        factors = break_even(children, pulls, pushes)
        inner, outer = factors[: len(below)], factors[len(below) :]
        is_best = inner.min(initial=np.inf) >= factor * (1 - _ROUNDING)
        if is_best and outer.max(initial=0) <= factor * (1 + _ROUNDING):
            factors = np.append(np.maximum(inner, factor), np.minimum(outer, factor))
            cut = len(below)
        else:
            is_best, cut = False, int((factors > factor).sum())
        order = np.argsort(-factors, kind="stable")
        if is_best or not effort:
            return log.take(order), factors[order], cut, whole.graph.edges()
        # The tree shows a better cut than the search found. Only what changes is searched again.
        children = number_nodes(log.take(order), len(labels))[0]
        before, labels = (
            labels,
            refiner.settle(membership_after(children, len(labels), cut), report),
        )
        below = below[_is_unchanged(before, labels)[below.kept]]


def _is_unchanged(before: Ints, after: Ints) -> Ints:
    """For each vertex, whether its community has the same members in both."""
    _, common = np.unique(before.astype(np.int64) * len(after) + after, return_inverse=True)
    sizes = np.bincount(common)[common]
    is_same: Ints = (sizes == np.bincount(before)[before]) & (sizes == np.bincount(after)[after])
    return is_same


def _merges_below(
    whole: CsrProblem,
    labels: Ints,
    known: Records,
    factor: float,
    pace: Pace,
    salt: int,
    report: Handler,
) -> Records:
    """The merges inside the communities, beside those of the communities that are `known`."""
    is_known = np.zeros(len(labels), np.bool_)
    is_known[labels[known.kept]] = True
    groups = groups_of(whole.graph, labels)
    groups = groups.only(~is_known[: len(groups.links)] & (np.diff(groups.starts) > 1))

    def job(batch: Groups, signals: Ints) -> Records:
        return unite(descend(whole, batch, factor, pace, salt, signals), salt, signals)

    jobs = [partial(job, batch) for batch in groups.batches()]
    is_small = groups.link_count < SMALL
    return concatenate([known, *run_jobs(jobs, report, _MESSAGE, 2 * len(labels), is_small)])


def _merges_above(
    whole: CsrProblem, labels: Ints, factor: float, pace: Pace, salt: int, signals: Ints
) -> Records:
    """Search the graph of the communities at ever lower factors, and then join the components."""
    level, logs = whole.contracted(labels), [new_log(0)]
    vertices = np.unique(labels, return_index=True)[1].astype(np.int32)
    step = pace.step
    while len(level.graph.neighbours) > 0:
        factor /= step
        sharp = level._replace(formula=sharpened(level.formula, factor))
        found = search(sharp, singletons(level), salt + len(logs), signals)[1]
        parents = common_groups(level.graph, [found])
        if signals[STOP]:
            break
        if parents.max() + 1 == len(parents):
            step *= pace.step
            continue
        edges = level.graph.edges()
        edges = edges.where(parents[edges.sources] == parents[edges.targets])
        logs.append(unite(Families(parents, vertices, level.masses.total, edges), salt, signals))
        level, step = level.contracted(parents), pace.step
        vertices = vertices[np.unique(parents, return_index=True)[1]]
    apart = Problem(Edges(*level.graph.edges()), level.masses, level.formula)
    for joins in join_components(apart, singletons(level), np.zeros_like(vertices), 0):
        joins.kept, joins.gone = vertices[joins.kept], vertices[joins.gone]
        logs.append(joins)
    return concatenate(logs)
