"""A nested tree against the resolution, with its levels marked."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import Floats
from igraph_glo.nested import NestedDendrogram
from igraph_glo.views.colours import BRANCH, colours_by_size, level_colour

from .axes import as_label, legend_above, level_label, size_in_points
from .ordering import Ordering

_MARGIN = 0.06  # on either side, as a share of the axis


def draw_scales(
    ax: Axes, tree: NestedDendrogram, cut: int, names: list[str], max_branches: int
) -> None:
    """Each vertex has the same room, so the rows are those of `plot_matrix`."""
    order = Ordering.of(tree)
    count = order.vertex_count
    smallest = -(-count // max_branches)
    is_shown = order.sizes >= smallest
    resolutions = np.array(tree.resolutions)
    left, right = _limits(np.append(resolutions[is_shown[count:]], tree.level_resolutions))
    # The joins of components, at 0, lie in the left margin.
    joins = left ** (1 - _MARGIN / 3) * right ** (_MARGIN / 3)
    places = np.append(np.full(count, right), np.maximum(resolutions, joins))
    lines, nodes = _branches(order, is_shown, places, left)
    labels = order.labels(cut)
    colours = colours_by_size(np.bincount(labels).tolist())
    label_at = labels[order.vertices[order.starts[nodes]]]
    line_colours = [
        colours[label] if node < 2 * count - cut else BRANCH
        for node, label in zip(nodes, label_at, strict=True)
    ]
    width = float(np.clip(120 / is_shown.sum() ** 0.85, 0.7, 1.2))
    ax.add_collection(LineCollection(lines, colors=line_colours, linewidths=width))
    hidden = f" (branches of {smallest:,} or more vertices)" * (smallest > 1)
    ax.set(xscale="log", xlim=(left, right), ylim=(count, 0), xlabel="resolution" + hidden)
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if right < 300 * left else (1,)))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.xaxis.set_minor_formatter(NullFormatter())
    if names:
        texts = [as_label(names[vertex]) for vertex in order.vertices]
        ax.set_yticks(np.arange(count) + 0.5, texts, fontsize=min(9, size_in_points(ax)[1] / count))
        ax.tick_params(axis="y", length=0, labelleft=False, labelright=True)
    _mark_levels(ax, tree)


def _limits(resolutions: Floats) -> tuple[float, float]:
    logs = np.log10(resolutions[resolutions > 0]) if resolutions.any() else np.zeros(1)
    margin = max(_MARGIN * np.ptp(logs), (1 - np.ptp(logs)) / 2)
    return 10 ** max(logs.min() - margin, -307), 10 ** min(logs.max() + margin, 307)


def _branches(
    order: Ordering, is_shown: NDArray[np.bool_], places: Floats, left: float
) -> tuple[list[list[tuple[float, float]]], list[int]]:
    """The lines, and the node that each stands for. A branch runs on past hidden ones."""
    count = order.vertex_count
    lines, nodes = [], []
    tips: dict[int, tuple[float, float, int]] = {}  # where a node's line ends, and at which node
    for node in np.flatnonzero(is_shown).tolist():
        pair = order.children[node - count].tolist() if node >= count else []
        below = [tips.pop(child) for child in pair if is_shown[child]]
        x = places[node]
        if len(below) == 2:
            lines += [[(x, y), (end, y)] for end, y, _ in below]
            lines.append([(x, y) for _, y, _ in below])
            nodes += [below[0][2], below[1][2], node]
            share = order.sizes[pair[1]] / order.sizes[node]
            tips[node] = x, (1 - share) * below[0][1] + share * below[1][1], node
        else:
            tips[node] = (
                below[0] if below else (x, order.starts[node] + order.sizes[node] / 2, node)
            )
    end, y, node = tips[2 * count - 2]
    return [*lines, [(left, y), (end, y)]], [*nodes, node]


def _mark_levels(ax: Axes, tree: NestedDendrogram) -> None:
    levels = tree.levels
    for depth, (level, resolution) in enumerate(zip(levels, tree.level_resolutions, strict=True)):
        label = level_label(depth, len(level))
        ax.axvline(resolution, color=level_colour(depth), ls="--", lw=1.3, label=label)
    if levels:
        legend_above(ax)
    else:
        ax.set_title("no level stands out", fontsize=9)
