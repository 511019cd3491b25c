"""Run kernels on worker threads, so that the caller's thread can hear Ctrl-C and report."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

from .arrays import Ints
from .signals import DONE, STOP, new_signals
from .stages import Handler

T = TypeVar("T")
Job: TypeAlias = Callable[[Ints], T]

# Below this many edges even the worst case ends in well under a second, and needs no thread.
SMALL = 5000
_REPORT_SECONDS = 0.05
_STOP_SECONDS = 0.25


def thread_count() -> int:
    """NUMBA_NUM_THREADS, which defaults to the number of cores that the process may use."""
    import numba

    config: Any = numba.config
    return int(config.NUMBA_NUM_THREADS)


def run_jobs(
    jobs: Sequence[Job[T]], report: Handler, message: str, steps: int, in_place: bool
) -> list[T]:
    """Each job's result, in order. Together the jobs count up to `steps` in their signals."""
    report(message, 0.0)
    if in_place:
        results = [job(new_signals()) for job in jobs]
    else:
        results = _run_on_threads(
            jobs, lambda done: report(message, 100.0 * min(done / max(steps, 1), 1.0))
        )
    report(message, 100.0)
    return results


def _run_on_threads(jobs: Sequence[Job[T]], tick: Callable[[int], object]) -> list[T]:
    waiting = deque(enumerate(jobs))
    results: dict[int, T] = {}
    errors: list[BaseException] = []

    def work(signals: Ints, finished: threading.Event) -> None:
        try:
            while not (signals[STOP] or errors):
                try:
                    index, job = waiting.popleft()
                except IndexError:
                    break
                results[index] = job(signals)
        except BaseException as error:  # raised again in the caller's thread
            errors.append(error)
        finally:
            finished.set()

    crew = [(new_signals(), threading.Event()) for _ in range(min(thread_count(), len(jobs)))]
    try:
        for member in crew:
            # A daemon, unlike a pool's thread, does not hold up Ctrl-C while it compiles.
            threading.Thread(target=work, args=member, daemon=True).start()
        for _, finished in crew:
            while not finished.wait(_REPORT_SECONDS):
                tick(sum(int(signals[DONE]) for signals, _ in crew))
    finally:
        for signals, _ in crew:
            signals[STOP] = 1
        for _, finished in crew:
            finished.wait(_STOP_SECONDS)
    if errors:
        raise errors[0]
    return [results[index] for index in range(len(jobs))]
