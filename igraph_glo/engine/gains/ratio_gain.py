"""The gain in ratio association: the sum over clusters of twice the inner weight ÷ the size."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Floats
from igraph_glo.engine.runtime.records import Record, Records, records

_MASS = np.dtype([("total", "f8"), ("inner", "f8")])  # total: the number of vertices


class RatioGain(NamedTuple):
    """Not monotone: a cluster that grows thinner becomes a better partner."""

    scale: float  # 2 gives the objective's own units

    @staticmethod
    def masses(inner: Floats) -> Records:
        return records(len(inner), _MASS, total=1.0, inner=inner)

    def gain(self, weight: float, a: Record, b: Record) -> float:
        # One division, so that for whole-number weights a tie is a true tie.
        pairs: float = a.total * b.total
        dilution: float = a.inner * (b.total * b.total) + b.inner * (a.total * a.total)
        return self.scale * (weight * pairs - dilution) / (pairs * float(a.total + b.total))

    def neutral(self) -> float:
        return 0.0

    def absorb(self, weight: float, a: Record, b: Record) -> None:
        a.total += b.total
        a.inner += b.inner + weight

    def fall_rate(self, a: Record) -> float:
        return np.inf

    def catch_up_rate(self, leader: Record, chaser: Record) -> float:
        return 0.0 if leader.total == chaser.total and leader.inner == chaser.inner else np.inf
