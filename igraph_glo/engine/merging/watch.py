"""Which clusters GLO has to look at in a pass, and why the others can sleep.

A sleeping cluster holds a *blocker*: an edge of its own that beats every edge that it
guards, so that none of those can be locally optimal. `level` bounds the guarded gains.
An alarm on the blocker's far end rings before the blocker's gain can fall to that level.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.gains.formula import Formula, fall_rate, gain
from igraph_glo.engine.runtime.arrays import NONE, Ints
from igraph_glo.engine.runtime.jit import inline, routine
from igraph_glo.engine.runtime.records import Records, records
from igraph_glo.engine.structures.alarms import cancel, new_alarms, ring_next, set_alarm
from igraph_glo.engine.structures.tournament import EARLY

from .cluster_graph import ClusterGraph, degree_of

_STATE = np.dtype(
    [
        ("level", "f8"),
        ("weight", "f8"),  # of the blocker, when it was chosen; it can only have risen
        ("blocker", "i4"),  # its far end
        ("awake", "?"),
        ("taken", "?"),  # chosen for a merge in this pass
    ],
)


class Watch(NamedTuple):
    states: Records
    alarms: Records
    queue: Ints  # the clusters that are awake
    queue_end: Ints  # one number


def new_watch(count: int) -> Watch:
    states = records(count, _STATE, blocker=NONE)
    # Twice: a twin can be queued, shelved and brought back within one pass.
    return Watch(states, new_alarms(count), np.empty(2 * count, np.int32), np.zeros(1, np.int64))


@inline
def wake(watch: Watch, cluster: int) -> None:
    if not watch.states[cluster].awake:
        watch.states[cluster].awake = True
        watch.queue[watch.queue_end[0]] = cluster
        watch.queue_end[0] += 1


@inline
def blocker_gain(watch: Watch, graph: ClusterGraph, cluster: int) -> float:
    """A lower bound on the cluster's best gain. With signs, the blocker's weight may be stale."""
    state = watch.states[cluster]
    if state.blocker == NONE or graph.is_signed or degree_of(graph, state.blocker) == 0:
        return -np.inf
    masses = graph.masses
    return gain(graph.formula, state.weight, masses[cluster], masses[state.blocker])


@inline
def arm(watch: Watch, masses: Records, formula: Formula, cluster: int, lead: float) -> None:
    """Set the alarm of a cluster whose blocker is `lead` above its level."""
    blocker = watch.states[cluster].blocker
    rate = fall_rate(formula, masses[cluster])
    growth = EARLY * max(lead, 0.0) / rate if rate > 0.0 else 1e300
    set_alarm(watch.alarms, cluster, blocker, masses[blocker].total + min(growth, 1e300))


@inline
def review(watch: Watch, graph: ClusterGraph, cluster: int) -> None:
    """Wake a cluster, unless its blocker still holds."""
    if watch.states[cluster].awake:
        return
    lead = blocker_gain(watch, graph, cluster) - watch.states[cluster].level
    if lead > 0.0:
        arm(watch, graph.masses, graph.formula, cluster, lead)
    else:
        wake(watch, cluster)


@routine
def ring_alarms(watch: Watch, graph: ClusterGraph, target: int, heir: int) -> None:
    """Tell the watchers of `target` that it has grown, or has made way for `heir`."""
    mass = graph.masses[target].total if heir == target else np.inf
    while True:
        watcher = ring_next(watch.alarms, target, mass)
        if watcher == NONE:
            return
        watch.states[watcher].blocker = heir
        review(watch, graph, watcher)


@inline
def forget(watch: Watch, cluster: int) -> None:
    """Drop a cluster's blocker and alarm."""
    state = watch.states[cluster]
    state.blocker = NONE
    state.level = -np.inf
    cancel(watch.alarms, cluster)
