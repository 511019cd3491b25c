"""From the engine's findings, in the canonical order, to a result in the caller's."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import numpy as np

from igraph_glo.engine.nesting.nested import weighed_tree
from igraph_glo.engine.runtime.arrays import totals_by
from igraph_glo.engine.runtime.workers import BRIEF, make_room, side_by_side
from igraph_glo.engine.trees.tree import best_cut
from igraph_glo.engine.trust.verdicts import Judgement
from igraph_glo.inputs.network import Network
from igraph_glo.results.communities import Communities
from igraph_glo.results.descriptions.positions import positions_of
from igraph_glo.results.judged import Circumstances, JudgedLevel
from igraph_glo.results.nested import NestedDendrogram
from igraph_glo.searches.assembly import Answer
from igraph_glo.searches.setting import Setting

from .nested import resolutions_of

_ROUNDING = 1e-14  # a merge that gains nothing is not made


def communities_from(
    network: Network,
    setting: Setting,
    answer: Answer,
    seed: int,
    resolution: float | None = None,
    *,
    ids: list[Hashable] | None = None,
    **circumstances: Any,
) -> Communities:
    """`ids` are those of the chosen level's communities. The rest are `Circumstances`."""

    def stored(level: Judgement) -> JudgedLevel:
        return JudgedLevel(
            labels=level.labels[setting.places],
            verdict=level.verdict,
            support=level.support,
            confidence=level.confidence[setting.places],
            resolution=float(resolutions_of(np.array(level.factor), resolution or 1.0)),
            stability=level.stability,
            given_ids=ids if level is answer.chosen else None,
            are_crumbs=totals_by(level.labels, ~answer.is_crumb) == 0,
            span=level.span if resolution is None else None,
        )

    own = stored(answer.chosen)
    levels = [own if level is answer.chosen else stored(level) for level in answer.levels]
    weights = setting.whole.given.weights
    call = Circumstances(
        seed,
        answer.replicates,
        answer.weighting,
        z_score=None if answer.rewirings is None else answer.rewirings.z_score,
        has_weights=bool(len(weights) and weights.min() < weights.max()),
        is_unweighted=not network.weighted,
        hubs=setting.vertices[answer.hubs],
        searched=answer.searched,
        names=network.graph.vs["name"] if network.graph.is_named() else None,
        resolution=resolution,
        **circumstances,
    )
    calls: list[Callable[[], Any]] = [
        partial(_dendrogram, network, setting, answer, 1.0 if resolution is None else resolution),
        partial(positions_of, setting, own, call),
    ]
    if (link_count := 2 * len(weights)) < BRIEF:
        tree, positions = side_by_side(calls, link_count)
    else:  # together they would need more memory than any other step
        make_room(link_count)
        tree, positions = (step() for step in calls)
    found = Communities(tree, own, levels, call)
    found._positions = positions  # now, so that the vertex table outlasts a change to the edges
    return found


def _dendrogram(
    network: Network, setting: Setting, answer: Answer, resolution: float
) -> NestedDendrogram:
    """Its gains are those of the whole network, with the given weights."""
    whole, vertices, places = setting
    problem, count = whole.problem(resolution), len(vertices)
    tree = weighed_tree(problem, answer.log, cut=count - len(answer.chosen.support))
    if not answer.is_default_cut:
        tree = tree._replace(
            cut=best_cut(tree.gains - _ROUNDING * np.abs(tree.gains).max(initial=0))
        )
    is_leaf = tree.children < count
    tree.children[is_leaf] = vertices[tree.children[is_leaf]]
    tree.children.sort(axis=1)
    return NestedDendrogram(
        network,
        whole.options(resolution),
        problem._replace(masses=problem.masses.take(places)),
        tree,
        resolutions_of(answer.factors, resolution or 1.0),
        [count - len(level.support) for level in answer.levels],
    )
