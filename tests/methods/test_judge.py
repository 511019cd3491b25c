"""`judge_communities`: a verdict on the caller's own groups."""

import json
import pickle
from pathlib import Path

import igraph
import numpy as np
import pandas
import pytest
from graphs import as_sets, generated, karate
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.metrics import adjusted_rand_score, roc_auc_score
from test_find import KINDS, networks

from igraph_glo import ReadWarning, datasets, judge_communities, plots, tl, write_result
from igraph_glo.results.descriptions.summaries import cell_text

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::igraph_glo.ReadWarning")

TRUTH = np.repeat(range(6), 40)
NAMES = [f"v{vertex}" for vertex in range(24)]
COLOURS = ["red"] * 8 + ["green"] * 8 + ["=blue"] * 8
BY_NAME = dict(zip(NAMES, COLOURS, strict=True))


@pytest.fixture(scope="module")
def planted():
    return generated(igraph.Graph.SBM, np.where(np.eye(6), 0.35, 0.02).tolist(), [40] * 6)


def cliques():
    graph = igraph.Graph.Full(8) * 3 + [(0, 8), (9, 16), (17, 1)]
    graph.vs["name"], graph.vs["colour"] = NAMES, COLOURS
    return graph


def solid(judged):
    return {name for name, own in zip(judged.ids, judged.support, strict=True) if own >= 0.75}


def advice(judged):
    return {
        row.community: row.advice for row in judged.community_table().itertuples() if row.advice
    }


def with_labelled_crumbs(graph, labels):
    """Each added component is a group of its own, as it is in any method's answer."""
    untidy = datasets.with_crumbs(graph)
    added = untidy.connected_components().membership[len(labels) :]
    return untidy, [*labels, *(1000 + own for own in added)]


def test_small_components_do_not_set_the_resolution(planted):
    judged = judge_communities(*with_labelled_crumbs(planted, TRUTH.tolist()))
    assert (judged.verdict, solid(judged), advice(judged)) == ("clear", set(range(6)), {})
    assert np.mean(np.array(judged.confidence[:240]) < 0.5) < 0.05


def test_small_components_do_not_vouch_for_shuffled_labels(planted):
    shuffled = np.random.default_rng(0).permutation(TRUTH).tolist()
    assert judge_communities(*with_labelled_crumbs(planted, shuffled)).verdict == "none"


def test_small_components_do_not_make_blurred_groups_clear():
    ring = generated(igraph.Graph.Watts_Strogatz, 1, 240, 4, 0.05)
    arcs = np.repeat(range(8), 30).tolist()
    alone, judged = (
        judge_communities(ring, arcs),
        judge_communities(*with_labelled_crumbs(ring, arcs)),
    )
    assert judged.verdict == alone.verdict == "blurred"
    assert judged.evidence.stability == pytest.approx(alone.evidence.stability, abs=0.1)


def test_small_components_count_if_they_are_the_only_other_groups(planted):
    graph = planted + igraph.Graph.Full(8) * 5
    assert judge_communities(graph, graph.connected_components().membership).verdict != "none"


def test_planted_groups_are_clear(planted):
    judged = planted.judge_communities(TRUTH)
    assert (judged.verdict, solid(judged), advice(judged)) == ("clear", set(range(6)), {})
    assert judged.modularity == pytest.approx(planted.modularity(TRUTH))
    evidence = judged.evidence
    assert evidence.agreement == 1 and min(evidence.z_score, evidence.shuffled_z_score) > 10
    assert f"{evidence.shuffled_z_score:.1f}" in str(evidence)


@pytest.mark.parametrize("name", ["high-school", "primary-school"])
def test_a_schools_classes_are_clear(data_folder, name):
    assert judge_communities(datasets.load(name), "truth").verdict == "clear"


@pytest.mark.parametrize("seed", range(3))
def test_shuffled_labels_and_groups_fitted_to_noise_do_not_pass(planted, seed):
    shuffled = judge_communities(planted, np.random.default_rng(seed).permutation(TRUTH))
    assert (shuffled.verdict, "shuffled" in str(shuffled)) == ("none", True)
    noise = generated(igraph.Graph.Erdos_Renyi, 300, m=900, seed=seed)
    fitted = judge_communities(noise, generated(noise.community_leiden, "modularity"))
    assert (fitted.verdict, "random graph" in str(fitted)) == ("none", True)
    assert fitted.evidence.shuffled_z_score > 10 and not advice(fitted)


def test_swapped_labels_are_found_and_placed(planted):
    labels = TRUTH.copy()
    labels[::20] = (labels[::20] + 1) % 6
    judged = judge_communities(planted, labels)
    assert roc_auc_score(labels == TRUTH, judged.confidence) > 0.97
    better = judged.vertex_table()["fits_better"].dropna()
    assert better.to_dict() == {vertex: TRUTH[vertex] for vertex in range(0, 240, 20)}
    assert judged.evidence.agreement == pytest.approx(adjusted_rand_score(labels, TRUTH))


def test_a_union_falls_apart_and_halves_belong_together(planted):
    labels = np.where(TRUTH == 1, 0, TRUTH)
    labels[80:120:2] = 9
    judged = judge_communities(planted, labels)
    assert solid(judged) == {3, 4, 5}
    expected = {0: "falls apart into parts of 40 and 40", 2: "belongs with 9", 9: "belongs with 2"}
    assert advice(judged) == expected


@pytest.mark.parametrize(
    "form",
    [
        COLOURS,
        np.array(COLOURS),
        pandas.Series(COLOURS),
        pandas.Categorical(COLOURS),
        "colour",
        dict(reversed(BY_NAME.items())),
        pandas.Series(BY_NAME).iloc[::-1],
        pandas.DataFrame({"team": COLOURS, "who": NAMES}).iloc[::-1],
        {"red": NAMES[:8], "green": set(NAMES[8:16]), "=blue": NAMES[16:]},
    ],
    ids=lambda form: type(form).__name__,
)
def test_every_form_of_labels(form):
    assert judge_communities(cliques(), form).to_dict() == BY_NAME


def test_results_and_sets():
    graph, sets = cliques(), [set(NAMES[first : first + 8]) for first in (0, 8, 16)]
    other = graph.permute_vertices(list(range(23, -1, -1)))
    results = [own.find_communities() for own in (graph, other)]
    results += [
        other.community_glo(),
        graph.community_leiden("modularity"),
        graph.community_glo_cover(),
    ]
    for form in (sets, igraph.Clustering(np.repeat(range(3), 8).tolist()), *results):
        assert judge_communities(graph, form).to_sets() == sets
    assert judge_communities(other, judge_communities(graph, "colour")).to_dict() == BY_NAME


@pytest.mark.filterwarnings("ignore:a spreadsheet would run")
@pytest.mark.parametrize("name", ["a.csv", "a.json"])
def test_its_own_output_is_a_partition(tmp_path, name):
    for labels in (COLOURS, [7] * 8 + [3] * 16):
        judged = judge_communities(cliques(), labels)
        write_result(judged, tmp_path / name)
        assert judge_communities(cliques(), tmp_path / name).to_dict() == judged.to_dict()


def test_vertices_without_labels_and_labels_without_vertices(planted):
    with pytest.warns(ReadWarning, match="1 label for vertices .* 'nobody'"):
        judged = judge_communities(cliques(), BY_NAME | {"v0": None, "v1": np.nan, "nobody": "red"})
    assert judged.ids == ["green", "=blue", "red", "(v0)", "(v1)"]
    assert judged.vertex_table()["fits_better"][:2].tolist() == ["red", "red"]
    half = judge_communities(planted, dict(list(enumerate(TRUTH))[::2]))
    assert (half.verdict, solid(half), len(half)) == ("clear", set(range(6)), 126)


@pytest.mark.parametrize(
    ("partition", "error", "said"),
    [
        ([set(NAMES[:9]), set(NAMES[8:])], ValueError, "overlap: the vertex 'v8' is in both"),
        ([["a", "b"]] + ["c"] * 23, ValueError, "must not overlap"),
        (COLOURS[1:], ValueError, "23 labels, but the network has 24"),
        ({"x": 1}, ValueError, "shares no vertex"),
        ([None] * 24, ValueError, "gives no vertex a label"),
        ("color", ValueError, "neither a file nor a vertex attribute.*'colour'"),
        (3, TypeError, "got int"),
    ],
)
def test_bad_partitions(partition, error, said):
    with pytest.raises(error, match=said):
        judge_communities(cliques(), partition)


def test_a_list_for_numbered_vertices_in_another_order_gets_a_note():
    with pytest.warns(ReadWarning, match="in their order, which begins 2, 0, 1"):
        judge_communities([(2, 0), (0, 1)], ["a", "a", "b"])


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(st.data(), st.randoms(use_true_random=True))
def test_any_partition_comes_back_unchanged_in_any_order(kind, data, rng):
    graph = data.draw(networks(kind).filter(lambda own: own.vcount() > 0))
    noise = rng.choice([0, 0.1, 1])
    labels = [rng.choice([None, 0, 1, 2]) if rng.random() < noise else g for g in graph.vs["group"]]
    graph.vs["given"] = labels = [0, *labels[1:]]
    before, options = pickle.dumps(graph), {"signed": kind == "signed", "replicates": 2}
    judged = judge_communities(graph, "given", **options)
    assert pickle.dumps(graph) == before
    ids = list(judged.to_dict().values())
    assert all(own == label for own, label in zip(ids, labels, strict=True) if label is not None)
    assert len(set(judged.ids)) == len(set(labels) - {None}) + labels.count(None) == len(judged)
    assert judged.sizes() == sorted(judged.sizes(), reverse=True)
    assert all(0 <= value <= 1 for value in judged.support + judged.confidence)
    assert as_sets(judged.tree.as_clustering()) == as_sets(judged)
    assert judged.tree.resolutions == sorted(judged.tree.resolutions, reverse=True)
    other = graph.permute_vertices(rng.sample(range(graph.vcount()), graph.vcount()))
    again = judge_communities(other, "given", **options)
    assert (again.to_dict(), again.support, str(again)) == (
        judged.to_dict(),
        judged.support,
        str(judged),
    )


def test_progress_and_pickling(planted):
    seen = []
    judged = judge_communities(planted, TRUTH, progress=lambda _, percent: seen.append(percent))
    assert (seen[0], seen[-1]) == (0, 100) and seen == sorted(seen)
    assert pickle.loads(pickle.dumps(judged)).community_table().equals(judged.community_table())


def test_the_labels_reach_the_exports_and_the_plots(tmp_path, ax):
    judged = judge_communities(cliques(), "colour")
    write_result(judged, tmp_path / "a.graphml")
    assert igraph.Graph.Read_GraphML(str(tmp_path / "a.graphml")).vs["community"] == COLOURS
    with pytest.warns(UserWarning, match="'=blue'"):
        write_result(judged, tmp_path / "a.csv")
    assert "v23,'=blue," in (tmp_path / "a.csv").read_text()
    plots.plot_support(judged, ax)
    assert [text.get_text().split(":")[0] for text in ax.get_yticklabels()] == judged.ids


@pytest.mark.parametrize("groups", [["colour"], ["groups.csv"], ["--partition", "groups.csv"]])
def test_the_command(command, groups):
    graph = cliques()
    graph.vs[8]["colour"] = "red"
    graph.write_graphml("a.graphml")
    pandas.DataFrame({"id": NAMES, "team": graph.vs["colour"]}).to_csv("groups.csv", index=False)
    done = command("judge", "a.graphml", *groups, "-oa.json", "--plot=a.png", "--communities=c.csv")
    assert "3 communities among 24 vertices: clear." in done.stdout
    assert done.stdout.split()[-3:] == ["v8", "red", "green"]
    assert json.loads(Path("a.json").read_text())[8]["fits_better"] == "green"
    assert (
        "groups.csv" in command("judge", "a.graphml", "groups.csv", "-ogroups.csv", status=1).stderr
    )


def test_a_column_of_cells(planted, tmp_path):
    anndata = pytest.importorskip("anndata")
    adata = anndata.AnnData(
        np.ones((240, 2)), obsp={"connectivities": planted.get_adjacency_sparse()}
    )
    kinds = [None, "b", *np.array(list("abcdee"))[TRUTH[2:]]]
    adata.obs["kind"] = pandas.Categorical(kinds, list("edcbaz"))
    adata.uns["kind"] = {"params": {"resolution": 1.0}}
    assert "verdict" not in (tl.judge(adata, "kind", copy=True), adata)[1].uns["kind"]
    tl.judge(adata, "kind")
    adata.write_h5ad(tmp_path / "a.h5ad")
    adata = anndata.read_h5ad(tmp_path / "a.h5ad")
    assert adata.obs["kind_fits_better"].dropna().to_dict() == {"0": "a", "1": "a"}
    stored = adata.uns["kind"]
    assert (stored["support"] >= 0.75).tolist() == [False, True, True, True, True, False]
    assert stored["advice"][0].startswith("falls apart") and stored["params"]["resolution"] == 1
    with pytest.raises(ValueError, match="no column 'type'"):
        tl.judge(adata, "type")


def test_a_found_result_has_ids_and_evidence():
    found = karate().find_communities()
    assert found.ids == list(range(len(found)))
    assert as_sets(found.tree.cut(resolution=found.evidence.resolution)) == as_sets(found)
    assert found.evidence.z_score > 3.5 > igraph.Graph.Full(9).find_communities().evidence.z_score
    assert (found.evidence.agreement, found.evidence.replicates) == (None, 32)


def test_no_group_belongs_with_a_scattered_one():
    graph = igraph.Graph.Full(9) * 6 + [(vertex, (vertex + 10) % 54) for vertex in range(0, 54, 2)]
    labels = ["office" if vertex % 9 == 0 else f"team {vertex // 9}" for vertex in range(54)]
    table = judge_communities(graph, labels).community_table().set_index("community")
    assert table["advice"]["office"] == "falls apart into 6 parts, of at most 1 vertex"
    assert not table["advice"].str.contains("with office").any()


def test_labels_that_differ_only_in_capitals_get_a_note():
    with pytest.warns(UserWarning, match="'Sales' and 'sales ' differ only"):
        judge_communities(igraph.Graph.Full(4) * 2, ["Sales"] * 3 + ["sales "] + ["Lab"] * 4)


def test_the_summary_says_where_weights_come_from_and_never_rounds_up_to_solid():
    graph = igraph.Graph.Full(4) * 2 + [(0, 1)]
    assert "Repeated edges add up" in str(judge_communities(graph, [0] * 4 + [1] * 4))
    graph.es["weight"] = 2
    assert "Repeated edges add up" not in str(judge_communities(graph, [0] * 4 + [1] * 4))
    assert [cell_text(value) for value in (0.749, 0.75, 0.768)] == ["0.74", "0.75", "0.77"]
