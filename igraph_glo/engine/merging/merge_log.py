"""The merges of a run, in the order in which they were chosen."""

import numpy as np

from igraph_glo.engine.gains.formula import neutral
from igraph_glo.engine.runtime.jit import inline
from igraph_glo.engine.runtime.records import Record, Records, records

from .cluster_graph import ClusterGraph, degree_of

_MERGE = np.dtype(
    [
        ("kept", "i4"),  # the vertex by which the merged cluster is known
        ("gone", "i4"),
        ("pass_number", "i8"),
        ("weight", "f8"),  # between the two
        ("gain", "f8"),  # at the start of the pass, on the objective's own scale
    ]
)


def new_log(count: int) -> Records:
    return records(count, _MERGE)


def concatenate(logs: list[Records]) -> Records:
    if len(logs) == 1:
        return logs[0]
    return np.concatenate(logs, out=new_log(sum(map(len, logs))))


def next_pass(log: Records) -> int:
    return int(log.pass_number[-1]) + 1 if len(log) else 0


@inline
def note_merge(
    entry: Record, graph: ClusterGraph, cluster: int, link: Record, gain: float, pass_number: int
) -> None:
    """Fill in a log entry, so that the shorter list moves into the longer."""
    if degree_of(graph, cluster) >= degree_of(graph, link.neighbour):
        entry.kept, entry.gone = cluster, link.neighbour
    else:
        entry.kept, entry.gone = link.neighbour, cluster
    entry.pass_number = pass_number
    entry.weight = link.weight
    entry.gain = gain - neutral(graph.formula)
