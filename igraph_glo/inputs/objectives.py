"""The objectives: each turns a network into the engine's problem, and back into a score.

To add one, write its gain (see engine/gains.py) and a function here, and list it at the end.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from igraph_glo.engine.gains.map_gain import MapGain, x_log_x
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.gains.product_gains import ProductGain, TwoSidedGain
from igraph_glo.engine.gains.ratio_gain import RatioGain
from igraph_glo.engine.runtime.arrays import Floats

from .checks import check_number
from .network import Network
from .two_mode import Types, check_types

ObjectiveName: TypeAlias = Literal[
    "modularity", "bipartite", "cpm", "ratio_association", "map_equation"
]


class _Scaled(NamedTuple):
    problem: Problem
    start: float  # the objective when every vertex is on its own
    unit: float  # what a gain of 1 on the engine's scale is worth


class Objective(NamedTuple):
    title: str
    pose: Callable[[Network, float, Types], _Scaled]
    has_resolution: bool = True
    can_refine: bool = True
    has_types: bool = False
    takes_directed: bool = False
    lower_is_better: bool = False


@dataclass(frozen=True)
class Task:
    """A network under an objective."""

    network: Network
    objective: str
    resolution: float
    problem: Problem
    start: float
    unit: float

    def qualities(self, gains: Floats) -> Floats:
        """The objective before the first of these merges, and after each."""
        sign = -1 if OBJECTIVES[self.objective].lower_is_better else 1
        improvements: Floats = np.cumsum(np.append(0.0, gains))
        return self.start + sign * improvements


def make_task(
    network: Network, resolution: float, objective: str = "modularity", types: Types = None
) -> Task:
    if not isinstance(objective, str) or objective not in OBJECTIVES:
        error = ValueError if isinstance(objective, str) else TypeError
        raise error(f"objective must be one of {', '.join(OBJECTIVES)}; got {objective!r}")
    kind, resolution = OBJECTIVES[objective], check_number("resolution", resolution, 0)
    if resolution != 1 and not kind.has_resolution:
        raise ValueError(f"the objective {objective!r} has no resolution, but got {resolution:g}")
    if types is not None and not kind.has_types:
        raise ValueError(f"types is only for the objective 'bipartite', not for {objective!r}")
    if network.graph.is_directed() and not kind.takes_directed:
        raise ValueError(
            f"the objective {objective!r} is for undirected graphs, and this one is directed; "
            "use 'modularity', or drop the directions with graph.as_undirected('each')"
        )
    return Task(network, objective, resolution, *kind.pose(network, resolution, types))


def _shrink_factor(resolution: float) -> float:
    """A power of two that keeps the resolution from overflowing a gain."""
    return 2.0 ** -max(math.frexp(resolution)[1] - 64, 0)


def _modularity(network: Network, resolution: float, _types: Types) -> _Scaled:
    if network.graph.is_directed():
        sent, received = network.strengths(network.sources), network.strengths(network.targets)
        return _two_sided_modularity(network, resolution, sent, received)
    strengths = network.total_strengths()
    total = float(strengths.sum())
    shrink = _shrink_factor(resolution)
    gain = ProductGain(total * shrink, resolution * shrink)
    problem = Problem(network.proper_edges(), gain.masses(strengths), gain)
    if total == 0:
        return _Scaled(problem, math.nan, 0.0)  # undefined, as in igraph
    expected = float(np.square(strengths / total).sum())
    start = 2 * float(network.loop_weights().sum()) / total - resolution * expected
    return _Scaled(problem, start, 2 / total**2 / shrink)


def _bipartite(network: Network, resolution: float, types: Types) -> _Scaled:
    """Barber's modularity is the directed one, with every edge from one side to the other."""
    side, strengths = check_types(network, types), network.total_strengths()
    return _two_sided_modularity(network, resolution, strengths * ~side, strengths * side)


def _two_sided_modularity(
    network: Network, resolution: float, sent: Floats, received: Floats
) -> _Scaled:
    total, shrink = float(sent.sum()), _shrink_factor(resolution)
    gain = TwoSidedGain(total * shrink, resolution * shrink)
    problem = Problem(network.proper_edges(), gain.masses(sent, received), gain)
    if total == 0:
        return _Scaled(problem, math.nan, 0.0)
    expected = float((sent / total * (received / total)).sum())
    start = float(network.loop_weights().sum()) / total - resolution * expected
    return _Scaled(problem, start, 1 / total**2 / shrink)


def _cpm(network: Network, resolution: float, _types: Types) -> _Scaled:
    # The resolution is in the units of the caller's weights, so both are scaled alike.
    exponent = max(network.exponent, math.frexp(resolution)[1]) if resolution else network.exponent
    gain = ProductGain(
        2.0 ** (network.exponent - exponent + 1), math.ldexp(resolution, 1 - exponent)
    )
    problem = Problem(network.proper_edges(), gain.masses(np.ones(network.vertex_count)), gain)
    return _Scaled(
        problem, network.in_own_units(network.loop_weights().sum()), 2.0 ** (exponent - 1)
    )


def _ratio_association(network: Network, _resolution: float, _types: Types) -> _Scaled:
    inner = network.loop_weights()
    # Half the unit, which is sure to be a float, for twice the gain.
    problem = Problem(
        network.proper_edges(), RatioGain.masses(inner), RatioGain(4.0), monotone=False
    )
    return _Scaled(problem, 2 * network.in_own_units(inner.sum()), network.in_own_units(0.5))


def _map_equation(network: Network, _resolution: float, _types: Types) -> _Scaled:
    edges, count = network.proper_edges(), network.vertex_count
    exits = np.zeros(count) + np.bincount(edges.sources, edges.weights, count)
    exits += np.bincount(edges.targets, edges.weights, count)
    strengths = exits + network.loop_weights()  # a walker takes a loop one way only, as in Infomap
    masses, total = MapGain.masses(strengths, exits), float(strengths.sum())
    problem = Problem(edges, masses, MapGain.for_edges(edges.weights), monotone=False, drifts=True)
    if total == 0:
        return _Scaled(problem, math.nan, 0.0)
    index_cost = x_log_x(exits.sum(keepdims=True)).item()
    start = index_cost + float(masses.cost.sum()) - float(x_log_x(strengths).sum())
    return _Scaled(problem, start / total, 1 / total)


OBJECTIVES = {
    "modularity": Objective("modularity", _modularity, takes_directed=True),
    "bipartite": Objective("bipartite modularity", _bipartite, has_types=True),
    "cpm": Objective("CPM quality", _cpm),
    "ratio_association": Objective(
        "ratio association", _ratio_association, has_resolution=False, can_refine=False
    ),
    "map_equation": Objective(
        "code length in bits",
        _map_equation,
        has_resolution=False,
        can_refine=False,
        lower_is_better=True,
    ),
}
