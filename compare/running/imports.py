"""The code that importing some modules brings in, found without running any of it."""

import ast
import contextlib
import dis
import functools
import hashlib
import importlib
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import machinery, metadata, util
from pathlib import Path
from types import CodeType

_OURS = "igraph_glo"  # its version is part of every run's key


def code_behind(modules: Iterable[str]) -> list[tuple[str, str]]:
    """A version for each installed library, and a hash for each other module, however indirect."""
    importlib.invalidate_caches()
    found: dict[str, str] = {}
    waiting, seen = set(modules), set()
    while waiting:
        seen.add(name := waiting.pop())
        top = name.partition(".")[0]
        spec = None if top in (_OURS, "__main__", "") else _find(name)
        if spec is None or (top in sys.stdlib_module_names and _is_standard(spec)):
            continue
        if libraries := _libraries_of(top, spec):
            for library in libraries:
                _add_versions(library, found)
            continue
        needed = {name.rpartition(".")[0]}
        if spec.has_location:
            found[f"module {name}"], imports = _read(spec)
            needed |= imports
        waiting |= needed - seen
    return sorted(found.items())


def imported_names(code: CodeType, package: str | None) -> Iterator[str]:
    """All that the code's import statements may load, also those inside its functions."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for index, step in enumerate(steps):
        if step.opname == "IMPORT_NAME":
            level, members = steps[index - 2].argval, steps[index - 1].argval
            with contextlib.suppress(ImportError):
                yield (name := util.resolve_name("." * level + step.argval, package))
                yield from (f"{name}.{member}" for member in members or ())
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from imported_names(constant, package)


def _find(name: str) -> machinery.ModuleSpec | None:
    parent, _, last = name.rpartition(".")
    if not parent or name in sys.modules:
        try:
            return util.find_spec(name)
        except (ImportError, ValueError):
            return None
    # util.find_spec would import the parent.
    above = _find(parent)
    if above is None or not above.submodule_search_locations:
        return None
    folders = list(above.submodule_search_locations)
    spec = machinery.PathFinder.find_spec(last, folders)
    if spec is None:
        return None
    if spec.origin is not None:
        return util.spec_from_file_location(name, spec.origin)
    spec = machinery.ModuleSpec(name, None, is_package=True)  # a folder without __init__.py
    spec.submodule_search_locations = [str(Path(folder, last)) for folder in folders]
    return spec


def _is_standard(spec: machinery.ModuleSpec) -> bool:
    """A user's module may have the name of a standard one."""
    homes = sys.base_prefix, sys.base_exec_prefix
    return not spec.has_location or any(Path(spec.origin or "").is_relative_to(h) for h in homes)


_providers = functools.cache(metadata.packages_distributions)


def _libraries_of(top: str, spec: machinery.ModuleSpec) -> list[str]:
    """None for an editable install, whose code changes under one version."""
    is_installed = {"site-packages", "dist-packages"} & set(Path(spec.origin or "").parts)
    return list(_providers().get(top, ())) if is_installed else []


def _add_versions(library: str, found: dict[str, str]) -> None:
    name = re.sub(r"[-_.]+", "-", library).lower()
    if name in found:
        return
    with contextlib.suppress(metadata.PackageNotFoundError):
        found[name] = metadata.version(name)
        for requirement in metadata.requires(name) or ():
            if not re.search(r";.*\bextra\b", requirement):
                _add_versions(re.split(r"[^\w.-]", requirement)[0], found)


def _read(spec: machinery.ModuleSpec) -> tuple[str, set[str]]:
    """A hash of the module, without its comments and layout, and what it imports."""
    content, imports = b"", set[str]()
    # A compiled module, or one with a mistake in it, counts byte for byte.
    with contextlib.suppress(OSError, SyntaxError, ValueError):
        content = spec.loader.get_data(spec.origin)  # type: ignore[union-attr]
        tree = ast.parse(content)
        imports = set(imported_names(compile(tree, spec.name, "exec"), spec.parent))
        content = ast.dump(tree).encode()
    return hashlib.sha256(content).hexdigest(), imports
