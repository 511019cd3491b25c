"""Small graphs whose results were worked out by hand, or come from igraph."""

import math
from itertools import pairwise

import igraph
import pytest
from graphs import BRIDGE, RULES, TWINS, as_sets, bridge, cluster, graphs_without_ties, karate
from hypothesis import given

TRIANGLES = as_sets([[0, 1, 2], [3, 4, 5]])


@pytest.mark.parametrize("rule", ["glo", "ssg"])
def test_bridge(rule):
    tree = cluster(rule, bridge())
    assert as_sets(tree.as_clustering()) == TRIANGLES
    assert tree.quality == pytest.approx(5 / 14)


@pytest.mark.parametrize("rule", RULES)
def test_cuts_are_nested(rule):
    cuts = [as_sets(cluster(rule, bridge()).as_clustering(k)) for k in range(1, 7)]
    assert [len(cut) for cut in cuts] == [1, 2, 3, 4, 5, 6]
    for coarse, fine in pairwise(cuts):
        assert all(any(part <= whole for whole in coarse) for part in fine)


@pytest.mark.parametrize("rule", RULES)
def test_components_stay_whole(rule):
    tree = cluster(rule, igraph.Graph(7, TWINS))
    assert (tree.optimal_count, len(tree.merges)) == (3, 6)
    assert tree.quality == pytest.approx(0.5)
    halves = as_sets(tree.as_clustering(2))
    assert all(any(triangle <= half for half in halves) for triangle in TRIANGLES)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("count", [0, 1, 3])
def test_graphs_without_edges(rule, count):
    tree = cluster(rule, igraph.Graph(count))
    assert len(tree.as_clustering()) == tree.optimal_count == count
    assert math.isnan(tree.quality)
    assert tree.gains == [0.0] * max(count - 1, 0)


@pytest.mark.parametrize("rule", ["glo", "ssg"])
def test_a_repeated_edge_is_a_weight(rule):
    repeated = cluster(rule, igraph.Graph([*BRIDGE, (0, 1)]))
    weighted = cluster(rule, bridge(), [2, 1, 1, 1, 1, 1, 1])
    assert repeated.quality == weighted.quality == pytest.approx(0.3671875)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("resolution", "count"), [(0.2, 1), (4, 6), (1e308, 6)])
def test_resolution(rule, resolution, count):
    tree = cluster(rule, bridge(), resolution=resolution)
    assert (tree.optimal_count, len(tree.merges)) == (count, 5)


@pytest.mark.parametrize("rule", RULES)
def test_weights_are_used_only_when_asked_for(rule):
    cycle = igraph.Graph([(0, 1), (1, 2), (2, 3), (3, 0)], edge_attrs={"weight": [1, 9, 1, 9]})
    clustering = cluster(rule, cycle, "weight").as_clustering()
    cycle.es["weight"] = [5, 1, 5, 1]  # igraph evaluates modularity only now
    assert as_sets(clustering) == as_sets([[1, 2], [0, 3]])
    assert clustering.modularity == pytest.approx(0.4)
    assert cluster(rule, cycle).quality == pytest.approx(0)


@pytest.mark.parametrize("rule", RULES)
def test_weights_that_are_worlds_apart(rule):
    tree = cluster(rule, bridge(), [1e300] * 6 + [1e-300])
    assert as_sets(tree.as_clustering()) == TRIANGLES
    assert tree.as_clustering().modularity == pytest.approx(0.5)


@pytest.mark.parametrize("seed", range(10))
def test_karate_as_in_the_paper(seed):
    def figures(rule):
        tree = cluster(rule, karate(), seed=seed)
        return tree.optimal_count, round(tree.quality, 3), tree.height

    assert figures("glo") == (4, 0.387, 10)
    assert figures("ssg") == (3, 0.381, 9)
    assert figures("msg") in [(4, 0.381, 8), (4, 0.392, 9)]


@given(graphs_without_ties())
def test_without_ties_ssg_is_fastgreedy(case):
    graph, weights = case
    theirs = graph.community_fastgreedy(weights).merges
    assert graph.community_ssg(weights).merges == [tuple(sorted(pair)) for pair in theirs]
