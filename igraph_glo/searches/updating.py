"""Carry an earlier partition over to a changed network, with as few changes as the data ask for.

A quick search from scratch proposes what might change. Vertices, and then the pieces into which
that search cuts the communities, move where the gain beats chance. Its own communities are adopted
on the same terms, which is how communities are born, merge and split.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import sharpened
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.runtime.arrays import (
    NONE,
    TINY,
    Floats,
    Ints,
    by_size,
    first_members,
    in_order_of_appearance,
    totals_by,
)
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.workers import SMALL, run_job
from igraph_glo.engine.search.multilevel import sweep
from igraph_glo.engine.search.partitions import (
    CsrProblem,
    common_groups,
    components,
    quality,
    singletons,
)
from igraph_glo.engine.search.reluctance import Proposal, moved_reluctantly, with_adopted
from igraph_glo.engine.trust.given import given_partition
from igraph_glo.engine.trust.thresholds import (
    A_TRIANGLE,
    IMPLIED_WITHIN,
    ON_ITS_OWN,
    SHORTFALL,
    TOGETHER,
    WITH_OTHERS,
    Deviations,
)

from .setting import Part


class Scale(NamedTuple):
    """Resolutions. They differ if the communities come from several levels."""

    usual: float
    coarsest: float
    finest: float

    @classmethod
    def at(cls, resolution: float) -> "Scale":
        return cls(resolution, resolution, resolution)

    @classmethod
    def of(cls, usual: float, span: tuple[float, float] | None) -> "Scale":
        return cls.at(usual) if span is None else cls(usual, *span)


@dataclass(frozen=True)
class Earlier:
    labels: Ints  # for each vertex of the whole network, in the canonical order; NONE if it is new
    scale: Scale | None = None  # None if the labels have to imply it
    is_current: bool = False  # the labels were found in these very data, so none is to change
    carry: Callable[[Part, Ints, Run], Ints] | None = None  # in place of `carried_over`
    has_levels: bool = True  # or else only the carried partition is judged


def implied_scale(problem: Problem, rows: CsrProblem, old: Ints, run: Run) -> Scale:
    """The resolution at which most of the communities would neither split nor merge."""
    given = given_partition(problem, rows, by_size(with_new_alone(old)), old != NONE, run)
    usual = given.candidate.factor
    return Scale(usual, usual / IMPLIED_WITHIN, usual * IMPLIED_WITHIN)


def carried_over(problem: Problem, rows: CsrProblem, old: Ints, scale: Scale, run: Run) -> Ints:
    """Numbered by size. The scale is in multiples of the problem's own resolution."""
    job = partial(_carry_over, problem, rows, old, scale, run.seed)
    return run_job(job, run.report, "Updating", in_place=rows.link_count < SMALL)


def with_new_alone(old: Ints) -> Ints:
    alone = old.max(initial=0) + 1 + np.arange(len(old))
    return in_order_of_appearance(np.where(old == NONE, alone, old))


def _carry_over(
    problem: Problem, rows: CsrProblem, old: Ints, scale: Scale, seed: int, signals: Ints
) -> Ints:
    rows = rows._replace(formula=sharpened(rows.formula, scale.usual))
    labels = in_order_of_appearance(with_new_alone(old) * len(old) + components(rows.graph))
    proposed, _ = sweep(rows, singletons(rows), seed << 8, 0, signals, in_parts=False)
    changes = Changes(rows, labels, proposed, scale, seed, signals)
    kept = changes.beyond(changes.moved(labels, None, math.inf), ON_ITS_OWN)

    # In a sparse network hardly any change beats chance on its own, but many may do so together.
    best = changes.beyond(kept, WITH_OTHERS[-1])
    sources, targets, weights = problem.edges
    for deviations in WITH_OTHERS:
        lead = quality(rows, best) - quality(rows, kept)
        if problem.unit * lead <= SHORTFALL:
            break
        differs = (kept[sources] == kept[targets]) != (best[sources] == best[targets])
        chance = rows.formula.attraction * math.sqrt(np.square(weights[differs]).sum())
        if lead <= TOGETHER * chance:
            break
        kept = best if deviations == WITH_OTHERS[-1] else changes.beyond(kept, deviations)
    return by_size(kept)


class Changes:
    """Those that one proposed partition suggests. `rows` are at the scale's usual resolution."""

    def __init__(
        self, rows: CsrProblem, start: Ints, proposed: Ints, scale: Scale, seed: int, signals: Ints
    ) -> None:
        self._rows, self._proposed, self._seed, self._signals = rows, proposed, seed, signals
        self._is_held = np.bincount(start)[start] > A_TRIANGLE  # newcomers and crumbs move freely
        self._factors = [own / max(scale.usual, TINY) for own in (scale.coarsest, scale.finest)]
        graph = rows.graph
        self._strengths = graph.row_sums(np.abs(graph.weights))
        self._squares = graph.row_sums(graph.weights**2)

    def beyond(self, labels: Ints, deviations: Deviations) -> Ints:
        """After the changes that gain so many standard deviations."""
        to_move, to_regroup = deviations
        labels = self.regrouped(labels, to_regroup)  # before moves wear a merging group down
        labels = self.moved(labels, None, to_move)
        labels = self.moved(labels, self._pieces(labels), to_move)
        labels = self.moved(labels, labels, to_move)  # groups of newcomers may join others
        return self.moved(labels, None, to_move)

    def _pieces(self, labels: Ints) -> Ints:
        return common_groups(self._rows.graph, [labels, self._proposed])

    def _typical_ties(self, nodes: Ints) -> Floats:
        strengths = np.maximum(totals_by(nodes, self._strengths), TINY)
        return totals_by(nodes, self._squares) / strengths

    def moved(self, labels: Ints, groups: Ints | None, deviations: float) -> Ints:
        """Of the vertices, or of these groups. The greater part of a community stays in place."""
        rows = self._rows
        level, nodes = (
            (rows, singletons(rows)) if groups is None else (rows.contracted(groups), groups)
        )
        held, own = (
            totals_by(nodes, self._is_held),
            in_order_of_appearance(labels[first_members(nodes)]),
        )
        noise = np.where(held > 0, deviations**2 * np.maximum(self._typical_ties(nodes), TINY), 0.0)
        noise[(2 * held > totals_by(own, held)[own]) & (held > 1)] = np.inf
        return in_order_of_appearance(
            moved_reluctantly(level, own, noise, self._seed, self._signals)
        )[nodes]

    def regrouped(self, labels: Ints, deviations: float) -> Ints:
        pieces = self._pieces(labels)
        firsts = first_members(pieces)
        groups = self._proposed[firsts]
        starts = np.append(0, np.cumsum(np.bincount(groups)))
        proposal = Proposal(np.argsort(groups, kind="stable"), starts, *self._factors)
        level, own = self._rows.contracted(pieces), in_order_of_appearance(labels[firsts])
        adopted = with_adopted(level, own, deviations**2 * self._typical_ties(pieces), proposal)
        return in_order_of_appearance(adopted)[pieces]
