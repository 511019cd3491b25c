"""Clusters within clusters, and the merges that unite each one's parts, the densest pair first."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.density_gain import DensityGain
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import merge_along_edges
from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints, Records


class Families(NamedTuple):
    """A forest of clusters. The children of a node are connected by its edges."""

    parents: Ints  # below their children's numbers; NONE for a root
    vertices: Ints  # one of each node's
    sizes: Floats  # each node's total mass
    edges: Edges  # between siblings

    def first(self, node_count: int, edge_count: int) -> "Families":
        edges = self.edges.where(slice(edge_count))
        nodes = slice(node_count)
        return Families(self.parents[nodes], self.vertices[nodes], self.sizes[nodes], edges)


def new_families(node_count: int, edge_count: int) -> Families:
    (sources, targets), (parents, vertices) = (
        np.empty((2, n), "i4") for n in (edge_count, node_count)
    )
    edges = Edges(sources, targets, np.empty(edge_count))
    return Families(parents, vertices, np.empty(node_count), edges)


def unite(families: Families, salt: int, signals: Ints) -> Records:
    """A log in which a cluster's merges follow its parts', and name any vertex of each side.

    Merging by density never makes a pair denser than its parts were, so GLO's passes give
    the same tree as taking the densest pair each time.
    """
    sizes = np.maximum(families.sizes, np.finfo(float).tiny)
    problem = Problem(families.edges, DensityGain.masses(sizes), DensityGain())
    log = merge_along_edges(problem, "glo", salt, signals)
    log = log.take(np.argsort(-families.parents[log.kept], kind="stable"))
    log.kept, log.gone = families.vertices[log.kept], families.vertices[log.gone]
    return log
