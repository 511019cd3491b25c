"""The hybrid method: cluster with GLO, then expand each cluster on its own."""

import math

import igraph

from igraph_glo.cover import Cover
from igraph_glo.dendrogram import Dendrogram
from igraph_glo.engine.overlap.expander import Expander
from igraph_glo.engine.runtime.stages import part_of
from igraph_glo.engine.trees.growing import grow_tree
from igraph_glo.fingerprint import Fingerprint
from igraph_glo.inputs.checks import Weights, check_number
from igraph_glo.inputs.network import read_network
from igraph_glo.inputs.objectives import pose
from igraph_glo.inputs.options import Options
from igraph_glo.inputs.progress import Progress, reporting
from igraph_glo.inputs.vertex_sets import Clusters, clusters_as_lists


def community_glo_hybrid(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    clusters: Clusters | None = None,
    resolution: float = 1.0,
    max_growth: float | None = None,
    seed: int | None = 0,
    progress: Progress = False,
) -> Cover:
    """Find overlapping communities, by growing each cluster as `community_glo_local` does.

    Parameters
    ----------
    clusters : optional
        The cores to expand, in place of GLO's clusters: a clustering, cover or dendrogram of
        this graph, lists of vertices, or a label for each vertex.
    max_growth : float, optional
        No cluster grows beyond this multiple of its core's size. By default there is no cap.
    weights, resolution, seed, progress
        As in `community_glo`.

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> cover = igraph.Graph.Famous("Zachary").community_glo_hybrid()
    >>> len(cover), cover.expanded, round(cover.size_ratio, 2)
    (4, 1, 1.18)
    """
    options = Options(resolution, seed=seed)
    network = read_network(graph, weights)
    problem, count = pose(network, options), network.vertex_count
    growth = count if max_growth is None else min(check_number("max_growth", max_growth, 1), count)
    cores = None if clusters is None else clusters_as_lists(graph, clusters)
    with reporting(progress) as report:
        if cores is None:
            tree = grow_tree(problem, "glo", options.salt, part_of(report, 0, 30))
            cores, report = (
                list(Dendrogram(network, options, problem, tree).as_clustering()),
                part_of(report, 30, 100),
            )
        # The margin keeps 1.15 × 20 from rounding down to 22.
        limits = [math.floor(growth * len(core) * (1 + 1e-15)) for core in cores]
        grown = Expander(problem, options.salt)(cores, limits, report)
        return Cover(graph, grown, cores, Fingerprint.of(network))
