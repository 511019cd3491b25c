"""Whole calls on real networks as multiples of Leiden's time, and the quickest one's quality."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import fmean, geometric_mean

import igraph

from igraph_glo.compare.methods import METHODS
from igraph_glo.compare.peers import Call, Inputs
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import (
    MOST_REPEATS,
    ONE,
    Bench,
    eight_largest,
    leiden,
    modularity_of,
    on_one_thread,
    parallel_plm,
    seven_largest,
    shuffled,
    ten_large,
)
from igraph_glo.datasets.generators import imported_networkit

_SHOWN: dict[str, Callable[[Inputs], Call]] = {
    "glo": METHODS["glo"].prepare,
    "effort=0": METHODS["glo-quick"].prepare,
    "refine=True": METHODS["glo-refined"].prepare,
    "nested": METHODS["glo-nested"].prepare,
    **{name: METHODS[name].prepare for name in ("find", "ssg", "msg", "hybrid", "louvain")},
    "plm": partial(parallel_plm, refine=False),
    "plm, refine": parallel_plm,
    **{name: METHODS[name].prepare for name in ("paris", "fastgreedy")},
}
_AVERAGED = ("glo", "effort=0", "refine=True", "nested", "find", "hybrid", "plm", "plm, refine")
_THREADED = ("effort=0", "refine=True", "nested", "find", "hybrid")
_DENSE = ["jazz", "polblogs", "email-eu-core", "usairport-2010", "ego-facebook"]
_SLOW_PEER_VERTICES = 20_000  # beyond this, Paris and fastgreedy take more than a few seconds
_ENOUGH_SECONDS = 2


def _calls(name: str, graph: igraph.Graph) -> dict[str, Callable[[], object]]:
    shown = dict(_SHOWN)
    if graph.vcount() > _SLOW_PEER_VERTICES:
        del shown["paris"]
        if name not in eight_largest():  # where the means need it
            del shown["fastgreedy"]
    inputs = Inputs(graph, None, 1.0, 0)
    calls = {method: prepare(inputs).run for method, prepare in shown.items()}
    calls |= {method + ONE: partial(on_one_thread, calls[method]) for method in _THREADED}
    calls["plm, refine" + ONE] = partial(_with_one_networkit_thread, calls["plm, refine"])
    return {"leiden": partial(leiden, graph), **calls}


def _with_one_networkit_thread(call: Callable[[], object]) -> object:
    networkit = imported_networkit()
    usual = networkit.getMaxNumberOfThreads()
    networkit.setNumberOfThreads(1)
    try:
        return call()
    finally:
        networkit.setNumberOfThreads(usual)


def _modularities(graph: igraph.Graph, seeds: int) -> tuple[float, float]:
    """The means of effort=0 and of Leiden."""
    ours, theirs = [], []
    for seed in range(seeds):
        ours.append(modularity_of(graph, _SHOWN["effort=0"](Inputs(graph, None, 1.0, seed)).run()))
        random.seed(seed)
        theirs.append(modularity_of(graph, leiden(graph)))
    return fmean(ours), fmean(theirs)


def measure(bench: Bench) -> list[Sheet]:
    for call in _calls("karate", igraph.Graph.Famous("Zachary")).values():
        call()
    timer = replace(bench, repeats=min(bench.repeats, MOST_REPEATS), enough_seconds=_ENOUGH_SECONDS)
    times, modularities = {}, {}
    for name, graph in bench.graphs([*ten_large(), *_DENSE, "football", "karate"]):
        times[name] = timer.time(_calls(name, shuffled(graph)))
        modularities[name] = _modularities(graph, bench.repeats)
    return [
        _times_sheet("", list(_SHOWN), times, timer.repeats),
        _times_sheet(ONE, [*_THREADED, "plm, refine"], times, timer.repeats),
        *_means_sheets(times),
        _modularity_sheet(modularities, bench.repeats),
    ]


def _times_sheet(
    threads: str, methods: list[str], times: dict[str, dict[str, float]], repeats: int
) -> Sheet:
    rows = []
    for name, row in times.items():
        ratios = [
            f"{row[own + threads] / row['leiden']:.2f}" if own in row else "" for own in methods
        ]
        rows.append([name, f"{1000 * row['leiden']:,.1f}", *ratios])
    note = (
        f"Medians of up to {repeats} timings; a call is not repeated after {_ENOUGH_SECONDS} "
        "seconds in all. Leiden is igraph's, with two iterations. The vertices are shuffled. "
        "PLM and Paris are given the graph in their own form beforehand."
    )
    return Sheet(
        f"Time as a multiple of Leiden's{threads}", ["network", "Leiden, ms", *methods], rows, note
    )


def _means_sheets(times: dict[str, dict[str, float]]) -> list[Sheet]:
    eight = eight_largest()
    averaged = [*_AVERAGED, *(own + ONE for own in (*_THREADED, "plm, refine"))]
    ratios = [
        *((f"{m} ÷ Leiden: the ten large networks", m, "leiden", ten_large()) for m in averaged),
        *((f"{m} ÷ Leiden: the seven largest", m, "leiden", seven_largest()) for m in averaged),
        ("hybrid ÷ Leiden: the paper's eight largest", "hybrid", "leiden", eight),
        ("fastgreedy ÷ GLO: the paper's five largest", "fastgreedy", "glo", eight[-5:]),
        ("fastgreedy ÷ SSG: the paper's five largest", "fastgreedy", "ssg", eight[-5:]),
    ]
    rows = [
        [title, f"{geometric_mean(times[n][slow] / times[n][fast] for n in names):.2f}"]
        for title, slow, fast, names in ratios
        if set(names) <= times.keys()
    ]
    note = (
        "The ten large networks are the paper's eight largest, email-enron and dblp. "
        "The seven largest of those have at least 40,000 edges."
    )
    return [Sheet("Geometric means", ["ratio of times", "mean"], rows, note)] if rows else []


def _modularity_sheet(modularities: dict[str, tuple[float, float]], seeds: int) -> Sheet:
    pairs = dict(modularities)
    if set(ten_large()) <= pairs.keys():
        ours, theirs = zip(*(pairs[name] for name in ten_large()), strict=True)
        pairs["mean, the ten large networks"] = fmean(ours), fmean(theirs)
    rows = [
        [name, f"{quick:.4f}", f"{peer:.4f}", f"{round(quick - peer, 4) + 0.0:+.4f}"]
        for name, (quick, peer) in pairs.items()
    ]
    note = f"Means over {seeds} seeds. Leiden is igraph's, with two iterations."
    return Sheet("Modularity with effort=0", ["network", "effort=0", "Leiden", "lead"], rows, note)
