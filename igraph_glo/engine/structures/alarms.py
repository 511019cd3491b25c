"""Alarms: each cluster can ask to be told when one other cluster grows past a mass.

The alarms set on a cluster form a pairing heap, so that growth costs only those that ring.
"""

import numpy as np

from igraph_glo.engine.runtime.arrays import NONE
from igraph_glo.engine.runtime.jit import inline, routine
from igraph_glo.engine.runtime.records import Records, records

_ALARM = np.dtype(
    [
        ("first", "i4"),  # the root of the heap of alarms set on this cluster
        ("target", "i4"),  # the cluster that this one's own alarm is set on
        ("deadline", "f8"),
        ("child", "i4"),
        ("sibling", "i4"),
        ("previous", "i4"),  # the sibling before it, or else its parent
    ],
)


def new_alarms(count: int) -> Records:
    return records(count, _ALARM, first=NONE, target=NONE)


@inline
def meld(alarms: Records, a: int, b: int) -> int:
    if a == NONE:
        return b
    if b == NONE:
        return a
    if alarms[b].deadline < alarms[a].deadline:
        a, b = b, a
    alarms[b].sibling = alarms[a].child
    alarms[b].previous = a
    if alarms[a].child != NONE:
        alarms[alarms[a].child].previous = b
    alarms[a].child = b
    return a


@inline
def meld_children(alarms: Records, parent: int) -> int:
    """Meld them in pairs from the left, then the pairs from the right."""
    pairs = NONE
    child = alarms[parent].child
    while child != NONE:
        partner = alarms[child].sibling
        rest = NONE if partner == NONE else alarms[partner].sibling
        pair = meld(alarms, child, partner)
        alarms[pair].sibling = pairs
        pairs, child = pair, rest
    root = NONE
    while pairs != NONE:
        rest = alarms[pairs].sibling
        root = meld(alarms, root, pairs)
        pairs = rest
    return root


@routine
def cancel(alarms: Records, cluster: int) -> None:
    alarm = alarms[cluster]
    if alarm.target == NONE:
        return
    watched = alarms[alarm.target]
    alarm.target = NONE
    orphans = meld_children(alarms, cluster)
    if watched.first == cluster:
        watched.first = orphans
        return
    if alarms[alarm.previous].child == cluster:
        alarms[alarm.previous].child = alarm.sibling
    else:
        alarms[alarm.previous].sibling = alarm.sibling
    if alarm.sibling != NONE:
        alarms[alarm.sibling].previous = alarm.previous
    watched.first = meld(alarms, watched.first, orphans)


@routine
def set_alarm(alarms: Records, cluster: int, target: int, deadline: float) -> None:
    """Replace the cluster's alarm."""
    cancel(alarms, cluster)
    alarm = alarms[cluster]
    alarm.target = target
    alarm.deadline = deadline
    alarm.child = NONE
    alarms[target].first = meld(alarms, alarms[target].first, cluster)


@inline
def ring_next(alarms: Records, target: int, mass: float) -> int:
    """Remove an alarm on `target` that `mass` has passed, and return its owner, or NONE."""
    cluster: int = alarms[target].first
    if cluster == NONE or alarms[cluster].deadline >= mass:
        return NONE
    cancel(alarms, cluster)
    return cluster
