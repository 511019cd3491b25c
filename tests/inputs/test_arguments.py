"""Bad arguments get an error that names the cause, and good ones in any form are taken."""

import random
from fractions import Fraction

import igraph
import numpy as np
import pytest
from graphs import bridge, karate

import igraph_glo

CALLS = {
    "glo": igraph_glo.community_glo,
    "ssg": igraph_glo.community_ssg,
    "msg": igraph_glo.community_msg,
    "hybrid": igraph_glo.community_glo_hybrid,
    "local": lambda graph, **options: igraph_glo.community_glo_local(graph, 0, **options),
}


@pytest.fixture(params=CALLS)
def call(request):
    return CALLS[request.param]


@pytest.mark.parametrize("bad", [float("nan"), float("inf"), -1.5, None])
def test_a_bad_weight_is_named(call, bad):
    with pytest.raises(ValueError, match=rf"edge 6 \(2, 3\) has weight {bad}"):
        call(bridge(), weights=[1] * 6 + [bad])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"weights": [1] * 6 + ["2"]}, TypeError, "edge 6 .* '2'"),
        ({"weights": [1] * 6 + [[1, 2]]}, TypeError, "edge 6"),
        ({"weights": [1] * 6 + [10**400]}, ValueError, "edge 6"),
        ({"weights": np.ones((7, 2))}, TypeError, "edge 0"),
        ({"weights": np.ma.masked_equal([1] * 6 + [9], 9)}, ValueError, "edge 6 .* None"),
        ({"weights": [1j] * 7}, TypeError, "edge 0"),
        ({"weights": [1, 2]}, ValueError, "2 values, but the graph has 7 edges"),
        ({"weights": "wieght"}, ValueError, "'wieght'.*'cost'"),
        ({"weights": 3}, TypeError, "weights must be"),
        ({"weights": dict.fromkeys(range(7), 1)}, TypeError, "got dict"),
        ({"resolution": -1}, ValueError, "resolution .* -1"),
        ({"resolution": float("nan")}, ValueError, "resolution .* nan"),
        ({"resolution": "1"}, TypeError, "resolution .* '1'"),
        ({"seed": 1.5}, TypeError, "seed .* 1.5"),
        ({"seed": -1}, ValueError, "seed .* -1"),
    ],
)
def test_bad_options(call, options, error, message):
    graph = bridge()
    graph.es["cost"] = 1
    with pytest.raises(error, match=message):
        call(graph, **options)


def test_something_other_than_a_graph(call):
    with pytest.raises(TypeError, match=r"igraph\.Graph, got list"):
        call([(0, 1)])


def test_the_graph_and_the_global_generators_are_untouched(call):
    graph = bridge(name=list("abcdef"))
    graph.es["weight"] = [3, 1, 1, 1, 1, 1, 2]
    before = graph.copy().__reduce__(), random.getstate(), np.random.get_state()[1].tolist()
    call(graph, weights="weight", seed=7)
    assert (graph.__reduce__(), random.getstate(), np.random.get_state()[1].tolist()) == before


@pytest.mark.parametrize(
    "form", [tuple, iter, np.array, np.float32, np.uint8, lambda w: [Fraction(x) for x in w]]
)
def test_weights_in_any_form(form):
    weights = [1, 1, 1, 1, 1, 1, 30]
    assert bridge().community_glo(form(weights)).merges == bridge().community_glo(weights).merges


def test_seeds_order_ties():
    ring = igraph.Graph.Ring(12)
    assert len({tuple(ring.community_glo(seed=seed).merges) for seed in range(10)}) > 5
    drawn = []
    for start in (1, 1, 2):
        random.seed(start)
        drawn.append(ring.community_glo(seed=None).merges)
    assert drawn[0] == drawn[1] != drawn[2]


def test_bad_progress():
    with pytest.raises(TypeError, match="progress"):
        karate().community_glo(progress="yes")
