"""Join the parts that were searched apart into levels and one tree for the whole network."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.merging.merge_log import new_log
from igraph_glo.engine.nesting.nested import NestedTree
from igraph_glo.engine.runtime.arrays import Floats, Ints, by_size, first_members, totals_by
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.runtime.workers import make_room
from igraph_glo.engine.search.partitions import components
from igraph_glo.engine.trees.tree import leaves_under, tree_of
from igraph_glo.engine.trust.chance import Comparison
from igraph_glo.engine.trust.findings import Findings
from igraph_glo.engine.trust.given import given_partition
from igraph_glo.engine.trust.verdicts import Judgement

from .setting import Part, Weighting
from .tidying import Components, Hubs, Mask, anchors_of


class Searched(NamedTuple):
    """The tree and the findings are those of the part's vertices that are not aside."""

    part: Part
    hubs: Hubs
    nested: NestedTree
    findings: Findings
    replicates: int
    is_default_cut: bool  # the chosen partition is to be the tree's default cut


class Answer(NamedTuple):
    """For the whole network."""

    chosen: Judgement
    levels: list[Judgement]  # coarse to fine
    log: Records  # of a tree in which each of those is a cut
    factors: Floats
    is_default_cut: bool
    is_crumb: Mask
    hubs: Ints
    searched: Ints | None  # the vertices on which the verdict rests; None for all
    weighting: Weighting
    replicates: int
    rewirings: Comparison | None

    @property
    def community_count(self) -> int:
        """Without fragments and isolated vertices."""
        return len(np.unique(self.chosen.labels[~self.is_crumb]))


def as_they_are(part: Part, run: Run) -> Searched:
    """Each component as one community."""
    count, (problem, rows) = len(part.vertices), part.problem_and_rows()
    labels = by_size(components(part.graph)) if count else np.empty(0, np.int32)
    if len(part.graph.neighbours):
        nested = given_partition(
            problem, rows, labels, np.ones(count, np.bool_), run._replace(effort=0)
        ).tree
    else:
        log = new_log(max(count - 1, 0))
        log.kept, log.gone = _in_pairs(count)
        nested = NestedTree(tree_of(problem, log, cut=0), np.zeros(len(log)), [])
    is_group = (np.bincount(labels) > 1).astype(np.float64)
    judgement = Judgement(labels, "none", is_group, is_group[labels], factor=1.0, stability=0.0)
    none = np.zeros(count, np.bool_)
    return Searched(part, Hubs(none, none), nested, Findings(judgement, [], None), 0, True)


def _in_pairs(count: int) -> tuple[Ints, Ints]:
    """Merges that make a balanced tree: neighbours, then pairs of those, and so on."""
    gone = np.arange(1, max(count, 1))
    gone = gone[np.argsort(gone & -gone, kind="stable")]
    return gone - (gone & -gone), gone


def assembled(
    whole: Part,
    main: Searched,
    others: list[Searched],
    components: Components,
    earlier: Ints | None = None,
) -> Answer:
    chosen, is_aside = main.findings.chosen, main.hubs.is_aside
    core = main.part.vertices[~is_aside]
    # For each vertex of the main part, the searched one whose community it shares.
    follows = np.cumsum(~is_aside) - 1
    if is_aside.any():
        homes = None if earlier is None else earlier[main.part.vertices]
        follows = follows[
            anchors_of(main.part.graph, is_aside, chosen.labels[follows], chosen.factor, homes)
        ]

    def for_all(level: Judgement) -> Judgement:
        level = level._replace(labels=level.labels[follows], confidence=level.confidence[follows])
        parts = [
            (main.part, _with_doubts(level, main)),
            *((own.part, own.findings.chosen) for own in others),
        ]
        return _side_by_side(parts, len(whole.vertices), components.is_crumb)

    own = for_all(chosen)
    levels = [own if level is chosen else for_all(level) for level in main.findings.levels]
    is_divided = 1 < len(own.support) < len(whole.vertices) and own.verdict != "none"
    if is_divided and not any(level is own for level in levels):  # it is, by the small components
        levels = sorted([own, *levels], key=lambda level: len(level.support))
    make_room(2 * len(whole.given.weights))
    followers = np.column_stack([core[follows], main.part.vertices])[is_aside]
    log, factors = _one_tree(followers, [main, *others], [own, *levels])
    return Answer(
        own,
        levels,
        log,
        factors,
        main.is_default_cut or chosen.verdict == "none",
        components.is_crumb,
        hubs=main.part.vertices[main.hubs.is_hub],
        searched=None if len(core) == len(whole.vertices) else core,
        weighting=main.part.weighting,
        replicates=main.replicates,
        rewirings=main.findings.rewirings,
    )


def around(answer: Answer, part: Part, judgement: Judgement, nested: NestedTree) -> Answer:
    """The answer with another partition as its only level. That is the default cut of `nested`.

    Both are those of `part`, which has all the vertices in an order of its own.
    """
    judgement = judgement._replace(
        labels=judgement.labels[part.places], confidence=judgement.confidence[part.places]
    )
    has_members = totals_by(judgement.labels, ~answer.is_crumb) > 0
    judgement = judgement._replace(support=judgement.support * has_members)
    is_level = judgement.verdict != "none" and 1 < len(has_members) < len(judgement.labels)
    log = new_log(len(nested.factors))
    log.kept, log.gone = part.vertices[leaves_under(nested.tree.children)].T
    return answer._replace(
        chosen=judgement,
        levels=[judgement] * is_level,
        log=log,
        factors=nested.factors,
        is_default_cut=True,
    )


def _with_doubts(level: Judgement, main: Searched) -> Judgement:
    """A vertex that was set aside is as sure as the share of its weight that stays at home."""
    if not main.hubs.is_aside.any():
        return level
    graph, labels = main.part.graph, level.labels
    is_home = np.repeat(labels, np.diff(graph.starts)) == labels[graph.neighbours]
    shares = graph.row_sums(graph.weights * is_home) / graph.strengths()
    # What hangs on a hub is no surer than the hub.
    hub_shares = np.where(main.hubs.is_hub, shares, 1.0)
    shares = np.minimum(
        shares, np.minimum.reduceat(hub_shares[graph.neighbours], graph.starts[:-1])
    )
    return level._replace(
        confidence=np.where(main.hubs.is_aside, shares * level.confidence, level.confidence)
    )


def _side_by_side(parts: list[tuple[Part, Judgement]], count: int, is_crumb: Mask) -> Judgement:
    """The verdict is the first part's. Crumbs have no support."""
    labels, confidence, first = np.empty(count, np.int64), np.empty(count), 0
    for part, own in parts:
        labels[part.vertices], confidence[part.vertices] = first + own.labels, own.confidence
        first += len(own.support)
    ranks = by_size(labels)
    support = np.concatenate([own.support for _, own in parts])[labels[first_members(ranks)]]
    support *= totals_by(ranks, ~is_crumb) > 0
    return parts[0][1]._replace(labels=ranks, support=support, confidence=confidence)


def _one_tree(
    followers: Ints, parts: list[Searched], levels: list[Judgement]
) -> tuple[Records, Floats]:
    """The parts' merges, in an order in which every level is a cut.

    Where that brings a merge forward, its factor rises to that of the merges which it passes.
    """
    pairs, factors, roots = [followers], [np.zeros(len(followers))], []
    for own in parts:
        if len(vertices := own.part.vertices[~own.hubs.is_aside]):
            pairs.append(vertices[leaves_under(own.nested.tree.children)])
            factors.append(own.nested.factors)
            roots.append(vertices[0])
    pairs.append(np.array(list(pairwise(roots)), np.int64).reshape(-1, 2))
    ends, factor_of = np.concatenate(pairs), np.concatenate([*factors, np.zeros(len(pairs[-1]))])
    factor_of[: len(followers)] = factor_of.max(initial=0.0)
    times_apart = np.sum([own.labels[ends[:, 0]] != own.labels[ends[:, 1]] for own in levels], 0)
    order = np.lexsort((-factor_of, times_apart))
    log = new_log(len(ends))
    log.kept, log.gone = ends[order].T
    return log, np.maximum.accumulate(factor_of[order][::-1])[::-1]
