"""Peak memory above the graph's own, each call in a new process. It needs Linux and glibc."""

import ctypes
import gc
import multiprocessing
import re
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import igraph
import numpy as np

from igraph_glo import community_glo, community_glo_hybrid, community_glo_nested, find_communities
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import MOST_REPEATS, Bench, Method, leiden, seconds
from igraph_glo.compare.speed.growth import lfr_with_edges
from igraph_glo.inputs.edge_ends import edge_ends, graph_with_edges

_METHODS: dict[str, Method] = {
    "GLO": community_glo,
    "hybrid": community_glo_hybrid,
    "nested tree": community_glo_nested,
    "find_communities": find_communities,
    "Leiden": leiden,
}
_HEADER = ["network", "edges", "method", "seconds", "÷ Leiden", "MB", "bytes an edge", "R"]
_STATUS = Path("/proc/self/status")


class Usage(NamedTuple):
    seconds: float
    peak_bytes: int
    size_ratio: float | None  # R, for a cover


def _status_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", _STATUS.read_text())[0])


def _measure_here(edge_file: Path, method: Method) -> Usage:
    edges = np.load(edge_file)
    graph = graph_with_edges(int(edges.max()) + 1, edges[0], edges[1])
    del edges
    Bench.compile_always()
    method(igraph.Graph.Famous("Zachary"))
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # or the call could hide in memory that was freed
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _status_bytes("VmRSS")
    results = []
    time = seconds(lambda: results.append(method(graph)))
    return Usage(time, _status_bytes("VmHWM") - before, getattr(results[0], "size_ratio", None))


def peaks(graph: igraph.Graph, methods: dict[str, Method]) -> dict[str, Usage]:
    """Each method's seconds, its peak in bytes and, for a cover, R."""
    if not _STATUS.exists():
        raise OSError("memory is measured through /proc, which only Linux has")
    measured = {}
    with tempfile.TemporaryDirectory() as folder:
        edge_file = Path(folder, "edges.npy")
        np.save(edge_file, edge_ends(graph))
        for name, method in methods.items():
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                measured[name] = pool.submit(partial(_measure_here, edge_file, method)).result()
    return measured


def _rows(name: str, graph: igraph.Graph, measured: dict[str, Usage]) -> list[list[str]]:
    edges, baseline = graph.ecount(), measured["Leiden"].seconds
    return [
        [
            name,
            f"{edges:,}",
            method,
            f"{time:.2f}",
            f"{time / baseline:.2f}",
            f"{peak / 1e6:,.0f}",
            f"{peak / edges:.0f}",
            "" if ratio is None else f"{ratio:.1f}",
        ]
        for method, (time, peak, ratio) in measured.items()
    ]


def _median_of(runs: list[Usage]) -> Usage:
    """A peak depends on how the threads' steps happen to overlap."""
    times, peak_bytes, size_ratios = zip(*runs, strict=True)
    return Usage(median(times), round(median(peak_bytes)), size_ratios[0])


def measure(bench: Bench) -> list[Sheet]:
    rows, ratios, runs = [], [], min(bench.repeats, MOST_REPEATS)
    for name, graph in bench.graphs(["dblp"]):
        repeats = [peaks(graph, _METHODS) for _ in range(runs)]
        measured = {method: _median_of([own[method] for own in repeats]) for method in _METHODS}
        rows += _rows(name, graph, measured)
        found, nested = measured["find_communities"].peak_bytes, measured["nested tree"].peak_bytes
        ratios.append([name, f"{found / nested:.2f}" if nested else ""])
    return [
        Sheet(
            "Peak memory above the graph's own",
            _HEADER,
            rows,
            f"Medians of {runs} runs.",
            text_columns=3,
        ),
        Sheet("The peak of find_communities ÷ the nested tree's", ["network", "ratio"], ratios),
    ]


def measure_huge(_bench: Bench) -> list[Sheet]:
    graph = lfr_with_edges(10_000_000)
    rows = _rows(
        "LFR",
        graph,
        peaks(graph, {own: _METHODS[own] for own in ("GLO", "find_communities", "Leiden")}),
    )
    return [Sheet("Ten million edges", _HEADER, rows, "One run each.", text_columns=3)]
