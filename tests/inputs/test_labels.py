"""A value for each vertex, in the forms that users hold it, reaches the right vertex."""

import igraph
import numpy as np
import pandas as pd
import pytest
from graphs import bridge

from igraph_glo import LocalCommunities, dendrogram_around

LABELS = [0, 0, 0, 1, 1, 1]
TRIANGLES = [[0, 1, 2], [3, 4, 5]]
LETTERS, SHUFFLED, LARGE = list("abcdef"), [5, 3, 1, 0, 2, 4], [50, 30, 10, 0, 20, 40]
ORDER = [3, 0, 4, 1, 5, 2]


def cores(graph, clusters):
    return sorted(graph.community_glo_hybrid(clusters=clusters).cores)


def as_clusters(names, given):
    assert cores(bridge(kind=LABELS, **names), given) == TRIANGLES


def as_partition(names, given):
    tree = dendrogram_around(bridge(kind=LABELS, **names), given)
    assert list(tree.as_clustering()) == TRIANGLES


def as_types(names, given):
    """These sides are the only ones that fit. On a complete two-mode graph every Q is 0."""
    graph = igraph.Graph.Full_Bipartite(3, 3)
    for attribute, values in {"kind": LABELS, **names}.items():
        graph.vs[attribute] = values
    assert graph.community_glo(objective="bipartite", types=given).quality == pytest.approx(0)


@pytest.fixture(params=[as_clusters, as_partition, as_types])
def check(request):
    return request.param


@pytest.mark.parametrize("names", [{}, {"name": LETTERS}, {"name": [1, 2, 3, 4, 5, 6]}])
@pytest.mark.parametrize(
    "form",
    [
        iter,
        pd.Series,
        pd.DataFrame,
        pd.Categorical,
        pd.Index,
        lambda labels: "kind",
        lambda labels: dict(enumerate(labels)),
        lambda labels: np.array(labels)[:, None],
        lambda labels: np.ma.array(labels)[:, None],
        lambda labels: pd.Series(labels, index=range(10, 16)),
        lambda labels: pd.Series(labels).rename_axis("vertex ID").iloc[ORDER],
        *(
            lambda labels, dtype=dtype: pd.Series(labels).astype(dtype)
            for dtype in ("Int64", "Float64", "boolean", "string", "category")
        ),
    ],
)
def test_by_position(check, names, form):
    check(names, form(LABELS))


@pytest.mark.parametrize("names", [LETTERS, SHUFFLED, LARGE, [(n, n) for n in range(6)]])
@pytest.mark.parametrize("order", [range(6), ORDER])
def test_by_name(check, names, order):
    series = pd.Series(LABELS, index=names).iloc[list(order)]
    for given in (series, series.to_frame(), series.astype("category")):
        check({"name": names}, given)
    if names is not SHUFFLED:
        check({"name": names}, series.to_dict())


@pytest.mark.parametrize(
    ("names", "given"),
    [
        ({"name": SHUFFLED}, pd.Series(LABELS)),
        ({"name": SHUFFLED}, pd.Series(LABELS, index=SHUFFLED).sort_index()),
        ({"name": SHUFFLED}, dict(zip(SHUFFLED, LABELS, strict=True))),
        ({"name": LARGE}, pd.Series(LABELS, index=[10, 11, 12, 13, 14, 15])),
        ({"name": list(map(str, LARGE))}, pd.Series(LABELS, index=LARGE).sort_index()),
        ({}, pd.Series(LABELS).iloc[ORDER]),
    ],
)
def test_two_readings_that_disagree_are_refused(check, names, given):
    with pytest.raises(ValueError, match=r"index.*disagree"):
        check(names, given)


def test_two_readings_that_agree_are_taken(check):
    for given in (pd.Series(LABELS), dict(enumerate(LABELS))):
        check({"name": [2, 1, 0, 5, 4, 3]}, given)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (pd.DataFrame({"x": LABELS, "y": LABELS}), "2 columns"),
        (pd.Series(LABELS, index=list("aabcde")), "index .* 'a' more than once"),
        (pd.Series([0, 1]), "2 values, but the graph has 6"),
        ({"x": 0}, "keys .*'x'"),
        ("knid", "no vertex attribute 'knid'"),
    ],
)
def test_bad_labels(check, given, message):
    with pytest.raises(ValueError, match=message):
        check({"name": LETTERS}, given)


@pytest.mark.parametrize(
    "given",
    [
        pd.Series([0, 0, 0, 1, 1, None], dtype="Int64"),
        pd.Categorical([0, 0, 0, 1, 1, None]),
        np.array([[0], [0], [0], [1], [1], [np.nan]]),
        np.ma.masked_equal([[0], [0], [0], [1], [1], [9]], 9),
        pd.Series([1, 1, 1, 0, 0, 0], index=["gone", *"edcba"]),
        dict(zip("abcde", LABELS, strict=False)),
        dict(enumerate(LABELS[:5])),
    ],
)
def test_a_missing_label_is_refused_only_where_one_is_needed(given):
    assert cores(bridge(name=LETTERS), given) == [[0, 1, 2], [3, 4]]
    for check in (as_partition, as_types):
        with pytest.raises(ValueError, match="vertex 5"):
            check({"name": LETTERS}, given)


def test_lists_of_vertices_are_not_labels():
    for given in (np.array(TRIANGLES), pd.Series(TRIANGLES)):
        assert cores(bridge(name=SHUFFLED), given) == TRIANGLES
    assert cores(bridge(), np.array([[0], [4]])) == [[0], [4]]
    with pytest.raises(TypeError, match="single value"):
        cores(bridge(), {vertex: [label] for vertex, label in enumerate(LABELS)})


@pytest.mark.parametrize("form", [pd.DataFrame, lambda values: np.array(values)[:, None]])
def test_columns_of_vertices_and_of_weights(form):
    assert bridge().community_glo_local(form([4, 5])) == [3, 4, 5]
    assert LocalCommunities(bridge()).grow_each(form([5, 0])) == TRIANGLES[::-1]
    assert set(bridge().community_glo(form([1, 1, 1, 1, 1, 1, 3])).merges) == set(
        bridge().community_glo([1, 1, 1, 1, 1, 1, 3]).merges
    )


def test_an_integer_in_a_list_of_vertices_is_an_index():
    assert bridge(name=SHUFFLED).community_glo_local(5) == [3, 4, 5]
    graph = bridge(name=LARGE)
    with pytest.raises(ValueError, match=r"select\(name_in=\[50\]\)"):
        graph.community_glo_local(50)
    assert graph.community_glo_local(graph.vs.select(name_in=[50])) == [0, 1, 2]


@pytest.mark.parametrize("names", [{}, {"name": LETTERS}, {"name": SHUFFLED}])
@pytest.mark.parametrize("refill", [False, True])
def test_local_communities_after_the_graph_has_changed(names, refill):
    graph = bridge(**names)
    local = LocalCommunities(graph)
    assert local.grow(graph.vs[0]) == [0, 1, 2]
    graph.delete_vertices(0)
    if refill:
        graph.add_vertices(1)
        graph.add_edges([(5, 0), (5, 1)])
    assert local.grow_each([0, 5]) == TRIANGLES
    with pytest.raises(ValueError, match="graph has changed"):
        local.grow(graph.vs[2])


def test_local_communities_keep_the_names_and_edges_from_before():
    graph = bridge(name=LETTERS)
    local = LocalCommunities(graph)
    graph.delete_edges(None)
    assert local.grow(graph.vs[0]) == [0, 1, 2]
    graph.vs["name"] = LETTERS[::-1]
    assert local.grow("a") == [0, 1, 2]


def test_reading_labels_does_not_import_pandas(python):
    code = (
        "import sys, igraph; from igraph_glo.inputs.vertex_sets import clusters_as_lists as read\n"
        "print(read(igraph.Graph(2), {0: 'x', 1: 'y'}), 'pandas' in sys.modules)"
    )
    assert python("-c", code).stdout.strip() == "[[0], [1]] False"
