"""One sweep of the search: move vertices, contract parts of communities, and move those."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import absorb
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.jit import inline, kernel, routine
from igraph_glo.engine.runtime.randomness import scramble
from igraph_glo.engine.runtime.records import Records, sparse_records
from igraph_glo.engine.runtime.signals import STOP
from igraph_glo.engine.structures.csr import (
    Chains,
    Csr,
    contract_into,
    new_chains,
    room_for_contraction,
)

from .moves import UNLIMITED, Limits, Mover, move_vertices, new_mover, subdivide
from .partitions import CsrProblem, renumber


class Workspace(NamedTuple):
    mover: Mover
    chains: Chains
    graphs: tuple[Csr, Csr]  # the coarser levels take turns in these
    masses: tuple[Records, Records]
    node_of: Ints  # each vertex's node on the present level
    parts: Ints
    labels: Ints  # of the present level's nodes


def new_workspace(masses: Records, link_count: int, limits: Limits = UNLIMITED) -> Workspace:
    """For graphs of up to so many vertices and links."""
    count = len(masses)
    return Workspace(
        new_mover(masses, limits),
        new_chains(count),
        (room_for_contraction(count, link_count), room_for_contraction(count, link_count)),
        (sparse_records(count, masses.dtype), sparse_records(count, masses.dtype)),
        *np.empty((3, count), np.int32),
    )


def sweep(
    level: CsrProblem,
    labels: Ints,
    seed: int,
    number: int,
    signals: Ints,
    in_parts: bool = True,
    limits: Limits = UNLIMITED,
) -> tuple[Ints, int]:
    """A partition that is at least as good, and the number of moves that it took.

    `seed` and the sweep's `number` decide the order of the moves.
    If it took none, no vertex's move and no merge of two communities improves the partition.
    Without `in_parts` it tries only those two, and contracts whole communities.
    """
    work = new_workspace(level.masses, len(level.graph.neighbours), limits)
    labels = labels.astype(np.int32)
    moves = _sweep(work, level, labels, scramble(seed + number), signals, in_parts)
    return labels, moves


@kernel
def _sweep(
    work: Workspace, level: CsrProblem, labels: Ints, seed: int, signals: Ints, in_parts: bool
) -> int:
    return sweep_in(work, level, labels, seed, signals, in_parts)


@routine
def sweep_in(
    work: Workspace, level: CsrProblem, result: Ints, seed: int, signals: Ints, in_parts: bool
) -> int:
    """As `sweep`, from the labels in `result`, which it replaces."""
    node_of = work.node_of[: len(result)]
    for vertex in range(len(result)):
        node_of[vertex], work.labels[vertex] = vertex, result[vertex]
    moves, depth = 0, 0
    while True:
        count = len(level.masses)
        labels, parts = work.labels[:count], work.parts[:count]
        scratch = work.chains.first[:count]
        moves += move_vertices(work.mover, level, labels, seed + 2 * depth, signals)
        if renumber(labels, scratch) == count or signals[STOP]:
            for vertex in range(len(result)):
                result[vertex] = labels[node_of[vertex]]
            return moves
        part_count = count
        if in_parts:
            subdivide(work.mover, level, labels, parts, seed + 2 * depth + 1)
            part_count = renumber(parts, scratch)
        # Parts that hardly shrink the graph would cost a level for each few vertices.
        if 20 * part_count > 19 * count:
            for node in range(count):
                parts[node] = labels[node]
            part_count = renumber(parts, scratch)
        graph, masses = work.graphs[depth % 2], work.masses[depth % 2][:part_count]
        contract_into(level.graph, parts, part_count, graph, work.chains)
        _carry_up(work, level, parts, masses)
        for vertex in range(len(node_of)):
            node_of[vertex] = parts[node_of[vertex]]
        level = CsrProblem(graph, masses, level.formula)
        depth += 1


@inline
def _carry_up(work: Workspace, level: CsrProblem, parts: Ints, masses: Records) -> None:
    """Give the parts their masses and labels. No part's number exceeds its nodes'."""
    for part in range(len(masses)):
        masses[part] = work.mover.totals[len(work.mover.totals) - 1]
    for node in range(len(parts)):
        absorb(level.formula, 0.0, masses[parts[node]], level.masses[node])
        work.labels[parts[node]] = work.labels[node]
