"""Reading an edge list, beside igraph's Read_Ncol."""

import tempfile
from functools import partial
from pathlib import Path

import igraph
import numpy as np

from igraph_glo import read_graph
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench
from igraph_glo.terminal.console import say

# Our file's header and row, and the row of the same edges in the one form that Read_Ncol takes.
_FORMS = {
    "numbers, spaces": ("", "{} {}\n", "{} {}\n"),
    "names and weights, CSV": ("source,target,weight\n", "v{},v{},{}\n", "v{} v{} {}\n"),
    "quoted names, CSV": ('"from","to"\n', '"v{}","v{}"\n', "v{} v{}\n"),
}
_RUNS = [*((form, 1_000_000) for form in _FORMS), ("numbers, spaces", 10_000_000)]


def _write(path: Path, header: str, row: str, edges: int) -> None:
    rng = np.random.default_rng(0)
    sources, targets = rng.integers(edges // 7, size=(2, edges)).tolist()
    with path.open("w") as file:
        file.write(header)
        file.writelines(map(row.format, sources, targets, rng.random(edges).round(6).tolist()))


def measure(bench: Bench) -> list[Sheet]:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = Path(folder, "edges.txt"), Path(folder, "edges.ncol")
        for form, edges in _RUNS:
            say(f"Measuring {edges:,} edges: {form}")
            header, row, plain_row = _FORMS[form]
            _write(ours, header, row, edges)
            _write(theirs, "", plain_row, edges)
            read_ncol = partial(igraph.Graph.Read_Ncol, str(theirs), directed=False)
            own, peer = bench.time({"ours": partial(read_graph, ours), "ncol": read_ncol}).values()
            rows.append([form, f"{edges:,}", f"{own:.2f}", f"{peer:.2f}", f"{own / peer:.2f}"])
    header_row = ["file", "edges", "read_graph, s", "Read_Ncol, s", "ratio"]
    return [Sheet("Reading an edge list", header_row, rows, "Random edges, seven to a vertex.")]
