"""`hierarchy_table` and `tl.communities`, beside the calls that they stand in for."""

from functools import partial
from statistics import fmean
from typing import Any

import igraph
import numpy as np
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import kneighbors_graph

from igraph_glo import find_communities, tl
from igraph_glo.cli.console import say
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench, modularity_of
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.extras import require

_SMALLER = ["jazz", "email", "polblogs", "power", "hep-th"]
_NETWORKS = [*_SMALLER, "pgp", "internet", "astro-ph", "cond-mat-2005"]
_MAX_SIZE = 10
CELLS, _CLOUDS, _NEIGHBOURS = 100_000, 20, 15
_DIMENSIONS = (2, 4)  # in two, most clouds overlap; in four, few do
_Edges = list[tuple[str, str, float]]


def measure_hierarchies(bench: Bench) -> list[Sheet]:
    require("compare", "graspologic_native")
    bench.compile_always()
    rows = [[name, *_hierarchy_cells(bench, graph)] for name, graph in bench.graphs(_NETWORKS)]
    header = ["network", "graspologic, ms", "our time ÷ graspologic's"]
    header += ["our level 0", "graspologic's level 0"]
    header += ["our final clusters", "graspologic's final clusters"]
    header += ["graspologic's largest cluster", "graspologic's, within the limit"]
    header += ["our levels", "graspologic's levels"]
    note = (
        f"Both start from one list of edges, without weights, and have a limit of {_MAX_SIZE}. "
        "Ours is the whole call and the table, with effort=0 and replicates=0. Modularities are "
        f"means over {bench.repeats} seeds. graspologic leaves a cluster above the limit if Leiden "
        "does not divide it; within the limit, each such cluster is dealt into full ones, by "
        "falling degree."
    )
    return [Sheet("hierarchy_table beside hierarchical_leiden", header, rows, note)]


def _ours(edges: _Edges, seed: int = 0) -> Any:
    return find_communities(edges, effort=0, replicates=0, seed=seed).hierarchy_table(_MAX_SIZE)


def _theirs(edges: _Edges, seed: int = 0) -> Any:
    import graspologic_native

    # It divides a cluster that has as many vertices as its limit.
    return graspologic_native.hierarchical_leiden(edges, max_cluster_size=_MAX_SIZE + 1, seed=seed)


def _hierarchy_cells(bench: Bench, graph: igraph.Graph) -> list[str]:
    graph = igraph.Graph(graph.get_edgelist()).simplify()
    graph.delete_vertices(graph.vs(_degree=0))  # a list of edges has none of these
    edges = [(str(u), str(v), 1.0) for u, v in graph.get_edgelist()]
    seeds = range(bench.repeats)
    our_top, our_final, our_depth = zip(
        *(_cuts(graph, _ours(edges, seed).itertuples()) for seed in seeds), strict=True
    )
    top, final, depth = zip(*(_cuts(graph, _theirs(edges, seed)) for seed in seeds), strict=True)
    times = bench.time({"ours": partial(_ours, edges), "theirs": partial(_theirs, edges)})

    def mean_modularity(cuts: Any) -> str:
        return f"{fmean(modularity_of(graph, labels) for labels in cuts):.4f}"

    return [
        f"{1000 * times['theirs']:,.1f}",
        f"{times['ours'] / times['theirs']:.2f}",
        *map(mean_modularity, (our_top, top, our_final, final)),
        str(max(np.bincount(labels).max() for labels in final)),
        mean_modularity(within_limit(labels, graph.degree(), _MAX_SIZE) for labels in final),
        *(str(max(own)) for own in (our_depth, depth)),
    ]


def _cuts(graph: igraph.Graph, rows: Any) -> tuple[Ints, Ints, int]:
    """The clusters of level 0, the final ones, and the number of levels."""
    (top, final), depth = np.zeros((2, graph.vcount()), np.int64), 0
    for row in rows:
        depth = max(depth, row.level + 1)
        if row.level == 0:
            top[int(row.node)] = row.cluster
        if row.is_final_cluster:
            final[int(row.node)] = row.cluster
    return top, final, depth


def within_limit(labels: Ints, degrees: list[int], limit: int) -> Ints:
    order = np.lexsort((-np.array(degrees), labels))
    ranks = np.empty(len(labels), np.int64)
    ranks[order] = np.arange(len(labels)) - np.searchsorted(labels[order], labels[order])
    return labels * len(labels) + ranks // limit


def measure_cells(bench: Bench) -> list[Sheet]:
    require("scanpy", "scanpy")
    bench.compile_always()
    header = ["dimensions", "Leiden, s", "our time ÷ Leiden's", "our groups", "Leiden's groups"]
    header += ["our ARI", "Leiden's ARI", "verdict"]
    rows = [_clouds_row(bench, dimensions) for dimensions in _DIMENSIONS]
    note = (
        f"{CELLS:,} points in {_CLOUDS} Gaussian clouds. Each is linked to its {_NEIGHBOURS} "
        'nearest, and a mutual link counts twice. Leiden has flavor="igraph" and n_iterations=2.'
    )
    return [Sheet("tl.communities beside scanpy.tl.leiden", header, rows, note)]


def _clouds_row(bench: Bench, dimensions: int) -> list[str]:
    import anndata
    import scanpy

    say(f"Measuring {CELLS:,} cells in {dimensions} dimensions")
    points, clouds = make_blobs(CELLS, dimensions, centers=_CLOUDS, random_state=0)
    nearest = kneighbors_graph(points, _NEIGHBOURS)
    adata = anndata.AnnData(points, obsp={"connectivities": (nearest + nearest.T) / 2})
    leiden = partial(scanpy.tl.leiden, flavor="igraph", n_iterations=2, obsp="connectivities")
    calls: dict[str, Any] = {"glo": tl.communities, "leiden": leiden}
    for call in calls.values():  # loads their code
        call(scanpy.datasets.pbmc68k_reduced())
    times = bench.time({key: partial(call, adata) for key, call in calls.items()})
    return [
        str(dimensions),
        f"{times['leiden']:.2f}",
        f"{times['glo'] / times['leiden']:.2f}",
        *(str(adata.obs[key].nunique()) for key in calls),
        *(f"{adjusted_rand_score(clouds, adata.obs[key]):.3f}" for key in calls),
        adata.uns["glo"]["verdict"],
    ]
