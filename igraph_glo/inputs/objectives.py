"""The objectives: each turns a network into the engine's problem.

To add one, write its formula (see engine/gains) and a function here, and list it at the end.
"""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from igraph_glo.engine.gains.layered_gain import LayeredGain
from igraph_glo.engine.gains.map_gain import MapGain, x_log_x
from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.gains.product_gains import ProductGain, TwoSidedGain
from igraph_glo.engine.gains.ratio_gain import RatioGain
from igraph_glo.engine.runtime.arrays import Floats, Ints, totals_by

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
    takes_layers: bool = False
    takes_signs: bool = True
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
    for option, is_given, ability in (
        ("refine", options.refine, "can_refine"),
        ("layers", options.layers is not None, "takes_layers"),
        ("signed", options.signed, "takes_signs"),
    ):
        if is_given and not getattr(objective, ability):
            offered = ", ".join(key for key, kind in OBJECTIVES.items() if getattr(kind, ability))
            raise ValueError(f"{option} is not offered for {name}, only for {offered}")
    return objective.pose(network, options)


def _shrink_factor(resolution: float) -> float:
    """A power of two that keeps the resolution from overflowing a gain."""
    return 2.0 ** -max(math.frexp(resolution)[1] - 64, 0)


def _modularity(network: Network, options: Options) -> Problem:
    resolution = options.resolution
    if network.layers is not None or network.is_signed:
        return _layered(
            network, resolution, network.sources, network.targets, network.graph.is_directed()
        )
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
    if network.layers is not None or network.is_signed:
        ends = network.sources, network.targets
        senders, receivers = np.where(side[network.sources], ends[::-1], ends)
        return _layered(network, options.resolution, senders, receivers, is_crossed=True)
    return _two_sided_modularity(network, options.resolution, strengths * ~side, strengths * side)


def _layered(
    network: Network, resolution: float, senders: Ints, receivers: Ints, is_crossed: bool
) -> Problem:
    """Σ ±(T_l ÷ T)·Q_l. The negative edges of a layer are a layer of their own, with a minus."""
    count, weights = network.vertex_count, np.abs(network.weights)
    codes = 2 * (0 if network.layers is None else network.layers) + (network.weights < 0)
    kinds = np.unique(codes[weights > 0]) if weights.any() else np.zeros(1, np.int64)
    layer_of, width = np.minimum(np.searchsorted(kinds, codes), len(kinds) - 1), len(kinds)
    sent, received = (
        totals_by(ends.astype(np.int64) * width + layer_of, weights, count * width).reshape(
            count, width
        )
        for ends in (senders, receivers)
    )
    if not is_crossed:
        sent = received = sent + received
    parts = np.stack([sent, received], axis=2).reshape(count, 2 * width) if is_crossed else sent
    totals, signs, shrink = sent.sum(axis=0), 1 - 2 * (kinds % 2), _shrink_factor(resolution)
    total = float(totals.sum())
    coefficients = signs * total / np.maximum(totals, total * 1e-200 or 1.0)
    gain = LayeredGain(
        total * shrink,
        resolution * shrink,
        np.repeat(coefficients, 1 + is_crossed),
        int(is_crossed),
        network.is_signed,
    )
    problem = _signed(network, Problem(network.proper_edges(), gain.masses(parts), gain))
    if total == 0:
        return problem._replace(start=math.nan, unit=0.0)
    times = 1 if is_crossed else 2
    expected = float((coefficients * (sent / total * (received / total)).sum(axis=0)).sum())
    start = times * float(network.loop_weights().sum()) / total - resolution * expected
    return problem._replace(start=start, unit=times / total**2 / shrink)


def _signed(network: Network, problem: Problem) -> Problem:
    return problem._replace(monotone=False, is_signed=True) if network.is_signed else problem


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
    masses = gain.masses(np.ones(network.vertex_count))
    problem = _signed(network, Problem(network.proper_edges(), masses, gain))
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
    "modularity": Objective("modularity", _modularity, takes_directed=True, takes_layers=True),
    "bipartite": Objective("bipartite modularity", _bipartite, has_types=True, takes_layers=True),
    "cpm": Objective("CPM quality", _cpm),
    "ratio_association": Objective(
        "ratio association",
        _ratio_association,
        has_resolution=False,
        can_refine=False,
        takes_signs=False,
    ),
    "map_equation": Objective(
        "code length in bits",
        _map_equation,
        has_resolution=False,
        can_refine=False,
        takes_signs=False,
        lower_is_better=True,
    ),
}


def pose_without_directions(network: Network, resolution: float) -> Problem:
    """Modularity for the fitted covers, which see neither loops nor the weights' unit."""
    edges = network.without_unit()[0].proper_edges()
    strengths, shrink = edges.strengths(network.vertex_count), _shrink_factor(resolution)
    gain = ProductGain(float(strengths.sum()) * shrink, resolution * shrink)
    return Problem(edges, gain.masses(strengths), gain)
