"""A hash of what a value holds that is the same in every process.

A pickle will not do: it holds sets in the order of their salted hashes, the lines on which
functions stand, and a random id for each class that is sent by value.
"""

import dis
import hashlib
import pickle
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
from numba.extending import is_jitted

from igraph_glo.compare.running.imports import code_behind, imported_names

_PLAIN = {type(None), bool, int, float, complex, str, bytes}
_CODE_PARTS = (
    *("co_code", "co_consts", "co_names", "co_varnames", "co_freevars", "co_exceptiontable"),
    *("co_argcount", "co_posonlyargcount", "co_kwonlyargcount", "co_flags"),
)
_BOOKKEEPING = {
    *("__dict__", "__weakref__", "__slotnames__", "__firstlineno__", "_abc_impl"),
    *("__builtins__", "__file__", "__cached__", "__loader__", "__spec__"),
}


def digest(*parts: object) -> str:
    """For parts that `repr` spells out in full."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def fingerprint(value: object) -> str:
    """Covers what a worker is sent, and the code that it imports to use that."""
    walk = _Walk()
    try:
        content = walk.visit(value)
    except RecursionError:  # the pickle may differ needlessly, but never misses a change
        content = digest(cloudpickle.dumps(value))
    return digest(content, code_behind(walk.modules))


def _is_imported(module: str | None) -> bool:
    """Whether a worker imports the module itself. Otherwise it is sent the contents."""
    if module is None or module == "__main__" or module not in sys.modules:
        return False
    sent = cloudpickle.list_registry_pickle_by_value()
    return not any(f"{module}.".startswith(f"{name}.") for name in sent)


def _is_sent_by_name(value: Any) -> bool:
    if not _is_imported(value.__module__):
        return False
    found: Any = sys.modules[value.__module__]
    for part in value.__qualname__.split("."):
        found = getattr(found, part, None)
    return found is value or (isinstance(value, type) and value.__module__ == "builtins")


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _members(owner: Any) -> list[tuple[str, Any]]:
    return sorted(item for item in vars(owner).items() if item[0] not in _BOOKKEEPING)


class _Walk:
    def __init__(self) -> None:
        self.modules: set[str] = set()
        self._seen: dict[int, tuple[object, str]] = {}  # holding a value keeps its id its own
        self._depth = 0

    def visit(self, value: Any) -> str:
        kind = type(value)
        if kind in _PLAIN or (kind in (list, tuple) and _PLAIN.issuperset(map(type, value))):
            return digest(value)
        if id(value) not in self._seen:
            self._seen[id(value)] = value, f"cycle to depth {self._depth}"
            self._depth += 1
            parts = list(map(self.visit, self._parts(value)))
            self._depth -= 1
            if isinstance(value, set | frozenset):
                parts.sort()
            self._seen[id(value)] = value, digest(kind.__name__, parts)
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> Any:
        if type(value) in (list, tuple, set, frozenset):
            return value
        if isinstance(value, set | frozenset):
            return [type(value), getattr(value, "__dict__", None), *value]
        if type(value) is dict:
            return list(value), list(value.values())
        if isinstance(value, CodeType):
            return [getattr(value, part, None) for part in _CODE_PARTS]
        if isinstance(value, ModuleType):
            return self._named(value.__name__) if _is_imported(value.__name__) else _members(value)
        if isinstance(value, type | FunctionType) and _is_sent_by_name(value):
            return self._named(value.__module__, value.__qualname__)
        if isinstance(value, type):
            return value.__name__, type(value), value.__bases__, _members(value)
        if isinstance(value, FunctionType):
            return self._function(value)
        if is_jitted(value):  # its pickle holds a random id
            return value.py_func, value.targetoptions
        return self._reduced(value)

    def _named(self, module: str, name: str = "") -> tuple[str, str]:
        self.modules.add(module)
        return module, name

    def _function(self, function: FunctionType) -> Any:
        steps = list(_instructions(function.__code__))
        scope = function.__globals__
        read = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        used = {name: scope[name] for name in sorted(read & scope.keys())}
        self.modules.update(imported_names(function.__code__, scope.get("__package__")))
        cells = list(map(_contents, function.__closure__ or ()))
        # After `import package.helper`, the function refers only to the package.
        words = {step.argval for step in steps if step.opcode in dis.hasname}
        packages = [v.__name__ for v in (*used.values(), *cells) if isinstance(v, ModuleType)]
        while packages:
            package = packages.pop()
            inside = {f"{package}.{word}" for word in words} & sys.modules.keys()
            self.modules |= inside
            packages += inside
        defaults = function.__defaults__, function.__kwdefaults__
        return function.__code__, defaults, cells, used, vars(function)

    def _reduced(self, value: Any) -> Any:
        reducer = cloudpickle.Pickler.dispatch_table.get(type(value))
        try:
            recipe = reducer(value) if reducer else value.__reduce_ex__(4)
        except (TypeError, pickle.PicklingError):  # a member that its class makes for itself
            return [type(value)]
        if isinstance(recipe, str):
            return self._named(getattr(value, "__module__", None) or "builtins", recipe)
        return [list(part) if isinstance(part, Iterator) else part for part in recipe]


def _contents(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:  # not assigned yet
        return None
