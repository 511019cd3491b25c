"""Arrays of records whose fields are attributes, in compiled code and in plain Python alike.

NumPy's own `recarray` is several times slower in plain Python, and gives each array a new dtype,
for which Numba works out the kernel's signature anew.
"""

import functools
import mmap
from operator import methodcaller
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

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


def sparse_array(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeroed, for when only a part is ever written. Only that part takes memory.

    NumPy would use huge pages, or pages of the heap that have been used before.
    """
    size = count * np.dtype(dtype).itemsize
    if size < _HUGE_PAGE:
        return np.zeros(count, dtype)
    return np.frombuffer(mmap.mmap(-1, size, access=mmap.ACCESS_COPY), dtype)


def sparse_records(count: int, dtype: np.dtype[Any]) -> Records:
    array_type, record_dtype = _types_for(dtype)
    return sparse_array(count, record_dtype).view(array_type)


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
