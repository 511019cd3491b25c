"""What the engine is asked to cluster."""

import copy
from typing import NamedTuple

from igraph_glo.engine.runtime.arrays import Edges, Records

from .formula import Objective


class Problem(NamedTuple):
    edges: Edges
    masses: Records  # of the single vertices
    objective: Objective
    monotone: bool = True  # a gain rises only when the weight between the two clusters does
    drifts: bool = False  # a merge anywhere lowers every gain a little

    def working_copy(self) -> "Problem":
        """A copy whose masses and objective a run may change."""
        objective = copy.deepcopy(self.objective) if self.drifts else self.objective
        return self._replace(masses=self.masses.copy(), objective=objective)
