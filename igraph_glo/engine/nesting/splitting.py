"""Downwards: split a community at ever higher resolutions, into a multiscale partition.

A cluster is searched on a copy of its own edges, so the deeper the search goes, the better it
fits the cache. Its parts then take its place, side by side, and wait on a stack.
"""

import math
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import absorb, gain, sharpened
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.jit import inline, routine
from igraph_glo.engine.runtime.randomness import scramble
from igraph_glo.engine.runtime.records import Records, records
from igraph_glo.engine.runtime.signals import STOP
from igraph_glo.engine.search.multilevel import Workspace, new_workspace, sweep_in
from igraph_glo.engine.search.partitions import CsrProblem, label_pieces, quality_in
from igraph_glo.engine.structures.csr import Csr, empty_csr
from igraph_glo.engine.structures.groups import copy_rows, sort_by_label

from .multiscale import MAX_SCALES, Multiscale, new_multiscale

_FEW = 3  # vertices, that need no search
_EXTREME = 1e290  # factors stay between this and its inverse, so that gains stay finite
# A cluster on the stack. A factor on the resolution is a whole power of the schedule's step, and
# `first_power` is the one at which the cluster split off.
_WAITING = np.dtype([("first", "i8"), ("count", "i8"), ("first_power", "i8")])


class Schedule(NamedTuple):
    step: float  # the ratio of one resolution to the one before
    sweeps: int  # at each, and as many rounds of moves on the way up
    seed: int
    is_rough: bool  # plain sweeps do, since the moves on the way up mend most of their faults


class Splitter(NamedTuple):
    """Scratch space for one thread."""

    search: Workspace
    multiscale: Multiscale
    rows: Csr  # the waiting clusters, one after another; each numbers its vertices from 0
    masses: Records
    vertices: Ints  # of the community, in the same order
    labels: Ints  # of the cluster in hand, as the search leaves them
    parts: Ints  # the connected pieces of those
    order: Ints  # its vertices, sorted by part
    places: Ints  # each vertex's number within its part
    bounds: Ints  # where each part starts in `order`; on the way up, the parts' sizes
    stack: Records


def new_splitter(masses: Records, link_count: int) -> Splitter:
    """For communities of up to so many vertices and links."""
    size = len(masses)
    vertices, labels, parts, order, places, bounds = np.empty((6, size + 1), np.int32)
    return Splitter(
        search=new_workspace(masses, link_count),
        multiscale=new_multiscale(masses),
        rows=empty_csr(size, link_count),
        masses=records(size, masses.dtype),
        vertices=vertices,
        labels=labels,
        parts=parts,
        order=order,
        places=places,
        bounds=bounds,
        stack=records(size, _WAITING),
    )


@routine
def split_recursively(
    work: Splitter, community: CsrProblem, first_power: int, schedule: Schedule, signals: Ints
) -> int:
    """Fill in the scales, from the lowest power above `first_power` that splits, and count them.

    The community is connected. It lies in the workspace's rows and masses, which are used up.
    """
    for vertex in range(len(community.masses)):
        work.vertices[vertex] = vertex
    waiting = work.stack[0]
    waiting.first, waiting.count, waiting.first_power = 0, len(community.masses), first_power
    stack_size, scales = 1, 0
    lowest = first_power  # becomes the power of scale 0: that at which the community splits
    while stack_size > 0 and not signals[STOP]:
        stack_size -= 1
        waiting = work.stack[stack_size]
        first, size, first_power = waiting.first, waiting.count, waiting.first_power
        rows = Csr(work.rows.starts[first : first + size + 1], *work.rows[1:])
        cluster = CsrProblem(rows, work.masses[first : first + size], community.formula)
        count, power = 0, lowest + MAX_SCALES  # a single vertex stays whole at every scale
        if size > 1:
            count, power = _split(
                work, cluster, first_power, schedule, work.vertices[first], signals
            )
        if size == len(community.masses):
            lowest = power
        # From the power at which it split off until it splits, its label is its first place.
        for place in range(first, first + size):
            for scale in range(max(first_power - lowest, 0), min(power - lowest, MAX_SCALES)):
                work.multiscale.clusters[work.vertices[place], scale] = first
        if size > 1:
            scales = max(scales, min(power - lowest, MAX_SCALES))
        if power - lowest < MAX_SCALES:
            _replace_by_parts(work, cluster, first, count)
            for part in range(count):
                waiting, start = work.stack[stack_size + part], work.bounds[part]
                waiting.first, waiting.count = first + start, work.bounds[part + 1] - start
                waiting.first_power = power
            stack_size += count
    for scale in range(scales):
        work.multiscale.factors[scale] = min(schedule.step ** float(lowest + scale), _EXTREME)
    return scales


@routine
def _split(
    work: Splitter,
    cluster: CsrProblem,
    power: int,
    schedule: Schedule,
    first_vertex: int,
    signals: Ints,
) -> tuple[int, int]:
    """Raise the power until the search finds parts. Their number, and that power."""
    size = len(cluster.masses)
    labels, parts = work.labels[:size], work.parts[:size]
    lightest, observed, expected = _observed_and_expected(work, cluster)
    # No split gains below the power `possible`, and an average one gains from `certain` on.
    certain = _power_above(abs(observed), abs(expected), schedule.step)
    possible = certain - MAX_SCALES // 2
    if min(lightest, expected) > 0.0:
        possible = _power_above(lightest, expected, schedule.step)
    stride, seed = 1, scramble(schedule.seed + first_vertex) + size
    while size > _FEW and power < certain + MAX_SCALES and not signals[STOP]:
        # A cluster that holds takes longer strides, until chance alone is about to split it.
        power = max(power + 1, min(power + stride // 2, certain - 3), possible)
        factor = schedule.step ** float(power)
        stride, seed = stride + 1, scramble(seed)
        sharp = CsrProblem(cluster.graph, cluster.masses, sharpened(cluster.formula, factor))
        for vertex in range(size):
            labels[vertex] = vertex
        for number in range(schedule.sweeps):
            # Without parts, only vertices and whole communities move.
            sweep_in(
                work.search, sharp, labels, scramble(seed + number), signals, not schedule.is_rough
            )
        count = label_pieces(cluster.graph, labels, parts, work.order)
        unsplit = observed - factor * expected
        if count > 1 and quality_in(sharp, parts, work.search.mover.totals) > unsplit:
            return count, power
    for vertex in range(size):  # too few to search, or no split found: it falls apart
        parts[vertex] = vertex
    return size, max(power + 1, certain)


@inline
def _observed_and_expected(work: Splitter, cluster: CsrProblem) -> tuple[float, float, float]:
    """On the formula's scale: the lightest edge's weight, that of all, and that expected of all."""
    graph, masses, formula = cluster
    totals = work.search.mover.totals
    nothing = totals[len(totals) - 1]
    totals[0] = nothing
    weight, lightest, expected = 0.0, np.inf, 0.0
    for link in range(graph.starts[0], graph.starts[len(masses)]):
        weight += graph.weights[link] / 2
        lightest = min(lightest, graph.weights[link])
    for vertex in range(len(masses)):
        expected -= gain(formula, 0.0, totals[0], masses[vertex])
        absorb(formula, 0.0, totals[0], masses[vertex])
    observed = gain(formula, weight, nothing, nothing)
    return gain(formula, lightest, nothing, nothing), observed, expected


@inline
def _power_above(observed: float, expected: float, step: float) -> int:
    """The least power of `step` that exceeds observed ÷ expected."""
    ratio = _EXTREME if observed >= expected * _EXTREME else max(observed / expected, 1 / _EXTREME)
    return math.floor(math.log2(ratio) / math.log2(step)) + 1


@routine
def _replace_by_parts(work: Splitter, cluster: CsrProblem, first: int, count: int) -> None:
    """Sort the cluster's rows by part, in place, without the links between parts."""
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
