"""`find_communities`: the level that it chooses, its verdict, its support and its confidence."""

from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

import igraph
import numpy as np
from sklearn.metrics import adjusted_rand_score, roc_auc_score

from igraph_glo import Communities
from igraph_glo.cli.console import say
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.scoring.scales import Labels, true_levels
from igraph_glo.compare.speed.bench import Bench, result_of
from igraph_glo.compare.speed.finding import trust_cases
from igraph_glo.compare.speed.finding.trust_cases import GROUPLESS, LABELLED, PLANTED, POINTS, Case
from igraph_glo.datasets.points import NEIGHBOURS
from igraph_glo.engine.runtime.arrays import TINY, Floats, Ints
from igraph_glo.inputs.network import read_network

_PEERS = {"Leiden": "leiden-igraph", "Infomap": "infomap-igraph", "multilevel": "infomap"}
_LEAST_JACCARD = 0.5
_FEWEST_MISPLACED = 5  # an AUROC of fewer says little


class _Outcome(NamedTuple):
    case: Case
    found: Communities
    groups: list[int]  # how many: ours, then each peer's
    aris: list[float]  # likewise, and last the best level's; none without ground truth
    seed: int


def measure(bench: Bench) -> list[Sheet]:
    seeds = range(bench.repeats)
    outcomes = [_outcome(case, seed) for case in trust_cases.cases(bench) for seed in seeds]
    sheets = [_each_graph, _agreement, _verdicts, _support, _confidence]
    return [sheet for make in sheets if (sheet := make(outcomes)).rows]


def _outcome(case: Case, seed: int) -> _Outcome:
    say(f"Finding the communities of {case.name}, with seed {seed}")
    found = result_of("find", case.graph, seed)
    truths = true_levels(case.graph)
    peers = _PEERS.values() if truths or seed == 0 else []
    results = [found, *(result_of(peer, case.graph, seed) for peer in peers)]
    aris = []
    if truths:
        aris = [truth_ari(truths[-1], result) for result in results]
        aris.append(max(truth_ari(truths[-1], level) for level in found.levels or [found]))
    return _Outcome(case, found, list(map(len, results)), aris, seed)


def _numbered(truth: Labels) -> Ints:
    """-1 for a vertex in no group."""
    numbers: dict[object, int] = {None: -1}
    return np.array([numbers.setdefault(label, len(numbers) - 1) for label in truth])


def truth_ari(truth: Labels, result: igraph.Clustering) -> float:
    known = _numbered(truth)
    return float(adjusted_rand_score(known[known >= 0], np.array(result.membership)[known >= 0]))


def _shared_members(labels: Ints, known: Ints) -> Ints:
    """A row for each community, and a column for each known group."""
    shared = np.zeros((labels.max() + 1, known.max() + 1), np.int64)
    np.add.at(shared, (labels[known >= 0], known[known >= 0]), 1)
    return shared


def best_jaccard(labels: Ints, truths: list[Labels]) -> Floats:
    """Each community's index with the known group, of any level, that is most like it."""
    sizes = np.bincount(labels)[:, np.newaxis]
    best = np.zeros(len(sizes))
    for truth in truths:
        shared = _shared_members(labels, _numbered(truth))
        best = np.maximum(best, (shared / (sizes + shared.sum(axis=0) - shared)).max(axis=1))
    return best


def _shares_inside(graph: igraph.Graph, labels: Ints) -> tuple[Floats, Floats]:
    """The share of weight that stays in the community: each vertex's, and each community's."""
    sources, targets, weights = read_network(
        graph, "weight" if graph.is_weighted() else None
    ).proper_edges()
    ends, kept = np.append(sources, targets), weights * (labels[sources] == labels[targets])
    inside = np.bincount(ends, np.tile(kept, 2), len(labels))
    totals = np.maximum(np.bincount(ends, np.tile(weights, 2), len(labels)), TINY)
    return inside / totals, np.bincount(labels, inside) / np.bincount(labels, totals)


def _cells(values: Iterable[float]) -> list[str]:
    return [f"{value:.3f}" for value in values]


def _each_graph(outcomes: list[_Outcome]) -> Sheet:
    rows = [
        [
            *(case.name, case.kind, found.verdict, f"{case.graph.vcount():,}"),
            " / ".join(map(str, groups)),
            *(_cells(aris) or [""] * (len(_PEERS) + 2)),
        ]
        for case, found, groups, aris, seed in outcomes
        if seed == 0
    ]
    header = ["graph", "kind", "verdict", "vertices", "groups", "ARI", *_PEERS, "best level"]
    note = (
        "This table shows the first seed, and the others cover all. "
        "The groups are ours, then each peer's, and the ARI is with the finest "
        "known groups. Leiden is igraph's, until it converges. Infomap is igraph's, with two "
        "levels, and multilevel is the infomap package's finest modules; each is the best of "
        "ten trials. The best level is ours, chosen in hindsight. Points are linked to their "
        f"{NEIGHBOURS} nearest. pbmc68k_reduced is among them only if scanpy is "
        f"installed, which it {'is' if trust_cases.has_scanpy() else 'is not'}."
    )
    return Sheet("find_communities on each graph", header, rows, note, text_columns=3)


def _agreement(outcomes: list[_Outcome]) -> Sheet:
    rows = []
    for kind in (POINTS, LABELLED, PLANTED):
        if aris := [own.aris for own in outcomes if own.case.kind == kind]:
            rows.append([kind, str(len(aris)), *_cells(np.mean(aris, axis=0))])
    header = ["graphs", "runs", "find_communities", *_PEERS, "best level"]
    return Sheet("Mean ARI with the finest known groups", header, rows)


def _verdicts(outcomes: list[_Outcome]) -> Sheet:
    rows = []
    for wanted in dict.fromkeys(wanted for own in outcomes for wanted in own.case.wanted):
        given = [(o.case.name, o.found.verdict) for o in outcomes if wanted in o.case.wanted]
        wrong = [f"{name} ({said})" for name, said in given if said not in wanted.verdicts]
        rows.append([wanted.title, "; ".join(wrong), f"{len(given) - len(wrong)} of {len(given)}"])
    return Sheet("Verdicts", ["wanted", "wrong", "right"], rows, text_columns=2)


def _support(outcomes: list[_Outcome]) -> Sheet:
    rows = []
    for title, kinds in (
        ("points and labelled networks", (POINTS, LABELLED)),
        ("with planted and groupless graphs too", (POINTS, LABELLED, PLANTED, GROUPLESS)),
    ):
        matches: list[bool] = []
        support: list[float] = []
        inside: list[float] = []  # one less the conductance
        for case, found, *_ in (own for own in outcomes if own.case.kind in kinds):
            for level in found.levels or [found]:
                labels = np.array(level.membership)
                matches.extend(best_jaccard(labels, true_levels(case.graph)) >= _LEAST_JACCARD)
                support.extend(level.support)
                inside.extend(_shares_inside(case.graph, labels)[1])
        if 0 < sum(matches) < len(matches):
            areas = (roc_auc_score(matches, scores) for scores in (support, inside))
            rows.append([title, f"{len(matches):,}", f"{sum(matches):,}", *_cells(areas)])
    note = (
        "Over the communities of all our levels. One matches if its Jaccard index with a known "
        f"group, of any level, is at least {_LEAST_JACCARD}."
    )
    header = ["graphs", "communities", "that match", "support", "conductance"]
    return Sheet("AUROC for the communities that match a known group", header, rows, note)


def _confidence(outcomes: list[_Outcome]) -> Sheet:
    rows, areas = [], []
    for case, found, *_ in (own for own in outcomes if own.case.kind == POINTS):
        labels, known = np.array(found.membership), _numbered(case.graph.vs["truth"])
        is_placed = _shared_members(labels, known).argmax(axis=1)[labels] == known
        if (misplaced := np.count_nonzero(~is_placed)) >= _FEWEST_MISPLACED:
            scores = found.confidence, _shares_inside(case.graph, labels)[0]
            areas.append([roc_auc_score(is_placed, values) for values in scores])
            rows.append([case.name, str(misplaced), *_cells(areas[-1])])
    if rows:
        rows.append(["mean", "", *_cells(map(fmean, zip(*areas, strict=True)))])
    note = (
        "A point is misplaced if its known group is not the commonest in its community. Graphs "
        f"with fewer than {_FEWEST_MISPLACED} are left out."
    )
    header = ["points", "misplaced", "confidence", "share of weight inside"]
    return Sheet("AUROC for the misplaced points", header, rows, note)
