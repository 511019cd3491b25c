"""igraph's clustering and cover, with a check before each member that reads the graph."""

import igraph

from .fingerprint import Fingerprint, check_unchanged, guarded


class VertexCover(igraph.VertexCover):  # type: ignore[misc]
    """An `igraph.VertexCover` that never answers for a graph that has changed."""

    def __init__(
        self, graph: igraph.Graph, clusters: list[list[int]], fingerprint: Fingerprint | None
    ) -> None:
        # igraph's own constructor would copy every member, and look for names among them.
        self._graph = graph
        self._clusters = clusters
        self._n = graph.vcount()
        self._fingerprint = fingerprint or Fingerprint(graph)

    crossing = guarded(igraph.VertexCover.crossing, "edges")
    subgraph = guarded(igraph.VertexCover.subgraph)
    subgraphs = guarded(igraph.VertexCover.subgraphs)
    __plot__ = guarded(igraph.VertexCover.__plot__)
    _formatted_cluster_iterator = guarded(igraph.VertexCover._formatted_cluster_iterator, "names")


class VertexClustering(igraph.VertexClustering):  # type: ignore[misc]
    """An `igraph.VertexClustering` that never answers for a graph that has changed."""

    _fingerprint: Fingerprint | None = None

    cluster_graph = guarded(igraph.VertexClustering.cluster_graph)
    crossing = guarded(igraph.VertexClustering.crossing, "edges")
    giant = guarded(igraph.VertexClustering.giant)
    subgraph = guarded(igraph.VertexClustering.subgraph)
    subgraphs = guarded(igraph.VertexClustering.subgraphs)
    __plot__ = guarded(igraph.VertexClustering.__plot__)
    _formatted_cluster_iterator = guarded(
        igraph.VertexClustering._formatted_cluster_iterator, "names"
    )
    # The result has its own copy of the weights.
    recalculate_modularity = guarded(
        igraph.VertexClustering.recalculate_modularity, "vertices", "edges"
    )
    # Behind `modularity` and `q`. It would turn the error above into None.
    _recalculate_modularity_safe = guarded(
        igraph.VertexClustering._recalculate_modularity_safe, "vertices", "edges"
    )

    def as_cover(self) -> VertexCover:
        """The same clusters, as a cover."""
        check_unchanged(self, "vertices")
        return VertexCover(self._graph, list(self), self._fingerprint)
