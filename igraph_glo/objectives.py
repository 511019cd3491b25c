"""The objectives: each turns a network into the engine's problem, and back into a score."""

import math
from dataclasses import dataclass

import numpy as np

from .checks import check_number
from .engine.arrays import Floats
from .engine.problem import Problem
from .engine.product_gains import ProductGain
from .network import Network


@dataclass(frozen=True)
class Task:
    """A network under an objective."""

    network: Network
    resolution: float
    problem: Problem
    start: float  # the objective when every vertex is on its own
    unit: float  # what a gain of 1 on the engine's scale is worth

    def quality_after(self, gains: Floats) -> float:
        return self.start + float(np.sum(gains))


def make_task(network: Network, resolution: float) -> Task:
    if network.graph.is_directed():
        raise ValueError("the graph is directed; cluster graph.as_undirected() instead")
    return _modularity(network, check_number("resolution", resolution, 0))


def _shrink_factor(resolution: float) -> float:
    """A power of two that keeps the resolution from overflowing a gain."""
    return 2.0 ** -max(math.frexp(resolution)[1] - 64, 0)


def _modularity(network: Network, resolution: float) -> Task:
    strengths = network.strengths(network.sources) + network.strengths(network.targets)
    total = float(strengths.sum())
    shrink = _shrink_factor(resolution)
    gain = ProductGain(total * shrink, resolution * shrink)
    problem = Problem(network.proper_edges(), gain.masses(strengths), gain)
    if total == 0:
        return Task(network, resolution, problem, math.nan, 0.0)  # undefined, as in igraph
    expected = float(np.square(strengths / total).sum())
    start = 2 * float(network.loop_weights().sum()) / total - resolution * expected
    return Task(network, resolution, problem, start, 2 / total**2 / shrink)
