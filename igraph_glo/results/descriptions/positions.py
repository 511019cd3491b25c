"""Where each vertex stands between the communities."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import TINY, Floats, Ints
from igraph_glo.engine.trust.hubs import hubs_among, may_be_hubs
from igraph_glo.engine.trust.thresholds import BRIDGE
from igraph_glo.engine.trust.ties import ties_of
from igraph_glo.results.judged import Circumstances, JudgedLevel
from igraph_glo.searches.setting import Part, Setting

ROLES = ("member", "bridge", "hub", "isolated")


class Positions(NamedTuple):
    roles: Ints  # places in ROLES
    second: Ints  # the other community to which it has the most weight, or NONE
    outside: Floats  # the share of its given weight that leaves its community

    @property
    def role_names(self) -> list[str]:
        return list(map(ROLES.__getitem__, self.roles.tolist()))


def positions_of(setting: Setting, level: JudgedLevel, call: Circumstances) -> Positions:
    """Roles and runners-up go by the weights as the search used them."""
    whole, vertices, places = setting
    labels, graph = level.labels[vertices], whole.weighted_by(call.weighting).graph
    ties, suspects = ties_of(graph, labels), may_be_hubs(graph, whole.sides)
    is_hub = hubs_among(
        graph,
        suspects,
        labels,
        level.is_community[labels] & ~suspects & (np.diff(graph.starts) > 0),
        whole.sides,
    )
    if call.hubs is not None:
        is_hub[places[call.hubs]] = True
    is_bridge = (ties.to_rival > 0) & (ties.to_rival >= BRIDGE * ties.inside)
    roles = np.select([np.diff(graph.starts) == 0, is_hub, is_bridge], [3, 2, 1]).astype(np.int8)

    return Positions(roles[places], ties.rival[places], outside_shares(whole, labels)[places])


def outside_shares(whole: Part, labels: Ints) -> Floats:
    edges = whole.network.proper_edges()
    edges = edges.only(edges.weights > 0)
    leaving = edges.where(labels[edges.sources] != labels[edges.targets]).strengths(len(labels))
    shares: Floats = leaving / np.maximum(edges.strengths(len(labels)), TINY)
    return np.minimum(shares, 1.0)
