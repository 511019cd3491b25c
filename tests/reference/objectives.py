"""Each objective twice more: as the reference's gain, and as a score from outside the package."""

import math
from fractions import Fraction
from typing import NamedTuple

import igraph
import numpy as np
from graphs import multigraphs, resolutions
from hypothesis import strategies as st

from reference.rules import Clusters

PRODUCT_OBJECTIVES = ("modularity", "directed", "bipartite", "cpm")
OBJECTIVES = (*PRODUCT_OBJECTIVES, "ratio_association", "map_equation")


class Directed(Clusters):
    def gain(self, a, b):
        product = self.sent[a] * self.received[b] + self.received[a] * self.sent[b]
        return self.weight(a, b) * self.total - self.resolution * product


class Bipartite(Directed):
    def __init__(self, graph, weights=None, resolution=1.0):
        sides = graph.vs["type"] if graph.vcount() else []
        edges = [sorted(edge, key=sides.__getitem__) for edge in graph.get_edgelist()]
        super().__init__(igraph.Graph(graph.vcount(), edges, directed=True), weights, resolution)


class Potts(Clusters):
    def heaviness(self, cluster):
        return len(self.members[cluster])

    def gain(self, a, b):
        return self.weight(a, b) - self.resolution * self.heaviness(a) * self.heaviness(b)


class RatioAssociation(Potts):
    def gain(self, a, b):
        inner = [Fraction(self.inner[a]), Fraction(self.inner[b])]
        sizes = [self.heaviness(a), self.heaviness(b)]
        merged = (sum(inner) + Fraction(self.weight(a, b))) / sum(sizes)
        return 2 * (merged - inner[0] / sizes[0] - inner[1] / sizes[1])


def _plogp(value):
    return value * math.log2(value) if value > 0 else 0


class MapEquation(Clusters):
    def __init__(self, graph, weights=None, resolution=1.0):
        super().__init__(graph, weights, resolution)
        self.flow = {v: self.strength(v) - self.inner[v] for v in self.members}
        self.exits = sum(map(self.exit, self.members))

    def exit(self, cluster):
        return sum(self.links[cluster].values())

    def heaviness(self, cluster):
        return self.flow[cluster]

    def gain(self, a, b):
        def length(exits, *modules):
            return _plogp(exits) + sum(_plogp(e + p) - 2 * _plogp(e) for e, p in modules)

        one, other = (self.exit(a), self.flow[a]), (self.exit(b), self.flow[b])
        both = one[0] + other[0] - 2 * self.weight(a, b), one[1] + other[1]
        return length(self.exits, one, other) - length(self.exits - 2 * self.weight(a, b), both)

    def merge(self, a, b):
        self.exits -= 2 * self.weight(a, b)
        new = super().merge(a, b)
        self.flow[new] = self.flow[a] + self.flow[b]
        return new


_REFERENCES = dict(
    zip(
        OBJECTIVES,
        (Clusters, Directed, Bipartite, Potts, RatioAssociation, MapEquation),
        strict=True,
    )
)


class Case(NamedTuple):
    name: str
    graph: igraph.Graph
    weights: list | None = None
    resolution: float = 1.0

    @property
    def options(self):
        objective = "modularity" if self.name == "directed" else self.name
        return {"weights": self.weights, "objective": objective, "resolution": self.resolution}

    @property
    def slack(self):
        return 1e-9 if self.name == "map_equation" else 0

    def has_weight(self):
        return sum(self.weights or [1] * self.graph.ecount()) > 0

    def reference(self):
        return _REFERENCES[self.name](self.graph, self.weights, self.resolution)

    def goodness(self, labels):
        return -self.score(labels) if self.name == "map_equation" else self.score(labels)

    def score(self, labels):
        """From igraph, or from the definition on the dense matrix."""
        graph, weights = self.graph, self.weights
        if self.name in ("modularity", "directed"):
            return graph.modularity(list(labels), weights, self.resolution, directed=True)
        half = np.zeros((graph.vcount(),) * 2)
        np.add.at(half, tuple(np.array(graph.get_edgelist(), int).reshape(-1, 2).T), weights or 1)
        full = half + half.T - np.diag(half.diagonal())
        labels = np.asarray(labels)
        masks = [labels == label for label in set(labels)]
        inner, sizes = [half[m][:, m].sum() for m in masks], [m.sum() for m in masks]
        if self.name == "cpm":
            return sum(inner) - self.resolution * sum(n * (n - 1) / 2 for n in sizes)
        if self.name == "ratio_association":
            return sum(2 * weight / n for weight, n in zip(inner, sizes, strict=True))
        if self.name == "bipartite":
            side = np.array(graph.vs["type"])
            table, same = full[~side][:, side], labels[~side][:, None] == labels[side]
            expected = np.outer(table.sum(1), table.sum(0)) / table.sum()
            return ((table - self.resolution * expected) * same).sum() / table.sum()
        flow = full / full.sum()
        exits = [flow[m][:, ~m].sum() for m in masks]
        books = [exits] + [[e, *flow[m].sum(1)] for e, m in zip(exits, masks, strict=True)]
        return sum(-p * math.log2(p / sum(book)) for book in books for p in book if p > 0)


def two_mode(graph, weights):
    """Vertices 0, 3, 6 and so on are one side, and the edges within a side are dropped."""
    sides = [vertex % 3 == 0 for vertex in range(graph.vcount())]
    kept = [e.index for e in graph.es if sides[e.source] != sides[e.target]]
    graph = graph.subgraph_edges(kept, delete_vertices=False)
    graph.vs["type"] = sides
    return graph, weights and [weights[edge] for edge in kept]


@st.composite
def cases(draw, name, graphs=multigraphs, **options):
    graph, weights = draw(graphs(directed=name == "directed", **options))
    if name == "bipartite":
        graph, weights = two_mode(graph, weights)
    return Case(name, graph, weights, draw(resolutions) if name in PRODUCT_OBJECTIVES else 1.0)
