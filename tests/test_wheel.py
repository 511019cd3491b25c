"""What a user installs is what the checkout holds."""

import shutil
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
FOLDERS = {"igraph_glo": "", "compare": "igraph_glo/", "datasets": "igraph_glo/"}


def test_a_wheel_holds_every_module(python, tmp_path, monkeypatch):
    wanted = {"igraph_glo/py.typed", "igraph_glo/datasets/registry.json"}
    left_out = shutil.ignore_patterns("__pycache__", "compare", "datasets")  # the links too
    for folder, prefix in FOLDERS.items():
        copy = shutil.copytree(ROOT / folder, tmp_path / folder, ignore=left_out)
        wanted |= {prefix + path.relative_to(tmp_path).as_posix() for path in copy.rglob("*.py")}
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    python("-c", "from setuptools import build_meta; build_meta.build_wheel('dist')")
    [wheel] = tmp_path.glob("dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == wanted
