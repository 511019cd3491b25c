"""Gephi's GEXF, 1.1 to 1.3."""

from igraph_glo.files.errors import ReadError, quote
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account, Parsed, as_number, with_directions

from .attributed import Attributes, Field, network
from .records import ENDS, Records, Row
from .xml_records import Dialect, Element, converter, read_xml

_BUILT_IN = {"node": ("label", "pid"), "edge": ("label", "kind", "weight")}
_IS_ARC = {"directed": True, "undirected": False, "mutual": False}


def parse_gexf(text: str, options: ReadOptions, account: Account) -> Parsed:
    root, nodes, edges = read_xml(text, _GEXF)
    graph = root.one("graph")
    if any(part.attributes.get("mode") == "dynamic" for part in [graph, *graph.all("attributes")]):
        account.notices.append(
            "it changes over time; all its vertices and edges are read, "
            "each with the last value listed for a weight or an attribute"
        )
    default = _is_arc(graph.attributes.get("defaultedgetype", "undirected"), graph.line)
    is_arc = [
        default if kind is None else _is_arc(kind, line)
        for kind, line in zip(edges.column("type"), edges.lines, strict=True)
    ]
    attributes = _attributes(graph, "node", nodes), _attributes(graph, "edge", edges)
    parsed = network(*attributes, default, options, account)
    return with_directions(parsed, is_arc, options, account)


def _is_arc(kind: str, line: int) -> bool:
    if kind.lower() not in _IS_ARC:
        raise ReadError(f"an edge is directed, undirected or mutual, not {quote(kind)}", line)
    return _IS_ARC[kind.lower()]


def _attributes(graph: Element, owner: str, records: Records) -> Attributes:
    # A changing weight is given as values for "weight", which need not be declared.
    declared = {"weight": Field(("value", "weight"), "weight", as_number)}
    for group in graph.all("attributes"):
        for attribute in group.all("attribute") if group.required("class") == owner else ():
            key = attribute.required("id")
            title = attribute.attributes.get("title", key)
            name = "weight" if owner == "edge" and title.lower() == "weight" else title
            convert = converter(attribute.attributes.get("type", "string"))
            declared[key] = Field(("value", key), name, convert, attribute.default())
    for how, key in records.attribute_keys():
        if key not in declared:
            line = records.first_line((how, key))
            raise ReadError(f"attribute {quote(key)} is not declared", line)
    built_in = [
        Field(name, name, as_number, "1") if name == "weight" else Field(name, name)
        for name in _BUILT_IN[owner]
        if name in records.columns
    ]
    return Attributes(records, [*built_in, *declared.values()])


def _row(element: Element) -> Row:
    for nested in element.all("nodes", "node") + element.all("edges", "edge"):
        raise ReadError("nested graphs are not supported", nested.line)
    own = ("id",) if element.tag == "node" else (*ENDS, "type")
    row = element.given(*own, *_BUILT_IN[element.tag])
    for value in element.all("attvalues", "attvalue"):
        row["value", value.required("for")] = value.required("value")
    return row


_GEXF = Dialect(
    "GEXF", ("gexf", "graph", "nodes", "node"), ("gexf", "graph", "edges", "edge"), _row
)
