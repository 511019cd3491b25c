import igraph
import pytest

from igraph_glo import community_glo_cover, datasets
from igraph_glo.compare.methods import METHODS
from igraph_glo.compare.peers import Inputs
from igraph_glo.compare.scoring.covers import local_f1
from igraph_glo.compare.speed import PARTS, Bench


def test_local_f1_takes_the_best_group_that_holds_the_start():
    truth = [[0, 1, 2, 3], [3, 4, 5]]
    assert local_f1([3], [[3, 4]], truth) == pytest.approx(4 / 5)
    assert local_f1([0, 4], [[0, 3, 4, 5], []], truth) == pytest.approx((1 / 2 + 0) / 2)


def test_the_default_resolution_leaves_the_scale_to_be_fitted():
    graph = datasets.planted_overlaps(1000, sizes=(10, 20), mean_degree=10)
    fitted, at_one, at_two = (list(community_glo_cover(graph, resolution=r)) for r in (None, 1, 2))
    found = [list(METHODS["glo-cover"].prepare(Inputs(graph, None, r, 0)).run()) for r in (1, 2)]
    assert found == [fitted, at_two] and fitted != at_one


@pytest.mark.parametrize("method", ["glo-cover", "infomap-igraph"])
def test_weights_reach_the_method(method):
    graph = igraph.Graph.Full(10)
    weights = [100.0 if u % 2 == v % 2 else 1.0 for u, v in graph.get_edgelist()]
    found = METHODS[method].prepare(Inputs(graph, weights, 1.0, 0)).run()
    assert sorted(found) == [[0, 2, 4, 6, 8], [1, 3, 5, 7, 9]]


def test_the_benchmark_finds_separate_cliques_and_ignores_pairs(monkeypatch):
    graph = igraph.disjoint_union([igraph.Graph.Full(size) for size in (6, 6, 6, 6, 2)])
    graph["truth_cover"] = list(graph.connected_components())[:4]
    monkeypatch.setattr(datasets, "load", lambda _name: graph)
    nmi, local, time, memory = PARTS["covers"](Bench(["cliques"], 1, None))
    assert nmi.rows == [[name, *["1.000"] * 5] for name in ("cliques", "mean, real")]
    assert local.rows[0][:5] == ["cliques", *["1.000"] * 4]
    assert float(time.rows[0][2]) > 0 and memory.rows[0][:3] == ["cliques", "61", "1.00"]
