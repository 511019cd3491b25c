"""igraph's layouts of the views that a reader meets first.

A large network has more views than there is time for. The page lays out the others when they are
opened, and fits every layout to its window.
"""

from collections.abc import Iterator
from typing import NamedTuple

import igraph
import numpy as np

from igraph_glo.engine.runtime.arrays import Edges, Floats, Ints, links_of, totals_by

from .content import Level

COMMUNITIES_IN_VIEW, VERTICES_IN_VIEW = 60, 120  # more are shown a page at a time
_MOST_VIEWS = 200
_TIES_EACH = 3  # the strongest of each item shape the layout
_GRID = 1000  # coordinates are whole numbers up to this


class _View(NamedTuple):
    key: str  # as in the page's address
    vertices: Ints
    items: Ints  # what each of the vertices is drawn as: itself, or a community


def layouts_of(
    levels: list[Level], chosen: int, overview: Level | None, edges: Edges, vertex_count: int
) -> dict[str, dict[int, list[int]]]:
    """For each view, each item's place. The levels must be `renumbered`."""
    starts = np.searchsorted(edges.sources, np.arange(vertex_count + 1))
    slots = np.full(vertex_count, -1)
    layouts = {}
    for key, vertices, items in _views(levels, chosen, overview, vertex_count):
        shown, own_slots = np.unique(items, return_inverse=True)
        slots[vertices] = own_slots
        ties = _ties(edges, starts, vertices, slots, len(shown))
        slots[vertices] = -1
        if ties.any():
            layouts[key] = dict(zip(shown.tolist(), _places(ties), strict=True))
    return layouts


def stream_layout(
    levels: list[Level], ids: list[str], edges: list[Edges], vertex_count: int
) -> list[list[int]] | None:
    """One place for each of these communities, from their ties in all the slices."""
    slot_of, ties = {name: slot for slot, name in enumerate(ids)}, np.zeros((len(ids), len(ids)))
    for level, own in zip(levels, edges, strict=True):
        slots = np.full(vertex_count, -1)
        slots[level.vertices] = np.array(
            [*(slot_of.get(name, -1) for name in level.ids or ()), -1]
        )[level.communities]
        starts = np.searchsorted(own.sources, np.arange(vertex_count + 1))
        ties += _ties(own, starts, np.flatnonzero(slots >= 0), slots, len(ids))
    return _places(ties) if ties.any() else None


def _views(
    levels: list[Level], chosen: int, overview: Level | None, vertex_count: int
) -> Iterator[_View]:
    labels = [level.labels(vertex_count) for level in levels]
    for depth, level in enumerate(levels):
        yield _whole(str(depth), level)
    if overview is not None:
        yield _whole("groups", overview)
    views_left = _MOST_VIEWS
    for depth in [*range(chosen, len(levels)), *range(chosen)]:
        sizes = np.bincount(levels[depth].communities)
        ends = np.cumsum(sizes)
        for community in np.argsort(-sizes, kind="stable")[:views_left].tolist():
            views_left -= 1
            members = levels[depth].vertices[ends[community] - sizes[community] : ends[community]]
            parts = _parts(members, labels[depth + 1 :])
            if parts is not None:
                yield _first_page(f"{depth}.{community}", members, parts)
            elif 2 < len(members) <= VERTICES_IN_VIEW:
                yield _View(f"{depth}.{community}", members, members)


def _parts(members: Ints, finer: list[Ints]) -> Ints | None:
    """The members' communities at the first level that divides them, unless into single ones."""
    for labels in finer:
        if (count := len(np.unique(labels[members]))) > 1:
            return labels[members] if count < len(members) else None
    return None


def _whole(key: str, level: Level) -> _View:
    """The vertices in no community have a corner of their own."""
    is_member = level.communities != level.rest
    return _first_page(key, level.vertices[is_member], level.communities[is_member])


def _first_page(key: str, vertices: Ints, communities: Ints) -> _View:
    largest = np.argsort(-np.bincount(communities), kind="stable")[:COMMUNITIES_IN_VIEW]
    is_shown = np.isin(communities, largest)
    return _View(key, vertices[is_shown], communities[is_shown])


def _ties(edges: Edges, starts: Ints, vertices: Ints, slots: Ints, count: int) -> Floats:
    """The weight between each two items. It reads only these vertices' edges."""
    _, own = links_of(starts, vertices)
    here, there = slots[edges.sources[own]], slots[edges.targets[own]]
    is_tie = (there >= 0) & (there != here)
    pairs = (here * count + there)[is_tie]
    ties = totals_by(pairs, edges.weights[own[is_tie]], count * count).reshape(count, count)
    return ties + ties.T


def _places(ties: Floats) -> list[list[int]]:
    """By Kamada and Kawai's method, which draws no random number when it is given a start."""
    count = len(ties)
    weakest_kept = np.sort(ties, axis=1)[:, -min(_TIES_EACH, count)]
    is_kept = (ties > 0) & (ties >= weakest_kept[:, np.newaxis])
    sources, targets = np.nonzero(np.triu(is_kept | is_kept.T))
    graph = igraph.Graph(count, list(zip(sources.tolist(), targets.tolist(), strict=True)))
    strongest = np.minimum(ties.max(axis=1)[sources], ties.max(axis=1)[targets])
    lengths = 2 - ties[sources, targets] / strongest
    start = (np.array(graph.layout_circle().coords) * np.sqrt(count) / 3).tolist()
    layout = graph.layout_kamada_kawai(maxiter=20 * count, seed=start, weights=lengths.tolist())
    places = np.nan_to_num(np.array(layout.coords))
    places -= places.min(axis=0)
    return list(np.rint(places * _GRID / (places.max() or 1)).astype(int).tolist())
