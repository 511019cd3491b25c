"""GML. igraph's own reader can abort the interpreter, and reads the id 007 as 7."""

import html
import re
from typing import Any, NamedTuple

from igraph_glo.files.errors import MAX_NESTING, ReadError, line_at, quote
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import (
    Account,
    Parsed,
    as_number,
    attribute_columns,
    attribute_layers,
    attribute_weights,
    choose_names,
    edge_array,
)

_GAP = r"(?:\s|#[^\n]*(?:\n|\Z))*"
_ITEM = re.compile(
    rf'{_GAP}(?:(\])|([A-Za-z_][\w.-]*)(?![\w.-]){_GAP}(?:(\[)|"([^"]*)"|([^\s\[\]"#]+)))'
)
_SKIP = re.compile(_GAP)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w{2,8});")


class _Bare(str):
    """A value without quotes."""


class _List(NamedTuple):
    position: int
    values: dict[str, str]
    lists: list[tuple[str, "_List"]]


def parse_gml(text: str, options: ReadOptions, account: Account) -> Parsed:
    graphs = [item for key, item in _parse_lists(text).lists if key == "graph"]
    if len(graphs) != 1:
        raise ReadError(f"expected one 'graph [ ... ]', found {len(graphs)}")
    nodes = [item for key, item in graphs[0].lists if key == "node"]
    edges = [item for key, item in graphs[0].lists if key == "edge"]
    index: dict[str, int] = {}
    for node in nodes:
        node_id = node.values.pop("id", None)
        if node_id is None or node_id in index:
            problem = "a node has no id" if node_id is None else f"id {quote(node_id)} is repeated"
            raise ReadError(problem, line_at(text, node.position))
        index[str(node_id)] = len(index)
    pairs = [
        (_end(text, edge, "source", index), _end(text, edge, "target", index)) for edge in edges
    ]
    data = [edge.values for edge in edges]

    def line_of(edge: int) -> int:
        return line_at(text, edges[edge].position)

    weights = attribute_weights(data, line_of, options, account)
    layers = attribute_layers(data, line_of, options, account)
    given = [node.values.get("label", node.values.get("name")) for node in nodes]
    labels = [None if label is None else str(label) for label in given]
    attributes = attribute_columns([_typed(node.values) for node in nodes])
    directed = graphs[0].values.get("directed", "0").lower()
    if directed not in ("0", "1", "true", "false"):
        raise ReadError(f"'directed' must be 0 or 1, found {quote(directed)}")
    names = choose_names(list(index), labels, account)
    return Parsed(names, edge_array(pairs), weights, directed in ("1", "true"), attributes, layers)


def _typed(values: dict[str, str]) -> dict[str, Any]:
    return {key: as_number(str(v)) if isinstance(v, _Bare) else v for key, v in values.items()}


def _end(text: str, edge: _List, end: str, index: dict[str, int]) -> int:
    node_id = edge.values.pop(end, None)
    if node_id is None or node_id not in index:
        problem = f"has no {end}" if node_id is None else f"names the unknown node {quote(node_id)}"
        raise ReadError(f"an edge {problem}", line_at(text, edge.position))
    return index[node_id]


def _parse_lists(text: str) -> _List:
    stack = [_List(0, {}, [])]
    position = 0
    while item := _ITEM.match(text, position):
        position = item.end()
        closing, key, opening, quoted, bare = item.groups()
        if closing:
            if len(stack) == 1:
                raise ReadError("a ']' closes nothing", line_at(text, position))
            stack.pop()
        elif opening:
            if len(stack) > MAX_NESTING:
                raise ReadError(
                    f"its lists nest more than {MAX_NESTING} deep, the limit",
                    line_at(text, position),
                )
            opened = _List(item.start(2), {}, [])
            stack[-1].lists.append((key.lower(), opened))
            stack.append(opened)
        else:
            key = (
                key.lower()
                if key.lower() in ("id", "source", "target", "label", "directed")
                else key
            )
            if key in ("id", "source", "target") and key in stack[-1].values:
                raise ReadError(f"{quote(key)} is given twice", line_at(text, position))
            stack[-1].values[key] = _Bare(bare) if quoted is None else _unescape(quoted)
    rest = _SKIP.match(text, position)
    position = rest.end() if rest else position
    if position < len(text):
        found = quote(text[position : position + 50].partition("\n")[0])
        raise ReadError(f"expected a GML key and its value, found {found}", line_at(text, position))
    if len(stack) > 1:
        raise ReadError("this '[' is never closed", line_at(text, stack[-1].position))
    return stack[0]


def _unescape(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text
