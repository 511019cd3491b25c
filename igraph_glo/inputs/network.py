"""A graph and its weights, read out of igraph as checked arrays."""

import math
import sys
import zlib
from dataclasses import dataclass, replace

import igraph
import numpy as np

from igraph_glo.engine.runtime.arrays import CHUNK, Edges, Floats, Ints, totals_by

from .checks import Weights, check_graph, check_weights
from .edge_ends import edge_ends

_BITS = 36  # of a weight that survive any change of unit
_LEAST = math.ulp(0.0)


@dataclass(frozen=True)
class Network:
    """Every edge, loops included, in igraph's order."""

    graph: igraph.Graph
    sources: Ints
    targets: Ints
    weights: Floats  # the caller's, divided by 2**exponent
    exponent: int
    weighted: bool
    weight_attribute: str = "weight"  # the one that the call named, or else igraph's usual one
    weight_sum: int | None = None  # that attribute's checksum, if it was read

    @property
    def vertex_count(self) -> int:
        return int(self.graph.vcount())

    def strengths(self, ends: Ints) -> Floats:
        """For each vertex, the weight of the edges that have it among `ends`."""
        totals = np.zeros(self.vertex_count)
        for first in range(0, len(ends), CHUNK):
            part = slice(first, first + CHUNK)
            np.add.at(totals, ends[part], self.weights[part] if self.weighted else 1.0)
        return totals

    def total_strengths(self) -> Floats:
        totals = self.strengths(self.sources)
        totals += self.strengths(self.targets)
        return totals

    def in_own_units(self, weight: float) -> float:
        """A scaled weight, as the caller would state it."""
        return float(weight) * 2.0 * 2.0 ** (self.exponent - 1)  # 2**1024 is not a float

    def without_unit(self) -> "tuple[Network, float]":
        """The same bits for any multiple of the weights, and the weight that has become 1."""
        if not self.weights.any():
            return self, 1.0
        # Dividing by the lightest one's digits keeps whole multiples of it exact.
        digits = 2 * math.frexp(self.weights[self.weights > 0].min())[0]
        mantissas, exponents = np.frexp(self.weights / digits)
        rounded = np.ldexp(np.rint(np.ldexp(mantissas, _BITS)), exponents - _BITS)
        shift = math.frexp(rounded.max())[1]
        weights = np.where(self.weights > 0, np.maximum(np.ldexp(rounded, -shift), _LEAST), 0.0)
        unit = min(self.in_own_units(math.ldexp(digits, shift)), sys.float_info.max)
        return replace(self, weights=weights, exponent=0, weighted=True), unit

    def loop_weights(self) -> Floats:
        loops = self.sources == self.targets
        return totals_by(self.sources[loops], self.weights[loops], self.vertex_count)

    def proper_edges(self) -> Edges:
        """The edges along which clusters can merge."""
        edges = Edges(self.sources, self.targets, self.weights)
        keep = (self.sources != self.targets) & (self.weights > 0)
        return edges if keep.all() else edges.where(keep)


def read_network(graph: igraph.Graph, weights: Weights) -> Network:
    check_graph(graph)
    checked = check_weights(graph, weights)
    sources, targets = edge_ends(graph)
    if checked is None:
        ones = np.broadcast_to(1.0, len(sources))  # takes no memory
        return Network(graph, sources, targets, ones, 0, weighted=False)
    # A power of two loses no bit, and keeps products of strengths from overflowing.
    exponent = math.frexp(checked.max(initial=0.0))[1]
    scaled = np.ldexp(checked, -exponent)
    # A weight that the scaling takes below the smallest float is still an edge.
    scaled[(scaled == 0) & (checked > 0)] = _LEAST
    network = Network(graph, sources, targets, scaled, exponent, weighted=True)
    if isinstance(weights, str):
        return replace(network, weight_attribute=weights, weight_sum=zlib.crc32(checked.data))
    return network


def network_with(graph: igraph.Graph, scaled: Floats | None) -> Network:
    """From the weights that an earlier `Network` of this graph had."""
    network = read_network(graph, None)
    return network if scaled is None else replace(network, weights=scaled, weighted=True)
