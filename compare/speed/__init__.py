"""The benchmark. Every figure is measured beside a peer's, in the same run."""

from collections.abc import Callable

from igraph_glo.compare.sheets import Sheet
from igraph_glo.compare.speed import growth, memory, objectives, reading, refinement, startup, times
from igraph_glo.compare.speed.bench import Bench

PARTS: dict[str, Callable[[Bench], list[Sheet]]] = {
    "times": times.measure,
    "startup": startup.measure,
    "growth": growth.measure,
    "memory": memory.measure,
    "huge": memory.measure_huge,
    "refinement": refinement.measure,
    "tradeoff": refinement.measure_all_methods,
    "objectives": objectives.measure,
    "reading": reading.measure,
}

__all__ = ["PARTS", "Bench"]
