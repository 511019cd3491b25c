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

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.runtime.arrays import Ints, in_order_of_appearance
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.runtime.stages import Handler, part_of
from igraph_glo.engine.runtime.workers import BRIEF, SMALL, Job, T, run_jobs
from igraph_glo.engine.structures.csr import csr_of

from .moves import moved
from .multilevel import sweep
from .partitions import CsrProblem, common_groups, singletons, worth

_SWEEPS_A_SEARCH = 2
_MOST_GROUPS = 0.8  # as a share of the vertices, for a contraction to be worth its level
# The last search ends after so many sweeps in a row that each add less than this share.
_PATIENCE, _NEGLIGIBLE = 3, 1e-5
_MESSAGE = "Refining"


class Refiner:
    """Each search has its own salt, so the result is the same on any number of threads."""

    def __init__(self, problem: Problem, salt: int) -> None:
        graph = csr_of(len(problem.masses), problem.edges)
        self.whole = CsrProblem(graph, problem.masses, problem.formula)
        self._salts = random.Random(int(salt))

    def refine(self, labels: Ints, effort: int, report: Handler) -> Ints:
        level, best, node_of = self.whole, labels, singletons(self.whole)
        for depth in count():
            stage = part_of(report, 70 - 70 / 2**depth, 70 - 35 / 2**depth)
            starts = [best] + [singletons(level)] * (effort - 1)
            jobs = [partial(_search, level, start, self._salt()) for start in starts]
            found = sorted(_run(jobs, level, stage, _SWEEPS_A_SEARCH), key=lambda item: -item[0])
            best = found[0][1]
            groups = _core_groups(level, [partition for _, partition in found])
            if groups is None:
                break
            coarse = np.empty(groups.max() + 1, np.int32)
            coarse[groups] = best
            level, node_of = level.contracted(groups), groups[node_of]
            best = in_order_of_appearance(coarse)
        job = partial(_converge, self.whole, best[node_of], self._salt())
        [converged] = _run([job], self.whole, part_of(report, 70, 95), 30)
        return self.settle(converged, part_of(report, 95, 100))

    def quick(self, report: Handler) -> Ints:
        """Connected communities, from where two plain sweeps agree."""
        level = self.whole
        jobs = [partial(_plain_sweep, level, self._salt()) for _ in range(2)]
        job = partial(_combine, level, _run(jobs, level, part_of(report, 0, 60), 1), self._salt())
        return _run([job], level, part_of(report, 60, 100), 1)[0]

    def settle(self, labels: Ints, report: Handler) -> Ints:
        """Connected communities that no vertex's move and no merge improves."""
        job = partial(_settle, self.whole, labels, self._salt())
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


def _combine(level: CsrProblem, found: list[Ints], salt: int, signals: Ints) -> Ints:
    groups = common_groups(level.graph, found)
    coarse = level.contracted(groups)
    labels = _search(coarse, singletons(coarse), salt, signals)[1][groups]
    return common_groups(level.graph, [moved(level, labels, salt, signals)])


def _search(level: CsrProblem, labels: Ints, salt: int, signals: Ints) -> tuple[float, Ints]:
    for number in range(_SWEEPS_A_SEARCH):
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


def _settle(level: CsrProblem, labels: Ints, salt: int, signals: Ints) -> Ints:
    best, idle = -np.inf, 0
    for number in count():
        connected = common_groups(level.graph, [labels])
        labels, moves = sweep(level, connected, salt, number, signals, in_parts=False)
        if moves == 0 or signals[STOP]:
            break
        # Among weights of very different sizes, rounding can pass for a gain for ever.
        value = worth(level, labels)
        best, idle = max(best, value), 0 if value > best else idle + 1
        if idle == _PATIENCE:
            break
    return connected
