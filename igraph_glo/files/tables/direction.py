"""What the comments and titles above a table say of its kind of network."""

import re

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+\W*")
_SNAP = re.compile(r"#\s*(un)?directed\b(?! by\b)(?!\s*[:=?]).*graph", re.IGNORECASE)
_FILLER = (
    r"(?:this|is|an?|the|and|(?:un)?weighted|signed|simple|(?:multi)?graph|network|type"
    r"|edges?|list|edgelist|are|direction|directedness)"
)
# Only a line that says nothing else: "films directed by women" states no direction.
_STATEMENT = re.compile(
    rf"(?:{_FILLER} )*(un|non |not )?directed(?: {_FILLER})*(?: true| yes| 1|( false| no| 0))?"
)


def is_said_to_be_directed(line: str) -> bool | None:
    """None if the line does not say."""
    if statement := _STATEMENT.fullmatch(" ".join(re.findall(r"[^\W_]+", line[:200].lower()))):
        return bool(statement[1]) == bool(statement[2])
    snap = _SNAP.match(line)
    return snap and not snap[1]


def stated_kind(lines: list[str]) -> str | None:
    """The first statement, in KONECT's words: "sym", "asym" or "bip"."""
    for line in map(str.strip, lines):
        if konect := _KONECT.fullmatch(line):
            return konect[1]
        if (directed := is_said_to_be_directed(line)) is not None:
            return "asym" if directed else "sym"
    return None
