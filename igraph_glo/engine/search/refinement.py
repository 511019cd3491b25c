"""Improve a partition: the search behind ``refine=True``.

Several searches run side by side. The groups of vertices on which they all agree are
contracted, and the smaller graph is searched in the same way (the core groups of Ovelgönne
and Geyer-Schulz). The best partition is then taken back to the whole graph, and improved there.
"""

import random
from collections.abc import Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Ints, in_order_of_appearance
from igraph_glo.engine.runtime.progress import Reporter, Run, part_of
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.runtime.workers import BRIEF, SMALL, Job, T, run_jobs

from .moves import Limits, moved
from .multilevel import sweep
from .partitions import CsrProblem, common_groups, quality, singletons
from .shared_moves import MANY_LINKS, moved_in_turns

_SWEEPS_A_SEARCH = 2
_MOST_GROUPS = 0.8  # as a share of the vertices, for a contraction to be worth its level
# The last search ends after so many sweeps in a row that each add less than this share.
_PATIENCE, _NEGLIGIBLE = 3, 1e-5
# On a large graph its sweeps run side by side, in rounds, until they add less than this share each.
_NEGLIGIBLE_SIDE_BY_SIDE = 2.5e-5
_SWEEPS_A_ROUND, _SWEEPS_A_ROUND_WITH_MANY_LINKS = 2, 8
# Even a rough search turns thorough once this share of the links is left.
_THOROUGH_FROM = 0.5
_MANY_MOVES = 0.1  # for each vertex
_MESSAGE = "Refining"


class _Partition(NamedTuple):
    labels: Ints
    quality: float


class Refiner:
    """Each search has its own seed, so the result is the same on any number of threads."""

    def __init__(self, whole: CsrProblem, seed: int, connects: bool = True) -> None:
        """If it `connects`, it splits each community into its connected pieces."""
        self.whole, self._connects = whole, connects
        self._seeds = random.Random(int(seed))

    def on(self, whole: CsrProblem, connects: bool = True) -> "Refiner":
        """A refiner for another problem, whose seeds follow from this one's."""
        return Refiner(whole, self._next_seed(), connects and self._connects)

    def refine(self, labels: Ints, run: Run) -> Ints:
        """Compare `run.effort` searches on ever smaller graphs, and converge from the best."""
        best = self._best_of(run.effort, labels, run.stage(0, 70).report, roughly=False)
        return self.converge(best, run.stage(70, 100))

    def rough(self, run: Run) -> Ints:
        """Connected communities from half as many searches, which are not made to converge."""
        searches = min(run.effort, max(run.effort // 2, 2))
        best = self._best_of(searches, singletons(self.whole), run.report, roughly=True)
        return _pieces(self.whole, best, self._connects)

    def _best_of(self, searches: int, labels: Ints, reporter: Reporter, *, roughly: bool) -> Ints:
        level, best, node_of = self.whole, labels, singletons(self.whole)
        for depth in count():
            report = part_of(reporter, 100 - 100 / 2**depth, 100 - 50 / 2**depth)
            is_rough = roughly and level.link_count > _THOROUGH_FROM * self.whole.link_count
            search = _rough_search if is_rough else _search
            starts = [best] + [singletons(level)] * (searches - 1)
            jobs = [partial(search, level, start, self._next_seed()) for start in starts]
            found = _best_first(_run(jobs, level, report, _SWEEPS_A_SEARCH))
            best = found[0]
            groups = _core_groups(level, found)
            if groups is None:
                break
            level, node_of, best = level.contracted(groups), groups[node_of], _of(groups, best)
        return best[node_of]

    def converge(self, labels: Ints, run: Run) -> Ints:
        """Sweep until that gains next to nothing, and settle."""
        if self.whole.is_large:
            labels = self._converge_side_by_side(labels, run.stage(0, 85))
        else:
            job = partial(_converge, self.whole, labels, self._next_seed())
            [labels] = _run([job], self.whole, run.stage(0, 85).report, 30)
        return self.settle(labels, run.stage(85, 100).report)

    def _converge_side_by_side(self, labels: Ints, run: Run) -> Ints:
        """Each sweep finds a few small gains of its own, and a search of their groups takes all."""
        level = self.whole
        value = quality(level, labels)
        has_many = level.link_count >= MANY_LINKS
        width = _SWEEPS_A_ROUND_WITH_MANY_LINKS if has_many else _SWEEPS_A_ROUND
        negligible = width * _NEGLIGIBLE_SIDE_BY_SIDE
        for number in count():
            report = run.stage(100 - 100 / 2**number, 100 - 50 / 2**number).report
            jobs = [
                partial(_search, level, labels, self._next_seed(), sweeps=1) for _ in range(width)
            ]
            found = _best_first(_run(jobs, level, report, 1))
            groups = common_groups(level.graph, found)
            coarse = level.contracted(groups)
            job = partial(_search, coarse, _of(groups, found[0]), self._next_seed())
            [combined] = _run([job], coarse, part_of(report, 100, 100), _SWEEPS_A_SEARCH)
            labels = combined.labels[groups]
            before, value = value, quality(level, labels)
            if value - before <= negligible * abs(value):
                break
        return labels

    def repair(self, labels: Ints, report: Reporter) -> Ints:
        """As few changes as make a partition good again."""
        job = partial(_repair, self.whole, labels, self._next_seed())
        [repaired] = _run([job], self.whole, report, 1)
        return _pieces(self.whole, repaired, self._connects)

    def sweep_once(self, labels: Ints, report: Reporter) -> Ints:
        job = partial(_search, self.whole, labels, self._next_seed(), sweeps=1)
        [found] = _run([job], self.whole, report, 1)
        return _pieces(self.whole, found.labels, self._connects)

    def quick(self, report: Reporter) -> Ints:
        """Connected communities, from where two quick searches agree."""
        return _pieces(self.whole, self._quick_labels(self.whole, report), self._connects)

    def _quick_labels(self, level: CsrProblem, report: Reporter) -> Ints:
        if level.link_count >= MANY_LINKS:
            report(_MESSAGE, 0)
            alone = singletons(level)
            found = [moved_in_turns(level, alone, self._next_seed()) for _ in range(2)]
            groups = _core_groups(level, found)
            if groups is not None:
                labels = self._quick_labels(level.contracted(groups), part_of(report, 50, 90))
                return moved_in_turns(level, labels[groups], self._next_seed())
        jobs = [partial(_plain_sweep, level, self._next_seed()) for _ in range(2)]
        found = _run(jobs, level, part_of(report, 0, 60), 1)
        job = partial(_combine, level, found, self._next_seed())
        return _run([job], level, part_of(report, 60, 100), 1)[0]

    def settle(self, labels: Ints, report: Reporter) -> Ints:
        """Connected communities that no vertex's move and no merge improves."""
        job = partial(_settle, self.whole, labels, self._next_seed(), self._connects)
        [settled] = _run([job], self.whole, report, 1)
        return settled

    def _next_seed(self) -> int:
        return self._seeds.getrandbits(32)


def _run(jobs: Sequence[Job[T]], level: CsrProblem, report: Reporter, steps_each: int) -> list[T]:
    links, steps = level.link_count, steps_each * len(jobs)
    is_brief = links * steps < 2 * BRIEF
    return run_jobs(jobs, report, _MESSAGE, steps=steps, in_place=links < SMALL, is_brief=is_brief)


def _core_groups(level: CsrProblem, best_first: list[Ints]) -> Ints | None:
    """Where as many of the best partitions agree as makes the graph clearly smaller."""
    for kept in range(len(best_first), 1, -1):
        groups = common_groups(level.graph, best_first[:kept])
        if groups.max() + 1 <= _MOST_GROUPS * len(groups):
            return groups
    return None


def _best_first(found: list[_Partition]) -> list[Ints]:
    return [partition.labels for partition in sorted(found, key=lambda own: -own.quality)]


def _of(groups: Ints, labels: Ints) -> Ints:
    """The label of each group, none of which the labels divide."""
    coarse = np.empty(groups.max() + 1, np.int32)
    coarse[groups] = labels
    return in_order_of_appearance(coarse)


def _plain_sweep(level: CsrProblem, seed: int, signals: Ints) -> Ints:
    return sweep(level, singletons(level), seed, 0, signals, in_parts=False)[0]


def _combine(level: CsrProblem, found: list[Ints], seed: int, signals: Ints) -> Ints:
    groups = common_groups(level.graph, found)
    coarse = level.contracted(groups)
    labels = _search(coarse, singletons(coarse), seed, signals).labels[groups]
    return moved(level, labels, seed, signals)


def _repair(level: CsrProblem, labels: Ints, seed: int, signals: Ints) -> Ints:
    # Most moves after a small change only break ties, for less than half a link.
    labels, moves = sweep(
        level, labels, seed, 0, signals, in_parts=False, limits=Limits(inertia=0.5)
    )
    # Moving parts of communities changes much for little gain, unless the start was poor.
    if moves > _MANY_MOVES * len(labels):
        labels, _ = sweep(level, labels, seed, 1, signals)
    return labels


def _rough_search(level: CsrProblem, labels: Ints, seed: int, signals: Ints) -> _Partition:
    """One look at each vertex roughs the communities out, and then all move until they rest."""
    labels, _ = sweep(level, labels, seed, 0, signals, in_parts=False, limits=Limits(passes=1))
    labels = moved(level, labels, seed, signals)
    signals[DONE] += _SWEEPS_A_SEARCH
    return _Partition(labels, quality(level, labels))


def _search(
    level: CsrProblem, labels: Ints, seed: int, signals: Ints, sweeps: int = _SWEEPS_A_SEARCH
) -> _Partition:
    for number in range(sweeps):
        labels, _ = sweep(level, labels, seed, number, signals)
        signals[DONE] += 1
    return _Partition(labels, quality(level, labels))


def _converge(level: CsrProblem, labels: Ints, seed: int, signals: Ints) -> Ints:
    value, idle = quality(level, labels), 0
    for number in count():
        labels, _ = sweep(level, labels, seed, number, signals)
        signals[DONE] += 1
        before, value = value, quality(level, labels)
        idle = idle + 1 if value - before <= _NEGLIGIBLE * abs(value) else 0
        if idle == _PATIENCE or signals[STOP]:
            break
    return labels


def _pieces(level: CsrProblem, labels: Ints, connects: bool) -> Ints:
    return common_groups(level.graph, [labels]) if connects else in_order_of_appearance(labels)


def _settle(level: CsrProblem, labels: Ints, seed: int, connects: bool, signals: Ints) -> Ints:
    best, idle = -np.inf, 0
    for number in count():
        connected = _pieces(level, labels, connects)
        labels, moves = sweep(level, connected, seed, number, signals, in_parts=False)
        if moves == 0 or signals[STOP]:
            break
        # Among weights of very different sizes, rounding can pass for a gain for ever.
        value = quality(level, labels)
        best, idle = max(best, value), 0 if value > best else idle + 1
        if idle == _PATIENCE:
            break
    return connected
