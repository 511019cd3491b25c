"""NetworkX's edge lists, in which a Python dictionary follows each edge."""

import re

from igraph_glo.files.errors import ReadError, quote
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account

_DICTIONARY = re.compile(r"([ \t,;|])\{(?:['\"].*)?\}[ \t]*$", re.MULTILINE)
_VALUE = r"""[{ ]['"]%s['"]: (?:(?:np|numpy)\.\w+\()?['"]?([^,})'"]*)"""


def has_dictionaries(text: str) -> bool:
    lines = [line for line in text[:4096].split("\n")[:50] if line.strip() and line[0] not in "#%"]
    return bool(lines) and _DICTIONARY.search(lines[0]) is not None


def dictionaries_to_weights(text: str, options: ReadOptions, account: Account) -> str:
    """Replace each dictionary by its weight, which NetworkX takes as 1 where there is none."""
    key = "weight" if options.weight_column is None else str(options.weight_column)
    value = re.compile(_VALUE % re.escape(key))
    account.details.append("NetworkX's dictionaries")
    if not value.search(text):
        if options.weight_column is not None:
            raise ReadError(f"no edge has the attribute {quote(key)}")
        return _DICTIONARY.sub("", text)

    def weight(dictionary: re.Match[str]) -> str:
        found = value.search(dictionary[0])
        return dictionary[1] + (found[1] if found else "1")

    return _DICTIONARY.sub(weight, text)
