"""Arrays of records whose fields are attributes, in compiled code and in plain Python alike.

NumPy's own `recarray` is several times slower in plain Python, and gives each array a new dtype,
for which Numba works out the kernel's signature anew.
"""

import functools
import mmap
from operator import methodcaller
from typing import Any, TypeAlias

import numpy as np

# No static type describes such attributes.
Records: TypeAlias = Any
Record: TypeAlias = Any

_HUGE_PAGE = 2**21


def records(count: int, dtype: np.dtype[Any], **initial: Any) -> Records:
    """Zeroed, but for the fields that are given."""
    array_type, record_dtype = _types_for(dtype)
    array: Records = np.zeros(count, record_dtype).view(array_type)
    for field, value in initial.items():
        array[field] = value
    return array


def sparse_records(count: int, dtype: np.dtype[Any]) -> Records:
    """Zeroed, for when few are ever written. NumPy's huge pages would make them all take memory."""
    if count * dtype.itemsize < _HUGE_PAGE:
        return records(count, dtype)
    array_type, record_dtype = _types_for(dtype)
    pages = mmap.mmap(-1, count * dtype.itemsize, access=mmap.ACCESS_COPY)
    return np.frombuffer(pages, record_dtype).view(array_type)


@functools.cache
def _types_for(dtype: np.dtype[Any]) -> tuple[type, np.dtype[Any]]:
    layout: Any = dtype.fields
    of_record, of_array = {}, {}
    for name in layout:

        def assign(self: Any, value: Any, name: str = name) -> None:
            self[name] = value

        of_record[name] = property(methodcaller("__getitem__", name), assign)
        of_array[name] = property(functools.partial(_column, name=name), assign)
    record_type = type("Record", (np.void,), of_record)
    return type("Records", (np.ndarray,), of_array), np.dtype((record_type, dtype))


def _column(array: Records, name: str) -> Any:
    return array.view(np.ndarray)[name]
