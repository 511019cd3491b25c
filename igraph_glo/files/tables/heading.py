"""Tell a table's title and header from its first rows of data."""

from collections import Counter
from typing import NamedTuple

from igraph_glo.files.errors import ReadError
from igraph_glo.files.numbers import is_number
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account

from . import column_names
from .delimiters import WHITESPACE
from .table import Row, Table

_MAX_TITLE_ROWS = 10


class Heading(NamedTuple):
    names: list[str] | None
    body: list[Row]  # the first rows of data
    start: int  # the index of the line after the title and header
    width: int


def split_heading(table: Table, options: ReadOptions, account: Account) -> Heading:
    rows = table.sample
    if not rows:
        raise ReadError("it holds no data")
    titles = _count_titles(rows) if options.header is not False else 0
    if titles:
        account.details.append(f"a title up to line {rows[titles - 1].last_line}")
    first, *rest = rows[titles:]
    has_header = _is_header(first, rest, options) if options.header is None else options.header
    if not has_header:
        width = usual_width(rows[titles:])
        return Heading(_commented_header(table, width), rows[titles:], first.line - 1, width)
    names = first.cells
    if rest and usual_width(rest) == len(names) + 1 and _has_row_numbers(rest):
        names = ["", *names]  # R's write.table gives the row names no heading
    return Heading(names, rest, first.last_line, len(names))


def usual_width(rows: list[Row]) -> int:
    counts = Counter(len(row.cells) for row in reversed(rows))
    return counts.most_common(1)[0][0]


def _has_row_numbers(rows: list[Row]) -> bool:
    numbers = [row.cells[0] for row in rows]
    has_last = any(row.cells[-1] for row in rows)
    return has_last and all(map(str.isdigit, numbers)) and len(set(numbers)) == len(numbers)


def _recurs(row: Row, later: list[Row]) -> bool:
    """Whether one of the row's first two fields is a vertex further down."""
    own = set(list(filter(None, row.cells))[:2])
    others = (other for other in later if other.cells != row.cells)
    return any(not own.isdisjoint(list(filter(None, other.cells))[:2]) for other in others)


def _count_titles(rows: list[Row]) -> int:
    leading = rows[:_MAX_TITLE_ROWS]
    for index, row in enumerate(leading):
        if column_names.end_columns(row.cells) and not _recurs(row, rows[index + 1 :]):
            is_last_of_titles = not any(_recurs(title, rows[index:]) for title in rows[:index])
            if is_last_of_titles and len(row.cells) >= usual_width(rows[index:]) - 1:
                return index
    for index, row in enumerate(leading):
        later = rows[index + 1 :]
        if not later or is_number(next(filter(None, row.cells))) or _recurs(row, later):
            return index
        width = usual_width(later)
        is_above_header = _is_header(later[0], later[1:], ReadOptions())
        fits = row.filled >= 2 and width - 1 <= len(row.cells) <= width
        if fits and not is_above_header:
            return index
    return 0


def _is_header(row: Row, rest: list[Row], options: ReadOptions) -> bool:
    chosen = (
        options.source_column,
        options.target_column,
        options.weight_column,
        options.layer_column,
    )
    if any(isinstance(name, str) and not name.isdigit() for name in chosen):
        return True
    if not row.cells[0] and rest and all(other.cells[0] for other in rest):
        return True  # the corner above row labels
    if column_names.end_columns(row.cells) and not _recurs(row, rest):
        return True
    texts = [column for column, cell in enumerate(row.cells) if cell and not is_number(cell)]
    if len(texts) < row.filled or not rest or _recurs(row, rest):
        return False
    if column_names.weight_column(row.cells[2:]) is not None:
        return True
    return any(all(is_number(other.cell(column)) for other in rest) for column in texts)


def _commented_header(table: Table, width: int) -> list[str] | None:
    """The names in a last comment such as "# FromNodeId ToNodeId"."""
    for comment in table.leading_comments()[-1:]:
        separator = None if table.delimiter == WHITESPACE else table.delimiter
        names = [name.strip() for name in comment.lstrip("#%/ ").split(separator)]
        if len(names) == width and column_names.end_columns(names):
            table.doubtful_comments.clear()
            return names
    return None
