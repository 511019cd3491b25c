"""Improve a partition: the search behind ``refine=True``.

Several searches run side by side. The groups of vertices on which they all agree are
contracted, and the smaller graph is searched in the same way (the core groups of Ovelgönne
and Geyer-Schulz). The best partition is then taken back to the whole graph, and improved there.
"""

import random
from collections.abc import Sequence
from functools import partial
from itertools import count

import numpy as np

from igraph_glo.engine.runtime.arrays import Ints, in_order_of_appearance
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.runtime.stages import Handler, part_of
from igraph_glo.engine.runtime.workers import BRIEF, SMALL, Job, T, run_jobs

from .moves import moved
from .multilevel import sweep
from .partitions import CsrProblem, common_groups, singletons, worth

_SWEEPS_A_SEARCH = 2
_MOST_GROUPS = 0.8  # as a share of the vertices, for a contraction to be worth its level
# The last search ends after so many sweeps in a row that each add less than this share.
_PATIENCE, _NEGLIGIBLE = 3, 1e-5
_MANY_MOVES = 0.1  # for each vertex
_MESSAGE = "Refining"


class Refiner:
    """Each search has its own salt, so the result is the same on any number of threads."""

    def __init__(self, whole: CsrProblem, salt: int, connects: bool = True) -> None:
        """If it `connects`, it splits each community into its connected pieces."""
        self.whole, self._connects = whole, connects
        self._salts = random.Random(int(salt))

    def on(self, whole: CsrProblem, connects: bool = True) -> "Refiner":
        return Refiner(whole, self._salt(), connects and self._connects)

    def refine(self, labels: Ints, effort: int, report: Handler) -> Ints:
        level, best, node_of = self.whole, labels, singletons(self.whole)
        for depth in count():
            stage = part_of(report, 70 - 70 / 2**depth, 70 - 35 / 2**depth)
            starts = [best] + [singletons(level)] * (effort - 1)
            jobs = [
                partial(_search, level, start, self._salt(), _SWEEPS_A_SEARCH) for start in starts
            ]
            found = sorted(_run(jobs, level, stage, _SWEEPS_A_SEARCH), key=lambda item: -item[0])
            best = found[0][1]
            groups = _core_groups(level, [partition for _, partition in found])
            if groups is None:
                break
            coarse = np.empty(groups.max() + 1, np.int32)
            coarse[groups] = best
            level, node_of = level.contracted(groups), groups[node_of]
            best = in_order_of_appearance(coarse)
        return self.converge(best[node_of], part_of(report, 70, 100))

    def converge(self, labels: Ints, report: Handler) -> Ints:
        """Sweep until that gains next to nothing, and settle."""
        job = partial(_converge, self.whole, labels, self._salt())
        [converged] = _run([job], self.whole, part_of(report, 0, 85), 30)
        return self.settle(converged, part_of(report, 85, 100))

    def mended(self, labels: Ints, report: Handler) -> Ints:
        """As few changes as make a partition good again."""
        job = partial(_mend, self.whole, labels, self._salt())
        return _pieces(self.whole, _run([job], self.whole, report, 1)[0], self._connects)

    def swept(self, labels: Ints, report: Handler) -> Ints:
        job = partial(_search, self.whole, labels, self._salt(), 1)
        return _pieces(self.whole, _run([job], self.whole, report, 1)[0][1], self._connects)

    def quick(self, report: Handler) -> Ints:
        """Connected communities, from where two plain sweeps agree."""
        level = self.whole
        jobs = [partial(_plain_sweep, level, self._salt()) for _ in range(2)]
        job = partial(_combine, level, _run(jobs, level, part_of(report, 0, 60), 1), self._salt())
        return _pieces(level, _run([job], level, part_of(report, 60, 100), 1)[0], self._connects)

    def settle(self, labels: Ints, report: Handler) -> Ints:
        """Connected communities that no vertex's move and no merge improves."""
        job = partial(_settle, self.whole, labels, self._salt(), self._connects)
        [settled] = _run([job], self.whole, report, 1)
        return settled

    def _salt(self) -> int:
        return self._salts.getrandbits(32)


def _run(jobs: Sequence[Job[T]], level: CsrProblem, report: Handler, steps_each: int) -> list[T]:
    links, steps = len(level.graph.neighbours), steps_each * len(jobs)
    return run_jobs(jobs, report, _MESSAGE, steps, links < SMALL, links * steps < 2 * BRIEF)


def _core_groups(level: CsrProblem, best_first: list[Ints]) -> Ints | None:
    """Where as many of the best partitions agree as makes the graph clearly smaller."""
    for kept in range(len(best_first), 1, -1):
        groups = common_groups(level.graph, best_first[:kept])
        if groups.max() + 1 <= _MOST_GROUPS * len(groups):
            return groups
    return None


def _plain_sweep(level: CsrProblem, salt: int, signals: Ints) -> Ints:
    return sweep(level, singletons(level), salt, 0, signals, in_parts=False)[0]


def _mend(level: CsrProblem, labels: Ints, salt: int, signals: Ints) -> Ints:
    # Most moves after a small change only break ties, for less than half a link.
    labels, moves = sweep(level, labels, salt, 0, signals, in_parts=False, inertia=0.5)
    # Moving parts of communities changes much for little gain, unless the start was poor.
    return (
        sweep(level, labels, salt, 1, signals)[0] if moves > _MANY_MOVES * len(labels) else labels
    )


def _combine(level: CsrProblem, found: list[Ints], salt: int, signals: Ints) -> Ints:
    groups = common_groups(level.graph, found)
    coarse = level.contracted(groups)
    labels = _search(coarse, singletons(coarse), salt, _SWEEPS_A_SEARCH, signals)[1][groups]
    return moved(level, labels, salt, signals)


def _search(
    level: CsrProblem, labels: Ints, salt: int, sweeps: int, signals: Ints
) -> tuple[float, Ints]:
    for number in range(sweeps):
        labels, _ = sweep(level, labels, salt, number, signals)
        signals[DONE] += 1
    return worth(level, labels), labels


def _converge(level: CsrProblem, labels: Ints, salt: int, signals: Ints) -> Ints:
    value, idle = worth(level, labels), 0
    for number in count():
        labels, _ = sweep(level, labels, salt, number, signals)
        signals[DONE] += 1
        before, value = value, worth(level, labels)
        idle = idle + 1 if value - before <= _NEGLIGIBLE * abs(value) else 0
        if idle == _PATIENCE or signals[STOP]:
            break
    return labels


def _pieces(level: CsrProblem, labels: Ints, connects: bool) -> Ints:
    return common_groups(level.graph, [labels]) if connects else in_order_of_appearance(labels)


def _settle(level: CsrProblem, labels: Ints, salt: int, connects: bool, signals: Ints) -> Ints:
    best, idle = -np.inf, 0
    for number in count():
        connected = _pieces(level, labels, connects)
        labels, moves = sweep(level, connected, salt, number, signals, in_parts=False)
        if moves == 0 or signals[STOP]:
            break
        # Among weights of very different sizes, rounding can pass for a gain for ever.
        value = worth(level, labels)
        best, idle = max(best, value), 0 if value > best else idle + 1
        if idle == _PATIENCE:
            break
    return connected
