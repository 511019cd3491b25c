"""No worker outlives its sweep, and a lost scheduler is an error."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import pytest
from distributed import LocalCluster
from graphs import bridge
from test_sweeps import wait_until

from igraph_glo import compare

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

STUCK = """
import igraph, os, pathlib, subprocess, sys
from igraph_glo import compare
def stuck(graph):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(900)"])
    large = igraph.Graph.Lattice([150, 150])
    pathlib.Path(note).write_text(f"{os.getpid()} {child.pid}")
    large.community_edge_betweenness()  # holds the GIL for days
note = sys.argv[1]
compare.run({"g": igraph.Graph.Ring(4)}, stuck, seeds=1, scheduler=sys.argv[2] or None)
"""


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


@contextmanager
def started(*arguments):
    with subprocess.Popen([sys.executable, *map(str, arguments)]) as process:
        try:
            yield process
        finally:
            process.kill()


def check_that_all_end(note, number, scheduler=""):
    with started("-c", STUCK, note, scheduler) as sweep:
        wait_until(lambda: note.exists() and note.read_text())
        processes = [psutil.Process(int(pid)) for pid in note.read_text().split()]
        processes += psutil.Process(sweep.pid).children()
        try:
            sweep.send_signal(number)
            wait_until(lambda: all(map(has_ended, processes)))
        finally:
            for process in processes:
                with suppress(psutil.NoSuchProcess):
                    process.kill()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_worker_inside_igraph_ends_with_its_sweep(name, tmp_path):
    check_that_all_end(tmp_path / "pids", getattr(signal, name))


def test_a_run_on_a_cluster_ends_with_its_sweep(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with LocalCluster(n_workers=1, processes=False, **options) as cluster:
        check_that_all_end(tmp_path / "pids", signal.SIGKILL, cluster.scheduler_address)


CLUSTER = """
import distributed, pathlib, sys, time
cluster = distributed.LocalCluster(
    n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", host="127.0.0.1",
    dashboard_address="127.0.0.1:0",
)
pathlib.Path(sys.argv[1]).write_text(cluster.scheduler_address)
time.sleep(900)
"""


def test_a_lost_scheduler_is_an_error_and_the_sweep_resumes(tmp_path):
    note, begun, go = tmp_path / "address", tmp_path / "begun", tmp_path / "go"

    def method(graph):
        import time

        while begun.exists() and not go.exists():  # only the first run ends
            time.sleep(0.05)
        begun.touch()
        return [0, 0, 0, 1, 1, 1]

    with started("-c", CLUSTER, note) as cluster:
        wait_until(lambda: note.exists() and note.read_text())
        address = note.read_text()
        with pytest.raises(ConnectionError, match=f"scheduler at {re.escape(address)}"):
            compare.run(
                {"g": bridge()},
                method,
                scheduler=address,
                out=tmp_path,
                progress=lambda message, percent: percent > 0 and cluster.kill(),
            )
    assert len(list(tmp_path.glob("runs/*.json"))) == 1
    go.touch()
    assert compare.run({"g": bridge()}, method, out=tmp_path)["status"].tolist() == ["ok"] * 3
