"""Covers and local communities: how well they match known groups, their time and memory."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import igraph
import numpy as np

from igraph_glo import LocalCommunities, community_glo_cover, datasets
from igraph_glo.cli.console import say
from igraph_glo.compare.peers import networkit_graph
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.scoring.covers import Sets, local_f1, overlapping_nmi
from igraph_glo.compare.scoring.scores import truth_of
from igraph_glo.compare.speed.bench import Bench, against_leiden, inputs_of, result_of
from igraph_glo.compare.speed.memory import peaks
from igraph_glo.datasets.generators import seeded_networkit

_REAL = [*(f"ego-{ego}" for ego in (348, 414, 686, 698, 1684, 1912)), "yeast-collins", "amazon"]
_OTHER_EGOS = [f"ego-{ego}" for ego in (0, 107, 3437, 3980)]
_MIXINGS = (0.1, 0.2, 0.3)
# A share of the vertices, and the number of groups that each of them is in.
_OVERLAPS = ((0.0, 1), (0.1, 2), (0.5, 2), (0.3, 3), (0.2, 4), (0.5, 4))
_COVERS = {
    "cover": "glo-cover",
    "hybrid": "hybrid",
    "Leiden": "leiden-igraph",
    "Infomap": "infomap-igraph",
    "LFM": "lfm",
}
_LOCAL = ["fitted", "paper", "LFMLocal", "TCE", "PageRankNibble"]
_LEAST_SIZE = 3
_PLANTED_STARTS, _REAL_STARTS = 50, 300
_NIBBLE_ALPHA, _NIBBLE_EPSILON = 0.1, 1e-4


class _Case(NamedTuple):
    name: str
    graph: igraph.Graph
    truth: Sets
    start_count: int


def measure(bench: Bench) -> list[Sheet]:
    sheets, seeds = [], range(bench.repeats)
    families = {"real": list(_real_cases(bench, _REAL))}
    if not bench.networks:
        planted, others = list(_planted_cases()), list(_real_cases(bench, _OTHER_EGOS))
        families = {"planted": planted, **families, "other egos": others}
        sheets.append(_size_ratios(planted, seeds))
    nmi_note = (
        f"McDaid's, over the distinct groups of {_LEAST_SIZE} or more on both sides. "
        f"Means over {bench.repeats} seeds. Leiden and Infomap are igraph's, "
        "and LFM is NetworKit's."
    )
    local_note = (
        f"The F1 with the best true group of the start vertex, for {_PLANTED_STARTS} random starts "
        f"on a planted graph and up to {_REAL_STARTS} on a real one. "
        f"Each of {bench.repeats} seeds draws its own. The peers are NetworKit's; "
        f"PageRankNibble has α = {_NIBBLE_ALPHA:g} and ε = {_NIBBLE_EPSILON:g}."
    )
    return [
        Sheet("Overlapping NMI", ["network", *_COVERS], _rows(families, _nmis, seeds), nmi_note),
        *sheets,
        Sheet("Local F1", ["network", *_LOCAL], _rows(families, _local_f1s, seeds), local_note),
        against_leiden(
            bench, "The cover's time as a multiple of Leiden's", {"cover": community_glo_cover}
        ),
        _memory(bench),
    ]


def _groups(clusters: Iterable[list[int]]) -> Sets:
    distinct = {tuple(sorted(members)) for members in clusters if len(members) >= _LEAST_SIZE}
    return list(map(list, sorted(distinct)))


def _real_cases(bench: Bench, default: list[str]) -> Iterator[_Case]:
    for name, graph in bench.graphs(default):
        if truth := _groups(truth_of(graph)[0]):
            yield _Case(name, graph, truth, _REAL_STARTS)


def _planted_cases() -> Iterator[_Case]:
    for mixing in _MIXINGS:
        for share, count in _OVERLAPS:
            graph = datasets.planted_overlaps(overlapping=share, memberships=count, mixing=mixing)
            name = f"mixing {mixing:g}, " + (f"{share:.0%} in {count}" if share else "no overlap")
            yield _Case(name, graph, _groups(graph["truth_cover"]), _PLANTED_STARTS)


def _rows(
    families: dict[str, list[_Case]], score: Callable[[_Case, int], list[float]], seeds: range
) -> list[list[str]]:
    rows = []
    for family, cases in families.items():
        scores = {
            case.name: np.mean([score(case, seed) for seed in seeds], axis=0) for case in cases
        }
        if scores:
            scores[f"mean, {family}"] = np.mean(list(scores.values()), axis=0)
        rows += [[name, *(f"{value:.3f}" for value in row)] for name, row in scores.items()]
    return rows


def _nmis(case: _Case, seed: int) -> list[float]:
    say(f"Covering {case.name}")
    found = (_groups(result_of(method, case.graph, seed)) for method in _COVERS.values())
    count = case.graph.vcount()
    return [overlapping_nmi(groups, case.truth, count) if groups else 0.0 for groups in found]


def _size_ratios(cases: list[_Case], seeds: range) -> Sheet:
    rows = []
    for name, graph, truth, _ in cases:
        if sum(map(len, truth)) == graph.vcount():
            ratios = [result_of("glo-cover", graph, seed).size_ratio for seed in seeds]
            rows.append([name, f"{np.mean(ratios):.3f}"])
    note = "Memberships for each vertex. The true value is 1."
    return Sheet("The cover where no overlap is planted", ["network", "size_ratio"], rows, note)


def _local_f1s(case: _Case, seed: int) -> list[float]:
    say(f"Growing local communities in {case.name}")
    grouped = np.unique(np.concatenate(case.truth))
    starts = np.random.default_rng(seed).permutation(grouped)[: case.start_count].tolist()
    inputs = inputs_of(case.graph)
    found = [
        LocalCommunities(case.graph, inputs.weights, rule="fitted").grow_each(starts),
        LocalCommunities(case.graph, inputs.weights, rule="paper").grow_each(starts),
    ]
    converted = networkit_graph(inputs)
    with seeded_networkit(seed) as networkit:
        for peer in (
            networkit.scd.LFMLocal(converted),
            networkit.scd.TCE(converted),
            networkit.scd.PageRankNibble(converted, _NIBBLE_ALPHA, _NIBBLE_EPSILON),
        ):
            found.append([list(peer.expandOneCommunity(start)) for start in starts])
    return [local_f1(starts, communities, case.truth) for communities in found]


def _memory(bench: Bench) -> Sheet:
    rows = []
    for name, graph in bench.graphs(["cond-mat-2005", "dblp"]):
        usage = peaks(graph, {"cover": community_glo_cover})["cover"]
        peak, ratio = usage.peak_bytes, usage.size_ratio
        edges = graph.ecount()
        rows.append(
            [name, f"{edges:,}", f"{ratio:.2f}", f"{peak / 1e6:,.1f}", f"{peak / edges:.0f}"]
        )
    header = ["network", "edges", "size_ratio", "MB", "bytes an edge"]
    return Sheet("The cover's peak memory above the graph's own", header, rows, "One run each.")
