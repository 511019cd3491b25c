"""How the engine is compiled and cached.

A `kernel` is called from Python. A `routine` (or `inline`) is compiled only as part of
a kernel, and is plain Python anywhere else, which is how its own tests run it.
"""

import contextlib
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from .linking import link_into_kernels

F = TypeVar("F", bound=Callable[..., Any])

_jit: Any = numba.njit

# Kernels allocate nothing, so they do without reference counting (`_nrt`), which
# would otherwise cost more than the work in the small routines.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# Numba checks only a kernel's own file before it trusts its cache, not the files of the
# routines in it. So a checksum of the whole engine goes into each cache file's name.
_CHECKSUM = zlib.crc32(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
)


def kernel(function: F) -> F:
    """Compile on the first call, cache on disk, and run without the GIL."""
    function.__qualname__ += f"_{_CHECKSUM:08x}"
    # With no writable folder at all, Numba refuses to cache; each process then compiles.
    with contextlib.suppress(RuntimeError):
        return cast(F, _jit(cache=True, nogil=True, **_OPTIONS)(function))
    return cast(F, _jit(nogil=True, **_OPTIONS)(function))


def routine(function: F) -> F:
    """Make a function callable from kernels."""
    link_into_kernels(function, lambda _: function, force_inline=False)
    return function


def inline(function: F) -> F:
    """A routine so small that a call would cost more than its body."""
    link_into_kernels(function, lambda _: function, force_inline=True)
    return function


def view(function: F) -> F:
    """A routine that returns a slice. Without reference counting, it must be pasted in."""
    return cast(F, _jit(inline="always")(function))


def method(function: F) -> F:
    """Let kernels call the method of this name on their first argument, a named tuple.

    The method is chosen when the kernel is compiled, so the call costs nothing.
    """

    def choose(arguments: Any) -> Any:
        return getattr(arguments[0].instance_class, function.__name__)

    link_into_kernels(function, choose, force_inline=True)
    return function
