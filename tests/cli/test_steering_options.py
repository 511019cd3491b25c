"""The options that steer `igraph-glo cluster`."""

from collections import Counter
from pathlib import Path

import pytest

TRIANGLES = "from,to\n=a,b\n=a,c\nb,c\nc,d\nd,e\nd,f\ne,f\n"


def labels(done):
    return dict(row.split(",") for row in done.stdout.split()[1:])


@pytest.mark.parametrize("start", ["old.csv", "old.json"])
def test_a_start_is_matched_by_name(command, start):
    Path("a.csv").write_text(TRIANGLES)
    command("cluster", "a.csv", "-o", start)
    Path("a.csv").write_text(TRIANGLES.replace(",f", ",g") + "g,h\n")
    done = command("cluster", "a.csv", "--refine", "--initial", start)
    assert "5 vertices in 2 clusters; 2 new, 1 gone" in done.stderr


def test_fixed_vertices_and_sizes_hold(command):
    Path("a.csv").write_text(TRIANGLES)
    Path("old.csv").write_text("vertex,community,level_1\nb,0,0\nf,0,1\n")
    found = labels(
        command("cluster", "a.csv", "--refine", "--initial=old.csv", "--fixed=b", "--fixed=f")
    )
    assert found["b"] == found["f"]
    found = labels(command("cluster", "a.csv", "--refine", "--min-size=2", "--max-size=2"))
    assert list(Counter(found.values()).values()) == [2, 2, 2]


@pytest.mark.parametrize("method", ["glo", "nested"])
def test_a_signed_layered_result_is_named_drawn_and_written(command, method):
    Path("a.csv").write_text("from,to,weight,k\na,b,1,x\nc,d,1,x\nb,c,-1,y\n")
    options = f"--method {method} --signed --layer-column k --simplify --plot a.png -o a.graphml"
    done = command("cluster", "a.csv", *options.split())
    # (2 × 1/2 for layer x, less −1/2 for the negative edge) ÷ 3
    assert "2 clusters, signed layered modularity 0.5000" in done.stderr
    assert Path("a.png").stat().st_size
    assert ">-1" in Path("a.graphml").read_text()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--max-size 3", "--max-size needs --refine"),
        ("--refine --fixed b", "--fixed needs --initial"),
        ("--refine --min-size 3 --max-size 2", "above --max-size"),
        ("--method nested --min-size 2", "does not apply to --method nested"),
        ("--signed --objective map_equation", "--signed is not offered"),
        ("--refine --initial a.csv", "expected an earlier output"),
        ("--refine --initial old.csv --fixed e", "which --initial does not list"),
        ("--refine --initial old.csv --fixed b --fixed c --max-size 1", "--fixed keeps 2"),
    ],
)
def test_errors_are_in_the_commands_words(command, options, said):
    Path("a.csv").write_text(TRIANGLES)
    Path("old.csv").write_text("vertex,community\nb,0\nc,0\n")
    assert said in command("cluster", "a.csv", *options.split(), status=1).stderr
