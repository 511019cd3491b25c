"""Run kernels on worker threads, so that the caller's thread can hear Ctrl-C and report.

The number of threads never changes a result: where it matters how the work is cut into jobs, that
depends on the graph alone.
"""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from igraph_glo.engine.compiler.forking import undisturbed

from . import threads
from .arrays import Ints
from .progress import Reporter, silent
from .signals import DONE, STOP, new_signals

T = TypeVar("T")
Job: TypeAlias = Callable[[Ints], T]

# Below this many edges even the worst case ends in well under a second, and needs no thread.
SMALL = 5000
# Below this many, so does work in about linear time, and the caller's thread can lend a hand.
BRIEF = 500_000
_LINKS_FOR_ONE = 20_000  # of a pass's shares, at the least, since each job has a fixed cost
_SHARES_A_CORE = 2  # so that a core that is done early can take over from one that is not
_REPORT_SECONDS = 0.05
_STOP_SECONDS = 0.25
_LONG_SECONDS = 0.15  # only a step that takes so long has used much memory


class Step(NamedTuple):
    """One call of `run_jobs`, as the benchmark records it."""

    seconds: list[float]  # of each job
    in_place: bool


class Recording(NamedTuple):
    cores: int  # for which the work is cut up
    steps: list[Step]


_recording: ContextVar[Recording | None] = ContextVar("recording", default=None)
_in_job = ContextVar("in_job", default=False)  # then the other cores have jobs of their own


def thread_count() -> int:
    """NUMBA_NUM_THREADS, which defaults to the number of cores that the process may use."""
    return int(_numba().config.NUMBA_NUM_THREADS)


@cache
def _numba() -> Any:
    with undisturbed():
        import numba
    return numba


def run_jobs(
    jobs: Sequence[Job[T]],
    report: Reporter,
    message: str,
    *,
    steps: int = 1,
    in_place: bool,
    is_brief: bool = False,
) -> list[T]:
    """Each job's result, in order. Together the jobs count up to `steps` in their signals.

    `in_place` runs them all on the caller's thread. If the work `is_brief`, that thread takes jobs
    too, since Ctrl-C can wait for so short a time.
    """
    report(message, 0.0)
    if (recording := _recording.get()) is not None:
        results = _run_and_record(jobs, recording.steps, in_place)
    elif in_place or (is_brief and min(len(jobs), thread_count()) <= 1):
        results = [job(new_signals()) for job in jobs]
    else:
        start = time.monotonic()
        results = _run_on_threads(
            jobs, lambda done: report(message, 100.0 * min(done / max(steps, 1), 1.0)), is_brief
        )
        if time.monotonic() - start > _LONG_SECONDS:
            threads.return_free_memory()
    report(message, 100.0)
    return results


def run_job(job: Job[T], report: Reporter, message: str, **how: Any) -> T:
    """`run_jobs`, for one."""
    return run_jobs([job], report, message, **how)[0]


def share_count(link_count: int, per_core: int = _SHARES_A_CORE) -> int:
    """Into how many jobs to cut a pass over so many links, where that cannot change its result."""
    recording = _recording.get()
    cores = thread_count() if recording is None else recording.cores
    if cores == 1 or _in_job.get():
        return 1
    return max(min(link_count // _LINKS_FOR_ONE, per_core * cores), 1)


def in_shares(function: Callable[[int, int], T], bounds: Sequence[int]) -> list[T]:
    """`function(first, end)` for each range between the bounds. Together they take a moment."""
    if len(bounds) == 2:
        return [function(*bounds)]
    jobs = [partial(_call, function, ends) for ends in pairwise(bounds)]
    return run_jobs(jobs, silent, "", in_place=False, is_brief=True)


def side_by_side(calls: Sequence[Callable[[], Any]], link_count: int) -> list[Any]:
    """Each call's result. Each makes a few passes over a graph with so many links."""
    jobs = [partial(_call, call, ()) for call in calls]
    make_room(link_count)
    is_small = link_count < 2 * _LINKS_FOR_ONE
    return run_jobs(jobs, silent, "", in_place=is_small, is_brief=link_count < BRIEF)


def make_room(link_count: int) -> None:
    """Before a step on a large graph, give back the memory that earlier ones have freed."""
    if link_count >= BRIEF:
        threads.return_free_memory()


def even_bounds(starts: Ints, count: int) -> list[int]:
    """Cut rows, which begin at these `starts`, into so many ranges with about as many links."""
    inner = np.searchsorted(starts, np.arange(1, count) * int(starts[-1]) // count)
    return [0, *inner.tolist(), len(starts) - 1]


def _call(function: Callable[..., T], arguments: tuple[int, ...], _signals: Ints) -> T:
    return function(*arguments)


def _as_job(job: Job[T], signals: Ints) -> T:
    _in_job.set(True)
    return job(signals)


def _run_on_threads(jobs: Sequence[Job[T]], tick: Callable[[int], object], helps: bool) -> list[T]:
    waiting = deque(enumerate(jobs))
    results: dict[int, T] = {}
    errors: list[BaseException] = []

    def work(signals: Ints) -> None:
        while not (signals[STOP] or errors):
            try:
                index, job = waiting.popleft()
            except IndexError:
                break
            results[index] = copy_context().run(_as_job, job, signals)

    def work_and_catch(signals: Ints) -> None:
        try:
            work(signals)
        except BaseException as error:  # raised again in the caller's thread
            errors.append(error)

    all_signals = [new_signals() for _ in range(min(thread_count(), len(jobs)) - helps)]
    endings = []
    try:
        for number, signals in enumerate(all_signals):
            endings.append(threads.start(partial(work_and_catch, signals), number))
        if helps:
            work(new_signals())
        for ending in endings:
            while not ending.wait(_REPORT_SECONDS):
                tick(sum(int(signals[DONE]) for signals in all_signals))
    finally:
        for signals in all_signals:
            signals[STOP] = 1
        for ending in endings:
            ending.wait(_STOP_SECONDS)
    if errors:
        raise errors[0]
    return [results[index] for index in range(len(jobs))]


@contextmanager
def recording_steps(cores: int) -> Iterator[list[Step]]:
    """Run every job on the caller's thread, and time it, for a replay on so many cores."""
    recording = Recording(cores, [])
    token = _recording.set(recording)
    try:
        yield recording.steps
    finally:
        _recording.reset(token)


def _run_and_record(jobs: Sequence[Job[T]], steps: list[Step], in_place: bool) -> list[T]:
    step, results = Step([], in_place), []
    for job in jobs:
        with recording_steps(cores=1):  # the jobs that a job starts count as part of it
            start = time.perf_counter()
            results.append(job(new_signals()))
            step.seconds.append(time.perf_counter() - start)
    steps.append(step)
    return results
