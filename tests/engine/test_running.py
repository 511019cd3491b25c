"""Processes, threads, progress and Ctrl-C."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import igraph
import pytest
from graphs import RULES, cluster, generated, karate

RING = "import igraph, igraph_glo; print(igraph.Graph.Ring(12).community_{}(seed=3).merges)"


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("jit_off", ["0", "1"])
def test_another_process_gives_the_same_merges(python, rule, jit_off):
    printed = python("-c", RING.format(rule), NUMBA_DISABLE_JIT=jit_off).stdout
    assert printed.strip() == str(cluster(rule, igraph.Graph.Ring(12), seed=3).merges)


def test_the_rules_hold_in_plain_python_where_every_index_is_checked(python):
    test = f"{Path(__file__).with_name('test_rules.py')}::test_every_pass_obeys_its_rule"
    done = python(
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        test,
        NUMBA_DISABLE_JIT="1",
        IGRAPH_GLO_EXAMPLES="40",
    )
    assert "3 passed" in done.stdout


def test_calls_from_several_threads():
    graph = generated(igraph.Graph.Barabasi, 3000, 3)
    calls = [(rule, seed) for rule in RULES for seed in range(4)]

    def merges(call):
        return cluster(call[0], graph, seed=call[1]).merges

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(merges, calls)) == list(map(merges, calls))


def test_progress_rises_to_100_in_the_callers_thread():
    seen = []
    igraph.Graph.Star(9000).community_msg(
        progress=lambda message, percent: seen.append((percent, message, threading.get_ident()))
    )
    assert seen == sorted(seen)
    assert (seen[0][0], seen[-1][0]) == (0, 100)
    assert {item[1:] for item in seen} == {("MSG: merging", threading.get_ident())}


def test_a_bar_goes_to_standard_error(capsys):
    karate().community_glo(progress=True)
    captured = capsys.readouterr()
    assert (captured.out, "100%" in captured.err) == ("", True)


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_the_kernel():
    # Uninterrupted, MSG would need many hours for this star, since no two leaves are alike.
    code = """
import igraph, igraph_glo, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
def report(message, percent):
    if percent > 0: print("running", flush=True)
try:
    igraph.Graph.Star(2_000_000).community_msg(range(1, 2_000_000), progress=report)
except KeyboardInterrupt:
    for thread in threading.enumerate()[1:]: thread.join()
    print("stopped")
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0].endswith("stopped\n")
        finally:
            child.kill()
