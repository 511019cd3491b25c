"""Recognise a text's format, and hand it to that format's parser."""

import dataclasses
import re
from collections.abc import Callable

from igraph_glo.files.errors import ReadError
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account, Parsed
from igraph_glo.files.tables import delimiters
from igraph_glo.files.tables.edge_list import parse_edge_list
from igraph_glo.files.tables.matrix import parse_matrix
from igraph_glo.files.tables.matrix_or_edges import looks_like_matrix
from igraph_glo.files.tables.table import Table

from .gml import parse_gml
from .graphml import parse_graphml
from .matrix_market import parse_matrix_market
from .metis import parse_metis
from .networkx_data import dictionaries_to_weights, has_dictionaries
from .pajek import parse_pajek

_PARSERS: dict[str, tuple[str, Callable[[str, ReadOptions, Account], Parsed]]] = {
    "gml": ("GML", parse_gml),
    "graphml": ("GraphML", parse_graphml),
    "pajek": ("Pajek", parse_pajek),
    "metis": ("METIS", parse_metis),
    "mtx": ("Matrix Market", parse_matrix_market),
}
_SIGNATURES = {
    "mtx": re.compile(r"\A\s*%+MatrixMarket", re.IGNORECASE),
    "graphml": re.compile(r"\A\s*<(\?xml|!|graphml|gexf|html)", re.IGNORECASE),
    "pajek": re.compile(r"^[ \t]*\*vertices\s", re.IGNORECASE | re.MULTILINE),
    "gml": re.compile(r'(^|" |\d )[ \t]*graph\s*\[', re.IGNORECASE | re.MULTILINE),
}
_EXTENSIONS = {
    "gml": "gml",
    "graphml": "graphml",
    "net": "pajek",
    "paj": "pajek",
    "graph": "metis",
    "metis": "metis",
    "mtx": "mtx",
}


def parse_text(text: str, name: str, options: ReadOptions, account: Account) -> tuple[str, Parsed]:
    """The format's title, and what the text holds."""
    if not text or text.isspace():
        raise ReadError("it is empty")
    kind = options.format or _recognise(text[: 1 << 16], name)
    if kind in _PARSERS:
        title, parser = _PARSERS[kind]
        text = "\n" * options.skip_lines + "".join(
            text.split("\n", options.skip_lines)[options.skip_lines :]
        )
        if not text.strip():
            raise ReadError("it holds no data")
        return title, parser(text, options, account)
    if has_dictionaries(text):
        text = dictionaries_to_weights(text, options, account)
        options = dataclasses.replace(options, weight_column=None)
    table = Table(text, options)
    separator = delimiters.NAMES.get(table.delimiter, repr(table.delimiter))
    if name:  # a workbook's sheet has none
        account.details.append(f"separated by {separator}")
    if kind == "matrix" or (kind is None and looks_like_matrix(table, options)):
        return "matrix", parse_matrix(table, options, account)
    return "edge list", parse_edge_list(table, options, account)


def _recognise(start: str, name: str) -> str | None:
    """By what the text says of itself, or else by its extension. None for a table."""
    for kind, signature in _SIGNATURES.items():
        if signature.search(start):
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
    return _EXTENSIONS.get(name.lower().rpartition(".")[2]) if "." in name else None
