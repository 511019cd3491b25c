"""The commands under any code page and at any width, and what their help imports."""

import io
import os
import sys

import pytest
from rich.cells import cell_len

from igraph_glo.cli.main import app
from igraph_glo.compare.reports.sheets import Sheet, print_sheet


def test_a_comparison_prints_a_name_that_the_code_page_lacks(python, tmp_path):
    (tmp_path / "Łódź.txt").write_text("a b\nb c\nc a\nd e\ne f\nf d\nc d\n")
    arguments = "run", tmp_path / "Łódź.txt", "--methods", "louvain", "--seeds", "1"
    arguments += "--out", tmp_path
    done = python("-m", "igraph_glo.cli.compare", *arguments, PYTHONIOENCODING="ascii", COLUMNS="0")
    assert r"\u0141\xf3d\u017a.txt" in done.stdout and "0.357" in done.stdout
    assert "Łódź.txt" in (tmp_path / "runs.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("is_terminal", "shown"), [(True, b"\\u0141\xf3d"), (False, "Łód".encode())]
)
def test_clustering_prints_a_name_that_the_code_page_lacks(
    is_terminal, shown, tmp_path, monkeypatch
):
    class Screen(io.BytesIO):
        def isatty(self):
            return is_terminal

    (tmp_path / "a.txt").write_text("Łódź b\nb c\nc Łódź\n", "utf-8")
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(Screen(), "cp1252"))
    app(["cluster", str(tmp_path / "a.txt")], standalone_mode=False)
    assert shown in stream.buffer.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "ascii"])
@pytest.mark.parametrize("name", ["glo", "東京" * 8, "long" * 40, "bad\udcff"], ids=range(4))
@pytest.mark.parametrize("width", [40, 100])
def test_a_table_fits_and_keeps_every_number(width, name, encoding, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    numbers = [f"0.{100 + column} ±0.001" for column in range(12)]
    print_sheet(Sheet(name, ["method", *["score"] * 12], [[name, *numbers]], "A note. " * 30))
    text = stream.buffer.getvalue().decode(encoding)
    assert max(map(cell_len, text.splitlines())) <= width
    assert all(number in text.replace("+-", "±") for number in numbers)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_piped_table_fits_the_terminal(capsys, monkeypatch):
    import fcntl
    import struct
    import termios

    outer, inner = os.openpty()
    fcntl.ioctl(inner, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    monkeypatch.delenv("COLUMNS", raising=False)
    with os.fdopen(outer), os.fdopen(inner, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        print_sheet(Sheet("t", ["method", *["score"] * 12], [["glo", *["0.123 ±0.001"] * 12]]))
    assert 80 < max(map(len, capsys.readouterr().out.splitlines())) <= 100


def test_help_imports_no_peer(python):
    code = (
        "import sys, igraph; before = set(sys.modules)\n"  # igraph itself may load Matplotlib
        "from igraph_glo.compare.cli import app\n"
        "for command in [], ['run'], ['paper'], ['speed']:\n"
        "    app([*command, '--help'], standalone_mode=False)\n"
        "print(*set(sys.modules) - before, file=sys.stderr)"
    )
    loaded = set(python("-c", code).stderr.split())
    peers = {"networkit", "leidenalg", "sknetwork", "sklearn", "pandas", "matplotlib", "joblib"}
    assert "typer" in loaded and not loaded & (peers | {"distributed"})
