"""The `igraph-glo` command's subcommands."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from .. import __version__
from ..dendrogram import vertex_names
from ..files.atomic import check_destination, write_text
from ..files.csv_text import to_csv
from ..hierarchy import community_glo, community_msg, community_ssg
from ..hybrid import community_glo_hybrid
from .inputs import InputOptions, counted, load_network, with_input_options
from .terminal import emit, new_app, say, show_progress

app = new_app("Find hierarchical and overlapping communities in a network.")

_METHODS = {"glo": community_glo, "ssg": community_ssg, "msg": community_msg}

File = Annotated[
    str | None,
    typer.Argument(help="The network, or - for standard input. Default: Zachary's karate club."),
]
Resolution = Annotated[float, typer.Option(help="Higher gives more and smaller communities.")]
Seed = Annotated[int, typer.Option(help="Orders tied merges.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"igraph-glo {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
@with_input_options
def cluster(
    inputs: InputOptions,
    file: File = None,
    method: Annotated[Literal["glo", "ssg", "msg"], typer.Option(help="The merge rule.")] = "glo",
    resolution: Resolution = 1.0,
    clusters: Annotated[
        int | None, typer.Option("-k", "--clusters", min=1, help="Cut into this many communities.")
    ] = None,
    seed: Seed = 0,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write here.")] = None,
) -> None:
    """Put each vertex in one community, and print vertex,community as CSV."""
    if output is not None:
        check_destination(output, [file] if file else [])
    graph = load_network(file, inputs)
    if graph.is_directed():
        raise ValueError("the network is directed; add --undirected or --simplify")
    weights = "weight" if graph.is_weighted() else None
    tree = _METHODS[method](
        graph, weights, resolution=resolution, seed=seed, progress=show_progress()
    )
    clustering = tree.as_clustering(clusters)
    say(
        f"{method.upper()}: {counted(len(clustering), 'cluster')}, "
        f"modularity {clustering.modularity:.4f}, height {tree.height}."
    )
    text = to_csv(
        ("vertex", "community"), zip(vertex_names(graph), clustering.membership, strict=True)
    )
    if output is None:
        emit(text)
    else:
        write_text(output, text)


@app.command()
@with_input_options
def overlap(
    inputs: InputOptions, file: File = None, resolution: Resolution = 1.0, seed: Seed = 0
) -> None:
    """Find overlapping communities, and print vertex,community for each membership."""
    graph = load_network(file, inputs)
    weights = "weight" if graph.is_weighted() else None
    cover = community_glo_hybrid(graph, weights, resolution=resolution, seed=seed)
    say(f"Hybrid: {len(cover)} clusters, {cover.expanded} expanded, R = {cover.size_ratio:.2f}.")
    pairs = zip(vertex_names(graph), cover.membership, strict=True)
    emit(to_csv(("vertex", "community"), ((name, c) for name, of in pairs for c in of)))
