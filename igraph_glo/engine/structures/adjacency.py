"""Adjacency lists that can grow and shrink, in one pool.

An edge is two *links*, one in each end's list, and each knows the other's slot. Exactly
one of the two is `guarded`: that end answers for noticing when the edge is due to merge.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Edges, Ints
from igraph_glo.engine.runtime.jit import by_reference, inline, kernel, routine, view
from igraph_glo.engine.runtime.records import Record, Records, records

LINK = np.dtype([("weight", "f8"), ("neighbour", "i4"), ("mirror", "i4"), ("guarded", "?")])
_ROW = np.dtype([("start", "i8"), ("degree", "i4"), ("capacity", "i4")])


class Adjacency(NamedTuple):
    rows: Records
    pool: Records
    pool_end: Ints  # where the unused part of the pool starts, and how far it may go uncompacted


def new_adjacency(vertex_count: int, edges: Edges) -> Adjacency:
    """The lists of a graph, with parallel edges added up."""
    # After compaction the lists fill at most 3 slots an edge, and one list that then
    # moves asks for at most 1.5 times the links of two clusters.
    edge_count = len(edges.weights)
    size = 4 * edge_count + 3 * min(vertex_count, edge_count) + 4
    # Pages that are never reached cost no memory, so the lists are compacted well before that.
    ends = np.array([0, 2 * edge_count + edge_count // 8], np.int64)
    adjacency = Adjacency(records(vertex_count, _ROW), records(size, LINK), ends)
    _fill(adjacency, edges.packed(), np.zeros(vertex_count, np.int32))
    return adjacency


@inline
def link_at(adjacency: Adjacency, cluster: int, slot: int) -> Record:
    return adjacency.pool[adjacency.rows[cluster].start + slot]


@view
def links_of(adjacency: Adjacency, cluster: int) -> Records:
    row = adjacency.rows[cluster]
    return adjacency.pool[row.start : row.start + row.degree]


@inline
def append(
    adjacency: Adjacency, cluster: int, neighbour: int, mirror: int, weight: float, guarded: bool
) -> None:
    """Add one link, to a list that has room for it."""
    row = adjacency.rows[cluster]
    link = adjacency.pool[row.start + row.degree]
    link.weight = weight
    link.neighbour = neighbour
    link.mirror = mirror
    link.guarded = guarded
    row.degree += 1


@inline
def remove(adjacency: Adjacency, cluster: int, slot: int) -> bool:
    """Drop one link. True if the list's last link has moved into its slot."""
    row = adjacency.rows[cluster]
    row.degree -= 1
    if slot == row.degree:
        return False
    adjacency.pool[row.start + slot] = adjacency.pool[row.start + row.degree]
    moved = adjacency.pool[row.start + slot]
    link_at(adjacency, moved.neighbour, moved.mirror).mirror = slot
    return True


@routine
def reserve(adjacency: Adjacency, cluster: int, degree: int) -> None:
    """Make room for `degree` links. Any list may move, but no link changes its slot."""
    row = adjacency.rows[cluster]
    if degree <= row.capacity:
        return
    capacity = degree + degree // 2
    if adjacency.pool_end[0] + capacity > adjacency.pool_end[1]:
        _compact(adjacency)
        needed = adjacency.pool_end[0] + capacity
        adjacency.pool_end[1] = max(
            adjacency.pool_end[1], min(needed + needed // 8, len(adjacency.pool))
        )
    _move(adjacency.pool, row, adjacency.pool_end[0], capacity)
    adjacency.pool_end[0] += capacity


@inline
def _move(pool: Records, row: Record, start: int, capacity: int) -> None:
    for slot in range(row.degree):
        pool[start + slot] = pool[row.start + slot]
    row.start = start
    row.capacity = capacity


@routine
def _compact(adjacency: Adjacency) -> None:
    """Slide the lists to the front of the pool."""
    rows, pool = adjacency.rows, adjacency.pool
    # To meet the lists in pool order, tag each one's first link with its owner.
    for cluster in range(len(rows)):
        row = rows[cluster]
        if row.degree == 0:
            row.capacity = 0
        else:
            first = pool[row.start]
            row.start = first.neighbour
            first.neighbour = -1 - cluster
    end = 0
    for position in range(adjacency.pool_end[0]):
        if pool[position].neighbour < 0:
            row = rows[-1 - pool[position].neighbour]
            pool[position].neighbour = row.start
            row.start = position
            _move(pool, row, end, min(row.capacity, row.degree + row.degree // 2))
            end += row.capacity
    adjacency.pool_end[0] = end


@kernel
def _fill(state: Adjacency, edges: Edges, slot_of: Ints) -> None:
    adjacency = by_reference(state)
    rows = adjacency.rows
    for edge in range(len(edges.sources)):
        rows[edges.sources[edge]].capacity += 1
        rows[edges.targets[edge]].capacity += 1
    for vertex in range(len(rows)):
        rows[vertex].start = adjacency.pool_end[0]
        adjacency.pool_end[0] += rows[vertex].capacity
    for edge in range(len(edges.sources)):
        u, v = edges.sources[edge], edges.targets[edge]
        slot_in_u, slot_in_v = rows[u].degree, rows[v].degree
        u_guards = rows[u].capacity >= rows[v].capacity
        weight = edges.weights[min(edge, len(edges.weights) - 1)]
        append(adjacency, u, v, slot_in_v, weight, u_guards)
        append(adjacency, v, u, slot_in_u, weight, not u_guards)
    for vertex in range(len(rows)):
        _add_up_parallel_links(adjacency, vertex, slot_of)


@inline
def _add_up_parallel_links(adjacency: Adjacency, vertex: int, slot_of: Ints) -> None:
    slot = 0
    while slot < adjacency.rows[vertex].degree:
        link = link_at(adjacency, vertex, slot)
        earlier = slot_of[link.neighbour]
        if earlier < slot and link_at(adjacency, vertex, earlier).neighbour == link.neighbour:
            kept = link_at(adjacency, vertex, earlier)
            kept.weight += link.weight
            link_at(adjacency, kept.neighbour, kept.mirror).weight = kept.weight
            remove(adjacency, link.neighbour, link.mirror)
            remove(adjacency, vertex, slot)
        else:
            slot_of[link.neighbour] = slot
            slot += 1
