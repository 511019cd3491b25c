"""The table of formats: recognise a text's format, and hand it to that format's parser."""

import re
from collections.abc import Callable
from typing import NamedTuple

from igraph_glo.files.errors import ReadError
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account, Parsed
from igraph_glo.files.tables import delimiters
from igraph_glo.files.tables.edge_list import parse_edge_list
from igraph_glo.files.tables.matrix import parse_matrix
from igraph_glo.files.tables.matrix_or_edges import looks_like_matrix
from igraph_glo.files.tables.table import Table
from igraph_glo.files.unpacking.source import Source

from .gml import parse_gml
from .graphml import parse_graphml
from .matrix_market import parse_matrix_market
from .metis import parse_metis
from .networkx_data import dictionaries_to_columns, has_dictionaries
from .pajek import parse_pajek


class Format(NamedTuple):
    title: str
    parse: Callable[[str, ReadOptions, Account], Parsed]
    suffixes: tuple[str, ...]
    signature: str | None = None  # a pattern, sought near the top, in any case
    project_suffixes: tuple[str, ...] = ()  # of files that hold more than the network


# Signatures are tried in this order: those that may stand on any line come last.
_GRAPH_FORMATS = {
    "mtx": Format("Matrix Market", parse_matrix_market, (".mtx",), r"\A\s*%+MatrixMarket"),
    "graphml": Format(
        "GraphML", parse_graphml, (".graphml",), r"\A\s*<(\?xml|!|graphml|gexf|html)"
    ),
    "pajek": Format("Pajek", parse_pajek, (".net",), r"^[ \t]*\*vertices\s", (".paj",)),
    "gml": Format("GML", parse_gml, (".gml",), r'(^|" |\d )[ \t]*graph\s*\['),
    "metis": Format("METIS", parse_metis, (".graph", ".metis")),
}
FORMATS = ("edgelist", "matrix", *sorted(_GRAPH_FORMATS), "npz", "parquet")
PREFERRED_IN_ARCHIVES = (
    tuple(suffix for known in _GRAPH_FORMATS.values() for suffix in known.suffixes),
    tuple(suffix for known in _GRAPH_FORMATS.values() for suffix in known.project_suffixes),
    (".csv", ".tsv", ".edges", ".edgelist", ".ncol", ".xlsx", ".parquet", ".npz"),
)


def check_format(kind: str | None) -> None:
    if kind is not None and kind not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, got {kind!r}")


def parse_text(source: Source, account: Account) -> tuple[str, Parsed]:
    """The format's title, and what the text holds."""
    text, options = source.text, source.options
    if not text or text.isspace():
        raise ReadError("it is empty")
    kind = options.format or _recognise(text[: 1 << 16], source.name)
    if kind in _GRAPH_FORMATS:
        known = _GRAPH_FORMATS[kind]
        text = "\n" * options.skip_lines + "".join(
            text.split("\n", options.skip_lines)[options.skip_lines :]
        )
        if not text.strip():
            raise ReadError("it holds no data")
        return known.title, known.parse(text, options, account)
    if has_dictionaries(text):
        text, options = dictionaries_to_columns(text, options, account)
    table = Table(text, options)
    separator = delimiters.NAMES.get(table.delimiter, repr(table.delimiter))
    if not source.is_sheet:
        account.details.append(f"separated by {separator}")
    if kind == "matrix" or (kind is None and looks_like_matrix(table, options)):
        return "matrix", parse_matrix(table, options, account)
    return "edge list", parse_edge_list(table, options, account)


def _recognise(start: str, name: str) -> str | None:
    """By what the text says of itself, or else by its extension. None for a table."""
    for kind, known in _GRAPH_FORMATS.items():
        if known.signature and re.search(known.signature, start, re.IGNORECASE | re.MULTILINE):
            return kind
    if re.match(r'\s*(\{\s*"|\[\s*[\[{])', start):
        raise ReadError("it looks like JSON, which is not a supported format; see --format")
    if re.match(r"\s*(strict\s+)?(di)?graph\b[^\n,;]*\{\s*\n", start):
        raise ReadError("it looks like DOT, which is not a supported format; see --format")
    if name.lower().endswith(".sif"):
        raise ReadError(
            "Cytoscape's SIF is not a supported format; if each line has one target, "
            "use --format edgelist --target-column 3"
        )
    for kind, known in _GRAPH_FORMATS.items():
        if name.lower().endswith(known.suffixes + known.project_suffixes):
            return kind
    return None
