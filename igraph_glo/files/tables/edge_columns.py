"""Decide which of an edge list's columns are the source, target, weight and layer."""

from typing import NamedTuple

from igraph_glo.files.errors import ReadError, quote
from igraph_glo.files.numbers import is_number
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account

from . import column_names
from .heading import Heading

_MISSING = ("", "na", "nan", "n/a", "null", "none", "inf", "-inf")
_FIRST_TIMESTAMP, _LAST_TIMESTAMP = 5e8, 2.5e9  # in seconds: 1985 to 2049


class EdgeColumns(NamedTuple):
    source: int
    target: int
    weight: int | None
    direction: int | None  # Gephi's "Type"
    layer: int | None


def choose_columns(heading: Heading, options: ReadOptions, account: Account) -> EdgeColumns:
    names, width = heading.names, heading.width
    layer = None
    if options.layer_column is not None:
        layer = column_names.find_column(options.layer_column, names, width)
    used = [
        column
        for column in range(width)
        if column != layer
        and ((names and names[column]) or any(row.cell(column) for row in heading.body))
    ]
    if names and len(used) > 2 and column_names.is_row_number(names[used[0]]):
        numbers = [row.cell(used[0]) for row in heading.body]
        used = used[len(set(numbers)) == len(numbers) :]
    source, target = _ends(heading, used, options, account)
    spare = [column for column in used if column not in (source, target)]
    weight = _weight(heading, spare, options, account) if options.weighted else None
    if weight in (source, target):
        raise ReadError("the weights need a column of their own")
    if layer is not None and layer in (source, target, weight):
        raise ReadError("the layers need a column of their own")
    direction = next((column for column in spare if _gives_direction(heading, column)), None)

    def label(column: int) -> str:
        return quote(names[column]) if names and names[column] else f"column {column + 1}"

    account.details.append("a header" if names else "no header")
    account.details.append(f"edges from {label(source)} to {label(target)}")
    if weight is not None:
        account.details.append(f"weights from {label(weight)}")
    if layer is not None:
        account.details.append(f"layers from {label(layer)}")
    ignored = [label(column) for column in spare if column not in (weight, direction)]
    if ignored:
        account.details.append(
            f"ignoring {', '.join(ignored[:6])}{' and more' * (len(ignored) > 6)}"
        )
    return EdgeColumns(source, target, weight, direction, layer)


def _ends(
    heading: Heading, used: list[int], options: ReadOptions, account: Account
) -> tuple[int, int]:
    names = heading.names or []
    source, target = (
        None if choice is None else column_names.find_column(choice, heading.names, heading.width)
        for choice in (options.source_column, options.target_column)
    )
    guess = column_names.end_columns(names) or column_names.paired_columns(names)
    free = [column for column in used if column != column_names.weight_column(names)]
    order = [
        column
        for column in dict.fromkeys([*(guess or ()), *free, *used])
        if column not in (source, target)
    ]
    if len(order) < (source is None) + (target is None):
        line = heading.body[0].line if heading.body else None
        raise ReadError("an edge needs two fields, and this row has one; see --delimiter", line)
    is_guessed = guess is None and None in (source, target)
    has_names = bool(names) and not column_names.are_only_numbered(names)
    if is_guessed and any(has_names or not _holds_numbers(heading, c) for c in free[2:]):
        account.notices.append(
            "no header says which columns hold the vertices, so the first two do, and any in "
            "the others are left out; see --source-column and --target-column"
        )
    source = order.pop(0) if source is None else source
    target = order.pop(0) if target is None else target
    if is_guessed and target < len(names) and column_names.plain(names[target]) == "weight":
        raise ReadError("it has weights, but only one column of vertices; see --target-column")
    if source == target:
        raise ReadError("the source and the target need a column each")
    return source, target


def _weight(
    heading: Heading, spare: list[int], options: ReadOptions, account: Account
) -> int | None:
    names = heading.names
    if options.weight_column is not None:
        return column_names.find_column(options.weight_column, names, heading.width)
    numeric = [column for column in spare if _holds_numbers(heading, column)]
    if names and not column_names.are_only_numbered(names):
        found = column_names.weight_column([names[column] for column in spare])
        if found is None and numeric:
            account.notices.append(
                f"column {quote(names[numeric[0]])} holds numbers, but is not used; "
                "--weight-column makes it the weights"
            )
        return None if found is None else spare[found]
    if not numeric:
        return None
    if numeric[0] != spare[0] or _holds_timestamps(heading, numeric[0]):
        raise ReadError(
            f"column {numeric[0] + 1} may hold weights or something else, such as times; "
            f"settle it with --weight-column {numeric[0] + 1} or --unweighted",
            heading.body[0].line,
        )
    return numeric[0]


def _holds_numbers(heading: Heading, column: int) -> bool:
    """True even if some are damaged: those must be reported, not taken for text."""
    cells = [row.cell(column) for row in heading.body]
    numbers = sum(map(is_number, cells))
    return 2 * numbers >= sum(cell.lower() not in _MISSING for cell in cells) and any(cells)


def _holds_timestamps(heading: Heading, column: int) -> bool:
    cells = [row.cell(column) for row in heading.body]
    return all(
        cell.isascii()
        and cell.isdigit()
        and len(cell) in (9, 10, 13)
        and _FIRST_TIMESTAMP < int(cell[:10]) < _LAST_TIMESTAMP
        for cell in cells
    )


def _gives_direction(heading: Heading, column: int) -> bool:
    values = {row.cell(column).lower() for row in heading.body}
    return bool(values) and values <= {"directed", "undirected"}
