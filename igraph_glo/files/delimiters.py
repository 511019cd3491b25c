"""Guess what separates a table's fields."""

import re

WHITESPACE = " "  # any run of blanks and tabs
NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", WHITESPACE: "spaces"}

_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMA = re.compile(r"[-+]?\d[\d.]*,\d+([eE][-+]?\d+)?")


def guess_delimiter(lines: list[str]) -> str:
    """The first kind that most lines hold. A title or two may lack it."""
    lines = [_QUOTED.sub("x", line).strip(" ") for line in lines]
    for delimiter in "\t;,|":
        holding = [index for index, line in enumerate(lines) if delimiter in line]
        if not holding:
            continue
        body = lines[holding[0] :]
        is_usual = 2 * len(holding) > len(lines) or (len(holding) == len(body) > 1)
        if (is_usual or holding == [len(lines) - 1] == [1]) and not _is_spaced(body, delimiter):
            return delimiter
    return WHITESPACE


def _is_spaced(lines: list[str], delimiter: str) -> bool:
    """Whether blanks divide these lines, although the delimiter is in them."""
    rows = [line.split() for line in lines]
    if len({len(row) for row in rows}) > 1:
        return False
    if delimiter == "\t":  # lined up with several tabs, or typed with tabs and spaces
        return len(rows[0]) > 1 and len({line.count("\t") for line in lines}) > 1
    return (
        delimiter == ","
        and not any("," in word for row in rows for word in row[:2])
        and all(_DECIMAL_COMMA.fullmatch(word) for row in rows for word in row if "," in word)
    )
