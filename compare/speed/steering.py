"""Size limits, layers and signs beside leidenalg; and a warm start beside a cold one."""

import math
import random
from dataclasses import replace
from functools import partial
from statistics import fmean
from typing import Any

import igraph
import leidenalg

from igraph_glo import community_glo
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench

_NETWORKS = ["jazz", "email", "polblogs", "power", "pgp", "cond-mat-1999"]
_WARM_NETWORKS = ["pgp", "cond-mat-1999", "astro-ph", "internet", "cond-mat-2005", "email-enron"]
Parts = list[tuple[igraph.Graph, float]]  # each layer, and its signed share of the edges


def _with_random_edges(graph: igraph.Graph, share: float) -> igraph.Graph:
    rng, larger = random.Random(0), graph.copy()
    count = max(round(share * graph.ecount()), 1)
    larger.add_edges([rng.sample(range(graph.vcount()), 2) for _ in range(count)])
    return larger


def _split_into_layers(graph: igraph.Graph, kinds: list[int]) -> Parts:
    edges = {kind: [e for e, own in enumerate(kinds) if own == kind] for kind in set(kinds)}
    return [
        (
            graph.subgraph_edges(own, delete_vertices=False),
            (1 if kind >= 0 else -1) * len(own) / len(kinds),
        )
        for kind, own in edges.items()
    ]


def _leidenalg(parts: Parts, options: dict[str, Any], seed: int = 0) -> list[int]:
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    optimiser.max_comm_size = options.get("max_size", 0)
    if "min_size" in options:
        optimiser.min_comm_size = options["min_size"]
    if "min_size" in options or "max_size" in options:  # from version 0.11, limits are penalties
        optimiser.community_constraint_enforcement = 1.0
    if any(share < 0 for _, share in parts):  # a vertex may then be best off among strangers
        optimiser.consider_comms = leidenalg.ALL_COMMS
    layers = [leidenalg.ModularityVertexPartition(layer) for layer, _ in parts]
    if len(layers) == 1:
        optimiser.optimise_partition(layers[0])
    else:
        optimiser.optimise_partition_multiplex(layers, [share for _, share in parts])
    return list(layers[0].membership)


def _tasks(graph: igraph.Graph) -> dict[str, tuple[igraph.Graph, Parts, dict[str, Any]]]:
    edges = graph.get_edgelist()
    whole = [(graph, 1.0)]
    limit = max(graph.vcount() // 50, 10)
    neighbours = [set(own) for own in graph.get_adjlist()]
    layers = [int(neighbours[u].isdisjoint(neighbours[v])) for u, v in edges]
    signed = _with_random_edges(graph, 0.2)
    signs = [1] * len(edges) + [-1] * (signed.ecount() - len(edges))
    return {
        "max_size": (graph, whole, {"max_size": limit}),
        "min_size": (graph, whole, {"min_size": limit}),
        "layers": (graph, _split_into_layers(graph, layers), {"layers": layers}),
        "signed": (signed, _split_into_layers(signed, signs), {"weights": signs, "signed": True}),
    }


def _task_cells(
    bench: Bench, graph: igraph.Graph, parts: Parts, options: dict[str, Any]
) -> list[str]:
    trees: list[Any] = []
    found: list[list[int]] = []
    calls = {  # each timing has the next seed
        "ours": lambda: trees.append(community_glo(graph, refine=True, seed=len(trees), **options)),
        "leidenalg": lambda: found.append(_leidenalg(parts, options, seed=len(found))),
    }
    community_glo(graph, refine=True, **options)  # loads its code
    time, their_time = replace(bench, enough_seconds=math.inf).time(calls).values()
    ours, theirs = (
        fmean(sum(share * layer.modularity(labels) for layer, share in parts) for labels in own)
        for own in ([tree.as_clustering().membership for tree in trees], found)
    )
    sizes = [size for labels in found for size in igraph.Clustering(labels).sizes()]
    least, most = options.get("min_size", 0), options.get("max_size", graph.vcount())
    lead = f"{ours - theirs:+.4f}" if least <= min(sizes) and max(sizes) <= most else "limit broken"
    return [f"{ours:.4f}", f"{theirs:.4f}", lead, f"{time / their_time:.2f}"]


def _beside_leidenalg(bench: Bench) -> Sheet:
    rows = [
        [name, task, *_task_cells(bench, *case)]
        for name, network in bench.graphs(_NETWORKS)
        for task, case in _tasks(network).items()
    ]
    note = (
        f"Means over {bench.repeats} seeds, and their median times. leidenalg makes its default of "
        "two iterations. The size limit is a fiftieth of the vertices, and at least 10. The layers "
        "are the edges in triangles and the rest. The signed network has a fifth more edges, "
        "random and negative; there leidenalg considers all communities, as its manual advises."
    )
    header = ["network", "option", "ours", "leidenalg", "lead", "time ÷ leidenalg's"]
    return Sheet("Quality with each option", header, rows, note, text_columns=2)


def _warm_starts(bench: Bench) -> Sheet:
    rows = []
    for name, graph in bench.graphs(_WARM_NETWORKS):
        cold = partial(community_glo, _with_random_edges(graph, 0.01), refine=True)
        nmis, leads = [], []
        for seed in range(bench.repeats):
            old = community_glo(graph, refine=True, seed=2 * seed).as_clustering().membership
            warm = partial(cold, initial=old, effort=0, seed=2 * seed + 1)
            tree = warm()
            nmis.append(igraph.compare_communities(old, tree.as_clustering(), "nmi"))
            leads.append(tree.quality - cold(seed=2 * seed + 1).quality)
        times = bench.time({"warm": warm, "cold": cold})
        ratio = times["warm"] / times["cold"]
        rows.append([name, f"{fmean(nmis):.3f}", f"{fmean(leads):+.4f}", f"{ratio:.2f}"])
    header = ["network", "NMI with the old", "modularity less cold", "time ÷ cold"]
    note = (
        "After 1% new random edges: initial with effort=0, beside refine=True from scratch. "
        f"Means over {bench.repeats} seeds."
    )
    return Sheet("A warm start", header, rows, note)


def measure(bench: Bench) -> list[Sheet]:
    return [_beside_leidenalg(bench), _warm_starts(bench)]
