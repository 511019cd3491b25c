"""The resolution below which each merge of a tree is part of its best cut.

A merge alone breaks even at its pull ÷ its push. If a merge below it breaks even only at a lower
resolution, the two can only be made together, and break even as one: isotonic regression on a tree.
"""

import numpy as np

from igraph_glo.engine.runtime.arrays import NONE, Floats, Ints
from igraph_glo.engine.runtime.jit import inline, kernel
from igraph_glo.engine.runtime.records import Records
from igraph_glo.engine.structures.alarms import meld, meld_children, new_alarms

_HIGHEST = 1e300


def break_even(children: Ints, pulls: Floats, pushes: Floats) -> Floats:
    """For each merge, the factor on the pushes below which it is made: at most its children's."""
    heaps, factors = new_alarms(len(children)), np.empty(len(children))
    _pool(children, pulls.copy(), pushes.copy(), heaps, factors)
    return factors


@kernel
def _pool(children: Ints, pulls: Floats, pushes: Floats, pools: Records, factors: Floats) -> None:
    """A pool is known by its top merge, and holds a heap of the pools just below it."""
    leaves = len(children) + 1
    for merge in range(len(children)):
        below = NONE
        for side in range(2):
            if children[merge, side] >= leaves:
                below = meld(pools, below, children[merge, side] - leaves)
        while below != NONE and pools[below].deadline < _ratio(pulls[merge], pushes[merge]):
            pulls[merge] += pulls[below]
            pushes[merge] += pushes[below]
            pools[below].target = merge
            below = meld(pools, meld_children(pools, below), pools[below].first)
        pool = pools[merge]
        pool.first, pool.child, pool.deadline = below, NONE, _ratio(pulls[merge], pushes[merge])
    for merge in range(len(children) - 1, -1, -1):
        pool = pools[merge]
        factors[merge] = pool.deadline if pool.target == NONE else factors[pool.target]
    # Rounding may have left a merge a hair above one of its children.
    for merge in range(len(children)):
        for side in range(2):
            if children[merge, side] >= leaves:
                factors[merge] = min(factors[merge], factors[children[merge, side] - leaves])


@inline
def _ratio(pull: float, push: float) -> float:
    if pull <= 0.0:
        return 0.0
    return _HIGHEST if pull >= push * _HIGHEST else max(pull / push, 1 / _HIGHEST)
