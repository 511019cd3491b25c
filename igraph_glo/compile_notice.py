"""Say on a terminal, once, why the first call is slow."""

import sys
from typing import Any

from numba.core import event

_MESSAGE = "igraph-glo: compiling for this machine; this takes some seconds, the first time only."


class _Notice(event.Listener):
    given = False

    def on_start(self, event: Any) -> None:
        is_ours = event.data["dispatcher"].py_func.__module__.startswith("igraph_glo.engine")
        if is_ours and not self.given and sys.stderr is not None and sys.stderr.isatty():
            self.given = True
            print(_MESSAGE, file=sys.stderr, flush=True)

    def on_end(self, event: Any) -> None:
        """Nothing to say afterwards."""


def announce_compilation() -> None:
    """Numba raises this event only when its cache has no answer."""
    register: Any = event.register
    register("numba:compile", _Notice())
