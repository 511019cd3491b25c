"""A graph as GraphML or GEXF. igraph's GraphML writer has no integer type, and rounds weights."""

import numbers
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import igraph
import numpy as np

from igraph_glo.inputs.checks import is_missing

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_RETURN = {"\r": "&#13;"}
Columns = Mapping[str, Sequence[Any]]


def to_graphml(graph: igraph.Graph, added: Columns) -> str:
    """With all vertex and edge attributes. Those in `added` replace any of the same name."""
    keys, data = [], {"node": [""] * graph.vcount(), "edge": [""] * graph.ecount()}
    for owner, columns in _columns(graph, added).items():
        for number, (name, values) in enumerate(columns.items()):
            key, kind = f"{owner}{number}", _kind(values)
            keys.append(
                f'<key id="{key}" for="{owner}" attr.name={quoteattr(name)} attr.type="{kind}"/>'
            )
            for index, text in _texts(kind, values):
                data[owner][index] += f'<data key="{key}">{escape(text, _RETURN)}</data>'
    return _document(
        "GraphML",
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *keys,
        f'<graph id="G" edgedefault="{_direction(graph)}">',
        *(f'<node id="n{vertex}">{values}</node>' for vertex, values in enumerate(data["node"])),
        *(
            f'<edge source="n{source}" target="n{target}">{values}</edge>'
            for (source, target), values in zip(graph.get_edgelist(), data["edge"], strict=True)
        ),
        "</graph>\n</graphml>",
    )


def to_gexf(graph: igraph.Graph, added: Columns) -> str:
    """The same as GEXF 1.2, which more programs read than 1.3."""
    tags = {
        "node": [f'<node id="n{vertex}"' for vertex in range(graph.vcount())],
        "edge": [
            f'<edge id="e{edge}" source="n{source}" target="n{target}"'
            for edge, (source, target) in enumerate(graph.get_edgelist())
        ],
    }
    declarations, elements = [], []
    for owner, columns in _columns(graph, added).items():
        declarations.append(f'<attributes class="{owner}">')
        data = [""] * len(tags[owner])
        for number, (name, values) in enumerate(columns.items()):
            key, kind = f"{owner}{number}", _kind(values)
            is_weight = (owner, name) == ("edge", "weight") and kind in ("int", "long", "double")
            if is_weight or name == "label":  # GEXF has its own place for these
                for index, text in _texts(kind, values):
                    tags[owner][index] += f" {name}={quoteattr(text)}"
                continue
            declared = "integer" if kind == "int" else kind
            declarations.append(
                f'<attribute id="{key}" title={quoteattr(name)} type="{declared}"/>'
            )
            for index, text in _texts(kind, values):
                data[index] += f'<attvalue for="{key}" value={quoteattr(text)}/>'
        declarations.append("</attributes>")
        rows = (
            f"{tag}><attvalues>{given}</attvalues></{owner}>" if given else f"{tag}/>"
            for tag, given in zip(tags[owner], data, strict=True)
        )
        elements += [f"<{owner}s>", *rows, f"</{owner}s>"]
    return _document(
        "GEXF",
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
        f'<graph mode="static" defaultedgetype="{_direction(graph)}">',
        *declarations,
        *elements,
        "</graph>\n</gexf>",
    )


def _columns(graph: igraph.Graph, added: Columns) -> dict[str, Columns]:
    return {
        "node": {**{name: graph.vs[name] for name in graph.vs.attributes()}, **added},
        "edge": {name: graph.es[name] for name in graph.es.attributes()},
    }


def _direction(graph: igraph.Graph) -> str:
    return "directed" if graph.is_directed() else "undirected"


def _document(title: str, *lines: str) -> str:
    text = "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""])
    if found := _NOT_XML.search(text):
        raise ValueError(f"{title} cannot hold the character {found[0]!r}, which is in a name")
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


def _texts(kind: str, values: Sequence[Any]) -> Iterator[tuple[int, str]]:
    for index, value in enumerate(values):
        if isinstance(value, np.ndarray) or not is_missing(value):
            yield index, _text(kind, value)


def _text(kind: str, value: Any) -> str:
    if kind == "string":
        return str(value)
    if kind == "double":
        return repr(float(value)).replace("inf", "Infinity")
    return str(bool(value)).lower() if kind == "boolean" else str(int(value))
