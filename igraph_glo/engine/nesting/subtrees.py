"""The subtree inside each community: split it downwards, then merge the parts upwards again.

On the way up, each cluster may still move to where it suits all the coarser scales best. Those
that then share a cluster of the next scale are *siblings*, and merge with the densest pair first.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.density_gain import DensityGain
from igraph_glo.engine.gains.formula import absorb
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import merge_along_edges
from igraph_glo.engine.runtime.arrays import TINY, Edges, Floats, Ints
from igraph_glo.engine.runtime.jit import inline, kernel, routine
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.search.partitions import LARGE, CsrProblem, label_pieces
from igraph_glo.engine.structures.csr import contract_into
from igraph_glo.engine.structures.groups import Groups, copy_rows

from .multiscale import move_across_scales, number_and_weigh
from .splitting import Schedule, Splitter, new_splitter, split_recursively

_NODES, _EDGES = range(2)  # places in `_Siblings.counts`
_FAINT = 5e-324  # stands for a negative weight, which has no logarithm
_FAR_BELOW = -(2**20)  # a first power that rules out no factor
_NEWLY_MADE = 2  # as a size in `Splitter.bounds`: any above 1 lets a cluster move
# In a small graph, a community with fewer links can afford twice as many scales, and each matters
# more to it.
_FEW_LINKS = 2048


class _Siblings(NamedTuple):
    """A node for each cluster that has siblings, and the edges between those."""

    scales: Ints  # of each node
    vertices: Ints  # one of each node's
    sizes: Floats  # each node's total mass
    edges: Edges
    counts: Ints  # of the nodes and the edges so far


def merges_within(
    whole: CsrProblem, groups: Groups, is_unsplittable: bool, run: Run, signals: Ints
) -> Records:
    """A log that makes each connected group one. It names any vertex of each side of a merge.

    `is_unsplittable` says that no group splits at the problem's own resolution, or below.
    """
    size, link_count = groups.largest()
    work, siblings = new_splitter(whole.masses[:size], link_count), _new_siblings(groups)
    first_power = 0 if is_unsplittable else _FAR_BELOW
    _find_siblings(work, whole, groups, first_power, run.effort, run.seed, siblings, signals)
    del work  # the merging needs as much memory again
    return _merge_siblings(siblings, run.seed, signals)


def _new_siblings(groups: Groups) -> _Siblings:
    scales, vertices = np.empty((2, 2 * groups.vertex_count), np.int32)
    sources, targets = np.empty((2, groups.link_count // 2), np.int32)
    edges = Edges(sources, targets, np.empty(len(sources)))
    return _Siblings(scales, vertices, np.empty(len(scales)), edges, np.zeros(2, np.int64))


def _merge_siblings(siblings: _Siblings, seed: int, signals: Ints) -> Records:
    """The densest pair first, and the finest scale first."""
    sizes = np.maximum(siblings.sizes[: siblings.counts[_NODES]], TINY)
    edges = siblings.edges.where(slice(siblings.counts[_EDGES]))
    # Merging never makes a pair denser than its parts were, so GLO's passes give the same tree
    # as taking the densest pair each time.
    problem = Problem(edges, DensityGain.masses(sizes), DensityGain())
    log = merge_along_edges(problem, "glo", seed, signals)
    log = log.take(np.argsort(-siblings.scales[log.kept], kind="stable"))
    log.kept, log.gone = siblings.vertices[log.kept], siblings.vertices[log.gone]
    return log


@kernel
def _find_siblings(
    work: Splitter,
    whole: CsrProblem,
    groups: Groups,
    first_power: int,
    effort: int,
    seed: int,
    siblings: _Siblings,
    signals: Ints,
) -> None:
    is_rough = effort > 0 and len(whole.graph.neighbours) >= LARGE
    for group in range(len(groups.links)):
        members = groups.members[groups.starts[group] : groups.starts[group + 1]]
        is_fine = effort > 0 and not is_rough and groups.links[group] < _FEW_LINKS
        step = 2.0**0.5 if is_fine else 2.0
        sweeps = 2 if effort > 0 and not is_rough else 1
        schedule = Schedule(step, sweeps, seed + members[0], is_rough)
        community = CsrProblem(work.rows, work.masses[: len(members)], whole.formula)
        _load(work, whole, groups, members)
        scales = split_recursively(work, community, first_power, schedule, signals)
        if signals[STOP]:
            return
        _load(work, whole, groups, members)  # again, since the splitting has used the copy up
        number_and_weigh(work.multiscale, community, scales, work.labels)
        _contract_by_scale(work, community, scales, sweeps, siblings, signals)
        signals[DONE] += len(members)


@routine
def _load(work: Splitter, whole: CsrProblem, groups: Groups, members: Ints) -> None:
    """Copy one community's edges and masses into the workspace."""
    copy_rows(whole.graph, members, groups.labels, groups.places, work.rows)
    for place in range(len(members)):
        work.vertices[place] = members[place]
        work.masses[place] = whole.masses[members[place]]
        work.bounds[place] = _NEWLY_MADE


@routine
def _contract_by_scale(
    work: Splitter, level: CsrProblem, scales: int, passes: int, siblings: _Siblings, signals: Ints
) -> None:
    """From the finest scale up: let the clusters move, note the siblings, and contract those.

    `work.bounds` holds the number of clusters from which each was just made. Only new ones move.
    """
    search, clusters, depth = work.search, work.multiscale.clusters, 0
    for scale in range(scales, -1, -1):
        count = len(level.masses)
        for _ in range(passes):
            moves = 0
            for node in range(count):
                if work.bounds[node] > 1 and not signals[STOP]:
                    moves += move_across_scales(work.multiscale, level, node, scale)
            if moves == 0:
                break
        labels, parts = work.labels[:count], work.parts[:count]
        for node in range(count):
            labels[node] = clusters[node, scale - 1] if scale > 0 else 0
        part_count = label_pieces(level.graph, labels, parts, work.order)
        _add_siblings(work, level, parts, scale, siblings)
        # Two buffers take turns: the level lies in one, and is contracted into the other.
        graph, masses = search.graphs[depth % 2], search.masses[depth % 2][:part_count]
        contract_into(level.graph, parts, part_count, graph, search.chains)
        for part in range(part_count):
            masses[part] = search.mover.totals[len(search.mover.totals) - 1]  # the empty mass
            node = search.chains.first[part]  # never below the part's own number
            work.vertices[part] = work.vertices[node]
            for coarser in range(scale):
                clusters[part, coarser] = clusters[node, coarser]
        for node in range(count):
            absorb(level.formula, 0.0, masses[parts[node]], level.masses[node])
        level, depth = CsrProblem(graph, masses, level.formula), depth + 1


@inline
def _add_siblings(
    work: Splitter, level: CsrProblem, parts: Ints, scale: int, siblings: _Siblings
) -> None:
    """Note each node that shares its part, and its edges within that part."""
    graph, sizes, numbers, counts = level.graph, work.bounds, work.places, siblings.counts
    for node in range(len(parts)):
        sizes[node] = 0
    for node in range(len(parts)):
        sizes[parts[node]] += 1
    for node in range(len(parts)):
        if sizes[parts[node]] == 1:
            continue
        number = numbers[node] = counts[_NODES]
        counts[_NODES] += 1
        siblings.scales[number], siblings.vertices[number] = scale, work.vertices[node]
        siblings.sizes[number] = level.masses[node].total
        for link in range(graph.starts[node], graph.starts[node + 1]):
            other, edge = graph.neighbours[link], counts[_EDGES]
            if other < node and parts[other] == parts[node]:
                siblings.edges.sources[edge], siblings.edges.targets[edge] = numbers[other], number
                siblings.edges.weights[edge] = max(graph.weights[link], _FAINT)
                counts[_EDGES] += 1
