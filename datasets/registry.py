"""The networks that `load` knows: where they are, who collected them, the paper's figures."""

import functools
import json
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class RemoteFile:
    name: str
    url: str
    sha256: str


@dataclass(frozen=True)
class Dataset:
    name: str
    collected_by: str
    files: tuple[RemoteFile, ...]  # the network, then its ground truth if that is apart
    member: str | None  # within an archive
    ground_truth: str | None
    truth_attribute: str | None
    paper: dict[str, float] | None  # its row of the paper's Tables 2 to 4
    kept_whole: bool = False  # preparing it keeps all its components, and its weights


@functools.cache
def registry() -> dict[str, Dataset]:
    entries = json.loads(Path(__file__).with_name("registry.json").read_bytes())
    return {
        name: Dataset(name, **{**entry, "files": tuple(RemoteFile(**f) for f in entry["files"])})
        for name, entry in entries.items()
    }


def names() -> list[str]:
    """The networks' names: first the paper's 20, smallest first, then the others."""
    return list(registry())


def info(name: str) -> Dataset:
    """A network's entry in the registry."""
    if name not in registry():
        raise ValueError(f"unknown network {name!r}; the known ones are: {', '.join(names())}")
    return registry()[name]
