"""Compile a kernel in the best way that this Numba allows, and call it.

The *lean* way uses Numba's internals, for quicker code and half the wait. If it fails, the
process goes on through Numba's public interface, and if need be without a cache. Kernels raise
nothing, so a call that fails has not started, and can be made again.

A kernel that is not in the cache runs as plain Python, with the same result, for as long as its
arrays are small and the process has spent less time that way than compiling would take.
"""

import contextlib
import functools
import logging
import sys
import threading
import time
import types
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numba
import numpy as np
from numba import extending

Function: TypeAlias = Callable[..., Any]

_numba: Any = numba
_extending: Any = extending
_NOTICE = "igraph-glo: compiling for this machine; this takes some seconds, the first time only."
_SMALL_BYTES = 2**19


class Way(NamedTuple):
    lean: bool
    cached: bool


# Those that have not failed in this process, the best first.
ways = [Way(True, True), Way(False, True), Way(False, False)]
_linked: set[tuple[Function, bool]] = set()
_dispatchers: dict[tuple[Function, Way], Function] = {}
unsaved: set[Function] = set()  # the kernels that the cache could not take
_lock = threading.Lock()
_calling = threading.local()
_patience = [6.0]  # the seconds that may still be spent in plain Python


def run_kernel(function: Function, arguments: Any, roles: Mapping[Function, str]) -> Any:
    if _numba.config.DISABLE_JIT:
        return _interpret(function, arguments)
    while True:
        way, _calling.arguments = ways[0], arguments
        try:
            if (function, way) not in _dispatchers:
                _prepare(function, way, roles)
            return _dispatchers[function, way](*arguments)
        except _NotWorthCompiling:
            return _interpret(function, arguments)
        except Exception as error:
            if way == ways[-1] or isinstance(error, MemoryError):
                raise
            logging.getLogger("igraph_glo").info("cannot compile as %s: %r", way, error)
            with contextlib.suppress(ValueError):  # another thread was first
                ways.remove(way)
        finally:
            _calling.arguments = None


def always_compile() -> None:
    """For a process that fills the cache, or that times its calls."""
    _patience[0] = 0.0


class _NotWorthCompiling(BaseException):
    """Not an `Exception`, so that it passes through Numba."""


def _before_compiling() -> None:
    if _patience[0] > 0 and _bytes_in(_calling.arguments) <= _SMALL_BYTES:
        raise _NotWorthCompiling
    _give_notice()


def _bytes_in(value: Any) -> int:
    return sum(map(_bytes_in, value)) if isinstance(value, tuple) else getattr(value, "nbytes", 0)


def _interpret(function: Function, arguments: Any) -> Any:
    start = time.perf_counter()
    try:
        with np.errstate(all="ignore"):  # as in compiled code
            return function(*arguments)
    finally:
        _patience[0] -= time.perf_counter() - start


def _prepare(function: Function, way: Way, roles: Mapping[Function, str]) -> None:
    with _lock:
        for routine, role in list(roles.items()):
            if (routine, way.lean) not in _linked:
                (_link_leanly if way.lean else _link_publicly)(routine, role)
                _linked.add((routine, way.lean))
        if (function, way) not in _dispatchers:
            _dispatchers[function, way] = _dispatcher(function, way)


def _link_leanly(routine: Function, role: str) -> None:
    from .linking import link

    link(routine, role, is_wanted=lambda: ways[0].lean)


def _link_publicly(routine: Function, role: str) -> None:
    def choose(*arguments: Any) -> Function:
        if role == "method":
            return getattr(arguments[0].instance_class, routine.__name__)  # type: ignore[no-any-return]
        return routine

    pasted = "always" if role == "view" else "never"
    options = {"error_model": "numpy", "no_cfunc_wrapper": True}
    _extending.overload(routine, options, strict=False, inline=pasted)(choose)


def _dispatcher(function: Function, way: Way) -> Function:
    # Numba checks only a kernel's own file before it trusts its cache, not the files of the
    # routines in it. So a checksum of the whole engine goes into each cache file's name.
    named = types.FunctionType(function.__code__, function.__globals__)
    named.__qualname__ = f"{function.__qualname__}_{_checksum():08x}"
    lean = {}
    if way.lean:
        from .lowering import Pipeline

        # Kernels allocate nothing, and counting references would cost more than their routines.
        lean = {"_nrt": False, "no_cfunc_wrapper": True, "pipeline_class": Pipeline}
    dispatcher: Function = _numba.njit(nogil=True, error_model="numpy", **lean)(named)
    if way.cached:
        with contextlib.suppress(Exception):  # no folder can be written, or Numba has changed
            from .cache import use_cache

            use_cache(dispatcher, _before_compiling, lambda: unsaved.add(function))
            return dispatcher
    _before_compiling()
    unsaved.add(function)
    return dispatcher


@functools.cache
def _checksum() -> int:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return zlib.crc32(b"".join(path.read_bytes() for path in sources))


@functools.cache
def _give_notice() -> None:
    """Say on a terminal, once, why this call is slow."""
    with contextlib.suppress(AttributeError, OSError, ValueError):  # no stream, or a closed one
        if sys.stderr.isatty():
            print(_NOTICE, file=sys.stderr, flush=True)
