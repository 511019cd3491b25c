"""The objectives: each turns a network into the engine's problem.

To add one, write its formula (see engine/gains) and a function here, and list it at the end.
"""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from igraph_glo.engine.gains.map_gain import MapGain, x_log_x
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.gains.product_gains import ProductGain, TwoSidedGain
from igraph_glo.engine.gains.ratio_gain import RatioGain
from igraph_glo.engine.runtime.arrays import Floats

from .network import Network
from .options import Options
from .two_mode import check_types

ObjectiveName: TypeAlias = Literal[
    "modularity", "bipartite", "cpm", "ratio_association", "map_equation"
]


class Objective(NamedTuple):
    title: str
    pose: Callable[[Network, Options], Problem]
    has_resolution: bool = True
    can_refine: bool = True
    has_types: bool = False
    takes_directed: bool = False
    lower_is_better: bool = False


def objective_of(options: Options) -> Objective:
    name = options.objective
    if not isinstance(name, str) or name not in OBJECTIVES:
        error = ValueError if isinstance(name, str) else TypeError
        raise error(f"objective must be one of {', '.join(OBJECTIVES)}; got {name!r}")
    return OBJECTIVES[name]


def pose(network: Network, options: Options) -> Problem:
    """The problem of clustering a network under the options' objective."""
    name, objective = options.objective, objective_of(options)
    if options.resolution != 1 and not objective.has_resolution:
        raise ValueError(
            f"the objective {name!r} has no resolution, but got {options.resolution:g}"
        )
    if options.types is not None and not objective.has_types:
        raise ValueError(f"types is only for the objective 'bipartite', not for {name!r}")
    if network.graph.is_directed() and not objective.takes_directed:
        raise ValueError(
            f"the objective {name!r} is for undirected graphs, and this one is directed; "
            "use 'modularity', or drop the directions with graph.as_undirected('each')"
        )
    if options.refine and not objective.can_refine:
        offered = ", ".join(name for name, kind in OBJECTIVES.items() if kind.can_refine)
        raise ValueError(f"refine is not offered for {name}, only for {offered}")
    return objective.pose(network, options)


def _shrink_factor(resolution: float) -> float:
    """A power of two that keeps the resolution from overflowing a gain."""
    return 2.0 ** -max(math.frexp(resolution)[1] - 64, 0)


def _modularity(network: Network, options: Options) -> Problem:
    resolution = options.resolution
    if network.graph.is_directed():
        sent, received = network.strengths(network.sources), network.strengths(network.targets)
        return _two_sided_modularity(network, resolution, sent, received)
    strengths = network.total_strengths()
    total = float(strengths.sum())
    shrink = _shrink_factor(resolution)
    gain = ProductGain(total * shrink, resolution * shrink)
    problem = Problem(network.proper_edges(), gain.masses(strengths), gain)
    if total == 0:
        return problem._replace(start=math.nan, unit=0.0)  # undefined, as in igraph
    strengths /= total
    expected = float(np.square(strengths, out=strengths).sum())
    start = 2 * float(network.loop_weights().sum()) / total - resolution * expected
    return problem._replace(start=start, unit=2 / total**2 / shrink)


def _bipartite(network: Network, options: Options) -> Problem:
    """Barber's modularity is the directed one, with every edge from one side to the other."""
    side, strengths = check_types(network, options.types), network.total_strengths()
    return _two_sided_modularity(network, options.resolution, strengths * ~side, strengths * side)


def _two_sided_modularity(
    network: Network, resolution: float, sent: Floats, received: Floats
) -> Problem:
    total, shrink = float(sent.sum()), _shrink_factor(resolution)
    gain = TwoSidedGain(total * shrink, resolution * shrink)
    problem = Problem(network.proper_edges(), gain.masses(sent, received), gain)
    if total == 0:
        return problem._replace(start=math.nan, unit=0.0)
    expected = float((sent / total * (received / total)).sum())
    start = float(network.loop_weights().sum()) / total - resolution * expected
    return problem._replace(start=start, unit=1 / total**2 / shrink)


def _cpm(network: Network, options: Options) -> Problem:
    # The resolution is in the units of the caller's weights, so both are scaled alike.
    resolution = options.resolution
    exponent = max(network.exponent, math.frexp(resolution)[1]) if resolution else network.exponent
    gain = ProductGain(
        2.0 ** (network.exponent - exponent + 1), math.ldexp(resolution, 1 - exponent)
    )
    problem = Problem(network.proper_edges(), gain.masses(np.ones(network.vertex_count)), gain)
    return problem._replace(
        start=network.in_own_units(network.loop_weights().sum()), unit=2.0 ** (exponent - 1)
    )


def _ratio_association(network: Network, _options: Options) -> Problem:
    inner = network.loop_weights()
    # Half the unit, which is sure to be a float, for twice the gain.
    problem = Problem(
        network.proper_edges(), RatioGain.masses(inner), RatioGain(4.0), monotone=False
    )
    return problem._replace(
        start=2 * network.in_own_units(inner.sum()), unit=network.in_own_units(0.5)
    )


def _map_equation(network: Network, _options: Options) -> Problem:
    edges, count = network.proper_edges(), network.vertex_count
    exits = edges.strengths(count)
    strengths = exits + network.loop_weights()  # a walker takes a loop one way only, as in Infomap
    masses, total = MapGain.masses(strengths, exits), float(strengths.sum())
    problem = Problem(edges, masses, MapGain.for_edges(edges.weights), monotone=False, drifts=True)
    if total == 0:
        return problem._replace(start=math.nan, unit=0.0)
    index_cost = x_log_x(exits.sum(keepdims=True)).item()
    start = index_cost + float(masses.cost.sum()) - float(x_log_x(strengths).sum())
    return problem._replace(start=start / total, unit=1 / total)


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


def pose_without_directions(network: Network, resolution: float) -> Problem:
    """Modularity for the fitted covers, which see neither loops nor the weights' unit."""
    edges = network.without_unit()[0].proper_edges()
    strengths, shrink = edges.strengths(network.vertex_count), _shrink_factor(resolution)
    gain = ProductGain(float(strengths.sum()) * shrink, resolution * shrink)
    return Problem(edges, gain.masses(strengths), gain)
