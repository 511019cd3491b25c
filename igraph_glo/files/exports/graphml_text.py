"""A graph as GraphML text. igraph's own writer has no integer type, and rounds weights."""

import numbers
import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import igraph
import numpy as np

from igraph_glo.inputs.checks import is_missing

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
Columns = Mapping[str, Sequence[Any]]


def to_graphml(graph: igraph.Graph, added: Columns) -> str:
    """With all vertex and edge attributes. Those in `added` replace any of the same name."""
    vertices = {**{name: graph.vs[name] for name in graph.vs.attributes()}, **added}
    edges = {name: graph.es[name] for name in graph.es.attributes()}
    direction = "directed" if graph.is_directed() else "undirected"
    ends = graph.get_edgelist()
    node_keys, node_data = _keys_and_data("node", vertices, graph.vcount())
    edge_keys, edge_data = _keys_and_data("edge", edges, len(ends))
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *node_keys,
        *edge_keys,
        f'<graph id="G" edgedefault="{direction}">',
        *(f'<node id="n{vertex}">{data}</node>' for vertex, data in enumerate(node_data)),
        *(
            f'<edge source="n{source}" target="n{target}">{data}</edge>'
            for (source, target), data in zip(ends, edge_data, strict=True)
        ),
        "</graph>\n</graphml>\n",
    ]
    text = "\n".join(lines)
    if found := _NOT_XML.search(text):
        raise ValueError(f"GraphML cannot hold the character {found[0]!r}, which is in a name")
    return text


def _kind(values: Sequence[Any]) -> str:
    present = [value for value in values if value is not None]
    kinds = set(map(type, present))
    if kinds and kinds <= {bool, np.bool_}:
        return "boolean"
    if not kinds or not all(issubclass(kind, numbers.Real) for kind in kinds):
        return "string"
    if not all(issubclass(kind, numbers.Integral) for kind in kinds):
        return "double"
    largest = max(map(abs, present))
    return "int" if largest < 2**31 else "long" if largest < 2**63 else "string"


def _keys_and_data(owner: str, columns: Columns, count: int) -> tuple[list[str], list[str]]:
    """Each column's declaration, and each element's values."""
    keys, rows = [], [""] * count
    for number, (name, values) in enumerate(columns.items()):
        key, kind = f"{owner}{number}", _kind(values)
        keys.append(
            f'<key id="{key}" for="{owner}" attr.name={quoteattr(name)} attr.type="{kind}"/>'
        )
        for index, value in enumerate(values):
            if isinstance(value, np.ndarray) or not is_missing(value):
                rows[index] += f'<data key="{key}">{_text(kind, value)}</data>'
    return keys, rows


def _text(kind: str, value: Any) -> str:
    if kind == "string":
        return escape(str(value), {"\r": "&#13;"})
    if kind == "double":
        return repr(float(value)).replace("inf", "Infinity")
    return str(bool(value)).lower() if kind == "boolean" else str(int(value))
