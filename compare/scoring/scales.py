"""Scores at several scales: a tree at each resolution, and a result against each true level."""

from collections.abc import Hashable, Sequence

import igraph

from igraph_glo.compare.scoring import trees
from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.inputs.network import Network

RESOLUTIONS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0)
Labels = Sequence[Hashable]  # one for each vertex; None if it is in no group


def nested_truth(graph: igraph.Graph) -> list[Labels]:
    """The levels in ``vs["truth_levels"]``, coarse to fine, if there is such an attribute."""
    if "truth_levels" not in graph.vs.attributes():
        return []
    paths = graph.vs["truth_levels"]
    depths = {len(p) if isinstance(p, tuple | list) else 0 for p in paths if p is not None}
    if len(depths) > 1 or 0 in depths:
        raise ValueError(
            'vs["truth_levels"] must hold tuples of one length: a label for each level'
        )
    unknown = (None,) * max(depths, default=0)
    return list(zip(*(path or unknown for path in paths), strict=True))


def true_levels(graph: igraph.Graph) -> list[Labels]:
    """A flat truth is a single level."""
    flat = [graph.vs["truth"]] if "truth" in graph.vs.attributes() else []
    levels = [level for level in nested_truth(graph) or flat if not _is_cover(level)]
    return [level for level in levels if group_count(level)]


def _is_cover(labels: Sequence[object]) -> bool:
    return any(isinstance(label, list | set) for label in labels)


def group_count(truth: Labels) -> int:
    return len(set(truth) - {None})


def nmi(truth: Labels, found: Sequence[int]) -> float:
    """Over the vertices that are in a true group."""
    from sklearn.metrics import normalized_mutual_info_score

    numbers: dict[Hashable, int] = {}
    true = [numbers.setdefault(label, len(numbers)) for label in truth if label is not None]
    kept = [cluster for cluster, label in zip(found, truth, strict=True) if label is not None]
    return float(normalized_mutual_info_score(true, kept, average_method="arithmetic"))


def cut_modularities(graph: igraph.Graph, network: Network, children: Ints) -> dict[float, float]:
    """At each resolution, the modularity of the tree's best cut into whole subtrees."""
    if not network.weights.any():
        return {}
    weights = network.weights if network.weighted else None
    return {
        value: graph.modularity(trees.cut_at(children, network, value).tolist(), weights, value)
        for value in RESOLUTIONS
    }


def cut_nmis(truths: list[Labels], children: Ints) -> list[float]:
    """For each true level, its NMI with the tree's cut into as many groups."""
    return [
        nmi(truth, trees.cut_into(children, len(truth), group_count(truth)).tolist())
        for truth in truths
    ]


def level_nmis(truths: list[Labels], levels: Sequence[igraph.Clustering]) -> list[float]:
    """For each true level, its NMI with the closest of the levels found; 0 if there is none."""
    return [
        max((nmi(truth, level.membership) for level in levels), default=0.0) for truth in truths
    ]
