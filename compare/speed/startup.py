"""A new process: the very first call, which compiles, and every later one."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench, seconds

_CLUSTER = "import igraph, igraph_glo; igraph.Graph.Famous('Zachary').community_glo()"


def measure(bench: Bench) -> list[Sheet]:
    with tempfile.TemporaryDirectory() as cache:

        def run(code: str) -> None:
            environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
            subprocess.run([sys.executable, "-c", code], env=environment, check=True)

        times = {"cluster karate, the very first time": seconds(partial(run, _CLUSTER))}
        baseline = "import igraph, numba"
        times |= bench.time(
            {"cluster karate": partial(run, _CLUSTER), baseline: partial(run, baseline)}
        )
    rows = [[name, f"{time:.2f}", f"{time / times[baseline]:.1f}"] for name, time in times.items()]
    return [Sheet("A new process", ["what it does", "seconds", "÷ the imports"], rows)]
