"""The nodes or edges of GML, GraphML and GEXF, kept by column.

Programs write one record like the next. So a parser reads one in full and makes a `Template` of
it, and the run of records that differ from it only in plain values is cut up in bulk.
"""

import itertools
import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

Key: TypeAlias = str | tuple[str, str]  # a part of the format, or (how it is given, an attribute)
Row: TypeAlias = dict[Key, str]
ENDS = ("source", "target")
_CHUNK = 1 << 16  # characters
LONGEST_TEMPLATE = 1 << 12


class Slot(NamedTuple):
    """Where a value stands in a record, and a pattern for others that need no more parsing."""

    start: int
    end: int
    pattern: str


class Template(NamedTuple):
    record: str  # with the gap before it
    slots: list[Slot]
    row: Mapping[Key, int | str]  # the number of a slot, or a value that all records have


class Records:
    def __init__(self) -> None:
        self.lines = array("q")
        # Each column is a list of stretches, (first row, values), so that gaps cost nothing.
        self.columns: defaultdict[Key, list[tuple[int, list[Any]]]] = defaultdict(list)
        # An edge may come before its nodes, so ends are numbered as they are met.
        self.end_numbers: defaultdict[str, int] = defaultdict(itertools.count().__next__)

    def __len__(self) -> int:
        return len(self.lines)

    def add(self, row: Row, line: int) -> None:
        for key, value in row.items():
            self._stretch(key).append(self.end_numbers[value] if key in ENDS else value)
        self.lines.append(line)

    def add_run(self, template: Template, text: str, position: int, line: int) -> int:
        """Add the records like `template` that follow `position`, on `line`. Where they end."""
        cuts = [0, *(cut for slot in template.slots for cut in slot[:2]), len(template.record)]
        fixed = [template.record[a:b] for a, b in zip(cuts[::2], cuts[1::2], strict=True)]
        groups = [f"({slot.pattern})" for slot in template.slots] + ["|((?s:.+))"]  # the rest
        pattern = re.compile("".join(re.escape(a) + b for a, b in zip(fixed, groups, strict=True)))
        width, height = len(groups) + 1, "".join(fixed).count("\n")
        line += fixed[0].removesuffix(fixed[0].lstrip()).count("\n")
        while chunk := text[position : position + _CHUNK]:
            parts = pattern.split(chunk)
            rest = parts[-2] or ""
            count = len(parts) // width - bool(rest)
            if not count:
                break
            for key, slot in template.row.items():
                values = [slot] * count if isinstance(slot, str) else parts[slot + 1 :: width]
                del values[count:]
                numbers = map(self.end_numbers.__getitem__, values)
                self._stretch(key).extend(numbers if key in ENDS else values)
            self.lines.extend(itertools.islice(itertools.count(line, height), count))
            position, line = position + len(chunk) - len(rest), line + count * height
        return position

    def column(self, key: Key) -> list[Any]:
        values: list[Any] = [None] * len(self)
        for first, stretch in self.columns.get(key, ()):
            values[first : first + len(stretch)] = stretch
        return values

    def attribute_keys(self) -> Iterator[tuple[str, str]]:
        return (key for key in self.columns if isinstance(key, tuple))

    def first_line(self, key: Key) -> int:
        return self.lines[self.columns[key][0][0]]

    def _stretch(self, key: Key) -> list[Any]:
        stretches, count = self.columns[key], len(self.lines)
        if not stretches or stretches[-1][0] + len(stretches[-1][1]) != count:
            stretches.append((count, []))
        return stretches[-1][1]


def next_pause(pause: int, run_length: int) -> int:
    """How much text to read before the next template: they do not pay where runs are short."""
    return 0 if run_length > _CHUNK // 32 else min(2 * pause + 64, _CHUNK)
