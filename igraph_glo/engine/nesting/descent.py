"""Downwards: split a community at ever higher resolutions, and note its clusters in a ladder.

A cluster is searched on a copy of its own edges, so the deeper the search goes, the better it
fits the cache. Its parts then take its place, side by side, and wait on a stack.
"""

import math
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import absorb, gain, sharpened
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.chance import scramble
from igraph_glo.engine.runtime.jit import inline, routine
from igraph_glo.engine.runtime.records import Records, records
from igraph_glo.engine.runtime.signals import STOP
from igraph_glo.engine.search.multilevel import Workspace, new_workspace, sweep_in
from igraph_glo.engine.search.partitions import CsrProblem, flood, worth_in
from igraph_glo.engine.structures.csr import Csr, empty_csr
from igraph_glo.engine.structures.groups import copy_rows, sort_by_label

from .ladder import RUNGS, Ladder, new_ladder

_FEW = 3  # vertices, that need no search
_EXTREME = 1e290
# A factor on the resolution is a whole power of the step; `born` is that of the cluster's first.
_WAITING = np.dtype([("first", "i8"), ("count", "i8"), ("born", "i8")])


class Pace(NamedTuple):
    step: float  # from one resolution to the next
    sweeps: int  # at each
    salt: int


class Descent(NamedTuple):
    """Scratch space for one thread."""

    search: Workspace
    ladder: Ladder
    rows: Csr  # the waiting clusters, one after another; each numbers its vertices from 0
    masses: Records
    vertices: Ints  # of the community, in the same order
    labels: Ints
    parts: Ints
    order: Ints
    places: Ints
    bounds: Ints
    stack: Records


def new_descent(masses: Records, link_count: int) -> Descent:
    """For communities of up to so many vertices and links."""
    size = len(masses)
    vertices, labels, parts, order, places, bounds = np.empty((6, size + 1), np.int32)
    search, rows = new_workspace(masses, link_count), empty_csr(size, link_count)
    own, stack = records(size, masses.dtype), records(size, _WAITING)
    ladder = new_ladder(masses)
    return Descent(search, ladder, rows, own, vertices, labels, parts, order, places, bounds, stack)


@routine
def descend(work: Descent, community: CsrProblem, born: int, pace: Pace, signals: Ints) -> int:
    """Fill the ladder from the first power above `born` that splits, and count its rungs.

    The community is connected. It lies in the workspace's rows and masses, which are used up.
    """
    for vertex in range(len(community.masses)):
        work.vertices[vertex] = vertex
    waiting = work.stack[0]
    waiting.first, waiting.count, waiting.born = 0, len(community.masses), born
    height, rungs, lowest = 1, 0, born
    while height > 0 and not signals[STOP]:
        height -= 1
        first, size, born = (
            work.stack[height].first,
            work.stack[height].count,
            work.stack[height].born,
        )
        rows = Csr(work.rows.starts[first : first + size + 1], *work.rows[1:])
        cluster = CsrProblem(rows, work.masses[first : first + size], community.formula)
        count, power = 0, lowest + RUNGS
        if size > 1:
            count, power = _split(work, cluster, born, pace, work.vertices[first], signals)
        if size == len(community.masses):
            lowest = power
        for place in range(first, first + size):
            for rung in range(max(born - lowest, 0), min(power - lowest, RUNGS)):
                work.ladder.clusters[work.vertices[place], rung] = first
        if size > 1:
            rungs = max(rungs, min(power - lowest, RUNGS))
        if power - lowest < RUNGS:
            _replace_by_parts(work, cluster, first, count)
            for part in range(count):
                waiting, start = work.stack[height + part], work.bounds[part]
                waiting.first, waiting.count = first + start, work.bounds[part + 1] - start
                waiting.born = power
            height += count
    for rung in range(rungs):
        work.ladder.factors[rung] = min(pace.step ** float(lowest + rung), _EXTREME)
    return rungs


@routine
def _split(
    work: Descent, cluster: CsrProblem, power: int, pace: Pace, name: int, signals: Ints
) -> tuple[int, int]:
    """Raise the power until the search finds parts. Their number, and that power."""
    size = len(cluster.masses)
    labels, parts = work.labels[:size], work.parts[:size]
    least, pull, push = _worth_whole(work, cluster)
    # No split gains below the first power, and an average one gains above the second.
    certain = _power_above(abs(pull), abs(push), pace.step)
    possible = (
        _power_above(least, push, pace.step) if min(least, push) > 0.0 else certain - RUNGS // 2
    )
    stride, salt = 1, scramble(pace.salt + name) + size
    while size > _FEW and power < certain + RUNGS and not signals[STOP]:
        # A cluster that holds takes longer strides, until chance alone is about to split it.
        power = max(power + 1, min(power + stride // 2, certain - 3), possible)
        stride, salt, factor = stride + 1, scramble(salt), pace.step ** float(power)
        sharp = CsrProblem(cluster.graph, cluster.masses, sharpened(cluster.formula, factor))
        for vertex in range(size):
            labels[vertex] = vertex
        for number in range(pace.sweeps):
            sweep_in(work.search, sharp, labels, scramble(salt + number), signals, True)
        count = flood(cluster.graph, labels, parts, work.order)
        if count > 1 and worth_in(sharp, parts, work.search.mover.totals) > pull - factor * push:
            return count, power
    for vertex in range(size):
        parts[vertex] = vertex
    return size, max(power + 1, certain)


@inline
def _worth_whole(work: Descent, cluster: CsrProblem) -> tuple[float, float, float]:
    """The pull of the lightest edge, and of all; and the push among all the vertices."""
    graph, masses, formula = cluster
    totals = work.search.mover.totals
    nothing = totals[len(totals) - 1]
    totals[0] = nothing
    weight, lightest, push = 0.0, np.inf, 0.0
    for link in range(graph.starts[0], graph.starts[len(masses)]):
        weight += graph.weights[link] / 2
        lightest = min(lightest, graph.weights[link])
    for vertex in range(len(masses)):
        push -= gain(formula, 0.0, totals[0], masses[vertex])
        absorb(formula, 0.0, totals[0], masses[vertex])
    return gain(formula, lightest, nothing, nothing), gain(formula, weight, nothing, nothing), push


@inline
def _power_above(pull: float, push: float, step: float) -> int:
    ratio = _EXTREME if pull >= push * _EXTREME else max(pull / push, 1 / _EXTREME)
    return math.floor(math.log2(ratio) / math.log2(step)) + 1


@routine
def _replace_by_parts(work: Descent, cluster: CsrProblem, first: int, count: int) -> None:
    size, copy, masses = len(cluster.masses), work.search.graphs[0], work.search.masses[0]
    parts, order = work.parts[:size], work.order[:size]
    sort_by_label(parts, order, work.bounds[: count + 1], work.places)
    start = work.rows.starts[first]
    for link in range(copy_rows(cluster.graph, order, parts, work.places, copy)):
        work.rows.neighbours[start + link] = copy.neighbours[link]
        work.rows.weights[start + link] = copy.weights[link]
    for place in range(size):
        masses[place] = cluster.masses[order[place]]
        work.labels[place] = work.vertices[first + order[place]]
    # Whatever lay beyond this cluster is finished, so its last row may end sooner.
    for place in range(size):
        work.rows.starts[first + place + 1] = start + copy.starts[place + 1]
        work.masses[first + place] = masses[place]
        work.vertices[first + place] = work.labels[place]
