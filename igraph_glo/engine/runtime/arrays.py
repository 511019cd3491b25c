"""The array types that the kernels share."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Floats: TypeAlias = NDArray[np.float64]

NONE = -1
TINY = float(np.finfo(float).tiny)  # stands for 0 in a divisor
CHUNK = 2**16  # items at a time, where a copy of all would stay in the heap


class Edges(NamedTuple):
    """Edges without loops or zero weights. Parallel edges add up."""

    sources: Ints
    targets: Ints
    weights: Floats

    def strengths(self, count: int) -> Floats:
        return totals_by(self.sources, self.weights, count) + totals_by(
            self.targets, self.weights, count
        )

    def packed(self) -> "Edges":
        """For a kernel. Weights that are one number, broadcast, become an array of that one."""
        is_broadcast = self.weights.strides == (0,)
        return self._replace(weights=self.weights[:1].copy()) if is_broadcast else self

    def where(self, keep: NDArray[Any] | slice) -> "Edges":
        sources, targets = self.sources[keep], self.targets[keep]
        if self.weights.strides == (0,) and len(sources):  # then they take no memory
            return Edges(sources, targets, np.broadcast_to(self.weights[0], len(sources)))
        return Edges(sources, targets, self.weights[keep])

    def only(self, is_kept: NDArray[np.bool_]) -> "Edges":
        """As `where`, but not a copy if all are kept."""
        return self if is_kept.all() else self.where(is_kept)


def totals_by(labels: Ints, weights: NDArray[Any] | None, count: int = 0) -> Floats:
    """`np.bincount`, as floats even when there is nothing to add."""
    return np.bincount(labels, weights, count).astype(np.float64, copy=False)


def places_in(order: Ints) -> Ints:
    """Where each number from 0 comes in an order that has them all."""
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order))
    return places


def links_of(starts: Ints, vertices: Ints) -> tuple[Ints, Ints]:
    """For each link in these vertices' rows, its place in `vertices`, and its own index."""
    degrees = starts[vertices + 1] - starts[vertices]
    rows = np.repeat(np.arange(len(vertices)), degrees)
    return rows, np.arange(len(rows)) + (starts[vertices] - np.cumsum(degrees) + degrees)[rows]


def first_members(labels: Ints) -> Ints:
    """For each label from 0, the first vertex that has it; or their number, if none has."""
    firsts = np.full(int(labels.max(initial=-1)) + 1, len(labels))
    np.minimum.at(firsts, labels, np.arange(len(labels)))
    return firsts


def in_order_of_appearance(labels: Ints) -> Ints:
    """The same partition, numbered from 0 as its clusters first appear."""
    if len(labels) and not 0 <= labels.min() <= labels.max() < 4 * len(labels):
        labels = np.unique(labels, return_inverse=True)[1]
    own_first = first_members(labels)[labels]
    numbers: Ints = np.cumsum(own_first == np.arange(len(labels)))[own_first] - 1
    return numbers


def by_size(labels: Ints) -> Ints:
    """The same partition, numbered by falling size. Of equals, that which appears first leads."""
    labels = in_order_of_appearance(labels)
    ranks: Ints = np.argsort(np.argsort(-np.bincount(labels), kind="stable")).astype(np.int32)
    return ranks[labels]
