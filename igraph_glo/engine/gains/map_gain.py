"""The gain under the two-level map equation: the bits that a merge saves, times the total flow.

With f(x) = x·log₂x, e a cluster's exit weight, K its strength and E the sum of all e, the code
length times the total strength is f(E) + Σ [f(e + K) − 2·f(e)], less a constant.
"""

import math
from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import Floats
from igraph_glo.engine.runtime.jit import inline
from igraph_glo.engine.runtime.records import Record, Records, records

_MASS = np.dtype([("total", "f8"), ("exit", "f8"), ("cost", "f8")])  # cost: its term of the sum
_EXITS, _REFERENCE = range(2)


def x_log_x(values: Floats) -> Floats:
    return np.multiply(values, np.log2(values, out=np.zeros_like(values), where=values > 0))


@inline
def _f(value: float) -> float:
    return value * math.log2(value) if value > 0.0 else 0.0


@inline
def _cost(exit_weight: float, strength: float) -> float:
    return _f(exit_weight + strength) - 2.0 * _f(exit_weight)


class MapGain(NamedTuple):
    """Every merge lowers E, and with it every gain: this objective *drifts*.

    Gains are stated less the drifting term of the lightest edge. That changes no comparison,
    and leaves the gains of all such edges, which are most edges, standing still.
    """

    lightest: float
    state: Floats  # E, and f(E) after a merge along the lightest edge

    @classmethod
    def for_edges(cls, weights: Floats) -> "MapGain":
        lightest, exits = float(weights.min(initial=1.0)), 2 * float(weights.sum())
        return cls(lightest, np.array([exits, _f(exits - 2 * lightest)]))

    @staticmethod
    def masses(strengths: Floats, exits: Floats) -> Records:
        costs = x_log_x(exits + strengths) - 2 * x_log_x(exits)
        return records(len(exits), _MASS, total=strengths, exit=exits, cost=costs)

    def gain(self, weight: float, a: Record, b: Record) -> float:
        saved: float = a.cost + b.cost - _cost(a.exit + b.exit - 2.0 * weight, a.total + b.total)
        if weight == self.lightest:
            return saved
        return saved + float(self.state[_REFERENCE] - _f(self.state[_EXITS] - 2.0 * weight))

    def neutral(self) -> float:
        return float(self.state[_REFERENCE] - _f(self.state[_EXITS]))

    def absorb(self, weight: float, a: Record, b: Record) -> None:
        a.total += b.total
        a.exit = a.exit + b.exit - 2.0 * weight
        a.cost = _cost(a.exit, a.total)
        self.state[_EXITS] -= 2.0 * weight
        self.state[_REFERENCE] = _f(self.state[_EXITS] - 2.0 * self.lightest)

    def fall_rate(self, a: Record) -> float:
        return np.inf

    def catch_up_rate(self, leader: Record, chaser: Record) -> float:
        return 0.0 if leader.total == chaser.total and leader.exit == chaser.exit else np.inf
