"""The edges that a page holds, and what it must say of the others."""

from typing import NamedTuple

import numpy as np

from igraph_glo.engine.runtime.arrays import TINY, Edges, Ints, totals_by
from igraph_glo.inputs.network import Network
from igraph_glo.inputs.wording import counted

MOST_EDGES = 2_000_000


class PageEdges(NamedTuple):
    edges: Edges  # sorted; each runs from its lower end, and the heaviest weighs 1
    notes: list[str]


def page_edges(network: Network, canonical: Network, places: Ints, share: float = 1) -> PageEdges:
    """`places` moves the vertices of the `canonical` form to the page's order.

    `share` is this network's part of the most edges that a page holds.
    """
    own = canonical.proper_edges()
    own = own.where(own.weights > 0)
    ends = places[own.sources].astype(np.int64), places[own.targets].astype(np.int64)
    pairs, which = np.unique(np.minimum(*ends) << 32 | np.maximum(*ends), return_inverse=True)
    weights = totals_by(which, own.weights, len(pairs))
    weights = weights / weights.max(initial=0.0)
    edges = Edges(pairs >> 32, pairs & 0xFFFFFFFF, weights)

    notes, most = _notes(network, len(pairs)), int(share * MOST_EDGES)
    if len(pairs) > most:
        edges = _strongest(edges, int(places.max()) + 1, most)
        notes.append(
            f"To stay small, this page holds {most:,} of {len(pairs):,} edges: those that "
            "matter most to their ends. Leaders, ties and neighbours rest on these."
        )
    return PageEdges(edges, notes)


def _notes(network: Network, pair_count: int) -> list[str]:
    is_proper = network.sources != network.targets
    drawn = int((is_proper & (network.weights > 0)).sum())
    loops = int((~is_proper).sum())
    weightless = int(is_proper.sum()) - drawn
    notes = {
        "Directions are not shown.": network.graph.is_directed(),
        "Edges between the same two vertices count as one, with their total weight.": (
            pair_count < drawn
        ),
        f"Left out: {counted(loops, 'loop')}.": loops,
        f"Left out: {counted(weightless, 'edge')} of negative or no weight.": weightless,
    }
    return [note for note, applies in notes.items() if applies]


def _strongest(edges: Edges, vertex_count: int, most: int) -> Edges:
    """By their share of the weaker end's weight, so that a small vertex keeps its few edges."""
    strengths = edges.strengths(vertex_count)
    weaker = np.minimum(strengths[edges.sources], strengths[edges.targets])
    shares = edges.weights / np.maximum(weaker, TINY)
    is_kept = np.zeros(len(shares), bool)
    is_kept[np.argsort(-shares, kind="stable")[:most]] = True
    return edges.where(is_kept)
