"""The steps of `track_communities`: carry the communities from each slice's window to the next."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import sharpened
from igraph_glo.engine.merging.merge_log import new_log
from igraph_glo.engine.runtime.arrays import (
    NONE,
    Ints,
    by_size,
    first_members,
    in_order_of_appearance,
    totals_by,
)
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.workers import SMALL, run_job
from igraph_glo.engine.search.multilevel import sweep
from igraph_glo.engine.search.partitions import CsrProblem, singletons
from igraph_glo.engine.trees.cuts import node_totals
from igraph_glo.engine.trees.tree import leaves_under, number_nodes
from igraph_glo.engine.trust.thresholds import IN_A_WINDOW, ON_ITS_OWN

from .assembly import Answer
from .finding import Wishes, find
from .lineage import inherit
from .setting import Part
from .tidying import Mask
from .updating import Changes, Earlier, Scale, carried_over
from .windows import Log, Ties

_FAINT = 0.001  # of its weight; enough to hold a community together that has few ties now
_FEW_LEFT = 0.2
_REPLICATES = 4
_FINER = 2.0
_SEARCHES_A_REACH = 3  # neighbouring windows of a long reach hardly differ, and share a search


class Followed(NamedTuple):
    """The answer for one window."""

    slices: range  # that it serves
    vertices: Ints  # as the log numbers them
    answer: Answer
    ids: Ints  # of its communities


def followed(
    log: Log, present: list[Ints], reach: float, wishes: Wishes, run: Run
) -> Iterator[Followed]:
    """The log has its weighting already. `present` are each slice's vertices.

    The busiest slice sets the scale.
    """
    count = len(log.slices)
    stride = count if reach == math.inf else max(int(reach / _SEARCHES_A_REACH), 1)
    spans = [range(first, min(first + stride, count)) for first in range(0, count, stride)]

    def window_of(span: range) -> tuple[Part, Ints]:
        ties = log.window(_middle(span), reach)
        is_kept = log.vertices_of(ties)
        is_kept[np.concatenate(present[span.start : span.stop])] = True
        return log.part_of(ties, is_kept), np.flatnonzero(is_kept)

    part, vertices = window_of(spans[log.busiest // stride])
    answer = find(part, wishes, run.stage(0, 20))
    if len(spans) == 1:
        yield Followed(spans[0], vertices, answer, np.arange(len(answer.chosen.support)))
        return
    start, last_ids = np.full((2, len(log.whole.vertices)), NONE)
    start[vertices], next_id = answer.chosen.labels, 0
    chosen = answer.chosen
    if reach and wishes.resolution is None:  # a merge nearby would make the window too coarse
        busiest = log.slices[log.busiest]
        alone = log.part_of(busiest, log.vertices_of(busiest))
        own = find(alone, replace(wishes, most_replicates=_REPLICATES), run.stage(20, 20))
        if own.chosen.verdict == "clear" and own.community_count > answer.community_count:
            chosen = own.chosen
    scale = Scale.of(chosen.factor, chosen.span)
    scale = scale if wishes.resolution is None else Scale.at(wishes.resolution)
    wishes = replace(wishes, most_replicates=_REPLICATES)
    for number, span in enumerate(spans):
        part, vertices = window_of(span)
        carry = partial(_carried, log, span, reach, vertices, scale)
        earlier = Earlier(
            (last_ids if number else start)[vertices],
            scale if wishes.resolution is None else Scale.at(float(wishes.resolution != 0)),
            carry=carry,
            has_levels=False,
        )
        stage = run.stage(20 + 80 * number / len(spans), 20 + 80 * (number + 1) / len(spans))
        own = find(part, replace(wishes, earlier=earlier), stage)
        ids = inherit(last_ids[vertices], own.chosen.labels).heirs_of
        is_new = ids == NONE
        ids[is_new], next_id = next_id + np.arange(is_new.sum()), next_id + int(is_new.sum())
        last_ids[vertices] = ids[own.chosen.labels]
        yield Followed(span, vertices, own, ids)


def _middle(span: range) -> int:
    return span[len(span) // 2]


def _carried(
    log: Log,
    span: range,
    reach: float,
    vertices: Ints,
    scale: Scale,
    core: Part,
    old: Ints,
    run: Run,
) -> Ints:
    """A window blurs an event: two groups would seem to merge early, and to split late.

    So the slices to come propose the events, and the slice's own ties put off those that are not
    yet due. The whole window then places the vertices.
    """
    is_core = np.zeros(len(log.whole.vertices), np.bool_)
    is_core[vertices[core.vertices]] = True

    coming = log.part_of(log.window(_middle(span), reach, past=_FAINT), is_core) if reach else core
    labels = carried_over(*coming.problem_and_rows(), old, scale, run.stage(0, 70))
    if not reach:
        return labels
    own = Ties(*map(np.concatenate, zip(*log.slices[span.start : span.stop], strict=True)))
    slice_rows, window_rows = (
        rows._replace(formula=sharpened(rows.formula, scale.usual))
        for _, rows in map(Part.problem_and_rows, (log.part_of(own, is_core), core))
    )

    is_around = log.vertices_of(log.window(_middle(span), reach, past=0.0))
    is_around &= log.vertices_of(log.window(_middle(span), reach, future=0.0))

    def settle(signals: Ints) -> Ints:
        def changes(rows: CsrProblem, start: Ints, proposed: Ints) -> Changes:
            return Changes(rows, start, proposed, scale, run.seed, signals)

        def search(rows: CsrProblem, factor: float) -> Ints:
            rows = rows._replace(formula=sharpened(rows.formula, factor))
            return sweep(rows, singletons(rows), run.seed << 8, 0, signals)[0]

        # Nothing came before the first slice, so there a finer search shows what may merge later.
        before = _with_newcomers(old, labels) if span.start else search(window_rows, _FINER)
        dated = changes(slice_rows, labels, before).regrouped(labels, 0.0)
        if not span.start:
            alone = search(slice_rows, 1.0)
            dated = changes(slice_rows, dated, alone).regrouped(dated, 2 * ON_ITS_OWN.to_regroup)
        rows = _without_ghosts(window_rows, dated, is_around[is_core])
        return changes(rows, dated, dated).moved(dated, None, IN_A_WINDOW)

    return run_job(
        settle, run.stage(70, 100).report, "Following", in_place=window_rows.link_count < SMALL
    )


def _without_ghosts(rows: CsrProblem, labels: Ints, is_around: Mask) -> CsrProblem:
    """A community whose members have nearly all left, or are yet to come, attracts nobody."""
    is_ghost = (totals_by(labels, is_around) < _FEW_LEFT * np.bincount(labels))[labels] & ~is_around
    graph = rows.graph
    is_faint = is_ghost[graph.neighbours] != np.repeat(is_ghost, np.diff(graph.starts))
    return rows._replace(
        graph=graph._replace(weights=graph.weights * np.where(is_faint, _FAINT, 1))
    )


def _with_newcomers(old: Ints, new: Ints) -> Ints:
    """The old labels, in which a newcomer is in the forerunner of its new community."""
    forerunners = inherit(old, new).heirs_of[new]
    labels = np.where(forerunners == NONE, old.max() + 1 + new, forerunners)
    return in_order_of_appearance(np.where(old == NONE, labels, old))


def among(answer: Answer, kept: Ints) -> tuple[Answer, Ints]:
    """The answer for only these vertices, in their order; and its communities' former numbers."""
    chosen, count = answer.chosen, len(answer.is_crumb)
    labels = by_size(chosen.labels[kept])
    former = chosen.labels[kept][first_members(labels)]
    chosen = chosen._replace(
        labels=labels, support=chosen.support[former], confidence=chosen.confidence[kept]
    )
    # Each node of the tree stands for one kept vertex below it, if there is any.
    children, places = number_nodes(answer.log, count).children, np.full(count, NONE)
    places[kept] = np.arange(len(kept))
    has_kept = node_totals(children, 1.0 * (places != NONE), np.zeros(len(children))) > 0
    chosen_child = np.where(has_kept[children[:, 0]], children[:, 0], children[:, 1])
    leaves = leaves_under(np.column_stack([chosen_child, children.sum(axis=1) - chosen_child]))
    is_merge = has_kept[children].all(axis=1)
    log = new_log(int(is_merge.sum()))
    log.kept, log.gone = places[leaves[is_merge]].T
    hubs = places[answer.hubs]
    return answer._replace(
        chosen=chosen,
        levels=[chosen] * (chosen.verdict != "none" and 1 < len(former) < len(kept)),
        log=log,
        factors=answer.factors[is_merge],
        is_default_cut=True,
        is_crumb=answer.is_crumb[kept],
        hubs=hubs[hubs != NONE],
        searched=None,
    ), former
