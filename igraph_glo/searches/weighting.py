"""Choose how to use the weights: as far as they help to predict edges that were held out."""

import math
from functools import partial

import numpy as np

from igraph_glo.engine.runtime.arrays import NONE, Ints, in_order_of_appearance
from igraph_glo.engine.runtime.progress import Run
from igraph_glo.engine.runtime.signals import DONE
from igraph_glo.engine.runtime.workers import SMALL, run_jobs
from igraph_glo.engine.search.multilevel import sweep
from igraph_glo.engine.search.partitions import as_csr, quality, singletons
from igraph_glo.engine.trust.thresholds import BETTER_WEIGHTS
from igraph_glo.engine.trust.ties import ties_of

from .setting import Part, Weighting

WEIGHTINGS: tuple[Weighting, ...] = ("given", "log", "none")
_FOLDS = 5
_MOST_TRIALS, _EDGES_IN_ALL = 20, 100_000
_FEWEST_EDGES = 50  # a fifth of fewer says nothing


def supported_weighting(part: Part, run: Run) -> Weighting:
    """Each way gets a quick search without a fifth of the edges, and is scored on that fifth.

    The score is modularity under the logarithms, which lie between the other two ways.
    """
    given = part.network.proper_edges()
    count = len(given.weights)
    if count < _FEWEST_EDGES or given.weights.min() == given.weights.max():
        return "given"
    ways = [part.weighted_by(name).network.proper_edges() for name in WEIGHTINGS]

    trials = int(np.clip(_EDGES_IN_ALL // count, 1, _MOST_TRIALS))
    folds = [
        np.random.default_rng(run.seed + number).permutation(count) % _FOLDS
        for number in range(math.ceil(trials / _FOLDS))
    ]
    are_held = [folds[trial // _FOLDS] == trial % _FOLDS for trial in range(trials)]
    held = [part.problem_of(ways[1].where(is_held)) for is_held in are_held]
    held_rows = list(map(as_csr, held))

    def score(trial: int, way: int, signals: Ints) -> float:
        known = as_csr(part.problem_of(ways[way].where(~are_held[trial])))
        labels, _ = sweep(known, singletons(known), run.seed << 8, trial, signals, in_parts=False)
        signals[DONE] += 1
        return held[trial].start + held[trial].unit * quality(held_rows[trial], labels)

    jobs = [partial(score, trial, way) for trial in range(trials) for way in range(len(ways))]
    found = run_jobs(
        jobs, run.report, "Trying the weights", steps=len(jobs), in_place=count < SMALL // 5
    )
    scores, best = np.reshape(found, (trials, len(ways))), 0
    for way in range(1, len(ways)):
        leads = scores[:, way] - scores[:, best]
        # Further rounds reuse the same edges, so they do not shrink the error.
        error = leads.std(ddof=1) / math.sqrt(min(trials, _FOLDS)) if trials > 1 else 0.0
        if leads.mean() > max(2 * error, BETTER_WEIGHTS * abs(scores[:, best].mean())):
            best = way
    return WEIGHTINGS[best]


def weighting_behind(part: Part, labels: Ints, run: Run) -> Weighting:
    """The way with which an earlier partition was probably found. New vertices have NONE.

    It is the one that the data support, unless far fewer vertices are misplaced under another.
    """
    supported, is_old = supported_weighting(part, run), labels != NONE
    if np.ptp(part.network.weights if len(part.network.weights) else [0]) == 0:
        return supported
    numbered, misplaced = in_order_of_appearance(labels), {}
    for name in WEIGHTINGS:
        ties = ties_of(part.weighted_by(name).graph, numbered, is_old)
        misplaced[name] = np.count_nonzero(is_old & (ties.to_rival >= ties.inside))
    best = min(WEIGHTINGS, key=misplaced.__getitem__)
    lead = misplaced[supported] - misplaced[best]
    return best if lead > 2 * math.sqrt(misplaced[supported] + misplaced[best]) else supported
