"""One small weighted network, in every format, and what a reader should make of it."""

import tempfile
import warnings
from pathlib import Path

from igraph_glo import read_graph

EDGES = [("Zoë", "007", 1.5), ("007", "7", 2.0), ("7", "Zoë", 1.0), ("7", "NA", 0.25)]
CSV = "source,target,weight\nZoë,007,1.5\n007,7,2\n7,Zoë,1\n7,NA,0.25\n"
MATRIX = ",Zoë,007,7,NA\nZoë,0,1.5,1,0\n007,1.5,0,2,0\n7,1,2,0,0.25\nNA,0,0,0.25,0\n"
GML = """Creator "x"
graph [ directed 0
  node [ id 0 label "Zoë" ] node [ id 1 label "007" ] node [ id 2 label "7" ]
  node [ id 3 label "NA" ]
  edge [ source 0 target 1 value 1.5 ] edge [ source 1 target 2 value 2 ]
  edge [ source 2 target 0 value 1 ] edge [ source 2 target 3 value 0.25 ]
]
"""
GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
<graph edgedefault="undirected">
<node id="Zoë"/><node id="007"/><node id="7"/><node id="NA"/>
<edge source="Zoë" target="007"><data key="w">1.5</data></edge>
<edge source="007" target="7"><data key="w">2</data></edge>
<edge source="7" target="Zoë"/>
<edge source="7" target="NA"><data key="w">0.25</data></edge>
</graph></graphml>
"""
PAJEK = '*Vertices 4\n1 "Zoë"\n2 "007"\n3 "7"\n4 "NA"\n*Edges\n1 2 1.5\n2 3 2\n3 1\n3 4 0.25\n'
# These two have no names.
NUMBERED = [("1", "2", 1.5), ("2", "3", 2.0), ("3", "1", 1.0), ("3", "4", 0.25)]
METIS = "% a comment\n4 4 1\n2 1.5 3 1\n1 1.5 3 2\n1 1 2 2 4 0.25\n3 0.25\n"
MTX = "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n2 1 1.5\n3 2 2\n3 1 1\n4 3 0.25\n"
FILES = {
    "a.csv": CSV,
    "matrix.csv": MATRIX,
    "a.gml": GML,
    "a.graphml": GRAPHML,
    "a.net": PAJEK,
    "a.graph": METIS,
    "a.mtx": MTX,
}


def read(content, name="network.txt", **options):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_graph(path, **options)


def in_order(edges, directed=False):
    return sorted((*(ends if directed else sorted(ends)), weight) for *ends, weight in edges)


def edges_of(graph):
    names = graph.vs["name"]
    weights = graph.es["weight"] if graph.is_weighted() else [1.0] * graph.ecount()
    edges = [
        (names[u], names[v], w) for (u, v), w in zip(graph.get_edgelist(), weights, strict=True)
    ]
    return in_order(edges, graph.is_directed())


def expected(name):
    return in_order(NUMBERED if name in ("a.graph", "a.mtx") else EDGES)
