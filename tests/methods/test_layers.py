"""Layers and negative weights, under the exact rules, with refinement and in the nested tree."""

import pickle

import igraph
import numpy as np
import pytest
from graphs import BRIDGE, as_sets, bridge, cluster, seeds, tuned, tunings
from hypothesis import assume, given
from hypothesis import strategies as st
from reference.cuts import best_cut_score
from reference.layers import layered_cases
from reference.objectives import Case
from reference.replay import check_tree

TRIANGLES = [[0, 1, 2], [3, 4, 5]]
names = st.sampled_from(["modularity", "modularity", "directed", "bipartite"])
CALLS = [("glo", {}), ("glo", {"refine": True}), ("glo_nested", {})]


def friends_and_foes():
    graph = igraph.Graph.Full(6)
    return graph, [1 if (u < 3) == (v < 3) else -1 for u, v in graph.get_edgelist()]


def check_truthful(tree, case):
    cuts = [tree.as_clustering(k).membership for k in range(case.graph.vcount(), 0, -1)]
    scores = list(map(case.score, cuts))
    assert tree.qualities == pytest.approx(scores, abs=1e-9)
    assert tree.gains == pytest.approx(np.diff(scores), abs=1e-9)


@pytest.mark.parametrize(("method", "options"), CALLS)
def test_two_camps_by_hand(method, options):
    tree = cluster(method, *friends_and_foes(), signed=True, **options)
    clustering = pickle.loads(pickle.dumps(tree)).as_clustering()
    assert (list(clustering), [tree.quality, clustering.modularity]) == (
        TRIANGLES,
        pytest.approx([0.5] * 2),
    )


@pytest.mark.parametrize(("method", "options"), CALLS)
def test_two_equal_layers_by_hand(method, options):
    graph = igraph.Graph(BRIDGE * 2, edge_attrs={"kind": ["work"] * 7 + ["home"] * 7})
    tree = cluster(method, graph, layers="kind", **options)
    assert (list(tree.as_clustering()), tree.quality) == (TRIANGLES, pytest.approx(5 / 14))


@pytest.mark.parametrize("rule", ["glo", "ssg", "msg"])
@given(st.data(), seeds, tunings)
def test_every_pass_obeys_its_rule(rule, data, seed, tuning):
    case = data.draw(layered_cases(data.draw(names), min_vertices=1, max_vertices=16))
    assume(case.has_weight() and (rule == "glo" or 1 < len(list(case.parts())) < 3))
    assume(rule == "glo" or case.name == "modularity")
    with tuned(tuning):
        tree = cluster(rule, case.graph, seed=seed, **case.options)
    check_tree(rule, case.reference(), tree, case.slack)
    check_truthful(tree, case)
    assert tree.quality == pytest.approx(max(tree.qualities))


@given(layered_cases("modularity", min_vertices=1, max_vertices=14), st.sampled_from([1, None]))
def test_no_move_to_a_neighbour_improves_a_refined_partition(case, effort):
    assume(case.has_weight())
    tree = case.graph.community_glo(refine=True, effort=effort, **case.options)
    check_truthful(tree, case)
    labels, links = tree.as_clustering().membership, case.reference().links
    assert tree.quality >= case.graph.community_glo(**case.options).quality - 1e-9
    for vertex, own in links.items():
        for label in {len(labels), *(labels[other] for other in own)}:
            if label == len(labels) or sum(w for other, w in own.items() if labels[other] == label):
                assert (
                    case.score([*labels[:vertex], label, *labels[vertex + 1 :]])
                    <= tree.quality + 1e-9
                )


@given(layered_cases("modularity", min_vertices=2, max_vertices=16), st.sampled_from([0, None]))
def test_the_nested_tree(case, effort):
    assume(1 < len(list(case.parts())) < 3)
    tree = case.graph.community_glo_nested(effort=effort, **case.options)
    check_truthful(tree, case)
    assert tree.resolutions == sorted(tree.resolutions, reverse=True)
    assert (np.diff(tree.to_linkage()[:, 2]) > 0).all()
    asked = case._replace(resolution=1.5)
    assert asked.score(tree.cut(resolution=1.5).membership) == pytest.approx(
        best_cut_score(tree, asked)
    )


def test_the_levels_of_a_correlation_matrix():
    rng, members = np.random.default_rng(0), np.arange(120)
    series = sum(rng.normal(size=(120 // size, 500))[members // size] for size in (1, 10, 40))
    graph = igraph.Graph.Full(120)
    weights = np.corrcoef(series)[np.triu_indices(120, 1)]
    tree = graph.community_glo_nested(weights, signed=True)
    for size in (40, 10):
        assert as_sets(tree.as_clustering(120 // size)) == as_sets(
            members.reshape(-1, size).tolist()
        )


def test_signs_under_the_potts_model():
    graph, weights = friends_and_foes()
    tree = graph.community_glo(weights, objective="cpm", resolution=0.25, signed=True, refine=True)
    assert list(tree.as_clustering()) == TRIANGLES
    check_truthful(tree, Case("cpm", graph, weights, 0.25))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [-1] * 7}, "weight -1.*signed=True"),
        ({"layers": [0] * 6 + [None]}, r"edge 6 \(2, 3\) has no layer"),
        ({"layers": [0]}, "layers has 1 values"),
        ({"layers": [0] * 7, "objective": "cpm"}, "layers is not offered for cpm"),
        ({"signed": True, "objective": "map_equation"}, "signed is not offered"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ValueError, match=message):
        bridge().community_glo(**options)
