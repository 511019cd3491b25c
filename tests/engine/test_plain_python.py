"""Plain Python gives what compiled code gives, and shows that no index is ever negative."""

import functools
import pkgutil
import random
from contextlib import contextmanager
from unittest import mock

import igraph
import numpy as np
import pytest
from graphs import RULES, cluster, multigraphs, seeds, tuned, tunings
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from reference.layers import layered_cases
from reference.objectives import OBJECTIVES, PRODUCT_OBJECTIVES, cases

from igraph_glo import datasets
from igraph_glo.engine.compiler import compiling


@functools.cache
def strict(kind):
    def check(index):
        parts = index if isinstance(index, tuple) else (index,)
        assert not any(isinstance(part, int | np.integer) and part < 0 for part in parts)
        return index

    class Strict(kind):
        def __getitem__(self, index):
            return super().__getitem__(check(index))

        def __setitem__(self, index, value):
            super().__setitem__(check(index), value)

    return Strict


def guarded(value):
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(guarded, value))
    return value.view(strict(type(value))) if isinstance(value, np.ndarray) else value


@contextmanager
def plain_python():
    def run(function, arguments, _roles):
        return compiling._interpret(function, guarded(arguments))

    with mock.patch.object(compiling, "run_kernel", run):
        yield


def agree(call):
    compiled = call()
    with plain_python():
        assert call() == compiled


def with_any_weights(case, seed):
    rng = random.Random(seed)
    choices = rng.choice([None, None, [0.1, 0.3, 0.7], [0.1, 1e-17, 1e9, 1e-300, 1e200]])
    return case._replace(weights=[rng.choice(choices) for _ in case.graph.es]) if choices else case


@pytest.mark.parametrize("name", OBJECTIVES)
@settings(max_examples=30)
@given(st.data(), st.sampled_from(RULES), seeds, tunings)
def test_the_rules(name, data, rule, seed, tuning):
    case = with_any_weights(data.draw(cases(name, max_vertices=25)), seed)
    with tuned(tuning):
        agree(lambda: cluster(rule, case.graph, seed=seed, **case.options).merges)


@pytest.mark.parametrize("name", PRODUCT_OBJECTIVES)
@settings(max_examples=15)
@given(st.data(), seeds, st.sampled_from([0, 2]))
def test_the_searches(name, data, seed, effort):
    case = with_any_weights(data.draw(cases(name, max_vertices=25)), seed)

    def call():
        tree = case.graph.community_glo_nested(seed=seed, effort=effort, **case.options)
        refined = case.graph.community_glo(seed=seed, refine=True, effort=effort, **case.options)
        cuts = [*tree.levels, tree.cut(resolution=2, max_size=5)]
        return tree.merges, tree.resolutions, list(map(list, cuts)), refined.merges

    agree(call)


@settings(max_examples=30)
@given(multigraphs(max_vertices=25), seeds)
def test_the_covers(case, seed):
    graph, weights = case
    agree(lambda: graph.community_glo_cover(weights, seed=seed).strengths)
    agree(lambda: list(graph.community_glo_hybrid(weights, seed=seed)))


@pytest.mark.parametrize("seed", range(3))
def test_graphs_with_levels_and_overlaps(seed):
    nested = datasets.planted_levels(groups=3, branching=(2, 3), sizes=(10, 16), seed=seed)
    weights = np.random.default_rng(seed).integers(1, 4, nested.ecount())
    agree(lambda: list(map(list, nested.community_glo_nested(weights, effort=0).levels)))
    shared = datasets.planted_overlaps(100, sizes=(10, 20), mean_degree=10, seed=seed)
    agree(lambda: shared.community_glo_cover().strengths)


@settings(max_examples=20)
@given(layered_cases("modularity", min_vertices=1, max_vertices=16), st.integers(1, 3))
def test_the_steered_search(case, least):
    assume(len(list(case.parts())) == 2)
    options = {"initial": [0] * case.graph.vcount(), "fixed": [0], "min_size": least, "max_size": 6}
    agree(lambda: case.graph.community_glo(refine=True, **options, **case.options).merges)
    agree(lambda: case.graph.community_glo_nested(effort=0, **case.options).merges)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("objective", ["modularity", "ratio_association", "map_equation"])
def test_a_star_takes_linear_work(rule, objective):
    def gains_computed(leaves):
        name = {"modularity": "product_gains.ProductGain", "map_equation": "map_gain.MapGain"}
        path = "igraph_glo.engine.gains." + name.get(objective, "ratio_gain.RatioGain")
        formula, calls = pkgutil.resolve_name(path), []
        gain = formula.gain
        counting = mock.patch.object(formula, "gain", lambda *a: calls.append(0) or gain(*a))
        with plain_python(), tuned((16, 0.25)), counting:
            cluster(rule, igraph.Graph.Star(leaves), objective=objective)
        return len(calls)

    assert gains_computed(800) < 6 * gains_computed(200)
