"""Each export, read back by another library."""

import json
import os

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest
from graphs import NAMES, bridge, karate
from scipy.cluster import hierarchy

from igraph_glo import Cover, write_result
from igraph_glo.datasets import planted_levels

MEMBERSHIP = [0, 0, 0, 1, 1, 1]


@pytest.fixture
def tree():
    return bridge(name=NAMES).community_glo()


def both_graphs(folder):
    return networkx.read_graphml(folder / "a.graphml"), networkx.read_gexf(folder / "a.gexf")


def test_membership(tree, tmp_path):
    wanted = [{"vertex": v, "community": c} for v, c in zip(NAMES, MEMBERSHIP, strict=True)]
    write_result(tree, tmp_path / "a.csv")
    write_result(tree.as_clustering(), tmp_path / "a.JSON")
    assert pd.read_csv(tmp_path / "a.csv").to_dict("records") == wanted
    assert json.loads((tmp_path / "a.JSON").read_text()) == wanted


def test_the_tree(tree, tmp_path):
    write_result(tree, tmp_path / "a.nwk")
    write_result(tree, tmp_path / "a.dat", format="linkage")
    assert "'Smith, J. (2)'" in (tmp_path / "a.nwk").read_text()
    flat = hierarchy.fcluster(np.loadtxt(tmp_path / "a.dat"), 2, "maxclust")
    assert (flat != flat[0]).tolist() == MEMBERSHIP


def test_a_nested_tree_has_a_column_for_each_level(tmp_path):
    graph = planted_levels()
    graph.vs["name"] = ["=A1", *map(str, range(1, graph.vcount()))]
    nested = graph.community_glo_nested(effort=0)
    cuts = [nested.as_clustering(), *nested.levels]
    wanted = dict(
        zip(["community", "level_1", "level_2"], (c.membership for c in cuts), strict=True)
    )
    with pytest.warns(UserWarning, match="apostrophe"):
        write_result(nested, tmp_path / "a.csv")
    for name in ("b.csv", "a.json", "a.graphml", "a.gexf"):
        write_result(nested, tmp_path / name, exact_names=True)
    tables = [
        pd.read_csv(tmp_path / "a.csv"),
        pd.read_csv(tmp_path / "b.csv"),
        pd.read_json(tmp_path / "a.json"),
    ]
    for table in tables:
        assert table.drop(columns="vertex").to_dict("list") == wanted
    for theirs in both_graphs(tmp_path):
        assert {name: [node[name] for node in theirs.nodes.values()] for name in wanted} == wanted


def test_a_linkage_keeps_every_digit(tmp_path):
    nested = igraph.Graph.Ring(12).community_glo_nested()  # whose merges tie
    write_result(nested, tmp_path / "a.linkage")
    linkage = np.loadtxt(tmp_path / "a.linkage")
    assert np.array_equal(linkage, nested.to_linkage())
    assert all(hierarchy.fcluster(linkage, k, "maxclust").max() == k for k in range(1, 12))
    write_result(igraph.Graph.Full(2).community_glo(), tmp_path / "a.linkage")
    assert (tmp_path / "a.linkage").read_text() == "0 1 1 2\n"


@pytest.mark.parametrize("kind", ["graphml", "gexf"])
def test_the_graph_keeps_every_attribute(kind, tmp_path):
    graph = bridge(name=[*NAMES[:5], "<&>\r\n"], age=[1, None, 3, 4, 5, 2**40], community="x")
    graph.es["weight"] = [0.1 + 0.2] * 7
    write_result(graph.community_glo(), tmp_path / f"a.{kind}")
    theirs = getattr(networkx, f"read_{kind}")(tmp_path / f"a.{kind}")
    for name, wanted in (
        ("name", graph.vs["name"]),
        ("age", graph.vs["age"]),
        ("community", MEMBERSHIP),
    ):
        assert [data.get(name) for data in theirs.nodes.values()] == wanted
    assert [weight for *_, weight in theirs.edges(data="weight")] == graph.es["weight"]
    assert graph.vs["community"] == ["x"] * 6


def test_a_cover(tmp_path):
    graph = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)]) + 1
    cover = igraph.VertexCover(graph, [[0, 1, 2], [2, 3, 4]])
    write_result(cover, tmp_path / "a.csv")
    write_result(cover, tmp_path / "a.graphml")
    assert (tmp_path / "a.csv").read_text() == "vertex,community\n0,0\n1,0\n2,0\n2,1\n3,1\n4,1\n"
    theirs = igraph.Graph.Read_GraphML(str(tmp_path / "a.graphml"))
    assert theirs.vs["communities"] == ["0", "0", "0;1", "1", "1", ""]


def test_a_shared_vertex_keeps_its_cores_community(tmp_path):
    write_result(karate().community_glo_hybrid(), tmp_path / "a.graphml")
    theirs = igraph.Graph.Read_GraphML(str(tmp_path / "a.graphml"))
    assert theirs.vs["community"] == karate().community_glo().as_clustering().membership


def test_formulas_stay_text_unless_asked(tmp_path):
    names = ["=1+1", "+x", "-5", "@a", " =b", "a=b"]
    tree, path = bridge(name=names).community_glo(), tmp_path / "a.csv"
    with pytest.warns(UserWarning, match="4 of the names.*exact_names"):
        write_result(tree, path)
    assert pd.read_csv(path)["vertex"].tolist() == ["'=1+1", "'+x", "-5", "'@a", "' =b", "a=b"]
    write_result(tree, path, exact_names=True)
    assert pd.read_csv(path)["vertex"].tolist() == names


def test_a_failure_leaves_the_old_file(tree, tmp_path, monkeypatch):
    def fail(_descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.graphml"
    path.write_text("old")
    with pytest.raises(ValueError, match="cannot hold"):
        write_result(bridge(name=["\x07", *"bcdef"]).community_glo(), path)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match=r"No space.*a\.graphml"):
        write_result(tree, path)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("a.graphml", "old")]


def test_what_cannot_be_written(tree, tmp_path):
    with pytest.raises(ValueError, match="cannot tell what to write"):
        write_result(tree, tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match="whole tree"):
        write_result(tree.as_clustering(), tmp_path / "a.newick")
    with pytest.raises(TypeError, match="got list"):
        write_result(MEMBERSHIP, tmp_path / "a.csv")


def path_cover(links):
    """The middle vertex is in both communities, and in neither core."""
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["a", "b", "c"]})
    return Cover(graph, [[0, 1], [1, 2]], [[0], []], links=links)


def test_a_weighed_cover_has_a_strength_for_each_membership(tmp_path):
    for name in ("a.csv", "a.json", "a.graphml", "a.gexf"):
        write_result(path_cover([[1, 1], [3, 3]]), tmp_path / name)
    rows = [["a", 0, 1.0], ["b", 0, 0.25], ["b", 1, 0.75], ["c", 1, 1.0]]
    for table in (pd.read_csv(tmp_path / "a.csv"), pd.read_json(tmp_path / "a.json")):
        assert (list(table), table.to_numpy().tolist()) == (
            ["vertex", "community", "strength"],
            rows,
        )
    for middle in (theirs.nodes["n1"] for theirs in both_graphs(tmp_path)):
        assert (middle["label"], middle["community"], middle["strength"]) == ("b", 1, 0.75)
        assert (middle["communities"], middle["strengths"]) == ("0;1", "0.25;0.75")


@pytest.mark.parametrize("name", ["a.csv", "a.json", "a.graphml", "a.gexf"])
def test_equal_shares_are_not_written(name, tmp_path):
    write_result(path_cover(None), tmp_path / name)
    assert "strength" not in (tmp_path / name).read_text()
