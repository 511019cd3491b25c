"""Communities grown from chosen vertices."""

import sys
from collections.abc import Iterable
from functools import partial
from itertools import chain, pairwise

import igraph
import numpy as np

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.overlap.expansion import Cores, Workspace, expand, new_workspace
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.signals import STOP
from igraph_glo.engine.runtime.workers import SMALL, run_jobs
from igraph_glo.engine.structures.csr import csr_of
from igraph_glo.inputs.checks import Weights, check_integer, salt_from, without_column
from igraph_glo.inputs.network import read_network
from igraph_glo.inputs.objectives import make_task
from igraph_glo.inputs.progress import Handler, Progress, reporting
from igraph_glo.inputs.vertex_sets import VertexIndex, Vertices

_MAX_JOBS = 64
# One community in a graph below this size is grown within a few hundredths of a second.
_QUICK_LINKS = 400_000


class Expander:
    """Expands cores on several threads. Each result depends only on its own core."""

    def __init__(self, problem: Problem, salt: int) -> None:
        self._graph = csr_of(len(problem.masses), problem.edges)
        self._new_workspace = partial(
            new_workspace, self._graph, problem.masses, problem.objective, salt
        )
        self._idle: list[Workspace] = []

    def __call__(
        self, cores: list[list[int]], limits: list[int], report: Handler
    ) -> list[list[int]]:
        packed = Cores(
            np.fromiter(chain.from_iterable(cores), np.int32),
            np.cumsum([0, *map(len, cores)], dtype=np.int64),
            np.array([min(limit, self._graph.vertex_count) for limit in limits], np.int64),
        )
        link_count = len(self._graph.neighbours)
        in_place = link_count * len(cores) < _QUICK_LINKS and (
            len(cores) == 1 or link_count < SMALL
        )
        job_count = 1 if in_place else min(len(cores), _MAX_JOBS)
        bounds = [len(cores) * job // max(job_count, 1) for job in range(job_count + 1)]
        jobs = [partial(self._run, packed, first, last) for first, last in pairwise(bounds)]
        results = run_jobs(jobs, report, "Expanding clusters", len(packed.vertices), in_place)
        return list(chain.from_iterable(results))

    def _run(self, cores: Cores, first: int, last: int, signals: Ints) -> list[list[int]]:
        try:
            work = self._idle.pop()
        except IndexError:
            work = self._new_workspace()
        grown = list(expand(work, cores, first, last, signals))
        if not signals[STOP]:
            self._idle.append(work)
        return grown


class LocalCommunities:
    """Read a graph once, then grow any number of local communities in it.

    The arguments and results are those of `community_glo_local`. Later changes to the
    graph are not seen: indices and names are those of the graph as it was, and an
    `igraph.Vertex` that may have been renumbered is refused. One object may be used from
    several threads.

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> bridge = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> igraph_glo.LocalCommunities(bridge).grow_each([0, [4, 5]])
    [[0, 1, 2], [3, 4, 5]]
    """

    def __init__(
        self,
        graph: igraph.Graph,
        weights: Weights = None,
        *,
        resolution: float = 1.0,
        seed: int | None = 0,
    ) -> None:
        task = make_task(read_network(graph, weights), resolution)
        self._expand = Expander(task.problem, salt_from(seed))
        self._index = VertexIndex(graph, task.network)

    def grow(self, vertices: Vertices, *, max_size: int | None = None) -> list[int]:
        """The community that grows from one vertex, or from several together."""
        return self.grow_each([vertices], max_size=max_size)[0]

    def grow_each(
        self, starts: Iterable[Vertices], *, max_size: int | None = None, progress: Progress = False
    ) -> list[list[int]]:
        """One community for each item of `starts`, grown on several threads."""
        if isinstance(starts, str):
            raise TypeError(f"starts must be a collection, got {starts!r}; for one name, use grow")
        limit = sys.maxsize if max_size is None else check_integer("max_size", max_size, 1)
        cores = [self._index.indices(vertices) for vertices in without_column("starts", starts)]
        for core in cores:
            if not core:
                raise ValueError("the set of vertices to grow from is empty; give at least one")
            if len(core) > limit:
                raise ValueError(
                    f"max_size is {limit}, but there are {len(core)} vertices to start from"
                )
        with reporting(progress) as report:
            return self._expand(cores, [limit] * len(cores), report)


def community_glo_local(
    graph: igraph.Graph,
    vertices: Vertices,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    max_size: int | None = None,
    seed: int | None = 0,
) -> list[int]:
    """Grow one community, by absorbing neighbours along locally optimal edges.

    Each call reads the whole graph; `LocalCommunities` reads it once for many communities.

    Parameters
    ----------
    vertices : int, str, or a collection of them
        Where to start, by index or by name. An integer is always an index.
    max_size : int, optional
        Stop at this many vertices. By default it stops when no neighbour qualifies.
    weights, resolution, seed
        As in `community_glo`.

    Returns
    -------
    list of int
        The members' indices in rising order, `vertices` among them.
    """
    communities = LocalCommunities(graph, weights, resolution=resolution, seed=seed)
    return communities.grow(vertices, max_size=max_size)
