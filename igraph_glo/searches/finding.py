"""The steps of `find_communities`: set aside what would distort, search the rest, and join them."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.nesting.nested import NestedTree, choose_levels, grow_nested_tree
from igraph_glo.engine.runtime.arrays import NONE, Ints, by_size
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.search.partitions import CsrProblem
from igraph_glo.engine.trust.chance import against_rewirings
from igraph_glo.engine.trust.evidence import weigh
from igraph_glo.engine.trust.findings import Findings, components_divided, findings_on
from igraph_glo.engine.trust.given import given_partition
from igraph_glo.engine.trust.thresholds import WORTH_A_DIVISION
from igraph_glo.engine.trust.verdicts import judgement_of

from .assembly import Answer, Searched, as_they_are, assembled
from .setting import Part, Weighting
from .sizes import cut_into, without_small
from .tidying import Components, Hubs, Mask, components_of, hubs_of
from .updating import Earlier, Scale, carried_over, implied_scale
from .weighting import supported_weighting, weighting_behind

# Reruns of a small network cost little, and each says less.
_MOST_REPLICATES, _EDGES_IN_ALL = 32, 400_000
_FEWEST_REPLICATES, _MANY_EDGES = 4, 40_000


@dataclass(frozen=True)
class Wishes:
    resolution: float | None = None  # with one, the network is searched just as it is
    weighting: Weighting | Literal["auto"] = "auto"
    min_size: int = 1
    count: int | None = None
    replicates: int | None = None
    share_of_replicates: float = 1.0  # of the usual number
    most_replicates: int = _MOST_REPLICATES
    earlier: Earlier | None = None  # an answer to update, in place of a search from scratch

    def replicates_for(self, part: Part) -> int:
        if self.replicates is not None:
            return self.replicates
        edge_count = max(len(part.graph.neighbours) // 2, 1)
        usual = min(_EDGES_IN_ALL // edge_count, _MOST_REPLICATES)
        usual = usual if edge_count < _MANY_EDGES else _FEWEST_REPLICATES
        return min(max(int(usual * self.share_of_replicates), 2), self.most_replicates)


def find(whole: Part, wishes: Wishes, run: Run) -> Answer:
    components = components_of(whole.graph)
    if wishes.resolution is not None:
        part = _weighted(whole.in_local_order(), wishes, run)
        return assembled(whole, _searched(part, _no_hubs(part), wishes, run), [], components)
    islands = len(np.unique(components.labels[components.is_island]))
    if wishes.count is not None and islands >= wishes.count:  # they would leave none for the rest
        components = components._replace(
            is_crumb=~components.is_main, is_island=components.is_island & False
        )
    elif wishes.count is not None:
        wishes = replace(wishes, count=wishes.count - islands)

    main = _tidy_search(whole, components.is_main, wishes, run.stage(0, 95))
    if wishes.count is None and _is_one_of_the_islands(main, components):
        components = components._replace(is_island=components.is_island & False)
        main = _tidy_search(whole, components.is_main, wishes, run.stage(95, 100))
    rest, finishing = whole.weighted_by(main.part.weighting), run.stage(100, 100)
    others = []
    if components.is_island.any():
        others.append(_islands(rest.only(components.is_island), wishes, finishing))
    if components.is_crumb.any():
        others.append(as_they_are(rest.only(components.is_crumb), finishing))
    earlier = None if wishes.earlier is None else wishes.earlier.labels
    return assembled(whole, main, others, components, earlier)


def z_score(whole: Part, searched: Ints | None, weighting: Weighting, seed: int) -> float:
    """By how much the vertices that were `searched` divide better than their rewirings."""
    if searched is not None:
        whole = whole.only(np.isin(whole.vertices, searched))
    return against_rewirings(whole.weighted_by(weighting).null_model(), Run(seed, 0)).z_score


def _is_one_of_the_islands(main: Searched, components: Components) -> bool:
    """Whether the largest component is one group among smaller ones, and holds none itself."""
    chosen, islands = main.findings.chosen, int(components.is_island.sum())
    are_many = islands >= WORTH_A_DIVISION * (islands + len(main.part.vertices))
    return islands > 0 and (len(chosen.support) == 1 or (chosen.verdict == "none" and are_many))


def _weighted(part: Part, wishes: Wishes, run: Run) -> Part:
    if wishes.weighting != "auto":
        return part.weighted_by(wishes.weighting)
    if wishes.resolution is not None:
        return part
    if wishes.earlier is None:
        return part.weighted_by(supported_weighting(part, run))
    return part.weighted_by(weighting_behind(part, wishes.earlier.labels[part.vertices], run))


def _no_hubs(part: Part) -> Hubs:
    none = np.zeros(len(part.vertices), np.bool_)
    return Hubs(none, none)


def _tidy_search(whole: Part, is_main: Mask, wishes: Wishes, run: Run) -> Searched:
    part = _weighted(whole.in_local_order(is_main), wishes, run.stage(0, 5))
    is_signed = part.network.is_signed  # then a vertex's ties do not show where it belongs
    hubs = _no_hubs(part) if is_signed else hubs_of(part, wishes.min_size, run.stage(5, 10))
    return _searched(part, hubs, wishes, run.stage(10, 100))


def _searched(part: Part, hubs: Hubs, wishes: Wishes, run: Run) -> Searched:
    core = part.only(~hubs.is_aside)
    if len(core.vertices) == 0:
        if wishes.count is not None:
            raise ValueError(
                f"count asks for {wishes.count:,} communities, but the network has only fragments"
            )
        return as_they_are(core, run)
    resolution, replicates = wishes.resolution, wishes.replicates_for(core)
    problem, rows = core.problem_and_rows(resolution or 1.0)  # factors are multiples of this one
    scale = None
    if wishes.earlier is None or (wishes.earlier.labels[core.vertices] == NONE).all():
        default = float(resolution != 0)
        nested = grow_nested_tree(problem, problem, default, run.stage(0, 65), core.graph)
    else:
        nested, scale = _updated_tree(core, problem, rows, wishes.earlier, run.stage(0, 65))
    if wishes.count is not None:
        nested = nested._replace(
            tree=nested.tree._replace(cut=cut_into(nested, wishes.count, wishes.min_size))
        )
    chooses = resolution is None and wishes.count is None and scale is None
    findings = findings_on(
        rows, nested, core.null_model(), replicates, run.stage(65, 100), chooses=chooses
    )
    if scale is not None:
        findings = _at_scale(findings, scale)
    if wishes.min_size > 1:
        nested, findings = _within_min_size(
            core, rows, nested, findings, wishes, run.stage(100, 100)
        )
    return Searched(part, hubs, nested, findings, replicates, is_default_cut=not chooses)


def _updated_tree(
    core: Part, problem: Problem, rows: CsrProblem, earlier: Earlier, run: Run
) -> tuple[NestedTree, Scale]:
    """Its default cut is the earlier partition, carried over."""
    labels = earlier.labels[core.vertices]
    run = run._replace(effort=min(run.effort, rows.is_large))  # the quickest tree for its size
    scale = earlier.scale or implied_scale(problem, rows, labels, run.stage(0, 25))
    if earlier.carry is not None:
        labels = earlier.carry(core, labels, run.stage(25, 50))
    elif not earlier.is_current:
        labels = carried_over(problem, rows, labels, scale, run.stage(25, 50))
    everyone = np.ones(len(labels), np.bool_)
    given = given_partition(
        problem, rows, by_size(labels), everyone, run.stage(50, 90), scale.usual
    )
    tree, factors, _ = given.tree
    cuts = choose_levels(tree.children, factors, rows.graph.edges(), run.stage(90, 100))
    if cuts and not earlier.has_levels:
        cuts = [tree.cut]
    return NestedTree(tree, factors, cuts), scale


def _at_scale(findings: Findings, scale: Scale) -> Findings:
    chosen = findings.chosen._replace(factor=scale.usual, span=(scale.coarsest, scale.finest))
    levels = [chosen if own is findings.chosen else own for own in findings.levels]
    return findings._replace(chosen=chosen, levels=levels)


def _within_min_size(
    core: Part, rows: CsrProblem, nested: NestedTree, findings: Findings, wishes: Wishes, run: Run
) -> tuple[NestedTree, Findings]:
    """Levels with smaller communities go. The chosen one is mended, and judged anew."""

    def mended(labels: Ints) -> Ints:
        return without_small(rows, labels, wishes.min_size, keeps_count=wishes.count is not None)

    labels = mended(findings.chosen.labels)
    if labels.max() == findings.chosen.labels.max():
        levels = [own for own in findings.levels if mended(own.labels).max() == own.labels.max()]
        return nested, findings._replace(levels=levels)
    problem = core.problem(wishes.resolution or 1.0)
    given = given_partition(problem, rows, labels, np.ones(len(labels), np.bool_), run)
    [evidence] = weigh(rows, [given.candidate], wishes.replicates_for(core), run)
    chosen = judgement_of(evidence, beats_chance=findings.chosen.verdict != "none")
    levels = [chosen] if chosen.verdict != "none" and labels.any() else []
    return given.tree, findings._replace(chosen=chosen, levels=levels)


def _islands(part: Part, wishes: Wishes, run: Run) -> Searched:
    if wishes.count is not None or wishes.min_size > 1 or part.network.is_signed:
        return as_they_are(part, run)
    problem, rows = part.problem_and_rows()
    replicates = min(wishes.replicates_for(part), 2 * _FEWEST_REPLICATES)
    nested = grow_nested_tree(problem, problem, 1.0, run, part.graph)
    findings = Findings(components_divided(rows, nested, replicates, run), [], None)
    return Searched(part, _no_hubs(part), nested, findings, replicates, is_default_cut=False)
