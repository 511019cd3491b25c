"""From a path, or standard input, to text."""

import dataclasses
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeAlias

from igraph_glo.files.errors import ReadError
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account

from .archives import Preference, is_workbook, unpack
from .decoding import decode
from .workbook import sheet_as_csv

FilePath: TypeAlias = str | os.PathLike[str]
STANDARD_INPUT = "-"


class Source(NamedTuple):
    text: str
    options: ReadOptions  # those that apply to this text
    name: str = ""  # of the file that holds the text itself, within any archive
    is_sheet: bool = False  # a workbook's cells, so the delimiter is not the file's own


def display_name(path: FilePath) -> str:
    return "standard input" if os.fspath(path) == STANDARD_INPUT else os.fspath(path)


@contextmanager
def naming_errors(path: FilePath) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise ReadError(error.problem, error.line, display_name(path)) from None


def load_text(
    path: FilePath, options: ReadOptions, preference: Preference, account: Account
) -> Source:
    is_piped = os.fspath(path) == STANDARD_INPUT
    data = sys.stdin.buffer.read() if is_piped else Path(path).read_bytes()
    data, name = unpack(data, Path(path).name, options.member, preference, account)
    if not is_workbook(data):
        return Source(decode(data, options.encoding, account), options, name)
    text = sheet_as_csv(data, options.member, account)
    return Source(text, dataclasses.replace(options, delimiter=","), is_sheet=True)
