"""The hierarchical methods: GLO, and its baselines SSG and MSG."""

from functools import partial

import igraph

from .checks import Weights, salt_from
from .dendrogram import Dendrogram
from .engine.tree import Tree, build_tree
from .network import read_network
from .objectives import Task, make_task
from .progress import Handler, Progress, reporting
from .workers import SMALL, run_jobs


def community_glo(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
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
        Higher values give more and smaller clusters.
    seed : int or None
        Orders tied merges. ``None`` draws one from Python's `random`.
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
    """
    return _cluster("glo", graph, weights, resolution, seed, progress)


def community_ssg(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    seed: int | None = 0,
    progress: Progress = False,
) -> Dendrogram:
    """Cluster by making the single best merge at each step, as `community_fastgreedy` does.

    The arguments and the result are those of `community_glo`.
    """
    return _cluster("ssg", graph, weights, resolution, seed, progress)


def community_msg(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    seed: int | None = 0,
    progress: Progress = False,
) -> Dendrogram:
    """Cluster by making, in each pass, every merge whose clusters are still free, best first.

    The arguments and the result are those of `community_glo`.
    """
    return _cluster("msg", graph, weights, resolution, seed, progress)


def _cluster(
    rule: str,
    graph: igraph.Graph,
    weights: Weights,
    resolution: float,
    seed: int | None,
    progress: Progress,
) -> Dendrogram:
    salt = salt_from(seed)
    task = make_task(read_network(graph, weights), resolution)
    with reporting(progress) as report:
        return Dendrogram(task, grow_tree(task, rule, salt, report))


def grow_tree(task: Task, rule: str, salt: int, report: Handler) -> Tree:
    job = partial(build_tree, task.problem, rule, salt)
    is_small = len(task.network.sources) < SMALL
    [tree] = run_jobs(
        [job], report, f"{rule.upper()}: merging", task.network.vertex_count, is_small
    )
    assert tree is not None  # only an interrupted job has no tree
    return tree
