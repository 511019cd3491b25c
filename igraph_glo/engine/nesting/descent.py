"""Downwards from a partition: split each cluster at ever higher resolutions, to single vertices.

A cluster is searched on a copy of its own edges, so the deeper the search goes, the better it
fits the cache. Its parts then take its place, side by side, and wait on a stack.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import absorb, gain, sharpened
from igraph_glo.engine.runtime.arrays import NONE, Edges, Ints, Records, records
from igraph_glo.engine.runtime.chance import scramble
from igraph_glo.engine.runtime.jit import inline, kernel, routine
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.search.multilevel import Workspace, new_workspace, sweep_in
from igraph_glo.engine.search.partitions import CsrProblem, flood, worth_in
from igraph_glo.engine.structures.csr import Csr, contract_into, empty_csr
from igraph_glo.engine.structures.groups import Groups, sort_by_label

from .families import Families, new_families

_FEW = 4  # vertices, whose merges need no search
_HIGHEST = 1e300
_WAITING = np.dtype([("first", "i8"), ("size", "i8"), ("node", "i8"), ("factor", "f8")])
_NODES, _EDGES, _HEIGHT = range(3)


class Pace(NamedTuple):
    step: float  # from one resolution to the next
    sweeps: int  # at each


class _Descent(NamedTuple):
    search: Workspace
    rows: Csr  # the waiting clusters, one after another; each numbers its vertices from 0
    masses: Records
    vertices: Ints  # of the whole graph, in the same order
    labels: Ints
    parts: Ints
    order: Ints
    places: Ints
    bounds: Ints
    stack: Records
    families: Families
    counts: Ints  # of the nodes and edges in `families`, and of the stack


def descend(
    whole: CsrProblem, groups: Groups, factor: float, pace: Pace, salt: int, signals: Ints
) -> Families:
    """The clusters below these groups, which are connected, and best at `factor`."""
    size, link_count = groups.largest()
    vertices, labels, parts, order, places, bounds = np.empty((6, size + 1), np.int32)
    work = _Descent(
        new_workspace(whole.masses[:size], link_count),
        empty_csr(size, link_count),
        records(size, whole.masses.dtype),
        vertices,
        labels,
        parts,
        order,
        places,
        bounds,
        records(size, _WAITING),
        new_families(2 * groups.vertex_count, groups.link_count // 2),
        np.zeros(3, np.int64),
    )
    _descend(work, whole, groups, factor, pace, salt, signals)
    return work.families.first(*work.counts[:_HEIGHT])


@kernel
def _descend(
    work: _Descent,
    whole: CsrProblem,
    groups: Groups,
    factor: float,
    pace: Pace,
    salt: int,
    signals: Ints,
) -> None:
    for group in range(len(groups.links)):
        members = groups.members[groups.starts[group] : groups.starts[group + 1]]
        _copy_rows(whole.graph, members, groups.labels, groups.places, work.rows)
        for place in range(len(members)):
            work.vertices[place] = members[place]
            work.masses[place] = whole.masses[members[place]]
        _add_node(work, NONE, 0, len(members), factor)
        while work.counts[_HEIGHT] > 0 and not signals[STOP]:
            work.counts[_HEIGHT] -= 1
            top = work.stack[work.counts[_HEIGHT]]
            first, size = top.first, top.size
            rows = Csr(work.rows.starts[first : first + size + 1], *work.rows[1:])
            cluster = CsrProblem(rows, work.masses[first : first + size], whole.formula)
            own_salt = scramble(salt + work.vertices[first]) + size
            count, reached = _split(work, cluster, top.factor, pace, own_salt, signals)
            _replace_by_parts(work, cluster, first, top.node, count, reached)
        signals[DONE] += len(members)


@routine
def _split(
    work: _Descent, cluster: CsrProblem, factor: float, pace: Pace, salt: int, signals: Ints
) -> tuple[int, float]:
    """Raise the factor until the search finds parts. Their number, and that factor."""
    size = len(cluster.masses)
    labels, parts = work.labels[:size], work.parts[:size]
    lowest, certain, pull, push = _factors_of_interest(work, cluster)
    step = pace.step
    while size > _FEW and factor < _HIGHEST and not signals[STOP]:
        # A cluster that holds takes longer strides, until chance alone is about to split it.
        factor = max(factor * pace.step, min(factor * step, certain / 2), lowest)
        step *= pace.step
        sharp = CsrProblem(cluster.graph, cluster.masses, sharpened(cluster.formula, factor))
        for vertex in range(size):
            labels[vertex] = vertex
        salt = scramble(salt)
        for number in range(pace.sweeps):
            sweep_in(work.search, sharp, labels, scramble(salt + number), signals, True)
        count = flood(cluster.graph, labels, parts, work.order)
        if count > 1 and worth_in(sharp, parts, work.search.mover.totals) > pull - factor * push:
            return count, factor
    for vertex in range(size):
        parts[vertex] = vertex
    return size, factor


@inline
def _factors_of_interest(work: _Descent, cluster: CsrProblem) -> tuple[float, float, float, float]:
    """No split gains below the first, and an average one gains above the second.

    The whole cluster is worth the third, less the fourth times the factor.
    """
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
    pull, least = gain(formula, weight, nothing, nothing), gain(formula, lightest, nothing, nothing)
    if pull >= push * _HIGHEST:
        return _HIGHEST, _HIGHEST, pull, push
    return max(least / push, 1 / _HIGHEST), pull / push, pull, push


@routine
def _replace_by_parts(
    work: _Descent, cluster: CsrProblem, first: int, node: int, count: int, factor: float
) -> None:
    size, search = len(cluster.masses), work.search
    parts, order, bounds = work.parts[:size], work.order[:size], work.bounds[: count + 1]
    contract_into(cluster.graph, parts, count, search.graphs[0], search.chains)
    _add_edges(work, search.graphs[0], count)
    sort_by_label(parts, order, bounds, work.places)
    copy, masses = search.graphs[0], search.masses[0]
    end = _copy_rows(cluster.graph, order, parts, work.places, copy)
    start = work.rows.starts[first]
    for link in range(end):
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
    for part in range(count):
        _add_node(work, node, first + bounds[part], bounds[part + 1] - bounds[part], factor)


@routine
def _copy_rows(graph: Csr, members: Ints, labels: Ints, places: Ints, rows: Csr) -> int:
    """The members' rows, with only the links inside their groups, which lead to `places`."""
    end = rows.starts[0] = 0
    for index in range(len(members)):
        vertex = members[index]
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            other = graph.neighbours[link]
            if labels[other] == labels[vertex]:
                rows.neighbours[end], rows.weights[end] = places[other], graph.weights[link]
                end += 1
        rows.starts[index + 1] = end
    return end


@inline
def _add_edges(work: _Descent, between: Csr, count: int) -> None:
    """Among the nodes that are added next."""
    edges: Edges = work.families.edges
    for part in range(count):
        for link in range(between.starts[part], between.starts[part + 1]):
            if between.neighbours[link] > part:
                edge = work.counts[_EDGES]
                edges.sources[edge] = work.counts[_NODES] + part
                edges.targets[edge] = work.counts[_NODES] + between.neighbours[link]
                edges.weights[edge] = between.weights[link]
                work.counts[_EDGES] += 1


@routine
def _add_node(work: _Descent, parent: int, first: int, size: int, factor: float) -> None:
    node, families = work.counts[_NODES], work.families
    work.counts[_NODES] += 1
    families.parents[node], families.vertices[node] = parent, work.vertices[first]
    families.sizes[node] = 0.0
    for place in range(first, first + size):
        families.sizes[node] += work.masses[place].total
    if size > 1:
        waiting = work.stack[work.counts[_HEIGHT]]
        waiting.first, waiting.size, waiting.node, waiting.factor = first, size, node, factor
        work.counts[_HEIGHT] += 1
