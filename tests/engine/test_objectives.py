"""The same rules under every objective."""

import math
import random

import igraph
import leidenalg
import pytest
from graphs import (
    RULES,
    TWINS,
    as_sets,
    bridge,
    cluster,
    generated,
    graphs_without_ties,
    karate,
    multigraphs,
    seeds,
    shared_leaves,
    tuned,
    tunings,
)
from hypothesis import assume, given
from hypothesis import strategies as st
from reference import rules as reference
from reference.objectives import OBJECTIVES, PRODUCT_OBJECTIVES, Case, Directed, cases, two_mode
from reference.replay import check_tree

from igraph_glo import datasets, dendrogram_around

each_rule = pytest.mark.parametrize("rule", RULES)
each_objective = pytest.mark.parametrize("name", OBJECTIVES[1:])


@each_rule
@each_objective
@given(st.data(), seeds, tunings)
def test_every_pass_obeys_its_rule(rule, name, data, seed, tuning):
    case = data.draw(cases(name, max_vertices=24))
    with tuned(tuning):
        tree = cluster(rule, case.graph, seed=seed, **case.options)
    check_tree(rule, case.reference(), tree, case.slack)


@each_objective
@pytest.mark.parametrize("shape", ["hubs", "attachment"])
def test_larger_graphs_obey_the_rule(name, shape):
    graph = (
        shared_leaves(7, 200, 3) if shape == "hubs" else generated(igraph.Graph.Barabasi, 250, 3)
    )
    rng = random.Random(2)
    weights = [rng.choice([1, 1, 2, 5]) for _ in graph.es]
    if name == "directed":
        graph = generated(graph.as_directed, "random")
    if name == "bipartite":
        graph, weights = two_mode(graph, weights)
    case = Case(name, graph, weights, 0.125 if name == "cpm" else 1.0)
    with tuned((8, 0.25)):
        check_tree("glo", case.reference(), graph.community_glo(**case.options), case.slack)


@each_rule
@each_objective
@given(st.data())
def test_gains_tell_the_truth_and_the_default_cut_is_best(rule, name, data):
    case = data.draw(cases(name, min_vertices=1, max_vertices=16))
    assume(case.has_weight())
    tree, count = cluster(rule, case.graph, **case.options), case.graph.vcount()
    cuts = [tree.as_clustering(k).membership for k in range(count, 0, -1)]
    goodness = list(map(case.goodness, cuts))
    assert [goodness[0] + sum(tree.gains[:i]) for i in range(count)] == pytest.approx(
        goodness, abs=1e-9
    )
    assert [tree.quality_at(k) for k in range(count, 0, -1)] == pytest.approx(
        list(map(case.score, cuts)), abs=1e-9
    )
    best = tree.as_clustering().membership
    assert (tree.quality, case.goodness(best)) == pytest.approx(
        (case.score(best), max(goodness)), abs=1e-9
    )


@each_rule
@each_objective
@given(st.data())
def test_without_ties_the_merges_are_the_references(rule, name, data):
    case = data.draw(cases(name, graphs_without_ties))
    if name in PRODUCT_OBJECTIVES:  # at 1, all the edges of a two-mode star would tie
        case = case._replace(resolution=0.5)
    merges, _ = reference.agglomerate(rule, case.reference())
    assert cluster(rule, case.graph, **case.options).merges[: len(merges)] == merges


@each_objective
@given(st.data(), st.sampled_from([-1000, -3, 5, 1000]))
def test_a_power_of_two_changes_nothing(name, data, exponent):
    case = data.draw(cases(name))
    case = case._replace(weights=case.weights or [1] * case.graph.ecount())
    scaled = case._replace(weights=[math.ldexp(weight, exponent) for weight in case.weights])
    if name == "cpm":
        scaled = scaled._replace(resolution=math.ldexp(case.resolution, exponent))
    plain, other = (case.graph.community_glo(**c.options) for c in (case, scaled))
    assert (plain.merges, plain.optimal_count) == (other.merges, other.optimal_count)
    factor = 2.0**exponent if name in ("cpm", "ratio_association") else 1
    assert other.quality / factor == pytest.approx(plain.quality, nan_ok=True)


@pytest.mark.parametrize("rule", ["glo", "ssg"])
def test_two_directed_cycles(rule):
    graph = igraph.Graph([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (2, 3)], directed=True)
    tree = cluster(rule, graph)
    assert as_sets(tree.as_clustering()) == as_sets([[0, 1, 2], [3, 4, 5]])
    assert (tree.quality, tree.as_clustering().modularity) == pytest.approx((18 / 49, 18 / 49))


@given(graphs_without_ties(directed=True), st.data())
def test_directed_expansion_is_the_references(case, data):
    graph, weights = case
    vertex = data.draw(st.integers(0, graph.vcount() - 1))
    grown = reference.grow(Directed(graph, weights), [vertex])
    assert graph.community_glo_local(vertex, weights) == grown
    cover = graph.community_glo_hybrid(weights)
    assert cover.cores == list(graph.community_glo(weights).as_clustering())
    assert list(cover) == [reference.grow(Directed(graph, weights), core) for core in cover.cores]


@given(multigraphs(min_vertices=2), st.sampled_from([0.1, 0.5, 2]))
def test_cpm_is_half_of_leidenalgs(case, resolution):
    graph = case[0].simplify(multiple=False)
    weights = [1.5 + edge % 3 for edge in range(graph.ecount())]
    tree = graph.community_glo(weights, objective="cpm", resolution=resolution)
    theirs = leidenalg.CPMVertexPartition(
        graph, tree.as_clustering().membership, weights or None, resolution_parameter=resolution
    )
    assert 2 * tree.quality == pytest.approx(theirs.quality())


@pytest.mark.parametrize("extra", [[], [(0, 0), (5, 5), (1, 2)]])
def test_the_code_length_is_infomaps(extra):
    graph = karate() + extra
    weights = [1 + edge % 4 for edge in range(graph.ecount())]
    if extra and int(igraph.__version__[0]) < 1:
        pytest.skip("older versions of Infomap treat loops otherwise")
    found = generated(graph.community_infomap, weights)
    tree = dendrogram_around(graph, found, weights, objective="map_equation")
    assert tree.quality == pytest.approx(found.codelength)


def test_the_best_cut_can_lie_beyond_a_loss():
    graph = igraph.Graph(
        list(
            zip(
                [0, 0, 1, 3, 4, 2, 5, 1, 2, 2, 4, 6],
                [3, 4, 5, 5, 5, 6, 6, 7, 7, 8, 8, 8],
                strict=True,
            )
        )
    )
    tree = graph.community_glo(objective="map_equation")
    entropy = -sum(k / 24 * math.log2(k / 24) for k in graph.degree())
    assert (tree.optimal_count, tree.quality) == (1, pytest.approx(entropy))
    assert tree.gains[-2] < 0 < tree.gains[-1]


@pytest.mark.parametrize("name", ["southern-women", "scotland"])
def test_two_mode_networks(name, data_folder):
    case = Case("bipartite", datasets.load(name))
    for refine in (False, True):
        tree = case.graph.community_glo(objective="bipartite", refine=refine)
        assert tree.quality == pytest.approx(case.score(tree.as_clustering().membership))
    sides = case.graph.vs["type"]
    layers = leidenalg.CPMVertexPartition.Bipartite(
        case.graph, 1 / case.graph.ecount(), degree_as_node_size=True, types=list(map(int, sides))
    )
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(0)
    optimiser.optimise_partition_multiplex(layers, layer_weights=[1, -1, -1], n_iterations=-1)
    assert tree.quality >= case.score(layers[0].membership) - 0.0005


def test_types_in_any_form():
    graph = igraph.Graph.Full_Bipartite(2, 2).disjoint_union(igraph.Graph.Full_Bipartite(1, 4))
    graph.vs["kind"] = kinds = list("aabbabbbb")
    for types in ("kind", kinds, [kind == "a" for kind in kinds], (ord(kind) for kind in kinds)):
        tree = graph.community_glo(objective="bipartite", types=types)
        assert (tree.optimal_count, tree.quality) == (2, pytest.approx(0.5))


PATH, ARROW = igraph.Graph([(0, 1), (1, 2)]), igraph.Graph([(0, 1)], directed=True)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (PATH, {"objective": "surprise"}, "one of modularity, bipartite.*'surprise'"),
        (PATH, {"objective": "map_equation", "resolution": 2}, "has no resolution"),
        (PATH, {"objective": "ratio_association", "resolution": 0.5}, "has no resolution"),
        (PATH, {"objective": "map_equation", "refine": True}, "refine is not offered"),
        (PATH, {"objective": "ratio_association", "refine": True}, "refine is not offered"),
        (PATH, {"types": [0, 1, 0]}, "only for the objective 'bipartite'"),
        (PATH, {"objective": "bipartite"}, "give types"),
        (PATH, {"objective": "bipartite", "types": "side"}, "no vertex attribute 'side'"),
        (PATH, {"objective": "bipartite", "types": [0, 1]}, "2 values.*3 vertices"),
        (PATH, {"objective": "bipartite", "types": [0, 1, 2]}, "two types.*0, 1, 2"),
        (PATH, {"objective": "bipartite", "types": [0, None, 0]}, "vertex 1 has no type"),
        (PATH, {"objective": "bipartite", "types": [0, math.nan, 0]}, "vertex 1 has no type"),
        (PATH, {"objective": "bipartite", "types": [0, 1, 1]}, r"edge 1 \(1, 2\).*same type"),
        *((ARROW, {"objective": name}, "undirected graphs") for name in OBJECTIVES[2:]),
    ],
)
def test_what_is_not_offered_is_refused(graph, options, message):
    with pytest.raises(ValueError, match=message):
        graph.community_glo(**options)


def test_values_by_hand():
    assert igraph.Graph(TWINS).community_glo(objective="cpm", resolution=0.5).quality == 3
    assert bridge().community_ssg(objective="ratio_association", seed=1).quality_at(1) == (
        pytest.approx(14 / 6)
    )
    for name in ("cpm", "ratio_association"):
        tree = igraph.Graph(3).community_glo(objective=name)
        assert (tree.optimal_count, tree.quality) == (3, 0)
