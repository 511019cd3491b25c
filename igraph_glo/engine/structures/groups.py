"""A partition's vertices group by group, in batches that threads can take one at a time."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.jit import kernel, routine

from .csr import Csr

# The batches depend on the graph alone, so the number of threads cannot change a result. Their
# number grows as the root of the links, since each has a fixed cost.
_LINKS_FOR_ONE = 4000


class Groups(NamedTuple):
    labels: Ints  # of every vertex
    places: Ints  # of every vertex, within its group
    members: Ints
    starts: Ints  # in `members`, of these groups, and the end of the last
    links: Ints  # how many the rows of each of these groups hold
    total: int  # of all the groups, in any batch

    @property
    def vertex_count(self) -> int:
        return int(self.starts[-1] - self.starts[0])

    @property
    def link_count(self) -> int:
        return int(self.links.sum())

    def largest(self) -> tuple[int, int]:
        """The most vertices and the most links that any has."""
        return int(np.diff(self.starts).max()), int(self.links.max())

    def only(self, keep: NDArray[np.bool_]) -> "Groups":
        sizes = np.diff(self.starts)
        members = self.members[self.starts[0] : self.starts[-1]][np.repeat(keep, sizes)]
        starts = np.append(0, np.cumsum(sizes[keep])).astype(np.int32)
        return self._replace(members=members, starts=starts, links=self.links[keep])

    def batches(self) -> list["Groups"]:
        """Runs of groups with about as many links, the heaviest first."""
        work = self.links + np.diff(self.starts)
        count = max(
            math.isqrt(self.link_count // _LINKS_FOR_ONE), 1 + (self.link_count > _LINKS_FOR_ONE)
        )
        numbers = (np.cumsum(work) - work // 2 - 1) * count // max(work.sum(), 1)
        bounds = [0, *(np.flatnonzero(np.diff(numbers)) + 1).tolist(), len(work)]
        batches = [
            self._replace(starts=self.starts[first : last + 1], links=self.links[first:last])
            for first, last in pairwise(bounds)
            if last > first
        ]
        return sorted(batches, key=lambda batch: -batch.link_count)


def groups_of(graph: Csr, labels: Ints) -> Groups:
    """`labels` run from 0 without a gap."""
    labels, count = labels.astype(np.int32, copy=False), int(labels.max(initial=-1)) + 1
    places, members, starts = (
        np.empty_like(labels),
        np.empty_like(labels),
        np.empty(count + 1, "i4"),
    )
    _sort(labels, members, starts, places)
    links = np.bincount(labels, np.diff(graph.starts), count).astype(np.int64)
    return Groups(labels, places, members, starts, links, count)


@kernel
def _sort(labels: Ints, members: Ints, starts: Ints, places: Ints) -> None:
    sort_by_label(labels, members, starts, places)


@routine
def sort_by_label(labels: Ints, members: Ints, starts: Ints, places: Ints) -> None:
    """Fill in the other three, as `Groups` has them."""
    for label in range(len(starts)):
        starts[label] = 0
    for vertex in range(len(labels)):
        places[vertex] = starts[labels[vertex] + 1]
        starts[labels[vertex] + 1] += 1
    for label in range(1, len(starts)):
        starts[label] += starts[label - 1]
    for vertex in range(len(labels)):
        members[starts[labels[vertex]] + places[vertex]] = vertex


@routine
def copy_rows(graph: Csr, members: Ints, labels: Ints, places: Ints, rows: Csr) -> int:
    """The members' links inside their groups, which then lead to `places`; and their number."""
    end = rows.starts[0] = 0
    for index in range(len(members)):
        vertex = members[index]
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            other = graph.neighbours[link]
            if labels[other] == labels[vertex]:
                rows.neighbours[end], rows.weights[end] = places[other], graph.weights[link]
                end += 1
        rows.starts[index + 1] = end
    return end
