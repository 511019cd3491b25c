"""Grow a problem's tree: by a rule alone, or around a refined partition."""

from functools import partial

import numpy as np

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import is_brief
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.stages import Handler, part_of
from igraph_glo.engine.runtime.workers import SMALL, run_jobs
from igraph_glo.engine.search.partitions import in_rows
from igraph_glo.engine.search.refinement import Refiner
from igraph_glo.engine.search.steering import Steering, steered_partition

from .around import grow_tree_around
from .tree import Tree, best_cut, build_tree, membership_after

_ROUNDING = 1e-12
_ATTEMPTS = 100  # or rounding might undo and redo a split for ever


def grow_tree(problem: Problem, rule: str, salt: int, report: Handler) -> Tree:
    job = partial(build_tree, problem, rule, salt)
    is_small = len(problem.edges.weights) < SMALL
    [tree] = run_jobs(
        [job],
        report,
        f"{rule.upper()}: merging",
        len(problem.masses),
        is_small,
        is_brief(problem, rule),
    )
    assert tree is not None  # only an interrupted job has no tree
    return tree


def refined_partition(
    problem: Problem, refiner: Refiner, rule: str, salt: int, effort: int, report: Handler
) -> Ints:
    if len(problem.edges.weights) == 0:
        return np.arange(len(problem.masses), dtype=np.int32)
    if effort == 0:
        return refiner.quick(report)
    tree = grow_tree(problem, rule, salt, part_of(report, 0, 10))
    start = membership_after(tree.children, len(problem.masses), tree.cut)
    return refiner.refine(start, effort, part_of(report, 10, 100))


def grow_refined_tree(
    problem: Problem, steering: Steering | None, rule: str, salt: int, effort: int, report: Handler
) -> Tree:
    count = len(problem.masses)
    if count == 0 or (len(problem.edges.weights) == 0 and steering is None):
        return grow_tree(problem, rule, salt, report)
    # With signs, the pieces of a community can be worth more together, for the foes they lack.
    refiner = Refiner(in_rows(problem), salt, connects=not problem.is_signed)
    if steering is None:
        labels = refined_partition(problem, refiner, rule, salt, effort, part_of(report, 0, 90))
    else:
        labels = steered_partition(refiner, steering, effort, part_of(report, 0, 90))
    around = partial(grow_tree_around, problem, refiner.whole.graph, rule=rule, salt=salt)
    tree = around(labels, report=part_of(report, 90, 100))
    # Now and then the new tree shows a split that the search missed.
    may_split = effort > 0 and not (steering and steering.has_limits(count))
    for _ in range(_ATTEMPTS * may_split):
        if (cut := _better_cut(tree)) is None:
            break
        finishing = part_of(report, 100, 100)
        labels = refiner.settle(membership_after(tree.children, count, cut), finishing)
        tree = around(labels, report=finishing)
    return tree


def _better_cut(tree: Tree) -> int | None:
    below = tree.gains[: tree.cut]
    cut = best_cut(below)
    return cut if -below[cut:].sum() > _ROUNDING * np.abs(below).sum() else None
