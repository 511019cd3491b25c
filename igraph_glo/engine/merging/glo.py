"""GLO: in each pass, merge a maximal set of the locally optimal edges.

Only the clusters that are awake look at their edges (see watch.py). Each offers its best
guarded edges to their far ends. An edge that is the best there too is merged; any other
is handed over, for the far end to guard.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import neutral
from igraph_glo.engine.runtime.arrays import NONE, Ints
from igraph_glo.engine.runtime.chance import pick, shuffle
from igraph_glo.engine.runtime.jit import by_reference, inline, kernel, routine
from igraph_glo.engine.runtime.records import Record, Records
from igraph_glo.engine.runtime.signals import DONE, STOP
from igraph_glo.engine.structures.adjacency import link_at, links_of
from igraph_glo.engine.structures.hubs import demote_all
from igraph_glo.engine.structures.tournament import runner_up

from . import cluster_graph as clusters
from . import look_ahead
from . import twins as twin_store
from .cluster_graph import ClusterGraph, degree_of, link_gain
from .merge_log import note_merge
from .twins import Twins
from .watch import Watch, arm, blocker_gain, forget, new_watch, review, ring_alarms, wake


class _Run(NamedTuple):
    graph: ClusterGraph
    watch: Watch
    twins: Twins
    tied: Ints  # scratch: the slots of a cluster's best guarded links
    looks_ahead: bool
    likely: Ints  # scratch, for look_ahead
    live: Ints  # if gains drift: their number, and then at least the clusters with an edge


def run_glo(graph: ClusterGraph, twins: Twins, drifts: bool, log: Records, signals: Ints) -> int:
    """Merge until no edge is left, and return the number of merges logged."""
    count = len(graph.masses)
    live = np.zeros(2 * count + 1 if drifts else 0, np.int32)
    if drifts:
        live[0], live[1 : count + 1] = count, np.arange(count)
    run = _Run(
        graph,
        new_watch(count),
        twins,
        np.empty(count, np.int32),
        bool(graph.adjacency.pool_end[0] >= 2 * look_ahead.MANY),
        np.zeros(2, np.int32),
        live,
    )
    return _passes(run, drifts, log, signals)


@kernel
def _passes(state: _Run, drifts: bool, log: Records, signals: Ints) -> int:
    run = by_reference(state)
    merged, pass_number = 0, 0
    positive_only, all_awake = True, True
    while not signals[STOP]:
        if all_awake:
            _wake_all(run)
        floor = neutral(run.graph.formula) if positive_only else -np.inf
        chosen = _choose_merges(run, floor, pass_number, log[merged:], signals)
        if chosen > 0:
            _make_merges(run, log[merged : merged + chosen], signals)
            if drifts:
                _review_all(run)
            merged += chosen
            signals[DONE] += chosen
            pass_number += 1
        elif all_awake:
            # Only a look at everything ends a phase, so rounding cannot end one early.
            if not positive_only:
                break
            positive_only = False
        all_awake = chosen == 0
    return merged


@inline
def _wake_all(run: _Run) -> None:
    demote_all(run.graph.hubs)
    for cluster in range(len(run.tied)):
        if degree_of(run.graph, cluster) > 0:
            wake(run.watch, cluster)


@inline
def _review_all(run: _Run) -> None:
    """For an objective under which any merge lowers every gain, unheard by the alarms."""
    end = 1
    for index in range(1, run.live[0] + 1):
        cluster = run.live[end] = run.live[index]
        end += degree_of(run.graph, cluster) > 0
        if run.watch.alarms[cluster].target != NONE:
            review(run.watch, run.graph, cluster)
    run.live[0] = end - 1


@inline
def _choose_merges(run: _Run, floor: float, pass_number: int, log: Records, signals: Ints) -> int:
    """The paper's steps 1 to 3, and the choice in step 4. No gain changes meanwhile."""
    graph, watch = run.graph, run.watch
    salt = graph.salt + pass_number
    shuffle(watch.queue, watch.queue_end[0], salt)
    chosen, position = 0, 0
    while position < watch.queue_end[0] and not signals[STOP]:
        cluster = watch.queue[position]
        if run.looks_ahead:
            look_ahead.before_visit(graph, watch, position, run.likely)
        position += 1
        watch.states[cluster].awake = False
        if watch.states[cluster].taken:
            continue
        forget(watch, cluster)
        slot, gain = _find_partner(run, cluster, floor, salt)
        if slot == NONE:
            continue
        entry = log[chosen]
        chosen += 1
        note_merge(
            entry, graph, cluster, link_at(graph.adjacency, cluster, slot), gain, pass_number
        )
        for member in (entry.kept, entry.gone):
            watch.states[member].taken = True
            forget(watch, member)
            if twin_store.has_twin(run.twins, member):
                twin = twin_store.bring_back(run.twins, graph, member)
                wake(watch, twin)
                if len(run.live) > 0:
                    run.live[0] += 1
                    run.live[run.live[0]] = twin
    watch.queue_end[0] = 0
    return chosen


@inline
def _find_partner(run: _Run, cluster: int, floor: float, salt: int) -> tuple[int, float]:
    """A locally optimal link to a free cluster, and its gain; or else go to sleep."""
    graph = run.graph
    is_hub = clusters.has_hub_degree(graph, cluster)
    best, gain, level, ties = NONE, -np.inf, -np.inf, 0
    if not is_hub:
        best, gain, level, ties = _scan(graph, cluster, run.tied)
    while True:
        if is_hub:
            best, gain = clusters.best_of_hub(graph, cluster)
        if gain <= floor:
            return NONE, gain
        if is_hub and link_at(graph.adjacency, cluster, best).guarded:
            slot = best
        elif ties > 0:
            drawn = pick(ties, salt * 7919 + cluster + ties)
            ties -= 1
            slot, run.tied[drawn] = run.tied[drawn], run.tied[ties]
        else:
            break
        if _is_accepted(run, link_at(graph.adjacency, cluster, slot), gain):
            return slot, gain
    if is_hub:
        level = runner_up(clusters.tournament_of(graph, cluster), best)
    _set_blocker(run, cluster, best)
    if level > floor:
        run.watch.states[cluster].level = level
        arm(run.watch, graph.masses, graph.formula, cluster, gain - level)
    return NONE, gain


@inline
def _scan(graph: ClusterGraph, cluster: int, tied: Ints) -> tuple[int, float, float, int]:
    """The best slot and gain, the best guarded gain below it, and how many guarded tie."""
    links = links_of(graph.adjacency, cluster)
    best, best_gain, level, ties = NONE, -np.inf, -np.inf, 0
    for slot in range(len(links)):
        gain = link_gain(graph, cluster, links[slot])
        if gain < best_gain:
            level = max(level, gain if links[slot].guarded else -np.inf)
            continue
        if gain > best_gain:
            if ties > 0:
                level = best_gain
            best, best_gain, ties = slot, gain, 0
        tied[ties] = slot
        ties += links[slot].guarded
    return best, best_gain, level, ties


@inline
def _best_link(graph: ClusterGraph, cluster: int) -> tuple[int, float]:
    if clusters.has_hub_degree(graph, cluster):
        return clusters.best_of_hub(graph, cluster)
    links = links_of(graph.adjacency, cluster)
    best, best_gain = NONE, -np.inf
    for slot in range(len(links)):
        gain = link_gain(graph, cluster, links[slot])
        if gain > best_gain:
            best, best_gain = slot, gain
    return best, best_gain


@inline
def _set_blocker(run: _Run, cluster: int, slot: int) -> None:
    link = link_at(run.graph.adjacency, cluster, slot)
    run.watch.states[cluster].blocker = link.neighbour
    run.watch.states[cluster].weight = link.weight


@inline
def _is_accepted(run: _Run, link: Record, gain: float) -> bool:
    """Whether the far end is free and has nothing better. If not, it guards the edge."""
    graph, watch = run.graph, run.watch
    other = link.neighbour
    state = watch.states[other]
    if not state.taken:
        better = blocker_gain(watch, graph, other)
        is_new_blocker = better <= gain
        if is_new_blocker:
            slot, better = _best_link(graph, other)
            if better <= gain:
                return True
            _set_blocker(run, other, slot)
        if not state.awake and (is_new_blocker or gain > state.level):
            state.level = max(state.level, gain)
            arm(watch, graph.masses, graph.formula, other, better - state.level)
    clusters.hand_over(graph, link)
    return False


@routine
def _make_merges(run: _Run, log: Records, signals: Ints) -> None:
    """The paper's step 4. It wakes each cluster whose edges may have become candidates."""
    graph, watch = run.graph, run.watch
    for index in range(len(log)):
        if signals[STOP]:
            return
        if run.looks_ahead:
            look_ahead.before_merge(graph, watch, log, index)
        kept = log[index].kept
        clusters.merge(graph, kept, log[index].gone)
        watch.states[kept].taken = False
        wake(watch, kept)
    for index in range(len(log)):
        kept = log[index].kept
        ring_alarms(watch, graph, kept, kept)
        ring_alarms(watch, graph, log[index].gone, kept)
    for index in range(len(log)):
        if twin_store.search_is_due(run.twins, graph, log[index].kept):
            for shelved in range(
                twin_store.shelve_around(run.twins, graph, log[index].kept, len(run.tied))
            ):
                forget(watch, run.twins.shelved[shelved])
                ring_alarms(watch, graph, run.twins.shelved[shelved], NONE)
