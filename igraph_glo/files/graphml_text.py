"""A graph as GraphML text. igraph's own writer has no integer type, and rounds weights."""

import numbers
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import igraph
import numpy as np

from ..checks import is_missing

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
Columns = Mapping[str, Sequence[Any]]


def to_graphml(graph: igraph.Graph, added: Columns) -> str:
    """With all vertex and edge attributes. Those in `added` replace any of the same name."""
    vertices = {**{name: graph.vs[name] for name in graph.vs.attributes()}, **added}
    edges = {name: graph.es[name] for name in graph.es.attributes()}
    direction = "directed" if graph.is_directed() else "undirected"
    ends = graph.get_edgelist()
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *_keys("node", vertices),
        *_keys("edge", edges),
        f'<graph id="G" edgedefault="{direction}">',
        *(
            f'<node id="n{vertex}">{data}</node>'
            for vertex, data in enumerate(_data("node", vertices, graph.vcount()))
        ),
        *(
            f'<edge source="n{source}" target="n{target}">{data}</edge>'
            for (source, target), data in zip(ends, _data("edge", edges, len(ends)), strict=True)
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


def _keys(owner: str, columns: Columns) -> Iterator[str]:
    for number, (name, values) in enumerate(columns.items()):
        yield (
            f'<key id="{owner}{number}" for="{owner}" '
            f'attr.name={quoteattr(name)} attr.type="{_kind(values)}"/>'
        )


def _data(owner: str, columns: Columns, count: int) -> list[str]:
    rows = [""] * count
    for number, values in enumerate(columns.values()):
        kind = _kind(values)
        for index, value in enumerate(values):
            if isinstance(value, np.ndarray) or not is_missing(value):
                rows[index] += f'<data key="{owner}{number}">{_text(kind, value)}</data>'
    return rows


def _text(kind: str, value: Any) -> str:
    if kind == "string":
        return escape(str(value), {"\r": "&#13;"})
    if kind == "double":
        return repr(float(value)).replace("inf", "Infinity")
    return str(bool(value)).lower() if kind == "boolean" else str(int(value))
