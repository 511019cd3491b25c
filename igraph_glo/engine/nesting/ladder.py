"""Nested partitions at a ladder of resolutions, and moves that improve all of them together."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import absorb, gain, release, sharpened
from igraph_glo.engine.runtime.arrays import NONE, Floats, Ints
from igraph_glo.engine.runtime.jit import inline, routine
from igraph_glo.engine.runtime.records import Records, records
from igraph_glo.engine.search.partitions import CsrProblem

RUNGS = 32
_ROUNDING = 2.0**-40


class Ladder(NamedTuple):
    clusters: Ints  # of each vertex at each rung, coarse to fine
    factors: Floats  # on the resolution, at each rung
    totals: Records  # of the clusters of all rungs; the last is empty
    pull: Floats  # from the vertex in hand to each cluster; zero between vertices
    leads: Ints  # scratch: its links that are still worth following
    scores: Floats  # and what each has gained so far
    next_cluster: Ints  # one number


def new_ladder(masses: Records) -> Ladder:
    count = len(masses)
    capacity = (RUNGS + 2) * count  # pages that are never used cost no memory
    return Ladder(
        np.empty((count, RUNGS), np.int32),
        np.empty(RUNGS),
        records(capacity + 1, masses.dtype),
        np.zeros(capacity),
        np.empty(count, np.int64),
        np.empty(count),
        np.zeros(1, np.int64),
    )


@routine
def add_up(ladder: Ladder, level: CsrProblem, rungs: int, scratch: Ints) -> None:
    """Give the clusters of all rungs numbers of their own, and their masses."""
    clusters, totals, count = ladder.clusters, ladder.totals, len(level.masses)
    end = 0
    for rung in range(rungs):
        for label in range(count):
            scratch[label] = NONE
        for vertex in range(count):
            label = clusters[vertex, rung]
            if scratch[label] == NONE:
                scratch[label], totals[end] = end, totals[len(totals) - 1]
                end += 1
            clusters[vertex, rung] = scratch[label]
            absorb(level.formula, 0.0, totals[scratch[label]], level.masses[vertex])
    ladder.next_cluster[0] = end


@routine
def regraft(ladder: Ladder, level: CsrProblem, vertex: int, rungs: int) -> bool:
    """Move a vertex to where the sum of its gains over the rungs is greatest. True if it moved.

    It may follow a neighbour down to any rung, and be on its own from there.
    """
    clusters, totals, mass = ladder.clusters, ladder.totals, level.masses[vertex]
    leader, depth = _best_path(ladder, level, vertex, rungs)
    if leader == vertex or ladder.next_cluster[0] + rungs >= len(totals):
        return False
    for rung in range(rungs):
        release(level.formula, totals[clusters[vertex, rung]], mass)
        if rung < depth:
            clusters[vertex, rung] = clusters[leader, rung]
        else:
            clusters[vertex, rung] = ladder.next_cluster[0]
            totals[ladder.next_cluster[0]] = totals[len(totals) - 1]
            ladder.next_cluster[0] += 1
        absorb(level.formula, 0.0, totals[clusters[vertex, rung]], mass)
    return True


@inline
def _best_path(ladder: Ladder, level: CsrProblem, vertex: int, rungs: int) -> tuple[int, int]:
    """The neighbour to follow, or the vertex itself; and for how many rungs."""
    clusters, _, totals, pull, leads, scores, _ = ladder
    graph, mass, nothing = level.graph, level.masses[vertex], totals[len(totals) - 1]
    count, strength = graph.starts[vertex + 1] - graph.starts[vertex], 0.0
    for index in range(count):
        leads[index], scores[index] = graph.starts[vertex] + index, 0.0
        strength += abs(graph.weights[leads[index]])
    staying = _ROUNDING * gain(level.formula, strength, mass, nothing)
    best, leader, depth = 0.0, NONE, 0
    for rung in range(rungs):
        formula, own = sharpened(level.formula, ladder.factors[rung]), clusters[vertex, rung]
        for index in range(count):
            pull[clusters[graph.neighbours[leads[index]], rung]] += graph.weights[leads[index]]
        at_home = gain(formula, pull[own], mass, totals[own]) - gain(formula, 0.0, mass, mass)
        staying += at_home
        kept = 0
        for index in range(count):
            link = leads[index]
            other = graph.neighbours[link]
            cluster = clusters[other, rung]
            value = (
                at_home if cluster == own else gain(formula, pull[cluster], mass, totals[cluster])
            )
            score = scores[index] + value
            if score > best:
                best, leader, depth = score, other, rung + 1
            if value > 0.0 or cluster == own:  # a cluster that repels is not entered
                leads[index], leads[kept], scores[kept] = leads[kept], link, score
                kept += 1
        for index in range(count):
            pull[clusters[graph.neighbours[leads[index]], rung]] = 0.0
        count = kept
    return (leader, depth) if best > staying else (vertex, rungs)
