"""The nested tree: right at every scale."""

import math
from dataclasses import replace

import igraph
import numpy as np

from igraph_glo.engine.nesting.nested import grow_nested_tree
from igraph_glo.inputs.checks import Layers, Weights
from igraph_glo.inputs.network import read_network
from igraph_glo.inputs.objectives import OBJECTIVES, ObjectiveName, objective_of, pose
from igraph_glo.inputs.options import Options
from igraph_glo.inputs.progress import Progress, reporting
from igraph_glo.inputs.two_mode import Types, sides_of
from igraph_glo.nested import NestedDendrogram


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
    """One tree whose cuts are good at every resolution, and the levels that the data support.

    Parameters
    ----------
    resolution : float
        That of the default cut, which is a refined partition. The tree covers all others too.
    objective : str
        ``"modularity"`` (directed, if the graph is), ``"bipartite"`` or ``"cpm"``.
    effort : int, optional
        As with ``refine=True``; 0 is the quickest search.
    weights, types, seed, progress, layers, signed
        As in `community_glo`.

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> tree = igraph.Graph.Famous("Zachary").community_glo_nested()
    >>> [len(tree.cut(resolution=value)) for value in (0.1, 0.5, 1)]
    [1, 2, 4]
    """
    options = Options(
        resolution,
        objective,
        types,
        effort=effort,
        seed=seed,
        refine=True,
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
    problem = pose(network, options)
    # The search sees the same numbers whatever the weights' unit, so ties fall alike.
    plain, unit = network.without_unit()
    anchor = options.resolution or 1.0
    scaled = _rounded(anchor / unit) if objective == "cpm" else anchor
    searched = pose(plain, replace(options, resolution=scaled, types=sides_of(problem, objective)))
    with reporting(progress) as report:
        tree, factors, level_cuts = grow_nested_tree(
            problem, searched, float(options.resolution > 0), options.salt, options.searches, report
        )
    with np.errstate(over="ignore"):
        resolutions = np.minimum(factors * anchor, 1e300)
    return NestedDendrogram(network, options, problem, tree, resolutions, level_cuts)


def _rounded(value: float) -> float:
    return float(f"{value:.11e}") if math.isfinite(value) else 1e308
