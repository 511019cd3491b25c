"""A sheet of an xlsx workbook, as CSV text in which each line is a row."""

import csv
import io
import re
import warnings
from typing import Any

from igraph_glo.files.errors import ReadError, quote
from igraph_glo.files.parsed import Account

_MAX_ROWS = 1 << 20  # Excel's own


def sheet_as_csv(data: bytes, sheet: str | None, account: Account) -> str:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we don't read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            chosen = _choose(book.worksheets, sheet)
            text = _to_csv(chosen)
    except ReadError:
        raise
    except Exception as error:  # openpyxl lets every kind through on a damaged file
        raise ReadError(f"it cannot be read as a workbook: {error}") from None
    account.details.append(f"sheet {quote(chosen.title)} of a workbook")
    return text


def _choose(sheets: list[Any], name: str | None) -> Any:
    listing = ", ".join(quote(sheet.title) for sheet in sheets)
    for sheet in sheets:
        sheet.reset_dimensions()  # some writers declare them wrongly
    if name is not None:
        named = [sheet for sheet in sheets if sheet.title.lower() == name.lower()]
        if not named:
            raise ReadError(f"it has no sheet {quote(name)}; it has: {listing}")
        return named[0]
    filled = [sheet for sheet in sheets if _has_content(sheet)] or sheets[:1]
    likely = [sheet for sheet in filled if re.search("edge|link", sheet.title.lower())] or filled
    if len(likely) != 1:
        raise ReadError(f"it has several sheets; choose one with --member: {listing}")
    return likely[0]


def _has_content(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=_MAX_ROWS, values_only=True)
    return any(value is not None for row in rows for value in row)


def _to_csv(sheet: Any) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    rows = []
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > _MAX_ROWS:
            raise ReadError(f"the sheet has more than {_MAX_ROWS:,} rows, the limit")
        rows.append([_cell_text(cell, line) for cell in row])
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
