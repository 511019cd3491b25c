import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from igraph_glo.cli.main import app
from igraph_glo.engine.compiler.compiling import always_compile

always_compile()  # plain Python has tests of its own
matplotlib.use("agg")
pytest.register_assert_rewrite("reference.replay")
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("IGRAPH_GLO_EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def data_folder():
    folder = os.environ.get("IGRAPH_GLO_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("IGRAPH_GLO_DATA does not name a folder with the real networks")
    return Path(folder)


@pytest.fixture
def ax():
    from matplotlib import pyplot

    figure, axes = pyplot.subplots()
    yield axes
    pyplot.close(figure)


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Run igraph-glo in an empty folder. Any exception that it lets through fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None, status=0):
        done = CliRunner().invoke(app, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert done.exit_code == status, done.output
        return done

    return run


@pytest.fixture
def python():
    """Run Python in a new process, and return what it did."""

    def run(*arguments, stdin=b"", check=True, **environment):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            input=stdin,
            capture_output=True,
            timeout=600,
            env={**os.environ, **environment},
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    return run
