"""CSV in which names stay text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_PLAIN_NUMBER = re.compile(r"[-+]\d+(\.\d+)?", re.ASCII)


def is_formula(text: str) -> bool:
    starts_so = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return starts_so and not _PLAIN_NUMBER.fullmatch(text)


def as_text(text: str) -> str:
    return "'" + text if is_formula(text) else text


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    # With "\r\n" as the line end, every Python quotes a name that holds either character.
    writer = csv.writer(_PlainLineEnds(text), lineterminator="\r\n")
    writer.writerow(header)
    writer.writerows(rows)
    return text.getvalue()


class _PlainLineEnds:
    def __init__(self, text: io.StringIO) -> None:
        self._text = text

    def write(self, row: str) -> None:
        self._text.write(row[:-2] + "\n")
