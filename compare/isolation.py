"""Hand a run to a worker process, and turn its death or its silence into a row."""

import atexit
import contextlib
import pickle
import queue
import subprocess
import sys
import threading
from typing import Any

from igraph_glo.compare.worker import FINISHED, STARTED, Request, Row, failure

# The parent's module path comes first, so that both use the same copy of this package.
_SERVE = (
    "import sys; sys.path[:] = sys.argv[1:]; from igraph_glo.compare.worker import serve; serve()"
)


class _Worker:
    def __init__(self) -> None:
        self._process: Any = subprocess.Popen(
            [sys.executable, "-c", _SERVE, *sys.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        with self._process.stdout, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._answers.put(pickle.load(self._process.stdout))
        self._answers.put(None)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def perform(self, request: Request, timeout: float | None) -> Row:
        with contextlib.suppress(OSError, ValueError):  # if it has died, its answers say so
            pickle.dump((sys.path, request), self._process.stdin)
            self._process.stdin.flush()
        answer: Any = FINISHED
        while answer in (STARTED, FINISHED):
            try:
                answer = self._answers.get(timeout=timeout if answer == STARTED else None)
            except queue.Empty:
                self.end()
                return failure("timeout", f"stopped after {timeout:g} seconds")
        if answer is None:
            self.end()
            return failure("crashed", f"its process died with code {self._process.returncode}")
        return dict(answer)

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._process.stdin.close()


class Workers:
    """As many processes as there are runs at a time, each used again until it dies."""

    def __init__(self) -> None:
        self._all: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._lock = threading.Lock()
        self._is_closed = False

    def perform(self, request: Request, timeout: float | None) -> Row:
        with self._lock:
            if self._is_closed:
                return failure("crashed", "the sweep was stopped")
            self._idle = [worker for worker in self._idle if worker.is_alive]
            if not self._idle:
                self._all.append(_Worker())
                self._idle.append(self._all[-1])
            worker = self._idle.pop()
        row = worker.perform(request, timeout)
        with self._lock:
            self._idle.append(worker)
        return row

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._all:
                worker.end()


_RESIDENT = Workers()
atexit.register(_RESIDENT.close)


def perform_on_this_machine(
    network: bytes, method: bytes, resolution: float, seed: int, timeout: float | None
) -> Row:
    """For a Dask worker, whose processes serve it for as long as it lives."""
    return _RESIDENT.perform(Request(network, method, resolution, seed), timeout)
