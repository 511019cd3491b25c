"""Gains of the form: weight, less a product of the two clusters' masses.

They are *monotone*: as a cluster grows, its gain with a neighbour falls unless the
weight between them rises. They are compared without dividing, so that for whole-number
weights a tie is a true tie.
"""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Floats
from igraph_glo.engine.runtime.records import Record, Records, records

# Masses that differ by rounding alone count as equal, or their order would be
# checked again after every merge.
_ROUNDING = 2.0**-48

_MASS = np.dtype([("total", "f8")])
_TWO_SIDED_MASS = np.dtype([("total", "f8"), ("sent", "f8"), ("received", "f8")])


class ProductGain(NamedTuple):
    """attraction·w − repulsion·K_a·K_b: modularity and the constant Potts model."""

    attraction: float
    repulsion: float

    @staticmethod
    def masses(totals: Floats) -> Records:
        return records(len(totals), _MASS, total=totals)

    def gain(self, weight: float, a: Record, b: Record) -> float:
        product: float = a.total * b.total
        return weight * self.attraction - self.repulsion * product

    def neutral(self) -> float:
        return 0.0

    def absorb(self, weight: float, a: Record, b: Record) -> None:
        a.total += b.total

    def release(self, a: Record, b: Record) -> None:
        a.total -= b.total

    def sharpened(self, factor: float) -> "ProductGain":
        return ProductGain(self.attraction, self.repulsion * factor)

    def fall_rate(self, a: Record) -> float:
        return self.repulsion * float(a.total)

    def catch_up_rate(self, leader: Record, chaser: Record) -> float:
        excess: float = leader.total - chaser.total
        return self.repulsion * excess if excess > _ROUNDING * leader.total else 0.0


class TwoSidedGain(NamedTuple):
    """attraction·w − repulsion·(out_a·in_b + in_a·out_b): directed and bipartite modularity."""

    attraction: float
    repulsion: float

    @staticmethod
    def masses(sent: Floats, received: Floats) -> Records:
        total = sent + received
        return records(len(total), _TWO_SIDED_MASS, total=total, sent=sent, received=received)

    def gain(self, weight: float, a: Record, b: Record) -> float:
        product: float = a.sent * b.received + a.received * b.sent
        return weight * self.attraction - self.repulsion * product

    def neutral(self) -> float:
        return 0.0

    def absorb(self, weight: float, a: Record, b: Record) -> None:
        a.total += b.total
        a.sent += b.sent
        a.received += b.received

    def release(self, a: Record, b: Record) -> None:
        a.total -= b.total
        a.sent -= b.sent
        a.received -= b.received

    def sharpened(self, factor: float) -> "TwoSidedGain":
        return TwoSidedGain(self.attraction, self.repulsion * factor)

    def fall_rate(self, a: Record) -> float:
        return self.repulsion * float(max(a.sent, a.received))

    def catch_up_rate(self, leader: Record, chaser: Record) -> float:
        excess: float = max(leader.sent - chaser.sent, leader.received - chaser.received)
        return self.repulsion * excess if excess > _ROUNDING * leader.total else 0.0
