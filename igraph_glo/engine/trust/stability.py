"""Whether communities are found again when the data are perturbed (Hennig, 2007).

Modularity is a sum over pairs of vertices. A rerun counts each vertex a random number of times,
around once, which is a smooth form of leaving a fifth of them out. It then searches afresh.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.gains.formula import sharpened
from igraph_glo.engine.runtime.arrays import Floats, Ints
from igraph_glo.engine.runtime.jit import kernel
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.runtime.workers import SMALL, make_room, run_jobs
from igraph_glo.engine.search.moves import FEW_PASSES
from igraph_glo.engine.search.multilevel import sweep
from igraph_glo.engine.search.partitions import CsrProblem, singletons
from igraph_glo.engine.structures.csr import Csr

from .candidates import Candidate

# A gamma variable of this shape and mean 1 has the variance of keeping four vertices in five.
_SHAPE = 4.0
_SAME_SCALE = 1.25  # on a large graph, levels whose factors are so close share a search
_CONTRACTS_FROM, _FEW_LEVELS = 80_000, 2
_HIGHEST_FACTOR = 1e200  # keeps the gains finite


class Stability(NamedTuple):
    """Of one partition, as means over the reruns."""

    jaccard: Floats  # for each community, its index with the rerun's cluster that is most like it
    kept: NDArray[Any]  # for each vertex, whether that cluster holds it


class _Members(NamedTuple):
    vertices: Ints  # community by community
    starts: Ints


def stabilities(
    problem: CsrProblem, cuts: list[Candidate], replicates: int, run: Run
) -> list[Stability]:
    """For each of the partitions, which run from coarse to fine."""
    members = [
        _Members(
            np.argsort(cut.labels, kind="stable").astype(np.int32),
            np.append(0, np.cumsum(cut.sizes)),
        )
        for cut in cuts
    ]
    make_room(problem.link_count)
    reruns = run_jobs(
        [
            partial(_rerun, problem, cuts, members, run.seed + number)
            for number in range(replicates)
        ],
        run.report,
        "Rerunning",
        steps=replicates * len(cuts),
        in_place=len(problem.graph.neighbours) * replicates < SMALL,
    )
    return [_mean(matches) for matches in zip(*reruns, strict=True)]


def _mean(matches: tuple[Stability, ...]) -> Stability:
    jaccard, kept = zip(*matches, strict=True)
    return Stability(np.mean(jaccard, axis=0), np.array(kept).mean(axis=0, dtype=np.float32))


def _rerun(
    problem: CsrProblem, cuts: list[Candidate], members: list[_Members], seed: int, signals: Ints
) -> list[Stability]:
    """From fine to coarse, since each search is quick if it starts where the last one ended."""
    level = _perturbed(problem, np.random.default_rng(seed))

    def search(start: Ints, factor: float, number: int) -> Ints:
        sharp = level._replace(formula=sharpened(problem.formula, min(factor, _HIGHEST_FACTOR)))
        return sweep(sharp, start, seed << 8, number, signals, in_parts=False, limits=FEW_PASSES)[0]

    # Starting a scale too fine keeps the first sweep from fusing two groups for good.
    searched = 2 * cuts[-1].factor
    labels = of_nodes = search(singletons(problem), searched, len(cuts))
    node_of = singletons(problem)
    matches: list[Stability] = []
    for index in reversed(range(len(cuts))):
        if signals[STOP]:
            break
        # On a large graph, the coarser levels move the finest one's clusters, and no vertices.
        if len(matches) == 1 and len(cuts) > _FEW_LEVELS and level.link_count >= _CONTRACTS_FROM:
            level, node_of = level.contracted(labels), labels
            of_nodes = singletons(level)
        if not (problem.is_large and searched < _SAME_SCALE * cuts[index].factor):
            searched = cuts[index].factor
            of_nodes = search(of_nodes, searched, index)
            labels = of_nodes[node_of]
        own = members[index]
        match = Stability(np.empty(len(own.starts) - 1), np.empty(len(labels), np.bool_))
        sizes = np.maximum(np.bincount(labels, cuts[index].is_placed).astype(np.int64), 1)
        _match(own, labels, sizes, np.zeros(len(labels), np.int32), match)
        matches.append(match)
        signals[DONE] += 1
    return matches[::-1]


def _perturbed(problem: CsrProblem, generator: np.random.Generator) -> CsrProblem:
    counts = generator.gamma(_SHAPE, 1 / _SHAPE, len(problem.masses))
    weights, masses = np.empty_like(problem.graph.weights), problem.masses.copy()
    _scale_links(problem.graph, counts, weights)
    fields = masses.view(np.float64, np.ndarray).reshape(len(masses), -1)  # all are floats
    fields *= counts[:, np.newaxis]
    return CsrProblem(problem.graph._replace(weights=weights), masses, problem.formula)


@kernel
def _scale_links(graph: Csr, counts: Floats, weights: Floats) -> None:
    for vertex in range(len(counts)):
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            weights[link] = graph.weights[link] * (counts[vertex] * counts[graph.neighbours[link]])


@kernel
def _match(members: _Members, labels: Ints, sizes: Ints, shared: Ints, result: Stability) -> None:
    """`labels` and `sizes` are the rerun's. `shared` is scratch, and zero between communities."""
    for community in range(len(result.jaccard)):
        own = members.vertices[members.starts[community] : members.starts[community + 1]]
        for index in range(len(own)):
            shared[labels[own[index]]] += 1
        best, best_jaccard = 0, 0.0
        for index in range(len(own)):
            label = labels[own[index]]
            jaccard = shared[label] / (len(own) + sizes[label] - shared[label])
            if jaccard > best_jaccard:
                best, best_jaccard = label, jaccard
        result.jaccard[community] = best_jaccard
        for index in range(len(own)):
            shared[labels[own[index]]] = 0
            result.kept[own[index]] = labels[own[index]] == best
