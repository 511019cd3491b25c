"""The nested tree: its cuts at every scale, its levels, its time and its memory."""

import random
from collections.abc import Iterator
from functools import partial
from statistics import fmean
from typing import Any

import igraph
import numpy as np

from igraph_glo import community_glo, community_glo_nested, datasets
from igraph_glo.cli.console import say
from igraph_glo.compare.paper.tables import paper_names
from igraph_glo.compare.peers import Inputs, igraph_leiden
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.scoring import scales, trees
from igraph_glo.compare.speed.bench import Bench, Method, against_leiden, result_of
from igraph_glo.compare.speed.memory import peaks
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.inputs.network import read_network

Case = tuple[str, igraph.Graph, list[scales.Labels]]  # with its true levels

_SCHOOLS = ["high-school", "primary-school"]
_OTHERS = ["email-eu-core", "cora", "ego-facebook", "usairport-2010", "email-enron", *_SCHOOLS]
_SHARES = {
    "1 level, clear": (0.7, 0.3),
    "1 level, blurred": (0.45, 0.55),
    "2 levels, clear": (0.6, 0.3, 0.1),
    "2 levels, blurred": (0.45, 0.3, 0.25),
    "3 levels, clear": (0.55, 0.25, 0.15, 0.05),
    "3 levels, blurred": (0.4, 0.25, 0.2, 0.15),
}
_WALKTRAP_VERTICES = 5000  # its memory grows with their square
_TIMED: dict[str, Method] = {
    "default": community_glo_nested,
    "effort=0": partial(community_glo_nested, effort=0),
}


def measure(bench: Bench) -> list[Sheet]:
    cases = list(_real_cases(bench))
    if not bench.networks:
        cases += _planted_cases()
    times = against_leiden(bench, "The nested tree's time as a multiple of Leiden's", _TIMED)
    return [_quality(bench), *_recovery(cases, bench.repeats), times, _memory(bench)]


def _children(tree: igraph.VertexDendrogram) -> Ints:
    return np.array(tree.merges, np.int64).reshape(-1, 2)


def _lead_over_leiden(graph: igraph.Graph, tree: Any, resolution: float, seed: int) -> float:
    random.seed(seed)
    cut = tree.cut(resolution=resolution)
    leiden = igraph_leiden(Inputs(graph, None, resolution, seed), 10).run()
    ours = graph.modularity(cut.membership, resolution=resolution)
    theirs = graph.modularity(leiden.membership, resolution=resolution)
    return float(ours - theirs)


def _for_each_seed(method: str, graph: igraph.Graph, seeds: int) -> list[Any]:
    return [result_of(method, graph, seed) for seed in range(seeds)]


def _quality(bench: Bench) -> Sheet:
    rows, behind = [], []
    all_leads: list[float] = []
    for name, graph in bench.graphs(paper_names() + _OTHERS):
        found = _for_each_seed("glo-nested", graph, bench.repeats)
        network = read_network(graph, None)
        leads = {
            value: fmean(
                _lead_over_leiden(graph, own, value, seed) for seed, own in enumerate(found)
            )
            for value in scales.RESOLUTIONS
        }
        worst = min(leads, key=leads.__getitem__)
        ours = fmean(trees.dasgupta_score(_children(own), network) or 0.0 for own in found)
        paris = trees.dasgupta_score(_children(result_of("paris", graph)), network) or 0.0
        figures = [f"{fmean(leads.values()):+.4f}", f"{leads[worst]:+.4f}", f"{worst:g}"]
        rows.append([name, *figures, f"{ours:.4f}", f"{paris:.4f}"])
        all_leads += leads.values()
        if ours < paris:
            behind.append(name)
    note = (
        "The lead is the modularity of cut(resolution=γ) less that of igraph's Leiden with 10 "
        f"iterations, run anew for each γ = 0.25, 0.5, …, 32; means over {bench.repeats} seeds. "
        f"Over all networks its mean is {fmean(all_leads):+.4f} "
        f"and its worst {min(all_leads):+.4f}. "
        f"Paris has the higher Dasgupta score on: {', '.join(behind) or 'none'}."
    )
    header = ["network", "mean lead", "worst lead", "at γ", "Dasgupta", "Paris's"]
    return Sheet("One nested tree at every resolution", header, rows, note)


def _real_cases(bench: Bench) -> Iterator[Case]:
    for name, graph in bench.graphs(["football", *_SCHOOLS]):
        if name in _SCHOOLS:
            graph = datasets.load(name, prepare=False)
            if not graph.is_weighted():
                graph.es["weight"] = 1
            graph.simplify(combine_edges="sum")
        if truths := scales.true_levels(graph):
            yield name, graph, truths


def _planted_cases() -> Iterator[Case]:
    yield "no level", datasets.planted_levels((0, 1), groups=40), []
    for name, shares in _SHARES.items():
        graphs = {name: datasets.planted_levels(shares, groups=40 if len(shares) == 2 else 6)}
        if len(shares) == 4:  # and one that walktrap can take
            graphs[f"{name}, small"] = datasets.planted_levels(shares, groups=4, branching=(3, 5))
        yield from ((title, graph, scales.true_levels(graph)) for title, graph in graphs.items())


def _level_cells(truths: list[scales.Labels], results: list[Any]) -> list[str]:
    """The first seed's levels, how many seeds find as many as there are, and the mean NMIs."""
    nmis = np.mean([scales.level_nmis(truths, own.levels) for own in results], axis=0)
    return [
        " / ".join(str(len(level)) for level in results[0].levels) or "none",
        str(sum(len(own.levels) == len(truths) for own in results)),
        " / ".join(f"{value:.3f}" for value in nmis),
    ]


def _recovery(cases: list[Case], seeds: int) -> list[Sheet]:
    cuts, levels, full_rows = [], [], []
    for name, graph, truths in cases:
        say(f"Looking for the levels of {name}")
        found = _for_each_seed("glo-nested", graph, seeds)
        counts = [str(scales.group_count(truth)) for truth in truths]
        row = [name, f"{graph.vcount():,}", " / ".join(counts) or "none"]
        for results in (found, _for_each_seed("infomap", graph, seeds)):
            row += _level_cells(truths, results)
        levels.append(row)
        if not truths:
            continue
        with_walktrap = graph.vcount() <= _WALKTRAP_VERTICES
        peers = ["paris", "walktrap"] if with_walktrap else ["paris"]
        nmis = [np.mean([scales.cut_nmis(truths, _children(own)) for own in found], axis=0)]
        nmis += [scales.cut_nmis(truths, _children(result_of(peer, graph))) for peer in peers]
        for count, *values in zip(counts, *nmis, strict=True):
            cells = [f"{value:.3f}" for value in values]
            if with_walktrap:
                full_rows.append(values)
            else:
                cells.append("")
            cuts.append([name, count, *cells])
    if full_rows:
        means = [f"{mean:.3f}" for mean in np.mean(full_rows, axis=0)]
        cuts.append(["mean of the full rows", "", *means])
    return [
        Sheet(
            "NMI of the cut into the true number of groups",
            ["network", "groups", "nested", "Paris", "walktrap"],
            cuts,
            f"Means over {seeds} seeds; the peers draw no random numbers. "
            "The schools are weighted by the time in contact. "
            f"Walktrap is run on up to {_WALKTRAP_VERTICES:,} vertices.",
        ),
        Sheet(
            "The levels that each method names",
            [
                "network",
                "vertices",
                "true groups",
                "levels",
                "right",
                "NMI",
                "Infomap's levels",
                "Infomap right",
                "Infomap's NMI",
            ],
            levels,
            f"Coarse to fine, with the first seed. 'right' counts those of {seeds} seeds that find "
            "as many levels as there are. The NMI is each true level's with the closest level "
            "found, as a mean over the seeds.",
        ),
    ]


def _memory(bench: Bench) -> Sheet:
    methods: dict[str, Method] = {
        "nested": community_glo_nested,
        "refined": partial(community_glo, refine=True),
    }
    rows = []
    for name, graph in bench.graphs(["cond-mat-2005", "dblp"]):
        nested, refined = (usage.peak_bytes for usage in peaks(graph, methods).values())
        sizes = [f"{nested / 1e6:,.1f}", f"{nested / graph.ecount():.0f}", f"{refined / 1e6:,.1f}"]
        rows.append(
            [name, f"{graph.ecount():,}", *sizes, f"{nested / refined:.2f}" if refined else ""]
        )
    header = ["network", "edges", "MB", "bytes an edge", "refine=True, MB", "ratio"]
    return Sheet(
        "The nested tree's peak memory above the graph's own", header, rows, "One run each."
    )
