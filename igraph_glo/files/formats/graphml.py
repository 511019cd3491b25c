"""GraphML."""

from collections.abc import Iterator

from igraph_glo.files.errors import ReadError, quote
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account, Parsed, with_directions

from .attributed import Attributes, Field, network
from .records import ENDS, Records, Row
from .xml_records import Dialect, Element, converter, read_xml

_UNSUPPORTED = "hyperedges and nested graphs are not supported"


def parse_graphml(text: str, options: ReadOptions, account: Account) -> Parsed:
    root, nodes, edges = read_xml(text, _GRAPHML)
    graph = root.one("graph")
    for hyperedge in graph.all("hyperedge"):
        raise ReadError(_UNSUPPORTED, hyperedge.line)
    keys = {key.required("id"): key for key in root.all("key") + graph.all("key")}
    node_fields = list(_fields(keys, "node", nodes))
    if not any(field.name in ("label", "Label") for field in node_fields):
        node_fields.append(Field("drawn label", "label", str.strip))
    default = graph.attributes.get("edgedefault", "undirected").lower() == "directed"
    edge_attributes = Attributes(edges, _fields(keys, "edge", edges))
    parsed = network(Attributes(nodes, node_fields), edge_attributes, default, options, account)
    given = edges.column("directed")
    is_arc = [default if text is None else text.lower() in ("true", "1") for text in given]
    return with_directions(parsed, is_arc, options, account)


def _fields(keys: dict[str, Element], owner: str, records: Records) -> Iterator[Field]:
    for how, key_id in records.attribute_keys():
        if key_id not in keys:
            line = records.first_line((how, key_id))
            raise ReadError(f"key {quote(key_id)} is not declared", line)
    defaults = {
        key_id: key.default()
        for key_id, key in keys.items()
        if key.all("default") and key.attributes.get("for", "all") in (owner, "all")
    }
    used = [key_id for how, key_id in records.attribute_keys() if how == "data"]
    for key_id in dict.fromkeys([*defaults, *used]):
        declared = keys[key_id].attributes
        name, kind = declared.get("attr.name", key_id), declared.get("attr.type", "string")
        yield Field(("data", key_id), name, converter(kind), defaults.get(key_id))


def _row(element: Element) -> Row:
    is_node = element.tag == "node"
    row = element.given("id") if is_node else element.given(*ENDS, "directed")
    for child in element.children:
        if child.tag == "graph" and is_node:
            raise ReadError(_UNSUPPORTED, child.line)
        if child.tag == "data" and not child.children:
            row["data", child.required("key")] = "".join(child.text)
        elif child.tag == "data":
            row["drawing", child.required("key")] = ""
            if is_node and (label := next(_drawn_labels(child), None)):
                row.setdefault("drawn label", label)
    return row


def _drawn_labels(element: Element) -> Iterator[str]:
    """yEd keeps a node's name among its drawing instructions, in any kind of shape."""
    for child in element.children:
        if child.tag == "NodeLabel" and "".join(child.text).strip():
            yield "".join(child.text)
        yield from _drawn_labels(child)


_GRAPHML = Dialect("GraphML", ("graphml", "graph", "node"), ("graphml", "graph", "edge"), _row)
