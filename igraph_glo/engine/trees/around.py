"""The tree around a given partition: one rule inside its communities, and then above them."""

import numpy as np

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.merging.agglomeration import agglomerate, roots_after
from igraph_glo.engine.merging.merge_log import concatenate, next_pass
from igraph_glo.engine.runtime.arrays import Edges, Ints
from igraph_glo.engine.runtime.signals import STOP

from .tree import Tree, tree_of


def build_tree_around(
    problem: Problem, labels: Ints, rule: str, salt: int, signals: Ints
) -> Tree | None:
    """The tree whose default cut is `labels`, numbered from 0; or None if told to stop."""
    work = problem.working_copy()
    is_inside = labels[work.edges.sources] == labels[work.edges.targets]
    inside = work._replace(edges=work.edges.where(is_inside))
    below = agglomerate(inside, rule, salt, signals, groups=labels)
    if signals[STOP]:
        return None
    roots = roots_after(below, len(labels))
    roots = roots[np.argsort(labels[roots])]
    sources, targets, weights = work.edges.where(~is_inside)
    between = Edges(labels[sources].astype(np.int32), labels[targets].astype(np.int32), weights)
    above = agglomerate(
        work._replace(edges=between, masses=work.masses[roots]), rule, salt, signals
    )
    if signals[STOP]:
        return None
    above.kept, above.gone = roots[above.kept], roots[above.gone]
    above.pass_number += next_pass(below)
    return tree_of(problem, concatenate([below, above]), cut=len(below))
