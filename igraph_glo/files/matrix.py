"""Adjacency and two-mode matrices in delimited text, with labels or without."""

import re

import numpy as np

from ..engine.arrays import Floats, Ints
from . import column_names
from .errors import ReadError, quote
from .heading import usual_width
from .numbers import is_number, parse_weights
from .options import ReadOptions
from .parsed import Account, Parsed, two_mode_names
from .table import Row, Table

_EITHER = "it may be a matrix or an edge list; settle it with --format matrix or --format edgelist"


def looks_like_matrix(table: Table, options: ReadOptions) -> bool:
    """Whether a table is a matrix. Raises if it could as well be an edge list."""
    chosen = (options.source_column, options.target_column, options.weight_column)
    rows = _without_titles(table.sample)
    if len(rows) < 2 or any(choice is not None for choice in chosen):
        return False
    first, *body = rows
    width = usual_width(body)
    values = [cell for row in body[:50] for cell in row.cells[1:] if cell]
    labels = [row.cells[0] for row in body]
    if width < 3 or 10 * sum(map(is_number, values)) < 9 * len(values):
        return False
    if all(map(is_number, first.cells)) and len(first.cells) == width:
        _refuse_bare_matrix(rows, width)
        return False
    columns = _column_labels(first, width)
    if column_names.end_columns(first.cells) or len(set(labels)) < len(labels):
        return False
    has_corner = len(first.cells) == width - 1 or not first.cells[0]
    if _same_labels(labels, columns):
        return has_corner or not all(map(is_number, columns))
    is_binary = set(values) <= {"0", "1", "0.0", "1.0"}
    has_text_labels = not all(map(is_number, labels))
    if not has_corner and any(map(is_number, first.cells[1:])) and not is_binary:
        return False
    names_edges = (
        column_names.paired_columns(columns) or column_names.weight_column(columns) is not None
    )
    if has_text_labels and (has_corner or is_binary or (width > 3 and not names_edges)):
        return True
    if is_binary or (has_corner and width > 4 and not names_edges):
        raise ReadError(_EITHER, first.line)
    return False


def _refuse_bare_matrix(rows: list[Row], width: int) -> None:
    cells = [row.cells for row in rows]
    is_square = len(rows) == width and all(len(row) == width for row in cells)
    has_zeros = is_square and not any(cells[i][i].strip("0.,e+") for i in range(width))
    is_symmetric = is_square and cells == [list(column) for column in zip(*cells, strict=True)]
    is_binary = {cell for row in cells for cell in row} <= {"0", "1"}
    if has_zeros or (width > 3 and (is_symmetric or is_binary)) or (is_square and width > 4):
        raise ReadError(_EITHER, rows[0].line)


def _without_titles(rows: list[Row]) -> list[Row]:
    if not rows:
        return rows
    width = usual_width(rows)
    for index, row in enumerate(rows[:10]):
        if len(row.cells) >= width - 1 and row.filled >= max(min(2, width - 1), (width - 1) // 2):
            return rows[index:]
    return rows


def _column_labels(first: Row, width: int) -> list[str]:
    labels = first.cells if len(first.cells) == width - 1 else first.cells[1:]
    while labels and not labels[-1]:
        labels = labels[:-1]
    return labels


def _as_r_name(label: str) -> str:
    """What R turns a column's name into when it reads a table."""
    return ("" if re.match(r"[^\W\d_]|\.", label) else "X") + re.sub(r"[^\w.]", ".", label)


def _column_order(rows: list[str], columns: list[str]) -> list[int] | None:
    """For each column, the row with its label; None unless they all match."""
    for spelling in (rows, map(_as_r_name, rows), (f"V{label}" for label in rows)):
        index = {label: row for row, label in enumerate(spelling)}
        if len(index) == len(columns) and set(index) == set(columns):
            return [index[label] for label in columns]
    return None


def _same_labels(rows: list[str], columns: list[str]) -> bool:
    """`rows` may be only the first of them."""
    return _column_order(rows, columns) is not None or (
        len(rows) > 100 and set(rows) <= set(columns)
    )


def parse_matrix(table: Table, options: ReadOptions, account: Account) -> Parsed:
    sample = _without_titles(table.sample)
    if not sample:
        raise ReadError("it holds no data")
    first, width = sample[0], usual_width(sample)
    is_bare = all(map(is_number, first.cells)) and len(first.cells) == width
    has_header = not is_bare if options.header is None else options.header
    columns = _column_labels(first, width) if has_header else [str(i + 1) for i in range(width)]
    has_labels = has_header and width > len(columns)
    labels: list[str] = []
    lines, texts, cells = [], [], []
    for row in table.rows(first.last_line if has_header else first.line - 1):
        entries = row.cells[has_labels:]
        if len(entries) < len(columns) or any(entries[len(columns) :]):
            raise ReadError(f"this row has {len(entries)} entries, not {len(columns)}", row.line)
        filled = [column for column, entry in enumerate(entries) if entry not in ("", "0")]
        cells += [(len(labels), column) for column in filled]
        texts += [entries[column] for column in filled]
        lines.append(row.line)
        labels.append(row.cells[0] if has_labels else str(len(labels) + 1))
    if not options.weighted:
        texts = [text.lstrip("-") for text in texts]
    values = parse_weights(
        texts, lambda i: lines[cells[i][0]], options.decimal, table.delimiter == ";"
    )
    edges, values = np.array(cells, np.int64).reshape(-1, 2)[values > 0], values[values > 0]
    if has_header and not has_labels and len(labels) == len(columns):
        labels = columns
    _check_labels(labels, lines)
    _check_labels(columns, [first.line] * len(columns))
    order = None if options.two_mode else _column_order(labels, columns)
    if order is not None:
        edges[:, 1] = np.array(order, np.int64)[edges[:, 1]]
        return graph_of_matrix(labels, None, edges, values, options, account)
    shared = set(labels) & set(columns)
    if options.two_mode is False or (shared and has_labels and not options.two_mode):
        odd = next(label for label in labels + columns if label not in shared)
        raise ReadError(
            f"{quote(odd)} labels a row or a column but not both; "
            "if rows and columns are different things, use --two-mode",
            lines[labels.index(odd)] if odd in labels else first.line,
        )
    return graph_of_matrix(labels, columns, edges, values, options, account)


def _check_labels(labels: list[str], lines: list[int]) -> None:
    seen = set()
    for label, line in zip(labels, lines, strict=True):
        if not label or label in seen:
            raise ReadError(f"the label {quote(label)} is {'repeated' if label else 'empty'}", line)
        seen.add(label)


def graph_of_matrix(
    rows: list[str],
    columns: list[str] | None,
    cells: Ints,
    values: Floats | None,
    options: ReadOptions,
    account: Account,
) -> Parsed:
    """From the entries that are not zero. `columns` is None if they are the rows."""
    is_weighted = options.weighted and values is not None and bool((values != 1).any())
    weights = values if is_weighted else None
    if columns is not None:
        account.details.append("rows and columns as two modes")
        types = [False] * len(rows) + [True] * len(columns)
        edges = cells + np.array([0, len(rows)])
        return Parsed(two_mode_names(rows, columns), edges, weights, False, {"type": types})
    forward, backward = np.lexsort(cells.T), np.lexsort(cells.T[::-1])
    is_symmetric = np.array_equal(cells[forward], cells[backward, ::-1]) and (
        values is None or np.array_equal(values[forward], values[backward])
    )
    upper = cells[:, 0] <= cells[:, 1]
    if is_symmetric and not options.directed:
        account.details.append("symmetric")
        return Parsed(rows, cells[upper], None if weights is None else weights[upper], False)
    is_triangle = bool(upper.all() or (cells[:, 0] >= cells[:, 1]).all())
    if is_triangle and options.directed is None:
        account.notices.append("only one triangle is filled, so it is undirected; see --directed")
    return Parsed(rows, cells, weights, directed=not is_triangle)
