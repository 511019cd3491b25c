import copy
import io
import pickle
import re

import igraph
import pytest
from graphs import NAMES, TWINS, as_sets, bridge, karate, multigraphs
from hypothesis import given
from scipy.cluster import hierarchy

from igraph_glo import write_result
from igraph_glo.plots import plot_quality

GRAPHS = {
    "empty": igraph.Graph(),
    "one vertex": igraph.Graph(1),
    "no edges": igraph.Graph(3),
    "three edges": igraph.Graph([(0, 1), (2, 3), (4, 5)]),
    "twins and one more": igraph.Graph(7, TWINS),
    "named": bridge(name=NAMES),
}


def tick_labels(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


@pytest.mark.parametrize("name", GRAPHS)
def test_everything_works_before_and_after_a_plot(name, ax):
    graph = GRAPHS[name]
    tree = graph.community_glo()
    assert isinstance(tree, igraph.VertexDendrogram)

    def outputs(result):
        cut = result.as_clustering().membership
        return str(result), result.format(), result.names, result.merges, result.gains, cut

    before = outputs(tree)
    igraph.plot(tree, target=ax)
    assert outputs(tree) == outputs(pickle.loads(pickle.dumps(tree))) == before
    assert f"{graph.vcount()} elements" in str(tree)
    if graph.vcount():
        names = graph.vs["name"] if graph.is_named() else map(str, range(graph.vcount()))
        assert sorted(tick_labels(ax)) == sorted(names)


def test_newick_quotes_names():
    path = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["a_1", "Smith, J. (2)", "it's"]})
    assert path.community_glo([5, 1]).format() == "('it''s',('a_1','Smith, J. (2)'));"
    assert igraph.Graph(1).community_glo().format() == "0;"


def test_names_that_are_set_win(ax):
    tree = bridge(name=NAMES).community_glo()
    tree.names = list("uvwxyz")
    igraph.plot(tree, target=ax)
    assert sorted(tick_labels(ax)) == sorted(re.findall(r"\w", tree.format())) == list("uvwxyz")


def test_newick_without_names_is_igraphs():
    tree = karate().community_glo()
    assert tree.format() == igraph.Dendrogram(tree.merges).format()


def test_newick_of_a_deep_tree():
    assert igraph.Graph.Star(5000).community_glo().format().count("(") == 4999


@given(multigraphs(min_vertices=2, max_vertices=15))
def test_cuts_agree_with_igraph_and_scipy(case):
    graph, weights = case
    tree = graph.community_glo(weights)
    theirs = igraph.VertexDendrogram(graph, tree.merges)
    linkage = tree.to_linkage()
    assert hierarchy.is_valid_linkage(linkage)
    assert hierarchy.is_monotonic(linkage)
    assert hierarchy.to_tree(linkage).count == graph.vcount()
    for k in range(1, graph.vcount() + 1):
        assert tree.as_clustering(k).membership == theirs.as_clustering(k).membership
        flat = igraph.Clustering((hierarchy.fcluster(linkage, k, "maxclust") - 1).tolist())
        assert as_sets(flat) == as_sets(tree.as_clustering(k))


@pytest.mark.parametrize("count", [0, 7])
def test_an_impossible_cut(count):
    with pytest.raises(ValueError, match=f"6 vertices into {count} clusters"):
        bridge().community_glo().as_clustering(count)


@pytest.mark.parametrize(
    "carry", [lambda t: t, copy.copy, copy.deepcopy, lambda t: pickle.loads(pickle.dumps(t))]
)
def test_everything_follows_a_moved_cut(carry, tmp_path, ax):
    tree = karate().community_glo()
    tree.optimal_count = 3
    tree = carry(tree)
    cut = igraph.VertexDendrogram(karate(), tree.merges).as_clustering(3)
    assert tree.quality == tree.quality_at(3) == pytest.approx(cut.modularity)
    assert tree.as_clustering().membership == cut.membership
    write_result(tree, tmp_path / "a.csv")
    rows = (tmp_path / "a.csv").read_text().split()[1:]
    assert [int(row.split(",")[1]) for row in rows] == cut.membership
    assert list(plot_quality(tree, ax).lines[1].get_xdata()) == [3]


def test_the_default_cut_stays_within_the_tree():
    tree, empty = bridge().community_glo(), igraph.Graph().community_glo()
    with pytest.raises(ValueError, match="6 vertices into 7 clusters"):
        tree.optimal_count = 7
    assert tree.optimal_count == 2
    tree.optimal_count = empty.optimal_count = 0
    assert (len(tree.as_clustering()), len(empty.as_clustering())) == (1, 0)


@pytest.mark.parametrize(
    ("given", "shown"), [("", [""] * 6), ("ab", ["ab"] * 6), (7, ["7"] * 6), (range(6), "012345")]
)
def test_vertex_label(given, shown, ax):
    igraph.plot(bridge(name=NAMES).community_glo(), target=ax, vertex_label=given)
    assert sorted(tick_labels(ax)) == list(shown)


def test_a_dollar_in_a_name_is_not_maths(ax):
    igraph.plot(bridge(name=[r"$\oops$", *NAMES[1:]]).community_glo(), target=ax)
    ax.figure.savefig(io.BytesIO())
    assert r"\$\oops\$" in tick_labels(ax)
