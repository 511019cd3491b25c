"""What the pictures hold."""

import random

import igraph
import numpy as np
import pytest
from graphs import NAMES, bridge, karate
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.colors import to_hex

from igraph_glo import dendrogram_around
from igraph_glo.plots import plot_dendrogram, plot_network, plot_quality


def labels_of(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def cliques(*sizes):
    return igraph.disjoint_union([igraph.Graph.Full(size) for size in sizes])


def test_a_small_tree_shows_every_name_in_its_communitys_colour(ax):
    assert plot_dendrogram(bridge(name=NAMES).community_glo(), ax) is ax
    assert {frozenset(labels_of(ax)[:3]), frozenset(labels_of(ax)[3:])} == {
        frozenset(NAMES[:3]),
        frozenset(NAMES[3:]),
    }
    [lines] = ax.collections
    at_leaves = {
        segment[1][1]: to_hex(colour)
        for segment, colour in zip(lines.get_segments(), lines.get_colors(), strict=True)
        if segment[1][0] > 6
    }
    assert len({at_leaves[y] for y in (0, 1, 2)}) == len({at_leaves[y] for y in (3, 4, 5)}) == 1
    assert at_leaves[0] != at_leaves[5]


def test_a_large_tree_is_folded_into_bars(ax):
    plot_dendrogram(cliques(20, 30, 40).community_glo(), ax)
    assert sorted(labels_of(ax)) == [
        "no. 0: 20 vertices",
        "no. 1: 30 vertices",
        "no. 2: 40 vertices",
    ]
    [bars] = [c for c in ax.collections if isinstance(c, PolyCollection)]
    widths = sorted(filter(None, (np.ptp(path.vertices[:, 0]) for path in bars.get_paths())))
    assert np.divide(widths, widths[0]) == pytest.approx([1, 1.5, 2])


def test_many_communities_share_bars(ax):
    plot_dendrogram(cliques(*[3] * 64).community_glo(), ax, max_leaves=8)
    assert labels_of(ax) == ["8 communities: 24 vertices"] * 8


def test_isolated_vertices_do_not_crowd_out_the_communities(ax):
    ring = cliques(30, 40, 50)
    ring.add_edges([(0, 30), (31, 70)])
    plot_dendrogram((ring + 400).community_glo(), ax, max_leaves=12)
    assert {"no. 0: 30 vertices", "no. 1: 40 vertices", "no. 2: 50 vertices"} <= set(labels_of(ax))


def test_quality_is_igraphs_at_every_cut(ax):
    tree = karate().community_glo()
    curve, mark = plot_quality(tree, ax, clusters=2).lines
    wanted = [tree.as_clustering(k).modularity for k in curve.get_xdata()]
    assert (len(wanted), curve.get_ydata()) == (34, pytest.approx(wanted))
    assert list(mark.get_xdata()) == [2]


def test_a_shared_vertex_is_a_pie_of_its_colours(ax):
    graph = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    places = [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2)]
    plot_network(igraph.VertexCover(graph, [[0, 1, 2], [2, 3, 4]]), ax, layout=places)
    _, singles, pies, _ = ax.collections
    assert pies.get_offsets().tolist() == [[1, 1], [1, 1]]
    assert pies.get_facecolors().tolist() == singles.get_facecolors()[[0, 2]].tolist()


def test_on_a_large_graph_no_two_vertices_overlap(ax):
    graph = igraph.Graph.Ring(1500)
    plot_network(dendrogram_around(graph, [int(v**0.7) for v in range(1500)]), ax)
    places = [c for c in ax.collections if isinstance(c, EllipseCollection)][-1].get_offsets()
    distances = np.linalg.norm(places[:, None] - places, axis=2) + 9 * np.eye(1500)
    assert distances.min() > 1.5


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("plot", [plot_dendrogram, plot_quality, plot_network])
@pytest.mark.parametrize("count", [0, 1, 3, 1200])
def test_graphs_without_edges_and_awkward_names(plot, count, ax):
    graph = igraph.Graph(count, vertex_attrs={"name": [rf"$\x{v}$" for v in range(count)]})
    state = random.getstate()
    plot(graph.community_glo(), ax).figure.canvas.draw()
    assert random.getstate() == state


def test_bad_arguments(ax):
    tree = karate().community_glo()
    with pytest.raises(TypeError, match="Dendrogram, got VertexClustering"):
        plot_dendrogram(tree.as_clustering(), ax)
    with pytest.raises(ValueError, match="into 35 clusters"):
        plot_quality(tree, ax, clusters=35)
    with pytest.raises(ValueError, match="each of the 34 vertices"):
        plot_network(tree, ax, layout=[(0, 0)])


@pytest.mark.parametrize("plot", [plot_dendrogram, plot_network])
@pytest.mark.parametrize(("names", "shown"), [(None, "abcdef"), ("uvwxyz", "uvwxyz")])
def test_a_trees_names_win_over_labels_and_those_over_vertex_names(plot, names, shown, ax):
    tree = bridge(name=NAMES).community_glo()
    tree.graph.vs["label"] = list("abcdef")
    tree.names = names
    plot(tree, ax)
    assert sorted(labels_of(ax) if plot is plot_dendrogram else texts_of(ax)) == list(shown)


def texts_of(ax):
    return [text.get_text() for text in ax.texts]


def test_igraphs_own_tree_shows_its_labels(ax):
    plot_network(bridge(label=list("abcdef")).community_fastgreedy(), ax)
    assert texts_of(ax) == list("abcdef")
