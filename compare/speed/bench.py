"""How calls are timed."""

import gc
import platform
import random
import re
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import igraph

from igraph_glo import datasets
from igraph_glo.compare.paper.tables import paper_names
from igraph_glo.engine.runtime.workers import thread_count
from igraph_glo.terminal.console import say

Method = Callable[[igraph.Graph], object]
_ENOUGH_SECONDS = 10  # a call that has been timed for this long is not repeated


def eight_largest() -> list[str]:
    return paper_names()[-8:]


def leiden(graph: igraph.Graph) -> igraph.VertexClustering:
    """The yardstick."""
    return graph.community_leiden("modularity", n_iterations=2)


def seconds(call: Callable[[], object]) -> float:
    gc.collect()  # it also takes long enough for the last call's threads to stop spinning
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


@dataclass(frozen=True)
class Bench:
    networks: list[str] | None
    repeats: int
    out: Path | None

    def graphs(self, default: list[str]) -> Iterator[tuple[str, igraph.Graph]]:
        for name in self.networks or default:
            say(f"Measuring {name}")
            yield name, datasets.load(name)

    def time(self, calls: Mapping[str, Callable[[], object]]) -> dict[str, float]:
        """Each call's median time. They take turns, so that a slow spell slows them all."""
        timings: dict[str, list[float]] = {name: [] for name in calls}
        for repeat in range(self.repeats):
            for name, call in calls.items():
                if sum(timings[name]) < _ENOUGH_SECONDS:
                    random.seed(repeat)
                    timings[name].append(seconds(call))
        return {name: median(values) for name, values in timings.items()}

    @staticmethod
    def describe_machine() -> str:
        info = Path("/proc/cpuinfo")
        model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
        return (
            f"{model[1] if model else platform.processor()}, {thread_count()} threads, "
            f"Python {platform.python_version()}, igraph {igraph.__version__}"
        )
