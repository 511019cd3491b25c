"""How calls are timed."""

import gc
import platform
import random
import re
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import igraph
import numpy as np

from igraph_glo import datasets
from igraph_glo.cli.console import say
from igraph_glo.compare.methods import resolve
from igraph_glo.compare.paper.tables import paper_names
from igraph_glo.compare.peers import Call, Inputs, networkit_graph
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.datasets.generators import imported_networkit
from igraph_glo.engine.runtime.workers import recording_steps, thread_count
from igraph_glo.inputs.edge_ends import edge_ends, graph_with_edges

Method = Callable[[igraph.Graph], object]
ONE = ", one thread"
MOST_REPEATS = 3  # on the large networks


def eight_largest() -> list[str]:
    return paper_names()[-8:]


def ten_large() -> list[str]:
    return [*eight_largest(), "email-enron", "dblp"]


def seven_largest() -> list[str]:
    """Each has at least 40,000 edges."""
    return ten_large()[-7:]


def leiden(graph: igraph.Graph) -> igraph.VertexClustering:
    """The yardstick."""
    return graph.community_leiden("modularity", n_iterations=2)


def parallel_plm(inputs: Inputs, refine: bool = True) -> Call:
    """On all cores, where no seed makes it repeatable."""
    networkit = imported_networkit()
    graph = networkit_graph(inputs)
    return Call(
        lambda: networkit.community.PLM(graph, refine, inputs.resolution).run().getPartition(),
        lambda partition: partition.getVector(),
    )


def modularity_of(graph: igraph.Graph, result: Any) -> float:
    """Of a tree's default cut, a clustering or a list of labels, without weights."""
    if isinstance(result, igraph.VertexDendrogram):
        result = result.as_clustering()
    labels = np.unique(getattr(result, "membership", result), return_inverse=True)[1]
    return float(graph.modularity(labels.tolist()))


def inputs_of(graph: igraph.Graph) -> Inputs:
    return Inputs(graph, graph.es["weight"] if graph.is_weighted() else None, 1.0, 0)


def result_of(method: str, graph: igraph.Graph, seed: int = 0) -> Any:
    call = resolve(method)[method].prepare(inputs_of(graph)._replace(seed=seed))
    random.seed(seed)
    return call.convert(call.run())


def on_one_thread(call: Callable[[], object]) -> object:
    with recording_steps(cores=1):
        return call()


def shuffled(graph: igraph.Graph) -> igraph.Graph:
    """A published order of the vertices often keeps neighbours together, which flatters a time."""
    places = np.random.default_rng(0).permutation(graph.vcount())
    sources, targets = edge_ends(graph)
    return graph_with_edges(graph.vcount(), places[sources], places[targets], graph.is_directed())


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
    enough_seconds: float = 10  # a call that has been timed for this long is not repeated

    def graphs(self, default: list[str]) -> Iterator[tuple[str, igraph.Graph]]:
        for name in self.networks or default:
            say(f"Measuring {name}")
            yield name, datasets.load(name)

    def time(self, calls: Mapping[str, Callable[[], object]]) -> dict[str, float]:
        """Each call's median time. They take turns, so that a slow spell slows them all."""
        timings: dict[str, list[float]] = {name: [] for name in calls}
        for repeat in range(self.repeats):
            for name, call in calls.items():
                if sum(timings[name]) < self.enough_seconds:
                    random.seed(repeat)
                    timings[name].append(seconds(call))
        return {name: median(values) for name, values in timings.items()}

    @staticmethod
    def compile_always() -> None:
        """Or a warm-up on a small graph would leave the compiling to the timed call."""
        from igraph_glo.engine.compiler.compiling import always_compile

        always_compile()

    @staticmethod
    def describe_machine() -> str:
        info = Path("/proc/cpuinfo")
        model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
        return (
            f"{model[1] if model else platform.processor()}, {thread_count()} threads, "
            f"Python {platform.python_version()}, igraph {igraph.__version__}"
        )


def against_leiden(bench: Bench, title: str, methods: Mapping[str, Method]) -> Sheet:
    """The methods' times on the large networks, as multiples of the yardstick's."""
    timed = {"Leiden": leiden, **methods}
    for method in timed.values():
        method(igraph.Graph.Famous("Zachary"))
    bench = replace(bench, repeats=min(bench.repeats, MOST_REPEATS))
    rows, ratios = [], []
    for name, graph in bench.graphs(seven_largest()):
        graph = shuffled(graph)
        calls = {label: partial(method, graph) for label, method in timed.items()}
        times = bench.time(
            calls | {label + ONE: partial(on_one_thread, calls[label]) for label in methods}
        )
        base = times.pop("Leiden")
        ratios.append([taken / base for taken in times.values()])
        rows.append([name, f"{1000 * base:,.1f}", *(f"{ratio:.2f}" for ratio in ratios[-1])])
    means = [f"{geometric_mean(column):.2f}" for column in zip(*ratios, strict=True)]
    return Sheet(
        title,
        ["network", "Leiden, ms", *times],
        [*rows, ["geometric mean", "", *means]],
        f"Medians of up to {bench.repeats} timings, with the vertices shuffled. Leiden is "
        "igraph's, with two iterations, and has one thread.",
    )
