"""Finished runs on disk: one JSON file each, named by a hash of all that decides its result."""

import contextlib
import functools
import hashlib
import inspect
import json
from importlib import metadata
from pathlib import Path

import cloudpickle
import igraph

import igraph_glo
from igraph_glo.compare.methods import Method
from igraph_glo.compare.scores import truth_of
from igraph_glo.compare.worker import Row
from igraph_glo.files.atomic import write_text

FORMAT = 1
_LIBRARIES = ("igraph", "leidenalg", "networkit", "scikit-learn", "scikit-network")


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


@functools.cache
def versions() -> dict[str, str]:
    return {"igraph-glo": igraph_glo.__version__} | {n: metadata.version(n) for n in _LIBRARIES}


def network_digest(graph: igraph.Graph, weights: list[float] | None) -> str:
    # A user's method may read any attribute, so those count too.
    attributes = [
        {name: items[name] for name in items.attributes()} for items in (graph.vs, graph.es)
    ]
    shape = graph.vcount(), graph.is_directed(), graph.get_edgelist()
    return digest(shape, weights, truth_of(graph), attributes)


def method_digest(method: Method) -> str:
    if method.function is None:
        return digest(method.settings)
    # An importable function is pickled by its name alone, which an edit does not change.
    source = b""
    inner = getattr(method.function, "func", method.function)
    with contextlib.suppress(OSError, TypeError):
        code = inner if inspect.isroutine(inner) else type(inner)
        source = Path(inspect.getsourcefile(code) or "").read_bytes()
    return digest(cloudpickle.dumps(method.function), source)


class Store:
    def __init__(self, out: Path) -> None:
        self._folder = out / "runs"
        self._folder.mkdir(parents=True, exist_ok=True)

    def load(self, key: str, timeout: float | None) -> Row | None:
        """A stored run that need not be made again. One that failed or crashed is retried."""
        try:
            stored = json.loads((self._folder / f"{key}.json").read_bytes())
            if stored["format"] != FORMAT:
                return None
            row = dict(stored["row"])
            if row["status"] == "ok":
                return row if timeout is None or row["seconds"] <= timeout else None
            return row if row["status"] == "timeout" and stored["timeout"] == timeout else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def save(self, key: str, row: Row, timeout: float | None) -> None:
        stored = {"format": FORMAT, "versions": versions(), "timeout": timeout, "row": row}
        write_text(self._folder / f"{key}.json", json.dumps(stored) + "\n")
