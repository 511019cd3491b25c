"""A hierarchy of clusters for a changed network, which keeps an earlier one's where it can.

A vertex's *path* is its cluster on each level. Level 0 is carried over as any partition is. Below
it, only new vertices and those that moved get a new path, which is that of a neighbour.
"""

from collections import Counter

import numpy as np

from igraph_glo.engine.runtime.arrays import NONE, Ints, in_order_of_appearance, totals_by
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.search.partitions import common_groups
from igraph_glo.engine.structures.csr import Csr
from igraph_glo.engine.trees.tree import Tree

from .hierarchy import Hierarchy, cuts_below, rows_of
from .lineage import inherit
from .setting import Setting
from .tidying import Mask
from .updating import Scale, carried_over


def paths_of(rows: Hierarchy, count: int) -> Ints:
    """A row for each level, and one more. A final cluster fills the levels below it."""
    paths = np.full((int(rows.levels.max(initial=0)) + 2, count), NONE)
    for level in range(len(paths) - 1):
        own = rows.levels == level
        paths[level:, rows.vertices[own]] = rows.clusters[own]
    return paths


def kept_hierarchy(
    setting: Setting,
    tree: Tree,
    resolution: float | None,
    old: Ints,
    first_unused: int,
    max_size: int,
    keep_stars: bool,
) -> Hierarchy:
    """`old` are the earlier paths: in the caller's order, and then of the vertices that left.

    Without a `resolution`, level 0 stays as it is.
    """
    count, graph = len(setting.vertices), setting.whole.graph
    max_size, old = min(max_size, count), np.hstack([old[:, setting.vertices], old[:, count:]])
    paths = old[:, :count].copy()
    top = in_order_of_appearance(paths[0])
    if resolution is not None and len(graph.neighbours):
        problem, rows = setting.whole.problem_and_rows()
        top = carried_over(problem, rows, paths[0], Scale.at(resolution), Run(seed=0, effort=0))
    top = common_groups(graph, [top])

    is_loose = _have_lost_their_place(graph, top, paths[-1], keep_stars)
    # A cluster that is mostly new is divided from scratch. So is one that no longer fits the limit.
    is_unfit = np.bincount(paths[-1] + 1)[paths[-1] + 1] > (count if keep_stars else max_size)
    is_renewed = (2 * totals_by(top, is_loose | is_unfit) > np.bincount(top))[top]
    is_renewed |= totals_by(top, is_unfit & ~is_loose)[top] > 0
    paths[:, is_loose | is_renewed] = NONE
    _place(graph, top, paths, np.flatnonzero(is_loose & ~is_renewed), max_size, keep_stars)
    fresh = cuts_below(setting, tree, top, is_renewed, max_size, keep_stars) or [top]

    cuts = [top]
    for level in range(1, max(len(paths), len(fresh) + 1)):
        kept, new = paths[min(level, len(paths) - 1)], fresh[min(level, len(fresh)) - 1]
        cuts.append(common_groups(graph, [cuts[-1], np.where(is_renewed, new, kept)]))
    numbered = _with_kept_numbers(rows_of(_without_idle_levels(cuts), max_size), old, first_unused)
    return numbered._replace(vertices=setting.vertices[numbered.vertices])


def _have_lost_their_place(graph: Csr, top: Ints, final: Ints, keep_stars: bool) -> Mask:
    """New vertices, and those that are cut off from the greater part of their final cluster."""
    pieces = common_groups(graph, [top, final + 1])
    sizes = np.bincount(pieces)[pieces]
    is_loose: Mask = (final == NONE) | (2 * sizes <= np.bincount(final + 1)[final + 1])
    if keep_stars:
        is_loose |= sizes == 1
    return is_loose


def _place(
    graph: Csr, top: Ints, paths: Ints, loose: Ints, max_size: int, keep_stars: bool
) -> None:
    """Each joins the closest final cluster that has room, or else starts one beside the closest."""
    final, waiting = paths[-1], loose.tolist()
    sizes, unused = Counter(final.tolist()), int(paths.max()) + 1
    while waiting:
        left = []
        for vertex in waiting:
            links = slice(graph.starts[vertex], graph.starts[vertex + 1])
            weight_to: dict[int, float] = {}
            member_of = {}
            for other, weight in zip(graph.neighbours[links], graph.weights[links], strict=True):
                if top[other] == top[vertex] and (cluster := final[other]) != NONE:
                    weight_to[cluster], member_of[cluster] = (
                        weight_to.get(cluster, 0) + weight,
                        other,
                    )
            if not weight_to:
                left.append(vertex)
                continue
            best = max(weight_to, key=lambda own: (sizes[own] < max_size, weight_to[own], -own))
            path = paths[:, member_of[best]].copy()
            if sizes[best] >= max_size and not keep_stars:
                path[1:][path[1:] == best], unused = unused, unused + 1
            paths[:, vertex] = path
            sizes[path[-1]] += 1
        waiting = left  # a cluster of level 0 is connected, so each round places some


def _without_idle_levels(cuts: list[Ints]) -> list[Ints]:
    """Where a level leaves a cluster whole, the levels below it move up."""
    count = len(cuts[0])
    labels = np.array([level * count + cut.astype(np.int64) for level, cut in enumerate(cuts)])
    is_idle = np.diff(np.bincount(labels.ravel())[labels], axis=0, prepend=0) == 0
    labels = np.take_along_axis(labels, np.argsort(is_idle, axis=0, kind="stable"), axis=0)
    final = len(cuts) * count + cuts[-1].astype(np.int64)
    return list(np.where(np.sort(is_idle, axis=0), final, labels))


def _with_kept_numbers(rows: Hierarchy, old: Ints, first_unused: int) -> Hierarchy:
    """Level 0 has the first claim, then the final clusters, and then the levels between."""
    new, numbers = paths_of(rows, old.shape[1]), np.full(int(rows.clusters.max()) + 1, NONE)
    taken: set[int] = set()
    for level in (0, -1, *range(1, min(len(old), len(new)) - 1)):
        for cluster, number in enumerate(inherit(old[level], new[level]).heirs_of.tolist()):
            if number != NONE and numbers[cluster] == NONE and number not in taken:
                numbers[cluster] = number
                taken.add(number)
    is_new = numbers == NONE
    numbers[is_new] = first_unused + np.arange(is_new.sum())
    clusters, parents = numbers[rows.clusters], np.append(numbers, NONE)[rows.parents]
    order = np.lexsort((clusters, rows.levels))
    return Hierarchy._make(own[order] for own in rows._replace(clusters=clusters, parents=parents))
