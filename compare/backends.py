"""Where runs go: through joblib on this machine, or to a Dask cluster.

Both yield each run's key and row as soon as it ends.
"""

import warnings
from collections.abc import Generator
from contextlib import closing
from typing import Any

import joblib

from igraph_glo.compare.isolation import Workers, perform_on_this_machine
from igraph_glo.compare.worker import Request, Row, failure
from igraph_glo.extras import require

Outcomes = Generator[tuple[str, Row], None, None]
_CONNECT_SECONDS = 15


def through_joblib(requests: dict[str, Request], timeout: float | None, jobs: int) -> Outcomes:
    with closing(Workers()) as workers:

        def perform(key: str) -> tuple[str, Row]:
            return key, workers.perform(requests[key], timeout)

        # Threads, because each only waits for its own worker process.
        parallel = joblib.Parallel(jobs, "threading", return_as="generator_unordered", batch_size=1)
        yield from parallel(map(joblib.delayed(perform), requests))


def through_dask(requests: dict[str, Request], timeout: float | None, address: str) -> Outcomes:
    require("dask", "distributed")
    import distributed

    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OSError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client, warnings.catch_warnings():
        # Networks go in as tasks, not scattered: only a task outlives the worker that held it.
        warnings.filterwarnings("ignore", "Sending large graph")
        networks = {r.network: None for r in requests.values()}
        held = {network: client.submit(bytes, network) for network in networks}
        keys = {
            client.submit(
                perform_on_this_machine, held[request.network], *request[1:], timeout, pure=False
            ): key
            for key, request in requests.items()
        }
        for future in dask.as_completed(keys, loop=client.loop):
            try:
                row = future.result()
            except Exception as error:  # it took several workers down, or could not start
                row = failure("crashed", f"{type(error).__name__}: {error}")
            yield keys[future], row
