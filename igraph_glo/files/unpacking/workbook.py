"""A sheet of an xlsx workbook, as CSV text in which each line is a row."""

import csv
import io
import itertools
import re
import warnings
from typing import Any, NamedTuple

from igraph_glo.files.errors import ReadError, quote, reading_as
from igraph_glo.files.parsed import Account

from .workbook_xml import Part, checked_parts

# Stands for the missing value, which as an empty cell could pass for a zero or an empty row.
UNCOMPUTED = "<formula without a value>"


class Gap(NamedTuple):
    """Cells that do not hold what a spreadsheet shows. They do no harm in an unused column."""

    lines: range
    cause: str


def sheet_as_csv(data: bytes, sheet: str | None, account: Account) -> tuple[str, list[Gap], bool]:
    """The text, its gaps, and whether the workbook says that its edges are directed."""
    with reading_as("a workbook"), warnings.catch_warnings():
        parts = checked_parts(data)
        import openpyxl

        warnings.simplefilter("ignore")  # about styles and extensions, which we don't read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        chosen = _choose(book.worksheets, sheet, parts)
        part = parts[chosen._worksheet_path]
        rows = [
            [_cell_text(cell, line) for cell in row]
            for line, row in enumerate(chosen.iter_rows(), 1)
        ]
        formulas, merged = _mark_formulas(rows, part), _merged_cells(rows, part)
        is_directed = _is_directed_in_nodexl(book.worksheets)
    account.details.append(f"sheet {quote(chosen.title)} of a workbook")
    account.notices += [gap.cause for gap in formulas + merged[:1]]
    return _to_csv(rows), formulas + merged, is_directed


def _is_directed_in_nodexl(sheets: list[Any]) -> bool:
    return any(
        pair in (("Graph Directedness", "Directed"), ("Graph Type", "Directed"))
        for sheet in sheets
        if sheet.title in ("Misc", "Overall Metrics")
        for row in sheet.iter_rows(max_row=100, values_only=True)
        for pair in itertools.pairwise(row)
    )


def _mark_formulas(rows: list[list[str]], part: Part) -> list[Gap]:
    from openpyxl.utils import get_column_letter

    if not part.uncomputed:
        return []
    for line, column in part.uncomputed:
        rows[line - 1][column - 1] = UNCOMPUTED
    line, column = part.uncomputed[0]
    cause = (
        f"the sheet has formulas without values, first in {get_column_letter(column)}{line}; "
        "open and save it in a spreadsheet program, which computes them"
    )
    return [Gap(range(1, len(rows) + 1), cause)]


def _merged_cells(rows: list[list[str]], part: Part) -> list[Gap]:
    from openpyxl.utils import range_boundaries

    filled = [sum(map(bool, row)) for row in rows] if part.merged else []
    start = next((line for line, count in enumerate(filled, 1) if count > 1), 1)
    gaps = []
    for cells in part.merged:
        _, top, _, bottom = range_boundaries(cells)
        if bottom is not None and bottom >= start:  # those above are a title
            cause = f"the cells {cells} are merged, so all but the first are empty; "
            gaps.append(Gap(range(top, bottom + 1), cause + "unmerge them and fill each"))
    return gaps


def _choose(sheets: list[Any], name: str | None, parts: dict[str, Part]) -> Any:
    listing = ", ".join(quote(sheet.title) for sheet in sheets)
    for sheet in sheets:
        sheet.reset_dimensions()  # some writers declare them wrongly
    if name is not None:
        named = [sheet for sheet in sheets if sheet.title.lower() == name.lower()]
        if not named:
            raise ReadError(f"it has no sheet {quote(name)}; it has: {listing}")
        return named[0]
    filled = [s for s in sheets if parts[s._worksheet_path].uncomputed or _has_content(s)]
    filled = filled or sheets[:1]
    likely = [sheet for sheet in filled if re.search("edge|link", sheet.title.lower())] or filled
    if len(likely) != 1:
        raise ReadError(f"it has several sheets; choose one with --member: {listing}")
    return likely[0]


def _has_content(sheet: Any) -> bool:
    rows = sheet.iter_rows(values_only=True)
    return any(value is not None for row in rows for value in row)


def _to_csv(rows: list[list[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    width = max(map(len, rows), default=0)
    writer.writerows(row + [""] * (min(width, 64) - len(row)) for row in rows)
    return text.getvalue()


def _cell_text(cell: Any, line: int) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        raise ReadError(f"a cell holds the error {quote(value)}", line)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and not cell.number_format.strip("0"):
        return str(value).zfill(len(cell.number_format))  # shown as 007
    return str(value)
