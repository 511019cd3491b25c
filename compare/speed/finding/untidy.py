"""`find_communities` on data as it comes, as means over seeds."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import igraph
import numpy as np
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score

from igraph_glo import Communities, datasets, find_communities
from igraph_glo.cli.console import say
from igraph_glo.compare.batteries import MORE_LABELLED, MOST_EDGES, UNTIDY, points
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.scoring.scales import true_levels
from igraph_glo.compare.speed.bench import Bench, result_of
from igraph_glo.compare.speed.finding import trust_cases
from igraph_glo.compare.speed.finding.trust import best_jaccard, truth_ari
from igraph_glo.datasets.points import nearest_neighbours
from igraph_glo.engine.trust.thresholds import SOLID

_PEERS = {"Leiden": "leiden-igraph", "tuned Leiden": "leiden-tuned", "HDBSCAN": "hdbscan"}
_SAME, _TRUE = 0.8, 0.75  # the ARI of two answers, and the Jaccard index of a true group


class _Runs(NamedTuple):
    graph: igraph.Graph
    found: list[Communities]  # for each seed


def measure(bench: Bench) -> list[Sheet]:
    batteries: dict[str, list[_Runs]] = defaultdict(list)
    for battery, name, graph in _graphs(bench):
        say(f"Finding the communities of {name}, {battery}")
        found = [find_communities(graph, seed=seed) for seed in range(bench.repeats)]
        batteries[battery].append(_Runs(graph, found))
    header = ["graphs", "number", "ARI", *_PEERS, "seeds disagree", "solid", "true and solid"]
    note = (
        f"Means over {bench.repeats} seeds. Leiden is igraph's, with the weights, at a resolution "
        "of 1 and until it converges. Tuned Leiden is the best of 11 resolutions, in hindsight. "
        f"HDBSCAN has clusters of at least 15. Two seeds disagree if their ARI is below {_SAME}. "
        "'solid' is the share of the communities of all levels that are. The last column is that "
        f"share among those whose Jaccard index with a known group is at least {_TRUE}."
    )
    rows = [[battery, *_cells(runs)] for battery, runs in batteries.items()]
    return [Sheet("find_communities on untidy data", header, rows, note)]


def _graphs(bench: Bench) -> Iterator[tuple[str, str, igraph.Graph]]:
    networks = []
    for case in trust_cases.cases(bench):
        if case.kind != trust_cases.OTHER:
            yield case.kind, case.name, case.graph
        if case.kind == trust_cases.LABELLED:
            networks.append((case.name, case.graph))
    for name in [] if bench.networks else MORE_LABELLED:
        networks.append((name, datasets.load(name)))
        yield "8 more labelled networks", *networks[-1]
    for name, graph in networks:
        if graph.ecount() <= MOST_EDGES:
            yield "smaller networks, as they are", name, graph
            yield from ((f"with {kind}", name, make(graph)) for kind, make in UNTIDY.items())
    if not bench.networks:
        yield from (("contact logs, by day", *day) for day in _days())
        yield from (("Gagolewski's points", name, datasets.load(name)) for name in points())
        yield from (("unseen clouds", *clouds) for clouds in _unseen_clouds())


def _days() -> Iterator[tuple[str, igraph.Graph]]:
    for name in ("high-school", "primary-school-log"):
        log = datasets.load(name, prepare=False)
        days = np.array(log.es["time"]) // 86_400
        for number, day in enumerate(np.unique(days), 1):
            yield f"{name}, day {number}", log.subgraph_edges(np.flatnonzero(days == day).tolist())


def _unseen_clouds() -> Iterator[tuple[str, igraph.Graph]]:
    """Gaussian clouds of any number, size, width and dimension. No rule was designed on these."""
    generator = np.random.default_rng(2026)
    for number in range(20):
        sizes = generator.integers(30, 500, generator.integers(2, 13))
        dimensions, widths = (
            generator.choice([2, 3, 5, 10]),
            generator.uniform(0.5, 2.5, len(sizes)),
        )
        cloud, labels = make_blobs(sizes, dimensions, cluster_std=widths, random_state=number)
        graph = nearest_neighbours(cloud)
        graph.vs["truth"] = labels.tolist()
        yield f"clouds {number}", graph


def _cells(battery: list[_Runs]) -> list[str]:
    columns: list[list[float]] = [[] for _ in range(4 + len(_PEERS))]
    ours, *peers, disagree, solid, true_and_solid = columns
    for graph, results in battery:
        truths = true_levels(graph)
        pairs = combinations([found.membership for found in results], 2)
        disagree += [adjusted_rand_score(*pair) < _SAME for pair in pairs]
        for seed, found in enumerate(results):
            levels = found.levels or [found]
            is_solid = np.concatenate([own.support for own in levels]) >= SOLID
            solid.append(is_solid.mean())
            if truths:
                ours.append(truth_ari(truths[-1], found))
                for own, peer in zip(peers, _PEERS.values(), strict=True):
                    # HDBSCAN needs points, and draws no random numbers.
                    if peer != "hdbscan" or ("point" in graph.vs.attributes() and seed == 0):
                        own.append(truth_ari(truths[-1], result_of(peer, graph, seed)))
                matches = [best_jaccard(np.array(own.membership), truths) for own in levels]
                true_and_solid += is_solid[np.concatenate(matches) >= _TRUE].tolist()
    return [str(len(battery)), *(f"{fmean(own):.3f}" if own else "" for own in columns)]
