"""The nested tree: one tree whose cuts are good at every resolution."""

import math
from dataclasses import replace

import igraph
import numpy as np

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.nesting.nested import grow_nested_tree
from igraph_glo.engine.runtime.arrays import Floats
from igraph_glo.inputs.checks import Layers, Weights
from igraph_glo.inputs.network import Network, read_network
from igraph_glo.inputs.objectives import OBJECTIVES, ObjectiveName, make_problem, objective_of
from igraph_glo.inputs.options import Options, Progress
from igraph_glo.inputs.two_mode import Types, sides_of
from igraph_glo.results.nested import NestedDendrogram

# Stand-ins for resolutions that overflow a float.
_HIGHEST_REPORTED = 1e300
_HIGHEST_SEARCHED = 1e308


def community_glo_nested(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1.0,
    objective: ObjectiveName = "modularity",
    types: Types = None,
    effort: int | None = None,
    seed: int | None = 0,
    progress: Progress = False,
    layers: Layers = None,
    signed: bool = False,
) -> NestedDendrogram:
    """Build one tree whose cuts are good at every resolution, and find its levels.

    Parameters
    ----------
    graph : igraph.Graph
        The network. It is not changed.
    weights : str or sequence of float, optional
        An edge attribute's name, or one weight per edge. By default, unweighted.
    resolution : float
        That of the default cut, which is a refined partition. The tree covers all others too.
    objective : str
        ``"modularity"`` (directed, if the graph is), ``"bipartite"`` or ``"cpm"``.
    types : str or sequence, optional
        For ``"bipartite"``: a vertex attribute's name (by default ``type``), or each vertex's side.
    effort : int, optional
        How many searches are compared; by default 8. 0 is the quickest search, but on a large
        graph it saves little.
    seed : int or None
        Orders ties. ``None`` draws one from Python's `random`.
    progress : bool or callable
        ``True`` for a bar, or a function of ``(message, percent)``.
    layers : str or sequence, optional
        An edge attribute's name, or each edge's layer. Each layer has its own null model.
    signed : bool
        Allow negative weights, which push apart.

    Returns
    -------
    NestedDendrogram
        The whole tree. ``cut(resolution=...)`` gives the partition at any resolution, and
        ``levels`` the few that the data support.

    See Also
    --------
    find_communities : Chooses the level, and says how far to trust the communities.
    NestedDendrogram : What the result offers.
    community_glo : A tree for one resolution, which is quicker without ``refine``.

    References
    ----------
    J. Reichardt and S. Bornholdt, "Statistical mechanics of community detection", Physical Review
    E 74, 016110 (2006).

    B. Karrer and M. E. J. Newman, "Stochastic blockmodels and community structure in networks",
    Physical Review E 83, 016107 (2011).

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> tree = igraph.Graph.Famous("Zachary").community_glo_nested()
    >>> [len(tree.cut(resolution=value)) for value in (0.1, 0.5, 1)]
    [1, 2, 4]
    """
    options = Options(
        resolution=resolution,
        objective=objective,
        types=types,
        effort=effort,
        seed=seed,
        refine=True,  # the default cut is always a refined partition
        layers=layers,
        signed=signed,
    )
    if not objective_of(options).has_resolution:
        offered = ", ".join(name for name, kind in OBJECTIVES.items() if kind.has_resolution)
        raise ValueError(
            f"the objective {objective!r} has no resolution, which a nested tree varies; "
            f"use one of {offered}"
        )
    network = read_network(graph, weights, layers, signed)
    problem = make_problem(network, options)
    base, default_factor = base_resolution(options)
    unitless = _unitless_problem(network, options, problem, base)
    with options.running(progress) as run:
        nested = grow_nested_tree(problem, unitless, default_factor, run)
    resolutions = resolutions_of(nested.factors, base)
    return NestedDendrogram(network, options, problem, nested.tree, resolutions, nested.level_cuts)


def base_resolution(options: Options) -> tuple[float, float]:
    """The base on which the engine states its factors, which cannot be 0; and the call's factor."""
    return (options.resolution, 1.0) if options.resolution else (1.0, 0.0)


def resolutions_of(factors: Floats, base: float) -> Floats:
    with np.errstate(over="ignore"):
        return np.minimum(factors * base, _HIGHEST_REPORTED)


def _unitless_problem(
    network: Network, options: Options, problem: Problem, resolution: float
) -> Problem:
    """`problem` at `resolution`, with the same numbers whatever the unit of the weights.

    Otherwise, rounding would break the search's ties differently in grams than in ounces.
    """
    unitless, unit = network.without_unit()
    if options.objective == "cpm":  # whose resolution is a weight too
        scaled = resolution / unit
        rounded = float(f"{scaled:.11e}")  # the last digits depend on the unit
        resolution = rounded if math.isfinite(scaled) else _HIGHEST_SEARCHED
    types = sides_of(problem, options.objective)  # the caller's may be an iterator, now used up
    return make_problem(unitless, replace(options, resolution=resolution, types=types))
