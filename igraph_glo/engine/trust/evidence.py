"""Weigh: what the reruns and the ties say of each proposed partition."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import Floats, Ints, by_size, first_members, totals_by
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.workers import make_room, side_by_side
from igraph_glo.engine.search.partitions import CsrProblem
from igraph_glo.engine.structures.csr import Csr

from .candidates import Candidate, Lifetimes
from .stability import Stability, stabilities
from .thresholds import FEWEST_PAIRED_TIES, HARDLY_CROWDED, MOST_PAIRED_TIES, MOSTLY_FOUND_AGAIN
from .ties import VertexSums, borders_of, ties_of, vertex_sums


class Evidence(NamedTuple):
    candidate: Candidate
    members: Floats  # of each community, not counting vertices without edges or without a place
    stability: Floats  # of each community
    crowding: Floats  # of each community's ties along its borders
    level_crowding: Floats  # for each community, that of its whole level
    confidence: Floats  # of each vertex

    def fits_block_model(self, most: float = MOST_PAIRED_TIES) -> NDArray[np.bool_]:
        """For each community, whether its level has no borders."""
        return (self.level_crowding >= FEWEST_PAIRED_TIES) & (self.level_crowding <= most)

    @property
    def persistence(self) -> Floats:
        return self.candidate.lifetimes.persistence


def weigh(
    rows: CsrProblem, candidates: list[Candidate], replicates: int, run: Run
) -> list[Evidence]:
    """The candidates need not be nested, and share the reruns."""
    order = sorted(range(len(candidates)), key=lambda index: candidates[index].factor)
    if replicates > 0 and rows.link_count > 0:
        rerun = stabilities(rows, [candidates[index] for index in order], replicates, run)
        found = [rerun[place] for place in np.argsort(order)]
    else:  # the share of the resolutions below its split at which a community stands alone
        found = [Stability(-np.expm1(-own.lifetimes.persistence), np.ones(1)) for own in candidates]
    make_room(rows.link_count)
    sums = vertex_sums(rows.graph)
    calls = [
        partial(_evidence, rows.graph, sums, *pair) for pair in zip(candidates, found, strict=True)
    ]
    evidence: list[Evidence] = side_by_side(calls, rows.link_count)
    # A union of blocks has no borders either. If it has, these are only the stars of a network.
    crowding = 0.0
    for own in map(evidence.__getitem__, order):
        is_stable = own.stability @ own.members >= MOSTLY_FOUND_AGAIN * own.members.sum()
        if not is_stable and crowding > HARDLY_CROWDED:
            np.maximum(own.level_crowding, crowding, out=own.level_crowding)
        crowding = float(own.level_crowding.max(initial=0.0))
    run.report("Judging", 100)
    return evidence


def mixed(levels: list[Evidence], depths: Ints) -> Evidence:
    """The partition that takes each vertex's community from the level at its depth."""
    if depths.min() == depths.max():
        return levels[int(depths[0])]
    starts = np.cumsum([0, *(len(level.members) for level in levels)])
    sources, confidence = np.empty(len(depths), np.int64), np.empty(len(depths))
    for depth, level in enumerate(levels):
        own = depths == depth
        sources[own] = starts[depth] + level.candidate.labels[own]
        confidence[own] = level.confidence[own]
    labels = by_size(sources)
    sources = sources[first_members(labels)]

    def gathered(field: Callable[[Evidence], Any]) -> Any:
        return np.concatenate(list(map(field, levels)))[sources]

    usual = levels[np.argmax(np.bincount(depths))].candidate
    factors = gathered(lambda level: np.full(len(level.members), level.candidate.factor))
    lifetimes = Lifetimes(
        gathered(lambda level: level.candidate.lifetimes.absorbed),
        gathered(lambda level: level.candidate.lifetimes.splits),
    )
    return Evidence(
        usual._replace(labels=labels, lifetimes=lifetimes, span=(factors.min(), factors.max())),
        members=gathered(lambda level: level.members),
        stability=gathered(lambda level: level.stability),
        crowding=gathered(lambda level: level.crowding),
        level_crowding=gathered(lambda level: level.level_crowding),
        confidence=confidence,
    )


def _evidence(graph: Csr, sums: VertexSums, candidate: Candidate, stability: Stability) -> Evidence:
    labels, is_placed = candidate.labels, candidate.is_placed
    ties = ties_of(graph, labels, is_placed)
    if is_placed is not None:  # a vertex that the caller has misplaced is no border
        ties.pairs[ties.to_rival > 2 * ties.inside] = 0.0
    borders = borders_of(graph, sums, labels, ties)
    counts = (np.diff(graph.starts) > 0) & (True if is_placed is None else is_placed)
    members = totals_by(labels, counts.astype(np.float64))
    is_divided = np.count_nonzero(members) > 1  # or else there is nothing to stand apart from
    return Evidence(
        candidate,
        members,
        stability=stability.jaccard * is_divided,
        crowding=borders.crowding,
        level_crowding=np.full(len(members), borders.overall),
        confidence=np.sqrt(np.minimum(ties.firm_majority, 1.0) * stability.kept),
    )
