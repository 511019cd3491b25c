"""A whole process that clusters karate, as a multiple of one that only imports."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench

_IMPORTS = "import igraph, numba"
_KARATE = "import igraph, igraph_glo; graph = igraph.Graph.Famous('Zachary'); igraph_glo."
_PROGRAMS = {
    "GLO": _KARATE + "community_glo(graph)",
    "refine=True": _KARATE + "community_glo(graph, refine=True)",
    "nested tree": _KARATE + "community_glo_nested(graph)",
    "cover": _KARATE + "community_glo_cover(graph)",
}
_COMPILE = "from igraph_glo.engine.compiler.compiling import always_compile; always_compile(); "


def _run(code: str, cache: str) -> None:
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)


def _run_with_empty_cache(code: str) -> None:
    with tempfile.TemporaryDirectory() as cache:
        _run(code, cache)


def measure(bench: Bench) -> list[Sheet]:
    calls = {
        f"{name}, empty cache": partial(_run_with_empty_cache, code)
        for name, code in _PROGRAMS.items()
    }
    with tempfile.TemporaryDirectory() as filled:
        _run(_COMPILE + _PROGRAMS["GLO"], filled)
        calls["GLO, filled cache"] = partial(_run, _PROGRAMS["GLO"], filled)
        calls[_IMPORTS] = partial(_run_with_empty_cache, _IMPORTS)
        times = bench.time(calls)
    rows = [[name, f"{time:.2f}", f"{time / times[_IMPORTS]:.1f}"] for name, time in times.items()]
    note = f"Medians of up to {bench.repeats} timings. An empty cache is a new one each time."
    return [
        Sheet("A new process on karate", ["what it does", "seconds", "÷ the imports"], rows, note)
    ]
