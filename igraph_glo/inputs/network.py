"""A graph and its weights, read out of igraph as checked arrays."""

import math
import sys
import zlib
from dataclasses import dataclass, replace

import igraph
import numpy as np

from igraph_glo.engine.runtime.arrays import CHUNK, Edges, Floats, Ints, totals_by

from .checks import Layers, Weights, check_graph, check_layers, check_weights
from .edge_ends import edge_ends

_KEPT_BITS = 36  # of a weight's 53; rounding to these hides what a change of unit does to the rest
_SMALLEST_FLOAT = math.ulp(0.0)


@dataclass(frozen=True)
class Network:
    """Every edge, loops included, in igraph's order."""

    graph: igraph.Graph
    sources: Ints
    targets: Ints
    weights: Floats  # the caller's, divided by 2**exponent
    exponent: int
    weighted: bool
    layers: Ints | None = None  # each edge's, as a number
    weight_attribute: str = "weight"  # the one that the call named, or else igraph's usual one
    weight_checksum: int | None = None  # of that attribute, if it was read

    @property
    def vertex_count(self) -> int:
        return int(self.graph.vcount())

    @property
    def is_signed(self) -> bool:
        return self.weighted and bool(self.weights.min(initial=0.0) < 0)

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
        """A network that is the same for any multiple of the weights, and the unit taken out.

        The unit is the caller's weight that has become 1.
        """
        if not self.weights.any():
            return self, 1.0
        if self.weights.min() == self.weights.max() > 0:
            # As below, where the heaviest weight comes to lie just under 1; but in no memory.
            halves = np.broadcast_to(0.5, len(self.weights))
            unit = min(self.in_own_units(2 * self.weights[0]), sys.float_info.max)
            return replace(self, weights=halves, exponent=0, weighted=True), unit
        # Dividing by the lightest one's mantissa keeps whole multiples of it exact.
        lightest_mantissa = 2 * math.frexp(np.abs(self.weights[self.weights != 0]).min())[0]
        mantissas, exponents = np.frexp(self.weights / lightest_mantissa)
        rounded = np.ldexp(np.rint(np.ldexp(mantissas, _KEPT_BITS)), exponents - _KEPT_BITS)
        shift = math.frexp(np.abs(rounded).max())[1]
        weights = _scaled(rounded, shift, self.weights)
        unit = min(self.in_own_units(math.ldexp(lightest_mantissa, shift)), sys.float_info.max)
        return replace(self, weights=weights, exponent=0, weighted=True), unit

    def loop_weights(self) -> Floats:
        loops = self.sources == self.targets
        return totals_by(self.sources[loops], self.weights[loops], self.vertex_count)

    def proper_edges(self) -> Edges:
        """The edges along which clusters can merge: all but loops and those of weight 0."""
        edges = Edges(self.sources, self.targets, self.weights)
        keep = (self.sources != self.targets) & (self.weights != 0)
        return edges.only(keep)


def _scaled(values: Floats, exponent: int, original: Floats) -> Floats:
    """`values` ÷ 2**exponent. None becomes 0 unless its `original` is, so no edge is lost."""
    scaled = np.ldexp(values, -exponent)
    lost = (scaled == 0) & (original != 0)
    scaled[lost] = np.copysign(_SMALLEST_FLOAT, original[lost])
    return scaled


def read_network(
    graph: igraph.Graph, weights: Weights, layers: Layers = None, signed: bool = False
) -> Network:
    """Check the arguments, and copy the edges out of igraph."""
    check_graph(graph)
    checked, layer_of = check_weights(graph, weights, signed), check_layers(graph, layers)
    sources, targets = edge_ends(graph)
    if checked is None:
        ones = np.broadcast_to(1.0, len(sources))  # takes no memory
        return Network(graph, sources, targets, ones, exponent=0, weighted=False, layers=layer_of)
    # A power of two loses no bit, and keeps products of strengths from overflowing.
    exponent = math.frexp(max(checked.max(initial=0.0), -checked.min(initial=0.0)))[1]
    scaled = _scaled(checked, exponent, original=checked)
    network = Network(graph, sources, targets, scaled, exponent, weighted=True, layers=layer_of)
    if isinstance(weights, str):
        return replace(network, weight_attribute=weights, weight_checksum=zlib.crc32(checked.data))
    return network


def network_with(graph: igraph.Graph, scaled: Floats | None) -> Network:
    """From the weights that an earlier `Network` of this graph had."""
    network = read_network(graph, None)
    return network if scaled is None else replace(network, weights=scaled, weighted=True)
