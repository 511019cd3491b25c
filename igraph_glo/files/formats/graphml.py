"""GraphML, through the standard library's XML parser."""

from typing import Any, NamedTuple
from xml.parsers import expat

from igraph_glo.files.errors import MAX_NESTING, ReadError, quote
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
    with_directions,
)


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"]
    text: list[str]

    def all(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise ReadError(f"<{self.tag}> has no {name}", self.line)
        return self.attributes[name]


def parse_graphml(text: str, options: ReadOptions, account: Account) -> Parsed:
    root = _parse_xml(text)
    if root.tag != "graphml":
        raise ReadError(f"it is XML, but {quote(root.tag)} is not GraphML", root.line)
    graphs = root.all("graph")
    if len(graphs) != 1:
        raise ReadError(f"expected one <graph>, found {len(graphs)}", root.line)
    nodes, edges = graphs[0].all("node"), graphs[0].all("edge")
    unsupported = graphs[0].all("hyperedge") + [g for node in nodes for g in node.all("graph")]
    if unsupported:
        raise ReadError("hyperedges and nested graphs are not supported", unsupported[0].line)
    index: dict[str, int] = {}
    for node in nodes:
        if node.required("id") in index:
            raise ReadError(f"id {quote(node.required('id'))} is repeated", node.line)
        index[node.required("id")] = len(index)
    pairs = [(_end(edge, "source", index), _end(edge, "target", index)) for edge in edges]
    data = _data(root, edges)
    weights = attribute_weights(data, lambda i: edges[i].line, options, account)
    layers = attribute_layers(data, lambda i: edges[i].line, options, account)
    attributes = attribute_columns(_data(root, nodes))
    given = next((attributes[key] for key in ("name", "label", "Label") if key in attributes), None)
    labels = [None if label is None else str(label) for label in given or [None] * len(nodes)]
    default = graphs[0].attributes.get("edgedefault", "undirected").lower() == "directed"
    is_arc = [
        edge.attributes.get("directed", str(default)).lower() in ("true", "1") for edge in edges
    ]
    names = choose_names(list(index), labels, account)
    parsed = Parsed(names, edge_array(pairs), weights, default, attributes, layers)
    return with_directions(parsed, is_arc, options, account)


def _end(edge: _Element, end: str, index: dict[str, int]) -> int:
    if edge.required(end) not in index:
        raise ReadError(f"an edge names the unknown node {quote(edge.required(end))}", edge.line)
    return index[edge.required(end)]


def _data(root: _Element, elements: list[_Element]) -> list[dict[str, Any]]:
    """Each element's attributes by name, with the declared defaults and types."""
    keys = {key.required("id"): key for key in root.all("key")}
    defaults = [
        _named_value(key, default)
        for key in keys.values()
        if elements and key.attributes.get("for", "all") in (elements[0].tag, "all")
        for default in key.all("default")
    ]
    rows = []
    for element in elements:
        row = dict(defaults)
        for data in element.all("data"):
            if data.required("key") not in keys:
                raise ReadError(f"key {quote(data.required('key'))} is not declared", data.line)
            if not data.children:  # an editor's drawing instructions
                row.update([_named_value(keys[data.required("key")], data)])
        rows.append(row)
    return rows


def _named_value(key: _Element, data: _Element) -> tuple[str, Any]:
    name, text = key.attributes.get("attr.name", key.required("id")), "".join(data.text)
    kind = key.attributes.get("attr.type", "string")
    if kind == "boolean":
        return name, text.strip().lower() in ("true", "1")
    return name, text if kind == "string" else as_number(text)


def _parse_xml(text: str) -> _Element:
    parser = expat.ParserCreate("utf-8")  # already decoded, whatever it declares
    parser.buffer_text = True
    stack = [_Element("", {}, 0, [], [])]
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")

    def line() -> int:
        return parser.CurrentLineNumber + blank_lines

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_NESTING:
            raise ReadError(f"its elements nest more than {MAX_NESTING} deep, the limit", line())
        element = _Element(tag.rpartition(":")[2], attributes, line(), [], [])
        stack[-1].children.append(element)
        stack.append(element)

    def refuse_entity(*_declaration: object) -> None:
        raise ReadError("it declares XML entities, which are not supported", line())

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _tag: stack.pop()
    parser.CharacterDataHandler = lambda piece: stack[-1].text.append(piece)
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.lstrip().encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        raise ReadError(f"it is not valid XML: {problem}", error.lineno + blank_lines) from None
    return stack[0].children[0]
