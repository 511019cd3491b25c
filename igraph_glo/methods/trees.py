"""The hierarchical methods: GLO, and its baselines SSG and MSG."""

from typing import Literal

import igraph

from igraph_glo.dendrogram import Dendrogram
from igraph_glo.engine.merging.agglomeration import RULES
from igraph_glo.engine.search.refinement import DEFAULT_EFFORT
from igraph_glo.engine.trees.growing import grow_refined_tree, grow_tree
from igraph_glo.inputs.checks import Weights, check_flag, check_integer, salt_from
from igraph_glo.inputs.network import read_network
from igraph_glo.inputs.objectives import OBJECTIVES, ObjectiveName, make_task
from igraph_glo.inputs.progress import Progress, reporting
from igraph_glo.inputs.two_mode import Types
from igraph_glo.inputs.vertex_sets import Clusters, partition_as_labels


def community_glo(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    objective: ObjectiveName = "modularity",
    types: Types = None,
    refine: bool = False,
    effort: int | None = None,
    seed: int | None = 0,
    progress: Progress = False,
) -> Dendrogram:
    """Cluster by merging, all at once, the pairs that are each other's best merge.

    Parameters
    ----------
    graph : igraph.Graph
        Parallel edges add up, and loops count as in `Graph.modularity`. It is not changed.
    weights : str or sequence of float, optional
        An edge attribute's name, or one weight per edge. By default the graph is
        unweighted, even if it has a ``weight`` attribute. A weight of zero is no edge.
    resolution : float
        Higher values give more and smaller clusters. Under ``"cpm"`` it is a density: the
        weight per pair of vertices that a cluster has to exceed.
    objective : str
        ``"modularity"`` (directed, if the graph is), ``"bipartite"``, ``"cpm"``,
        ``"ratio_association"`` or ``"map_equation"``. The last two have no resolution.
    types : str or sequence, optional
        For ``"bipartite"``: a vertex attribute's name, or each vertex's side. By default,
        the attribute ``type``.
    refine : bool
        Improve the best cut by moving vertices and groups, and build the tree around the
        result. For ``"modularity"``, ``"bipartite"`` and ``"cpm"``.
    effort : int, optional
        With `refine`, how many searches are compared; by default 8. More take longer in
        proportion, and find slightly better partitions.
    seed : int or None
        Orders tied merges, and the search's moves. ``None`` draws one from Python's `random`.
    progress : bool or callable
        ``True`` for a bar, or a function of ``(message, percent)``.

    Returns
    -------
    Dendrogram
        The whole tree. ``as_clustering()`` gives its best cut.

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> tree = igraph.Graph.Famous("Zachary").community_glo()
    >>> tree.optimal_count, round(tree.quality, 3), tree.height
    (4, 0.387, 10)
    >>> round(igraph.Graph.Famous("Zachary").community_glo(refine=True).quality, 3)
    0.42
    """
    return _cluster(
        "glo", graph, weights, resolution, objective, types, refine, effort, seed, progress
    )


def community_ssg(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    objective: ObjectiveName = "modularity",
    types: Types = None,
    refine: bool = False,
    effort: int | None = None,
    seed: int | None = 0,
    progress: Progress = False,
) -> Dendrogram:
    """Cluster by making the single best merge at each step, as `community_fastgreedy` does.

    The arguments and the result are those of `community_glo`.
    """
    return _cluster(
        "ssg", graph, weights, resolution, objective, types, refine, effort, seed, progress
    )


def community_msg(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    objective: ObjectiveName = "modularity",
    types: Types = None,
    refine: bool = False,
    effort: int | None = None,
    seed: int | None = 0,
    progress: Progress = False,
) -> Dendrogram:
    """Cluster by making, in each pass, every merge whose clusters are still free, best first.

    The arguments and the result are those of `community_glo`.
    """
    return _cluster(
        "msg", graph, weights, resolution, objective, types, refine, effort, seed, progress
    )


def dendrogram_around(
    graph: igraph.Graph,
    clusters: Clusters,
    weights: Weights = None,
    *,
    method: Literal["glo", "ssg", "msg"] = "glo",
    resolution: float = 1.0,
    objective: ObjectiveName = "modularity",
    types: Types = None,
    seed: int | None = 0,
    progress: Progress = False,
) -> Dendrogram:
    """The whole tree around a partition that you have, which becomes its default cut.

    The method's rule runs inside each cluster until that is one, and then above the clusters.

    Parameters
    ----------
    clusters
        A clustering of this graph, lists of vertices, or a label for each vertex.
    method : str
        The merge rule: ``"glo"``, ``"ssg"`` or ``"msg"``.
    weights, resolution, objective, types, seed, progress
        As in `community_glo`.

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> tree = igraph_glo.dendrogram_around(igraph.Graph.Ring(6), ["a", "a", "a", "b", "b", "c"])
    >>> list(tree.as_clustering()), list(tree.as_clustering(2))
    ([[0, 1, 2], [3, 4], [5]], [[0, 1, 2], [3, 4, 5]])
    """
    if not isinstance(method, str) or method not in RULES:
        raise ValueError(f"method must be one of {', '.join(RULES)}; got {method!r}")
    salt = salt_from(seed)
    task = make_task(read_network(graph, weights), resolution, objective, types)
    labels = partition_as_labels(graph, clusters)
    with reporting(progress) as report:
        return Dendrogram(task, grow_tree(task, method, salt, report, around=labels))


def _cluster(
    rule: str,
    graph: igraph.Graph,
    weights: Weights,
    resolution: float,
    objective: str,
    types: Types,
    refine: bool,
    effort: int | None,
    seed: int | None,
    progress: Progress,
) -> Dendrogram:
    salt = salt_from(seed)
    if not check_flag("refine", refine) and effort is not None:
        raise ValueError("effort is the refinement's, and refine is not set")
    effort = DEFAULT_EFFORT if effort is None else check_integer("effort", effort, 1)
    task = make_task(read_network(graph, weights), resolution, objective, types)
    if refine and not OBJECTIVES[objective].can_refine:
        offered = ", ".join(name for name, kind in OBJECTIVES.items() if kind.can_refine)
        raise ValueError(f"refine is not offered for {objective}, only for {offered}")
    with reporting(progress) as report:
        if refine:
            return Dendrogram(task, grow_refined_tree(task, rule, salt, effort, report))
        return Dendrogram(task, grow_tree(task, rule, salt, report))
