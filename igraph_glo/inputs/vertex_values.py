"""A value for each vertex, in any form that users hold it, as a list in the vertices' order."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any

import igraph

from .checks import is_missing, is_pandas, one_value_each, without_column


def vertex_values(graph: igraph.Graph, argument: str, given: Any) -> list[Any]:
    """From an attribute's name, a sequence, a column, a pandas Series or a dictionary.

    A missing value becomes None, as does that of a vertex which the keys leave out. Whether
    that is allowed is for the caller to say. Names that the graph does not have are skipped.
    """
    given = without_column(argument, given)
    if isinstance(given, Mapping):
        return _from_mapping(graph, argument, list(given), _plain(given.values()))
    if is_pandas(given, "Series"):
        return _from_series(graph, argument, given)
    return _plain(one_value_each(argument, given, graph.vs, "vertex"))


def _plain(values: Any) -> list[Any]:
    items = values.tolist() if hasattr(values, "tolist") else values
    return [None if isinstance(item, Hashable) and is_missing(item) else item for item in items]


def _names(graph: igraph.Graph) -> list[Any]:
    names = graph.vs["name"] if graph.is_named() else []
    return [name if isinstance(name, Hashable) else None for name in names]


def _look_up(wanted: Any, keys: list[Any], values: list[Any]) -> list[Any]:
    value_of = dict(zip(keys, values, strict=True))
    return [None if key is None else value_of.get(key) for key in wanted]


def _are_integers(keys: list[Any]) -> bool:
    kinds = set(map(type, keys))
    return bool not in kinds and all(issubclass(kind, numbers.Integral) for kind in kinds)


def _are_indices(keys: list[Any], count: int) -> bool:
    return _are_integers(keys) and all(0 <= key < count for key in keys)


def _from_mapping(
    graph: igraph.Graph, argument: str, keys: list[Any], values: list[Any]
) -> list[Any]:
    names, count = _names(graph), graph.vcount()
    known = set(keys).intersection(names)
    if not _are_indices(keys, count):
        if not known:
            raise ValueError(
                f"the keys of {argument} are not the vertices' names, nor all indices below "
                f"{count}: they begin {keys[:3]}"
            )
        return _look_up(names, keys, values)
    by_index = _look_up(range(count), keys, values)
    # A key for every index, some of which are no names, speaks for the indices.
    if known and (len(known) == len(keys) or len(keys) < count):
        _check_agree(
            _look_up(names, keys, values),
            by_index,
            f"each key of {argument} could be a vertex's name or its index",
            f"[{argument}.get(name) for name in graph.vs['name']] to go by name, or "
            f"[{argument}.get(index) for index in range(graph.vcount())]",
        )
    return by_index


def _from_series(graph: igraph.Graph, argument: str, series: Any) -> list[Any]:
    keys, values = series.index.tolist(), _plain(series)
    names, count = _names(graph), graph.vcount()
    known = set(keys).intersection(names)
    is_default = _are_integers(keys) and keys == list(range(len(keys)))
    has_row_each = len(keys) == count
    if series.index.name == "vertex ID" and _are_indices(keys, count):  # get_vertex_dataframe
        return _by_key(argument, range(count), keys, values)
    if set(keys) == known and _plain(keys) == _plain(names):
        return values
    if known and not (is_default and has_row_each and len(known) < count):
        by_name = _by_key(argument, names, keys, values)
        if is_default and len(keys) <= count:
            _check_rows(argument, by_name, _look_up(range(count), keys, values), "graph.vs['name']")
        elif has_row_each and len(known) < count and _are_integers(keys):
            # Such an index may be no more than what filtering a table has left.
            _check_rows(argument, by_name, values, "graph.vs['name']")
        return by_name
    if not is_default:
        texts = list(map(str, keys))
        if names and set(texts) == set(map(str, names)) and has_row_each:
            _check_agree(
                _look_up(map(str, names), texts, values),
                values,
                f"the index of {argument} looks like the vertices' names but is of another type "
                f"({keys[0]!r}), and could be meant by name or by position",
                f"an index of the names' type to go by name, or {argument}.to_numpy()",
            )
        elif _are_indices(keys, count) and series.index.is_unique:
            by_index = _look_up(range(count), keys, values)
            if has_row_each:
                _check_rows(argument, by_index, values, "range(graph.vcount())")
            return by_index
    return list(one_value_each(argument, values, graph.vs, "vertex"))


def _by_key(argument: str, wanted: Any, keys: list[Any], values: list[Any]) -> list[Any]:
    needed, seen = set(wanted), set()
    for key in keys:
        if key in seen and key in needed:
            raise ValueError(f"the index of {argument} has {key!r} more than once")
        seen.add(key)
    return _look_up(wanted, keys, values)


def _check_rows(argument: str, by_key: list[Any], by_row: list[Any], order: str) -> None:
    _check_agree(
        by_key,
        by_row,
        f"{argument} could be matched to the vertices by its index or by position",
        f"{argument}.reindex({order}).to_numpy() to go by the index, or {argument}.to_numpy()",
    )


def _check_agree(first: list[Any], second: list[Any], doubt: str, remedy: str) -> None:
    for vertex, (one, other) in enumerate(zip(first, second, strict=True)):
        if one is not other and one != other:
            raise ValueError(
                f"{doubt}, and the two disagree: vertex {vertex} gets {one!r} or {other!r}; "
                f"pass {remedy} to go by position"
            )
