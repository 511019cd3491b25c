"""The order in which a large graph is searched, and shapes that used to take quadratic time."""

from unittest import mock

import igraph
import numpy as np
import pytest
from graphs import as_sets, multigraphs
from hypothesis import assume, given

from igraph_glo import datasets, judge_communities
from igraph_glo.engine.merging import agglomeration
from igraph_glo.engine.nesting import nested
from igraph_glo.engine.runtime import records, workers
from igraph_glo.engine.search import refinement
from igraph_glo.engine.structures import csr
from igraph_glo.engine.structures.csr import csr_of
from igraph_glo.engine.structures.locality import local_order
from igraph_glo.inputs.network import read_network
from igraph_glo.methods import answers
from igraph_glo.searches import setting


@given(multigraphs(min_vertices=1))
def test_the_order_is_that_of_a_depth_first_walk(case):
    graph, _ = case
    rows = csr_of(graph.vcount(), read_network(graph, None).proper_edges())
    met = {}

    def walk(vertex):
        if vertex not in met:
            met[vertex] = None
            for other in rows.neighbours[rows.starts[vertex] : rows.starts[vertex + 1]]:
                walk(int(other))

    for origin in range(graph.vcount()):
        walk(origin)
    assert local_order(rows).tolist() == list(met)


def test_a_reordered_graph_gives_its_planted_groups(monkeypatch):
    for module in (nested, setting):
        monkeypatch.setattr(module, "MANY_VERTICES", 0)
    graph = datasets.lfr(600, mixing=0.1, seed=1)
    planted = as_sets(igraph.Clustering(graph.vs["truth"]))
    tree = graph.community_glo_nested()
    assert as_sets(tree.as_clustering(len(planted))) == planted
    assert np.isclose(max(tree.qualities), graph.modularity(tree.as_clustering().membership))
    found = datasets.with_hubs(datasets.with_crumbs(graph)).find_communities()
    assert as_sets(igraph.Clustering(found.membership[:600])) - {frozenset()} == planted


def test_a_reordered_graph_is_judged_vertex_by_vertex(monkeypatch):
    monkeypatch.setattr(setting, "MANY_VERTICES", 0)
    graph = datasets.lfr(600, mixing=0.1, seed=1)
    truth = [f"group {own}" for own in graph.vs["truth"]]
    other = next(vertex for vertex in range(300, 600) if truth[vertex] != truth[7])
    labels = list(truth)
    labels[7], labels[other], labels[100] = truth[other], truth[7], None
    judged = judge_communities(graph, labels)
    table = judged.vertex_table().set_index("vertex").sort_index()
    assert table["community"].drop(100).tolist() == labels[:100] + labels[101:]
    assert table["fits_better"].drop(100).dropna().to_dict() == {7: truth[7], other: truth[other]}
    assert set(table["confidence"].drop(100).nsmallest(2).index) == {7, other}
    assert as_sets(judged.tree.as_clustering()) == as_sets(judged)


@given(multigraphs(min_vertices=2))
def test_a_reordered_tree_has_igraphs_modularity_at_every_cut(case):
    graph, weights = case
    assume(graph.ecount() and (weights is None or sum(weights) > 0))
    with mock.patch.object(nested, "MANY_VERTICES", 0):
        tree = graph.community_glo_nested(weights)
    for merges, quality in enumerate(tree.qualities):
        cut = tree.as_clustering(graph.vcount() - merges)
        assert quality == pytest.approx(graph.modularity(cut.membership, weights), abs=1e-9)


@pytest.mark.parametrize("weight", [None, 1, 3, 1e-200])
def test_equal_weights_take_no_memory_in_a_search(weight):
    graph = igraph.Graph.Ring(50) + 1
    network = read_network(graph, None if weight is None else [weight] * 50)
    part = setting.Setting.of(network, None).whole.only(np.arange(51) < 49)
    assert part.network.weights.tolist() == [0.5] * 48
    assert part.network.weights.strides == (0,)
    assert network.without_unit()[1] == pytest.approx(2 * (weight or 1), rel=1e-12, abs=0)


def test_saving_memory_changes_no_answer(monkeypatch):
    graph = datasets.lfr(600, mixing=0.3, seed=1)
    usual = graph.find_communities()
    monkeypatch.setattr(csr, "_LINKS_WORTH_SAVING", 1)
    monkeypatch.setattr(records, "_HUGE_PAGE", 1)
    for module in (workers, answers):
        monkeypatch.setattr(module, "BRIEF", 0)
    frugal = graph.find_communities()
    assert frugal.tree.merges == usual.tree.merges
    assert frugal.vertex_table().equals(usual.vertex_table())


def test_a_weighted_star_costs_few_scans_for_each_leaf():
    graphs, make = [], agglomeration.new_cluster_graph
    with mock.patch.object(
        agglomeration, "new_cluster_graph", lambda *own: graphs.append(make(*own)) or graphs[-1]
    ):
        datasets.with_amounts(igraph.Graph.Star(30_000)).community_glo_nested("weight")
    scanned = sum(int(own.hubs.headers.effort.sum()) for own in graphs)
    assert 0 < scanned < 10 * 30_000


def test_borders_do_not_creep_along_a_path_for_long():
    with mock.patch.object(refinement, "sweep", wraps=refinement.sweep) as sweep:
        igraph.Graph.Ring(30_001, circular=False).community_glo_nested(range(1, 30_001))
    assert sweep.call_count < 200
