"""Storage for the hubs: clusters with so many links that they get an index.

The index is a tournament and a slot table. It holds nothing that the list does not, so
a hub can be demoted at any time, and is promoted again when next asked for its best link.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.jit import inline, routine, view
from igraph_glo.engine.runtime.records import Records, sparse_records

from . import tournament
from .tournament import BLOCK

_HUB = np.dtype(
    [
        ("start", "i4"),
        ("entries", "i4"),
        ("effort", "i4"),  # blocks that its tournament has scanned
        ("searched", "i4"),  # the effort when it last looked for twins
    ]
)


class Hubs(NamedTuple):
    node_counts: Ints  # per cluster; 0 unless it is a hub
    headers: Records  # per cluster
    nodes: Records
    tables: Ints  # BLOCK entries for each node: twice the links that a tournament can hold
    nodes_end: Ints  # one number: where the unused nodes start
    min_degree: int


def new_hubs(degrees: Ints, masses: Records, min_degree: int) -> Hubs:
    # A hub takes fewer than 5 / BLOCK nodes a link, or 2. This holds all at once.
    link_count = int(degrees.sum(dtype=np.int64))
    size = 6 * link_count // BLOCK + 2 if min_degree < len(degrees) else 0
    return Hubs(
        np.zeros(len(degrees), np.int32),
        sparse_records(len(degrees), _HUB),
        sparse_records(size, tournament.node_dtype(masses)),
        np.empty(size * BLOCK, np.int32),
        np.zeros(1, np.int64),
        min_degree,
    )


@inline
def is_hub(hubs: Hubs, cluster: int) -> bool:
    return hubs.node_counts[cluster] > 0  # type: ignore[no-any-return]


@inline
def link_capacity(hubs: Hubs, cluster: int) -> int:
    return hubs.node_counts[cluster] * (BLOCK // 2)  # type: ignore[no-any-return]


@view
def nodes_of(hubs: Hubs, cluster: int) -> Records:
    start = np.int64(hubs.headers[cluster].start)
    return hubs.nodes[start : start + hubs.node_counts[cluster]]


@view
def table_of(hubs: Hubs, cluster: int) -> Ints:
    start = np.int64(hubs.headers[cluster].start)
    return hubs.tables[start * BLOCK : (start + hubs.node_counts[cluster]) * BLOCK]


@inline
def demote(hubs: Hubs, cluster: int) -> None:
    hubs.node_counts[cluster] = 0


@routine
def demote_all(hubs: Hubs) -> None:
    for cluster in range(len(hubs.node_counts)):
        demote(hubs, cluster)
    hubs.nodes_end[0] = 0


@routine
def promote(hubs: Hubs, cluster: int, degree: int) -> None:
    """Give a cluster space for an index. When space runs out, all others lose theirs."""
    node_count = 2 * tournament.leaves_for(degree)
    if hubs.nodes_end[0] + node_count > len(hubs.nodes):
        demote_all(hubs)
    hubs.node_counts[cluster] = node_count
    hubs.headers[cluster].start = hubs.nodes_end[0]
    hubs.nodes_end[0] += node_count
    discard_table(hubs, cluster)


@inline
def table_is_usable(hubs: Hubs, cluster: int) -> bool:
    """False once the table is three quarters full, until it is made again."""
    return 4 * hubs.headers[cluster].entries < 3 * BLOCK * hubs.node_counts[cluster]  # type: ignore[no-any-return]


@inline
def discard_table(hubs: Hubs, cluster: int) -> None:
    hubs.headers[cluster].entries = BLOCK * hubs.node_counts[cluster]
