"""Dendrogram.cut, on every kind of tree."""

import pickle
from pathlib import Path

import igraph
import pytest
from graphs import RULES, as_sets, bridge, cluster, karate, resolutions
from hypothesis import assume, given
from hypothesis import strategies as st
from reference.cuts import best_cut_score, members_of_nodes
from reference.objectives import PRODUCT_OBJECTIVES, Case, cases


@pytest.mark.parametrize("rule", ["glo", "ssg", "glo_nested"])
def test_the_bridge_by_hand(rule):
    tree = cluster(rule, bridge())
    assert [len(tree.cut(resolution=value)) for value in (0.2, 1, 4)] == [1, 2, 6]
    assert tree.cut(resolution=0.5).modularity == pytest.approx(6 / 7 - 0.5 / 2)
    assert sorted(tree.cut(max_size=2).sizes()) == [1, 1, 2, 2]
    assert list(tree.cut()) == [[0, 1, 2], [3, 4, 5]]


@pytest.mark.parametrize("name", PRODUCT_OBJECTIVES)
@given(st.data(), st.sampled_from(RULES), st.none() | resolutions, st.none() | st.integers(1, 9))
def test_it_is_the_best_partition_into_subtrees(name, data, rule, resolution, max_size):
    case = data.draw(cases(name, min_vertices=1, max_vertices=16))
    assume(case.has_weight())
    tree = cluster(rule, case.graph, **case.options)
    cut = tree.cut(resolution=resolution, max_size=max_size)
    asked = case if resolution is None else case._replace(resolution=resolution)
    assert as_sets(cut) <= as_sets(members_of_nodes(tree, case.graph.vcount()))
    assert max(cut.sizes()) <= (max_size or 16)
    assert asked.score(cut.membership) == pytest.approx(best_cut_score(tree, asked, max_size))


@pytest.mark.parametrize("objective", ["ratio_association", "map_equation"])
def test_a_tree_without_a_resolution_is_cut_by_modularity(objective):
    tree = karate().community_glo(objective=objective)
    best = best_cut_score(tree, Case("modularity", karate(), None, 2.0))
    assert tree.cut(resolution=2).modularity == pytest.approx(best)


def test_the_types_of_the_call_are_kept():
    graph = igraph.Graph([(0, 1), (0, 3), (2, 3), (2, 5), (4, 5), (4, 1)])
    tree = graph.community_glo(objective="bipartite", types=iter("ababab"))
    graph.vs["type"] = [False, True] * 3
    case = Case("bipartite", graph, None, 0.5)
    assert case.score(tree.cut(resolution=0.5).membership) == best_cut_score(tree, case)


def test_trees_stored_in_format_1():
    stored = Path(__file__).parents[1] / "stored" / "trees-0.1.pickle"
    for name, tree in pickle.loads(stored.read_bytes()).items():
        for resolution in (0.2, 1.5, 40, 400):
            case = Case(name, tree.graph, tree.graph.es["weight"], resolution)
            score = case.score(tree.cut(resolution=resolution).membership)
            assert score == pytest.approx(best_cut_score(tree, case))


@pytest.mark.parametrize("count", [0, 1, 3])
def test_graphs_without_edges(count):
    assert len(igraph.Graph(count).community_glo().cut(resolution=1, max_size=2)) == count


@pytest.mark.parametrize("options", [{"resolution": -1}, {"max_size": 0}, {"max_size": 2.5}])
def test_bad_arguments(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        bridge().community_glo().cut(**options)
