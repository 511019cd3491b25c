"""Numba's cache on disk, made so that whatever is wrong with it costs only a compilation."""

import contextlib
import hashlib
import pickle
import zlib
from collections.abc import Callable
from typing import Any

from numba.core import caching, serialize

_caching: Any = caching
_serialize: Any = serialize


def use_cache(dispatcher: Any, on_miss: Callable[[], None], on_unsaved: Callable[[], None]) -> None:
    class Forgiving(_caching.FunctionCache):  # type: ignore[misc]
        def load_overload(self, *arguments: Any) -> Any:
            compiled = None
            with contextlib.suppress(Exception):  # a damaged pickle can raise anything
                compiled = super().load_overload(*arguments)
            if compiled is None:
                on_miss()
            return compiled

        def save_overload(self, *arguments: Any) -> None:
            try:
                super().save_overload(*arguments)
            except Exception:
                on_unsaved()

    cache = Forgiving(dispatcher.py_func)
    stamp = cache._impl.locator.get_source_stamp()
    cache._cache_file = _Entries(cache.cache_path, cache._impl.filename_base, stamp)
    dispatcher._cache = cache


class _Entries:
    """An index for each signature and processor, with a checksum of its code.

    In one shared index, two processes that save at once would both take the next number, and
    one of them would later be given the other's machine code.
    """

    def __init__(self, folder: str, name: str, stamp: Any) -> None:
        self._folder, self._name, self._stamp = folder, name, stamp

    def _file(self, key: Any) -> Any:
        digest = hashlib.sha256(repr((key, self._stamp)).encode()).hexdigest()[:16]
        return _caching.IndexDataCacheFile(self._folder, f"{self._name}.{digest}", self._stamp)

    def load(self, key: Any) -> Any:
        checksum, stored = self._file(key).load(key) or (None, b"")
        return pickle.loads(stored) if checksum == zlib.crc32(stored) else None

    def save(self, key: Any, compiled: Any) -> None:
        stored, file = _serialize.dumps(compiled), self._file(key)
        file.flush()  # a damaged index is replaced, not read
        file.save(key, (zlib.crc32(stored), stored))
