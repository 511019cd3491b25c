"""What the engine asks of an objective.

An objective is a named tuple of constants with the methods below. It describes each
cluster by a *mass*: a record of its own design, with a field `total` that grows with
every merge. A gain must be symmetric, and must not fall when the weight rises.
"""

from typing import Any, TypeAlias

from igraph_glo.engine.runtime.arrays import Record
from igraph_glo.engine.runtime.jit import method

Objective: TypeAlias = Any


@method
def gain(objective: Objective, weight: float, a: Record, b: Record) -> float:
    """The worth of merging `a` and `b`, between which `weight` runs, on any scale."""
    return objective.gain(weight, a, b)  # type: ignore[no-any-return]


@method
def neutral(objective: Objective) -> float:
    """The gain of a merge that leaves the objective as it is."""
    return objective.neutral()  # type: ignore[no-any-return]


@method
def absorb(objective: Objective, weight: float, a: Record, b: Record) -> None:
    """Make `a` the mass of the merged cluster."""
    objective.absorb(weight, a, b)


@method
def fall_rate(objective: Objective, a: Record) -> float:
    """The most that gain(a, b) falls for each unit that `b.total` grows."""
    return objective.fall_rate(a)  # type: ignore[no-any-return]


@method
def catch_up_rate(objective: Objective, leader: Record, chaser: Record) -> float:
    """The most that gain(x, chaser) closes on gain(x, leader) per unit of `x.total`."""
    return objective.catch_up_rate(leader, chaser)  # type: ignore[no-any-return]


@method
def release(objective: Objective, a: Record, b: Record) -> None:
    """Take `b` out of `a` again. Only refinement needs this."""
    objective.release(a, b)
