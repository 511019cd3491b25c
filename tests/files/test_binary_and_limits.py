"""Parquet, SciPy's .npz, and the limits on workbooks and on declared sizes."""

import contextlib
import gzip
import importlib.util
import io
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import EDGES, NUMBERED, edges_of, in_order, read
from scipy import sparse

from igraph_glo import ReadError, ReadWarning, read_graph
from igraph_glo.files import parsed

FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
ADJACENCY = np.array([[0, 1.5, 1, 0], [1.5, 0, 2, 0], [1, 2, 0, 0.25], [0, 0, 0.25, 0]])
LAYOUTS = ["csr", "csc", "coo", "bsr", "dia"]
SHEET = "xl/worksheets/sheet1.xml"


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def parquet(**columns):
    return written(lambda stream: pq.write_table(pa.table(columns), stream))


def npz(matrix, layout="csr", **changes):
    matrix = sparse.coo_array(matrix)
    matrix = matrix.tobsr((2, 2)) if layout == "bsr" else matrix.asformat(layout)
    data = written(lambda stream: sparse.save_npz(stream, matrix))
    if not changes:
        return data
    return written(lambda stream: np.savez(stream, **{**np.load(io.BytesIO(data)), **changes}))


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    return written(book.save)


def edited(data, part, old, new):
    parts = parts_of(data)
    assert old in parts[part]
    return zipped({**parts, part: parts[part].replace(old, new, 1)})


BOOK = workbook([["source", "target", "weight"], *EDGES])
BINARY = {"parquet": (FRAME.to_parquet(), EDGES), "npz": (npz(ADJACENCY), NUMBERED)}


@pytest.mark.parametrize("kind", BINARY)
def test_binary_formats_are_known_wherever_they_are(kind, monkeypatch):
    data, edges = BINARY[kind]
    for content in (data, gzip.compress(data), zipped({f"a.{kind}": data, "notes.txt": "hi"})):
        assert edges_of(read(content, "a.csv")) == in_order(edges)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        assert edges_of(read_graph("-", format=kind)) == in_order(edges)
    with pytest.raises(ReadError, match="does not start as"):
        read("a b\n", format=kind)


def test_a_text_may_start_like_parquet():
    assert edges_of(read("PAR1 F2\nF2 PAR1")) == [("F2", "PAR1", 1)] * 2


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.set_axis([9, 4, 7, 1]),
        FRAME.set_axis(["a", "b", "weight"], axis=1).set_axis(pd.Index(list("wxyz"), name="key")),
        FRAME.set_axis(["a", "b", "weight"], axis=1).set_index(["a", "b"]),
        FRAME.set_index("source"),
        FRAME[["weight", "target", "source"]],
        FRAME.astype({"source": pd.CategoricalDtype(["unused", "7", "007", "Zoë"])}),
        FRAME.astype({"weight": "float32"}).assign(tags=[["x"]] * 4, day=pd.Timestamp(0)),
    ],
)
def test_parquet_from_pandas(frame):
    graph = read(frame.to_parquet(row_group_size=3))
    assert (graph.vs["name"], edges_of(graph)) == (["Zoë", "007", "7", "NA"], in_order(EDGES))


def test_parquet_keeps_names():
    names = ["#a", " a", "a ", 'x,"y"\nz', "source", "target", "1.0", "%"]
    assert read(parquet(source=names[::2], target=names[1::2])).vs["name"] == names
    graph = read(parquet(u=[2**62 + 1, 3], v=[3.0, 1e10]))
    assert graph.vs["name"] == ["4611686018427387905", "3", "10000000000"]


def test_parquet_options():
    data = parquet(year=[1999, 2000], x=[1, 2], y=[2, 1], mood=[-1.125, 2.0])
    ends = {"source_column": "y", "target_column": 2, "weight_column": "mood"}
    graph = read(data, **ends, layer_column="year", signed=True, directed=True, decimal=",")
    assert edges_of(graph) == [("1", "2", 2), ("2", "1", -1.125)]
    assert graph.es["layer"] == ["1999", "2000"]
    graph = read(data, **ends, weighted=False, two_mode=True)
    assert edges_of(graph) == [("1:1", "2:2", 1), ("1:2", "2:1", 1)]
    assert read(parquet(source=["a"], target=["b"], Type=["Directed"])).is_directed()
    assert read(parquet(source=["a"], target=["b"], directed=[True])).is_directed()


def test_parquet_names_its_extra(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(ImportError, match="'parquet' extra"):
        read(BINARY["parquet"][0])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_npz_in_every_layout(layout):
    graph = read(npz(ADJACENCY, layout))
    assert (edges_of(graph), graph.is_directed()) == (in_order(NUMBERED), False)
    graph = read(npz([[0, 2], [-3, 0]], layout), signed=True)
    assert edges_of(graph) == [("1", "2", 2), ("2", "1", -3)]
    graph = read(npz([[0, 0, 0, 5], [7, 0, 0, 0]], layout))
    assert edges_of(graph) == [("1:1", "2:4", 5), ("1:2", "2:1", 7)]
    assert graph.vs["type"] == [False] * 2 + [True] * 4
    assert read(npz(np.zeros((2, 2)), layout)).vcount() == 2


def test_npz_adds_repeats_and_drops_zeros():
    matrix = sparse.coo_array(([1, 2, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    assert edges_of(read(npz(matrix, "coo"))) == [("1", "2", 3)]


def with_rows(rows):
    return edited(BOOK, SHEET, b"</sheetData>", rows + b"</sheetData>")


HEADER = ["source", "target", "weight"]
FORMULAS = "formulas without values, first in "
TOO_MANY = "declares 20,000,000 vertices, far more than it describes"
REFUSED = {
    "no end": (parquet(source=["a", "b"], target=["b", None]), "row 2: the edge has no target"),
    "NaN end": (parquet(source=[1.0, np.nan], target=[2, 3]), "row 2: the edge has no source"),
    "no weight": (parquet(a=[1, 2], b=[2, 3], weight=[1, None]), "row 2: the weight is missing"),
    "negative": (parquet(a=[1], b=[2], weight=[-1]), "row 1: .* is negative"),
    "lists": (parquet(source=[1], target=[[2, 3]]), "column of lists"),
    "index": (FRAME[["source"]].set_axis([9, 4, 7, 1]).to_parquet(), "needs two fields"),
    "matrix": (pd.DataFrame(ADJACENCY, list("abcd"), list("abcd")).to_parquet(), "a matrix"),
    "cut off": (BINARY["parquet"][0][:-9], "cannot be read as Parquet"),
    "nameless member": (zipped({"QQ": ""}).replace(b"QQ", b"\0Q"), "unpacked as zip|empty|no file"),
    "dense": (written(lambda s: np.savez(s, a=ADJACENCY)), "no sparse matrix.*'a'"),
    "pickle": (npz(ADJACENCY, data=np.array([{}] * 8)), "allow_pickle=False"),
    "complex": (npz(ADJACENCY * 1j), "not real numbers"),
    "negative entry": (npz([[0, 1], [-2, 0]]), "row 2, column 1: .* is negative"),
    "NaN entry": (npz([[0, np.nan], [1, 0]]), "row 1, column 2: .* not a finite"),
    "high index": (npz(ADJACENCY, indices=[4] * 8), "outside the 4 × 4"),
    "low index": (npz(ADJACENCY, "coo", row=[-1] * 8), "outside the 4 × 4"),
    "huge block": (npz(ADJACENCY, "bsr", indices=[-(2**63)] * 4), "outside the 4 × 4"),
    "fractions": (npz(ADJACENCY, indices=[0.5] * 8), "does not hold integers"),
    "pointers": (npz(ADJACENCY, indptr=[0, 9, 4, 7, 8]), "index pointers"),
    "npz size": (npz(ADJACENCY, "coo", shape=[20_000_000] * 2), TOO_MANY),
    "Pajek size": ("*Vertices 20000000\n*Edges\n1 2\n", TOO_MANY),
    "DL size": ("dl n=20000000 format=edgelist1\ndata:\n1 2\n", TOO_MANY),
    "mtx size": (
        "%%MatrixMarket matrix coordinate pattern general\n1 19999999 1\n1 2\n",
        TOO_MANY,
    ),
    "late row": (with_rows(b'<row r="1048577"/>'), "more than 1,048,576 rows"),
    "late row, oddly spelled": (with_rows(b"<row  r='1048577'/>"), "more than 1,048,576 rows"),
    "many rows": (with_rows(b"<row></row>" * 2**20), "more than 1,048,576 rows"),
    "weight formula": (workbook([HEADER, ["a", "b", "=1+1"]]), FORMULAS + "C2"),
    "name formula": (workbook([HEADER, ["a", "b", 1], ["=A2", "=B2", 1]]), FORMULAS + "A3"),
    "matrix formula": (
        workbook([[None, "a", "b"], ["a", 0, 1], ["b", "=C2", 0]]),
        FORMULAS + "B3",
    ),
    "zero for a value, as XlsxWriter leaves it": (
        edited(workbook([HEADER, ["a", "b", "=1+1"]]), SHEET, b"</f>", b"</f><v>0</v>"),
        FORMULAS + "C2",
    ),
    "merged": (workbook([HEADER, ["a", "b", 1], ["a", "c", 1]], ["A2:A3"]), "A2:A3 are merged"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusals_name_their_cause(case):
    content, cause = REFUSED[case]
    with pytest.raises(ReadError, match=cause):
        read(content)


def test_a_file_may_declare_the_vertices_that_it_describes(monkeypatch):
    monkeypatch.setattr(parsed, "FREELY_DECLARED_VERTICES", 10)
    path = "".join(f"{vertex} {vertex + 1}\n" for vertex in range(1, 100))
    assert read("*Vertices 100\n*Edges\n" + path).vcount() == 100
    assert read("100 0\n" + "\n" * 100, format="metis").vcount() == 100
    assert read(npz(sparse.eye(100))).vcount() == 100
    with pytest.raises(ReadError, match="100 vertices"):
        read("100 0\n", format="metis")


def test_parquet_obeys_the_unpacked_size(monkeypatch):
    monkeypatch.setattr("igraph_glo.files.errors.FREELY_UNPACKED_BYTES", 1 << 20)
    with pytest.raises(ReadError, match="unpacks to more than 1 MiB"):
        read(parquet(source=np.zeros(100_000), target=np.ones(100_000)))


@pytest.mark.parametrize("part", [*parts_of(BOOK), "xl/unusual.bin"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_part_of_a_workbook_obeys_the_xml_limits(part, encoding):
    for xml, cause in (
        ('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "declares XML entities"),
        ("<a>" * 101 + "</a>" * 101, "nest more than 100 deep"),
    ):
        with pytest.raises(ReadError, match=cause):
            read(zipped({**parts_of(BOOK), part: xml.encode(encoding)}))


@pytest.mark.filterwarnings("error")
def test_harmless_things_in_a_workbook(tmp_path):
    book = workbook([["Title"], [*HEADER, "note"], ["a", "b", "=1+1", '=""']], ["A1:C1"])
    parts = parts_of(book)
    sheet = parts[SHEET].replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
    sheet = sheet.replace(b"<v></v>", b"<v>2</v>", 1).replace(b'r="D3"', b'r="D3" t="str"')
    extra = {"xl/media/a.png": b"\x89PNG\0", "deep.xml": "<a>" * 100 + "</a>" * 100}
    (tmp_path / "a").write_bytes(zipped({**parts, SHEET: sheet, **extra}))
    assert edges_of(read_graph(tmp_path / "a")) == [("a", "b", 2)]


@pytest.mark.parametrize(
    ("note", "merged", "cause"), [("=1", [], FORMULAS + "D2"), ("x", ["D2:D3"], "D2:D3 are merged")]
)
def test_gaps_in_an_unused_column_are_only_noted(tmp_path, note, merged, cause):
    rows = [[*HEADER, "note"], ["a", "b", 2, note], ["b", "c", 3, note]]
    (tmp_path / "a").write_bytes(workbook(rows, merged))
    with pytest.warns(ReadWarning, match=cause):
        assert edges_of(read_graph(tmp_path / "a")) == [("a", "b", 2), ("b", "c", 3)]


def damaged(data, draw):
    data = bytearray(data)
    for _ in range(draw(st.integers(1, 3))):
        data[-draw(st.integers(1, len(data)))] = draw(st.integers(0, 255))
    return bytes(data)


FUZZED = {
    "parquet": parquet(source=["a", "b"], target=[1, 2], weight=[0.5, 2]),
    "pandas": FRAME.set_axis([9, 4, 7, 1]).to_parquet(compression=None),
    "xlsx": workbook([HEADER, ["a", "b", 1, "=1"], ["b", "c", 2]], ["D2:D3"]),
    **{layout: npz(ADJACENCY, layout) for layout in LAYOUTS},
}


@pytest.mark.parametrize("kind", FUZZED)
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_damage_gives_a_graph_or_a_read_error(kind, data):
    content = FUZZED[kind]
    if content.startswith(b"PK") and data.draw(st.integers(0, 3)):  # past the zip's checksums
        parts = parts_of(content)
        name = data.draw(st.sampled_from(list(parts)))
        content = zipped({**parts, name: damaged(parts[name], data.draw)})
    else:
        content = damaged(content, data.draw)
    with contextlib.suppress(ReadError):
        graph = read(content)
        assert len(set(graph.vs["name"])) == graph.vcount()
        assert all(0 <= weight < np.inf for *_, weight in edges_of(graph))
