"""Whole calls on real networks, as multiples of Leiden's time, and the start of a process."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean

import igraph
import networkit

from igraph_glo.compare.methods import METHODS
from igraph_glo.compare.peers import Inputs, networkit_graph
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench, eight_largest, leiden, seconds

_SHOWN = ("glo", "ssg", "msg", "hybrid", "louvain", "plm", "paris", "fastgreedy")
_FASTGREEDY_EDGES = 500_000  # beyond this it takes many minutes
_CLUSTER = "import igraph, igraph_glo; igraph.Graph.Famous('Zachary').community_glo()"


def _calls(graph: igraph.Graph) -> dict[str, Callable[[], object]]:
    inputs = Inputs(graph, None, 1.0, 0)
    calls = {name: METHODS[name].prepare(inputs).run for name in _SHOWN if name != "plm"}
    converted = networkit_graph(inputs)
    calls["plm"] = lambda: networkit.community.PLM(converted).run()
    if graph.ecount() > _FASTGREEDY_EDGES:
        del calls["fastgreedy"]
    return {"leiden": partial(leiden, graph), **calls}


def measure(bench: Bench) -> list[Sheet]:
    for call in _calls(igraph.Graph.Famous("Zachary")).values():
        call()
    ten = [*eight_largest(), "email-enron", "dblp"]
    dense = ["jazz", "polblogs", "email-eu-core", "usairport-2010", "ego-facebook"]
    graphs = bench.graphs([*ten, *dense, "football", "karate"])
    times = {name: bench.time(_calls(graph)) for name, graph in graphs}
    rows = [
        [name, f"{1000 * row['leiden']:,.1f}"]
        + [f"{row[method] / row['leiden']:.2f}" if method in row else "" for method in _SHOWN]
        for name, row in times.items()
    ]
    note = (
        f"Medians of up to {bench.repeats} timings. Leiden is igraph's, with two iterations. PLM "
        "uses all cores; PLM and Paris are given the graph in their own form beforehand."
    )
    means = [
        [title, f"{geometric_mean(times[n][slow] / times[n][fast] for n in names):.2f}"]
        for title, slow, fast, names in (
            ("GLO ÷ Leiden: the paper's eight largest, email-enron and dblp", "glo", "leiden", ten),
            ("hybrid ÷ Leiden: the paper's eight largest", "hybrid", "leiden", ten[:8]),
            ("fastgreedy ÷ GLO: the paper's five largest", "fastgreedy", "glo", ten[3:8]),
            ("fastgreedy ÷ SSG: the paper's five largest", "fastgreedy", "ssg", ten[3:8]),
        )
        if set(names) <= times.keys()
    ]
    sheets = [
        Sheet("Time as a multiple of Leiden's", ["network", "Leiden, ms", *_SHOWN], rows, note)
    ]
    return sheets + [Sheet("Geometric means", ["ratio of times", "mean"], means)] * bool(means)


def measure_startup(bench: Bench) -> list[Sheet]:
    """A new process: the very first call, which compiles, and every later one."""
    with tempfile.TemporaryDirectory() as cache:

        def run(code: str) -> None:
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
            subprocess.run([sys.executable, "-c", code], env=environment, check=True)

        times = {"cluster karate, the very first time": seconds(partial(run, _CLUSTER))}
        baseline = "import igraph, numba"
        times |= bench.time(
            {"cluster karate": partial(run, _CLUSTER), baseline: partial(run, baseline)}
        )
    rows = [[name, f"{time:.2f}", f"{time / times[baseline]:.1f}"] for name, time in times.items()]
    return [Sheet("A new process", ["what it does", "seconds", "÷ the imports"], rows)]
