"""A network in its canonical order, and the parts of it that are searched."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.runtime.arrays import NONE, TINY, Edges, Floats, Ints, places_in
from igraph_glo.engine.runtime.workers import BRIEF
from igraph_glo.engine.search.partitions import CsrProblem
from igraph_glo.engine.structures.csr import Csr, csr_of
from igraph_glo.engine.structures.locality import MANY_VERTICES, local_order
from igraph_glo.engine.trust.chance import NullModel
from igraph_glo.inputs.canonical import in_canonical_order
from igraph_glo.inputs.network import Network
from igraph_glo.inputs.objectives import make_problem
from igraph_glo.inputs.options import Options

Weighting: TypeAlias = Literal["given", "log", "none"]


def reweighted(weights: Floats, weighting: Weighting) -> Floats:
    """Signs are kept."""
    if weighting == "given":
        return weights
    sizes = np.abs(weights)
    sizes = np.log1p(sizes / np.median(sizes)) if weighting == "log" else np.ones(len(sizes))
    signed: Floats = np.copysign(np.maximum(sizes, TINY), weights)
    return signed


@dataclass(frozen=True)
class Part:
    """Some of the vertices, and the edges among them. It knows nothing of the others."""

    given: Network  # whose weights still have their unit
    vertices: Ints  # as the whole network numbers them
    sides: NDArray[np.bool_] | None  # of a two-mode network
    weighting: Weighting = "given"

    @cached_property
    def network(self) -> Network:
        network = self.given.without_unit()[0]
        if self.weighting == "given" or not len(network.weights):
            return network
        weights = reweighted(network.weights, self.weighting)
        return replace(network, weights=weights).without_unit()[0]

    @cached_property
    def graph(self) -> Csr:
        return csr_of(len(self.vertices), self.network.proper_edges())

    @cached_property
    def places(self) -> Ints:
        """Where each of the whole network's vertices is, if all of them are here."""
        return places_in(self.vertices)

    def weighted_by(self, weighting: Weighting) -> "Part":
        return self if weighting == self.weighting else replace(self, weighting=weighting)

    def only(self, is_kept: NDArray[np.bool_]) -> "Part":
        return self if is_kept.all() else self._at(np.flatnonzero(is_kept))

    def in_local_order(self, is_kept: NDArray[np.bool_] | None = None) -> "Part":
        """As `only`, for whole components. If they are large, neighbours lie close in memory."""
        if is_kept is None:
            is_kept = np.ones(len(self.vertices), np.bool_)
        if np.count_nonzero(is_kept) < MANY_VERTICES:
            return self.only(is_kept)
        order = local_order(self.graph)
        if len(self.graph.neighbours) >= BRIEF:  # the search has a better use for the memory
            vars(self).pop("graph")
        return self._at(order[is_kept[order]])

    def _at(self, kept: Ints) -> "Part":
        """These vertices, in this order."""
        given, places = self.given, np.full(len(self.vertices), NONE, np.int32)
        places[kept] = np.arange(len(kept))
        edges = Edges(places[given.sources], places[given.targets], given.weights)
        edges = edges.only((edges.sources != NONE) & (edges.targets != NONE))
        graph = igraph.Graph(len(kept), directed=given.graph.is_directed())  # for its size alone
        network = replace(given, graph=graph, **edges._asdict())
        sides = None if self.sides is None else self.sides[kept] != self.sides[kept[:1]]
        return Part(network, self.vertices[kept], sides, self.weighting)

    def options(self, resolution: float) -> Options:
        return Options(resolution, "modularity" if self.sides is None else "bipartite", self.sides)

    def problem(self, resolution: float) -> Problem:
        return make_problem(self.network, self.options(resolution))

    def problem_and_rows(self, resolution: float = 1.0) -> tuple[Problem, CsrProblem]:
        """The problem as the trees need it, and as the searches do."""
        problem = self.problem(resolution)
        return problem, CsrProblem(self.graph, problem.masses, problem.formula)

    def problem_of(self, edges: Edges) -> Problem:
        """For other edges on the same vertices."""
        return make_problem(replace(self.network, **edges._asdict()), self.options(1.0))

    def null_model(self) -> NullModel:
        edges = self.network.proper_edges()
        if self.sides is not None:  # every edge then runs from the first side to the second
            ends = edges[:2]
            sources, targets = np.where(self.sides[edges.sources], ends[::-1], ends)
            edges = Edges(sources, targets, edges.weights)
        is_oriented = self.given.graph.is_directed() or self.sides is not None
        return NullModel(edges, is_oriented, self.problem_of)


class Setting(NamedTuple):
    whole: Part
    vertices: Ints  # the caller's index of each vertex
    places: Ints  # the place here of each of the caller's vertices

    @classmethod
    def of(cls, network: Network, sides: NDArray[np.bool_] | None) -> "Setting":
        """`sides` are in the caller's order."""
        ordered, vertices, places = in_canonical_order(network)
        sides = None if sides is None else sides[vertices] != sides[vertices[0]]
        return cls(Part(ordered, np.arange(len(vertices)), sides), vertices, places)
