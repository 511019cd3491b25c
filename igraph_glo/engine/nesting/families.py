"""The merges inside communities: descend, climb the ladder again, and unite the siblings.

On the way up, each cluster may still move to where it suits all the coarser rungs best. Those
that then share a cluster of the next rung are a *family*, and merge with the densest pair first.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.density_gain import DensityGain
from igraph_glo.engine.gains.formula import absorb
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import merge_along_edges
from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints
from igraph_glo.engine.runtime.jit import inline, kernel, routine
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.search.partitions import CsrProblem, flood
from igraph_glo.engine.structures.csr import contract_into
from igraph_glo.engine.structures.groups import Groups, copy_rows

from .descent import Descent, Pace, descend, new_descent
from .ladder import add_up, regraft

_NODES, _EDGES = range(2)
_FAINT = 5e-324  # stands for a negative weight, which has no logarithm
_FAR_BELOW = -(2**20)
# A community with fewer links can afford twice as many rungs, and each matters more to it.
_FEW_LINKS = 2048


class _Families(NamedTuple):
    """A node for each cluster that has siblings, and the edges between those."""

    rungs: Ints
    vertices: Ints  # one of each node's
    sizes: Floats  # each node's total mass
    edges: Edges
    counts: Ints


def merges_within(
    whole: CsrProblem, groups: Groups, is_best: bool, effort: int, salt: int, signals: Ints
) -> Records:
    """A log that makes each connected group one. It names any vertex of each side of a merge.

    `is_best` says that no group splits at the problem's own resolution.
    """
    size, link_count = groups.largest()
    rungs, vertices = np.empty((2, 2 * groups.vertex_count), np.int32)
    sources, targets = np.empty((2, groups.link_count // 2), np.int32)
    edges, counts = Edges(sources, targets, np.empty(len(sources))), np.zeros(2, np.int64)
    families = _Families(rungs, vertices, np.empty(len(rungs)), edges, counts)
    born = 0 if is_best else _FAR_BELOW
    _find_families(
        new_descent(whole.masses[:size], link_count),
        whole,
        groups,
        born,
        effort,
        salt,
        families,
        signals,
    )
    # Merging never makes a pair denser than its parts were, so GLO's passes give the same tree
    # as taking the densest pair each time.
    masses = DensityGain.masses(np.maximum(families.sizes[: counts[_NODES]], np.finfo(float).tiny))
    problem = Problem(edges.where(slice(counts[_EDGES])), masses, DensityGain())
    log = merge_along_edges(problem, "glo", salt, signals)
    log = log.take(np.argsort(-rungs[log.kept], kind="stable"))
    log.kept, log.gone = vertices[log.kept], vertices[log.gone]
    return log


@kernel
def _find_families(
    work: Descent,
    whole: CsrProblem,
    groups: Groups,
    born: int,
    effort: int,
    salt: int,
    families: _Families,
    signals: Ints,
) -> None:
    for group in range(len(groups.links)):
        members = groups.members[groups.starts[group] : groups.starts[group + 1]]
        is_fine = effort > 0 and groups.links[group] < _FEW_LINKS
        pace = Pace(2.0**0.5 if is_fine else 2.0, 2 if effort > 0 else 1, salt + members[0])
        community = CsrProblem(work.rows, work.masses[: len(members)], whole.formula)
        _load(work, whole, groups, members)
        rungs = descend(work, community, born, pace, signals)
        if signals[STOP]:
            return
        _load(work, whole, groups, members)
        add_up(work.ladder, community, rungs, work.labels)
        _climb(work, community, rungs, pace.sweeps, families, signals)
        signals[DONE] += len(members)


@routine
def _load(work: Descent, whole: CsrProblem, groups: Groups, members: Ints) -> None:
    copy_rows(whole.graph, members, groups.labels, groups.places, work.rows)
    for place in range(len(members)):
        work.vertices[place] = members[place]
        work.masses[place] = whole.masses[members[place]]
        work.bounds[place] = 2


@routine
def _climb(
    work: Descent, level: CsrProblem, rungs: int, passes: int, families: _Families, signals: Ints
) -> None:
    """`work.bounds` holds the number of clusters from which each was just made."""
    search, clusters, depth = work.search, work.ladder.clusters, 0
    for rung in range(rungs, -1, -1):
        count = len(level.masses)
        for _ in range(passes):
            moves = 0
            for node in range(count):
                if work.bounds[node] > 1 and not signals[STOP]:
                    moves += regraft(work.ladder, level, node, rung)
            if moves == 0:
                break
        labels, parts = work.labels[:count], work.parts[:count]
        for node in range(count):
            labels[node] = clusters[node, rung - 1] if rung > 0 else 0
        part_count = flood(level.graph, labels, parts, work.order)
        _add_families(work, level, parts, rung, families)
        graph, masses = search.graphs[depth % 2], search.masses[depth % 2][:part_count]
        contract_into(level.graph, parts, part_count, graph, search.chains)
        for part in range(part_count):
            masses[part] = search.mover.totals[len(search.mover.totals) - 1]
            node = search.chains.first[part]  # never below the part's own number
            work.vertices[part] = work.vertices[node]
            for coarser in range(rung):
                clusters[part, coarser] = clusters[node, coarser]
        for node in range(count):
            absorb(level.formula, 0.0, masses[parts[node]], level.masses[node])
        level, depth = CsrProblem(graph, masses, level.formula), depth + 1


@inline
def _add_families(
    work: Descent, level: CsrProblem, parts: Ints, rung: int, families: _Families
) -> None:
    graph, sizes, numbers, counts = level.graph, work.bounds, work.places, families.counts
    for node in range(len(parts)):
        sizes[node] = 0
    for node in range(len(parts)):
        sizes[parts[node]] += 1
    for node in range(len(parts)):
        if sizes[parts[node]] == 1:
            continue
        number = numbers[node] = counts[_NODES]
        counts[_NODES] += 1
        families.rungs[number], families.vertices[number] = rung, work.vertices[node]
        families.sizes[number] = level.masses[node].total
        for link in range(graph.starts[node], graph.starts[node + 1]):
            other, edge = graph.neighbours[link], counts[_EDGES]
            if other < node and parts[other] == parts[node]:
                families.edges.sources[edge], families.edges.targets[edge] = numbers[other], number
                families.edges.weights[edge] = max(graph.weights[link], _FAINT)
                counts[_EDGES] += 1
