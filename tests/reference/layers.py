"""Layers and signs: a sum of igraph's modularities, and the same sum as the reference's gain."""

import random
from fractions import Fraction
from typing import NamedTuple

import igraph
from graphs import multigraphs, resolutions
from hypothesis import strategies as st

from reference.objectives import Case, two_mode
from reference.rules import Clusters


class Layered(NamedTuple):
    name: str
    graph: igraph.Graph
    weights: list
    layers: list | None
    resolution: float = 1.0
    slack = 1e-9

    @property
    def options(self):
        plain = Case(self.name, self.graph, self.weights, self.resolution).options
        return plain | {"layers": self.layers, "signed": True}

    def parts(self):
        """Each layer's positive edges, and its negative ones: the sign, and a case of its own."""
        layers = self.layers or [0] * len(self.weights)
        for layer in set(layers):
            for sign in (1, -1):
                own = [
                    max(sign * w, 0) * (of == layer)
                    for w, of in zip(self.weights, layers, strict=True)
                ]
                if any(own):
                    yield sign, Case(self.name, self.graph, own, self.resolution)

    def has_weight(self):
        return any(self.weights)

    def score(self, labels):
        total = sum(map(abs, self.weights))
        return sum(s * sum(part.weights) / total * part.score(labels) for s, part in self.parts())

    goodness = score

    def reference(self):
        return LayeredClusters(self)


class LayeredClusters(Clusters):
    def __init__(self, case):
        super().__init__(case.graph, case.weights)
        self.parts = [(sign, part.reference()) for sign, part in case.parts()]

    def heaviness(self, cluster):
        return sum(part.strength(cluster) for _, part in self.parts)

    def gain(self, a, b):
        return sum(sign * Fraction(part.gain(a, b)) / part.total for sign, part in self.parts)

    def merge(self, a, b):
        for _, part in self.parts:
            part.merge(a, b)
        return super().merge(a, b)


@st.composite
def layered_cases(draw, name, **options):
    """With at most two kinds of edge, or with at most four: each width is compiled anew."""
    graph, _ = draw(multigraphs(directed=name == "directed", **options))
    if name == "bipartite":
        graph, _ = two_mode(graph, None)
    rng = random.Random(draw(st.integers(0, 1000)))
    kinds = [([1, 1, 2, 0], "ab"), ([1, 1, 2, -1, -2], None)]
    weights, layers = draw(st.sampled_from(kinds + [([1, 2, -1], "ab")] * (name == "modularity")))
    layers = layers and [rng.choice(layers) for _ in graph.es]
    return Layered(name, graph, [rng.choice(weights) for _ in graph.es], layers, draw(resolutions))
