"""`find_communities` on data with crumbs, hubs and heavy weights; and `min_size` and `count`."""

from itertools import pairwise

import igraph
import numpy as np
import pytest
from graphs import as_sets, generated, karate
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.datasets import make_moons
from sklearn.metrics import adjusted_rand_score
from test_find import KINDS, find, networks, planted

from igraph_glo import ReadWarning, datasets, find_communities, plots, tl
from igraph_glo.datasets.points import nearest_neighbours
from igraph_glo.estimator import GLOClustering

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

BLOCKS = np.repeat(range(5), 40)


def blocks():
    return planted(5, 40, 0.25, 0.01)


def ari(truth, found):
    known = [vertex for vertex, label in enumerate(truth) if label is not None]
    return adjusted_rand_score([truth[v] for v in known], [found.membership[v] for v in known])


def of_the_first(found, count):
    """What a result says of its first vertices, whatever the communities' numbers."""
    return [
        (
            level.verdict,
            level.confidence[:count],
            [(own, level.support[at]) for at, own in enumerate(level) if own[0] < count],
        )
        for level in (found, *found.levels)
    ]


@pytest.mark.parametrize("pairs", [6, 20])
def test_the_karate_club_and_some_pairs(pairs):
    found = find_communities(karate() + igraph.Graph.Full(2) * pairs + 1)
    assert (found.verdict, found.sizes()[:4]) == ("blurred", [12, 11, 6, 5])
    assert found.kinds == ["community"] * 4 + ["fragment"] * pairs + ["isolated"]
    assert not any(found.support[4:]) and found.roles[-1] == "isolated"
    assert str(found).startswith("4 communities")
    assert f"{pairs} fragments ({2 * pairs} vertices) and 1 isolated vertex" in str(found)


def test_a_separate_clique_is_a_community_and_changes_nothing():
    found = find_communities(karate() + igraph.Graph.Full(8) + igraph.Graph.Ring(8, circular=False))
    kinds = [found.kinds[found.membership[vertex]] for vertex in (34, 42)]
    assert (kinds, found.support[found.membership[34]]) == (["community", "fragment"], 1)
    assert of_the_first(found, 34) == of_the_first(find_communities(karate()), 34)


def test_a_small_component_is_divided_where_its_parts_are_clear():
    found = find_communities(blocks() + (igraph.Graph.Full(6) * 2 + [(0, 6)]))
    assert found.sizes() == [40] * 5 + [6, 6]


def test_a_large_clique_beside_small_ones():
    found = find_communities(igraph.Graph.Full(60) + igraph.Graph.Full(8) * 2)
    assert (found.verdict, found.sizes()) == ("clear", [60, 8, 8])


@pytest.mark.parametrize("kind", ["plain", "directed", "signed"])
@settings(max_examples=15)
@given(st.integers(0, 1000))
def test_crumbs_never_change_the_rest(kind, seed):
    graph, generator = planted(4, 12, 0.6, 0.05), np.random.default_rng(seed)
    graph = graph.as_directed("acyclic") if kind == "directed" else graph
    signs = generator.choice([1, -1], graph.ecount(), p=[0.9, 0.1]) if kind == "signed" else 1
    graph.es["weight"] = (signs * generator.choice([3, 7, 50], graph.ecount())).tolist()
    untidy = datasets.with_crumbs(graph, seed=seed)
    untidy.es[graph.ecount() :]["weight"] = 0.1
    assert of_the_first(find(untidy), 48) == of_the_first(find(graph), 48)


def test_polblogs_as_published(data_folder, ax):
    found = find_communities(data_folder / "polblogs.gml")
    assert found.kinds == ["community"] * 2 + ["fragment"] + ["isolated"] * 266
    assert repr(found) == "<Communities of 1,490 vertices: 2 communities, clear>"
    assert len(plots.plot_support(found, ax).patches) == 2


def test_separate_clouds_stay_whole():
    points = np.random.default_rng(0).normal(size=(1030, 2))
    points[1000:] += 30
    found = find_communities(nearest_neighbours(points))
    assert (found.verdict, found.sizes(), found.kinds) == ("clear", [1000, 30], ["community"] * 2)


def test_hubs_glue_nothing_and_are_named():
    graph = datasets.with_hubs(blocks())
    graph.add_vertices(2)
    graph.add_edges([(203, 200)] + [(204, other) for other in (0, 1, 2, 40, 41, 42)])
    found = find_communities(graph)
    assert (found.verdict, len(found), ari(BLOCKS, found)) == ("clear", 5, 1)
    assert (
        found.roles[200:] == ["hub"] * 3 + ["member", "bridge"] and "hub" not in found.roles[:200]
    )
    assert found.membership[203] == found.membership[200] and max(found.confidence[200:204]) < 0.5
    bridge = found.vertex_table().iloc[204]
    assert {bridge["community"], bridge["second"]} == {found.membership[0], found.membership[40]}
    assert bridge["outside"] == 0.5


def test_a_leader_is_no_hub():
    assert "hub" not in find_communities(karate()).roles


def test_ten_blocks_and_a_vertex_with_40000_leaves():
    graph = planted(10, 100, 0.15, 0.005) + 40_000
    graph.add_edges([(0, leaf) for leaf in range(1000, 41_000)])
    found = find_communities(graph)
    assert (found.verdict, len(found), ari(np.repeat(range(10), 100), found)) == ("clear", 10, 1)


def test_weights_without_meaning_are_not_used():
    graph = datasets.with_amounts(blocks())
    found = find_communities(graph)
    assert (found.evidence.weighting, ari(BLOCKS, found)) == ("none", 1)
    assert "The weights were not used" in str(found)
    assert found.modularity == pytest.approx(graph.modularity(found.membership, "weight"))
    assert ari(BLOCKS, find_communities(graph, weighting="given")) < 0.8
    for options in ({"resolution": 1}, {"signed": True}):
        assert find_communities(graph, **options).evidence.weighting == "given"


def test_each_weighting_is_what_it_says():
    graph = datasets.with_amounts(karate())
    weights = np.array(graph.es["weight"])
    logs = np.log1p(weights / np.median(weights))
    assert as_sets(find(graph, weighting="log")) == as_sets(
        find(graph, weights=logs, weighting="given")
    )
    repeated = karate() + karate().get_edgelist()[:20]
    assert find(repeated, weighting="none").support == find(karate()).support


def test_a_schools_days(data_folder):
    log = datasets.load("high-school", prepare=False)
    days = np.array(log.es["time"]) // 86_400
    graphs = [log.subgraph_edges(np.flatnonzero(days == day).tolist()) for day in np.unique(days)]
    assert min(ari(day.vs["truth"], find_communities(day)) for day in graphs) > 0.85


def same_block(count, size):
    labels = np.repeat(range(count), size)
    return labels, labels[:, np.newaxis] == labels


def test_groups_that_only_the_weights_show():
    sizes = np.random.default_rng(0).lognormal(0, 1.5, 200)
    labels, is_inside = same_block(4, 50)
    trade = np.outer(sizes, sizes) * (1 - np.eye(200))
    found = find_communities(trade * (1 + 2 * is_inside))
    assert (found.verdict, ari(labels, found)) == ("clear", 1)
    noise = np.random.default_rng(1).lognormal(0, 0.3, (200, 200))
    assert find_communities(trade * (noise + noise.T)).verdict == "none"
    labels, is_inside = same_block(3, 20)
    found = find_communities((0.5 + 0.4 * is_inside) * (1 - np.eye(60)))
    assert (found.verdict, ari(labels, found), min(found.support) > 0.75) == ("clear", 1, True)


def test_correlations_of_noise():
    matrix = np.abs(np.corrcoef(np.random.default_rng(0).normal(size=(200, 20)))) ** 6
    with pytest.warns(ReadWarning, match="constant diagonal"):
        found = find_communities(matrix)
    assert found.verdict != "clear" and max(found.support) < 0.75
    assert found.membership == find_communities(matrix * (1 - np.eye(200))).membership


def test_each_branch_is_divided_as_far_as_it_is_clear():
    axes, sizes = np.eye(20), [6000, 1500, 1500, 100, 100, 25]
    centres = [0, 12, 12, 0, 0, 0] * axes[:, :1] + [0, 0, 4.5, 0, 0, 0] * axes[:, 1:2]
    centres += [0, 0, 0, 12, 12, 0] * axes[:, 2:3] + [0, 0, 0, 0, 5, 0] * axes[:, 3:4]
    centres += [0, 0, 0, 0, 0, 7] * axes[:, 4:5]
    labels = np.repeat(range(6), sizes)
    points = centres.T[labels] + np.random.default_rng(0).normal(size=(len(labels), 20))
    found = find_communities(nearest_neighbours(points))
    assert len(found) in (5, 6) and ari(labels, found) > 0.97
    for coarse, fine in pairwise(found.levels):
        assert len(set(zip(coarse.membership, fine.membership, strict=True))) == len(fine)


def test_the_moons_have_one_answer():
    graph = nearest_neighbours(make_moons(1000, noise=0.05, random_state=0)[0])
    assert {len(find_communities(graph, seed=seed)) for seed in range(5)} == {2}


def test_a_level_that_is_nearly_as_good_is_named():
    assert "The level of 3 is nearly as good." in str(find_communities(datasets.example()))
    assert "nearly as good" not in str(find_communities(blocks()))


def test_a_continuum_gets_a_summary_with_little_that_is_solid():
    found = find_communities(nearest_neighbours(np.random.default_rng(0).random((3000, 2))))
    support = np.concatenate([level.support for level in found.levels])
    assert (found.verdict, len(found) < 40, np.mean(support >= 0.75) < 0.06) == (
        "blurred",
        True,
        True,
    )


@pytest.mark.parametrize("edges", [400, 600, 750, 1500])
def test_a_sparse_random_graph_has_nothing_solid(edges):
    found = find_communities(generated(igraph.Graph.Erdos_Renyi, 1000, m=edges))
    assert (found.verdict, max(found.support) < 0.75) == ("none", True)


def test_leaders_with_commas_can_be_told_apart(command):
    triangle = '"NEWMAN, M","WATTS, D"\n"WATTS, D",X\nX,"NEWMAN, M"\nX,Y\n'
    done = command("find", "-", "--count=1", stdin="from,to\n" + triangle)
    assert "X; WATTS, D; NEWMAN, M" in done.stdout


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=30)
@given(st.data(), st.sampled_from([None, 3, 9]), st.sampled_from([None, 1, 2, 5]))
def test_min_size_and_count_hold(kind, data, min_size, count):
    graph = data.draw(networks(kind))
    try:
        found = find(graph, min_size=min_size, count=count)
    except ValueError as error:
        assert "count asks for" in str(error)
        return
    assert count in (None, found.kinds.count("community"))
    graph = graph.subgraph_edges([e for e in graph.es if e["weight"] > 0], delete_vertices=False)
    components = graph.connected_components("weak")
    for level in (found, *found.levels):
        for members in level:
            reach = max(components.size(components.membership[vertex]) for vertex in members)
            assert len(members) >= min(min_size or 1, reach)


def test_a_count_or_a_size_that_suits_the_data():
    graph = datasets.with_crumbs(datasets.example())
    sections, topics = find_communities(graph).levels
    assert as_sets(find_communities(graph, count=3)) == as_sets(sections)
    assert as_sets(find_communities(graph, min_size=10)) == as_sets(topics)
    assert find_communities(graph, min_size=20).kinds.count("community") in (7, 8)
    with pytest.raises(ValueError, match="at most 242"):
        find_communities(graph, count=243)
    with pytest.raises(ValueError, match="give only one"):
        find_communities(graph, count=3, resolution=1)
    with pytest.raises(ValueError, match="weighting must be one of auto, given, log, none"):
        find_communities(graph, weighting="sqrt")


def test_the_cells_and_the_estimator_take_the_new_arguments():
    anndata = pytest.importorskip("anndata")
    matrix = datasets.with_amounts(datasets.with_hubs(blocks())).get_adjacency_sparse("weight")
    adata = anndata.AnnData(np.ones((203, 2)), obsp={"connectivities": matrix})
    tl.communities(adata, count=4)
    assert (adata.obs["glo"].nunique(), adata.uns["glo"]["weighting"]) == (4, "none")
    assert adata.obs["glo_role"].tolist()[200:] == ["hub"] * 3
    options = {"method": "auto", "affinity": "precomputed"}
    assert adjusted_rand_score(BLOCKS, GLOClustering(**options).fit_predict(matrix)[:200]) == 1
    assert np.bincount(GLOClustering(**options, min_size=50).fit_predict(matrix)).min() >= 50


def test_a_clear_answer_that_is_mostly_one_giant_points_to_a_finer_level():
    def summary(*sides):
        grids = [igraph.Graph.Lattice([side, side], nei=2) for side in sides]
        found = igraph.disjoint_union(grids).find_communities()
        assert (len(found), found.verdict) == (2, "clear")
        return str(found), found.levels

    text, levels = summary(30, 10)
    advice = f"To see inside it, take the level of {len(levels[1])}."
    assert f"One community holds 90% of the vertices. {advice}" in text
    assert "One community holds" not in summary(20, 20)[0]
