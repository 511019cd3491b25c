"""The `igraph-glo-compare` command."""

import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import igraph
import typer

from igraph_glo import datasets
from igraph_glo.cli.console import (
    clean_errors,
    displayable,
    new_app,
    progress_lines,
    say,
    show_progress,
    terminal_width,
)
from igraph_glo.cli.input_options import InputOptions
from igraph_glo.cli.option_groups import with_option_groups
from igraph_glo.compare import sweep
from igraph_glo.compare.methods import DEFAULT_METHODS, METHODS, resolve
from igraph_glo.compare.networks import TruthOptions, gather
from igraph_glo.compare.paper import tables as paper_tables
from igraph_glo.compare.reports.conclusion import checked_score, conclude
from igraph_glo.compare.reports.conclusion_sheets import conclusion_sheets
from igraph_glo.compare.reports.report import FILES, write_report
from igraph_glo.compare.reports.sheets import Sheet, as_markdown, print_sheet
from igraph_glo.compare.reports.summary import TITLES, USUAL_SCORES, legend, summary_sheets
from igraph_glo.compare.speed import PARTS, Bench
from igraph_glo.engine.runtime.progress import part_of
from igraph_glo.files.exports.atomic import check_destination, write_text
from igraph_glo.inputs.options import reporting

if TYPE_CHECKING:
    import pandas as pd

app = new_app("Compare community detection methods, and reproduce the paper.")

_FIGURE_NETWORK = "astro-ph"
_WIDEST = 100  # columns of the terminal
_USUAL_COLUMNS = ",".join(USUAL_SCORES)
_Score = Annotated[
    str | None,
    typer.Option(help="The score to rank by. Default: ari where groups are known, or modularity."),
]
_Columns = Annotated[
    str, typer.Option(help=f"The scores of each network's table: all, or of {', '.join(TITLES)}.")
]


def _truth_option(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Ground truth")


def _split_at_commas(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


@app.command()
@with_option_groups
def run(
    inputs: InputOptions,
    networks: Annotated[
        list[str] | None,
        typer.Argument(
            help="Files; published networks; the batteries labelled, untidy, points and groupless; "
            "lfr, planted, overlaps; and, without groups, random, rewired, grid, small-world. "
            "Default: karate random grid lfr."
        ),
    ] = None,
    methods: Annotated[
        str,
        typer.Option(
            help=f"With commas: {', '.join(METHODS)}, hdbscan, or module:function. NAME=METHOD "
            f"renames one. Default: {', '.join(DEFAULT_METHODS)}.",
            show_default=False,
        ),
    ] = ",".join(DEFAULT_METHODS),
    seeds: Annotated[int, typer.Option(min=1, help="How many seeds for each method.")] = 3,
    draws: Annotated[int, typer.Option(min=1, help="Graphs for each generated network.")] = 1,
    score: _Score = None,
    columns: _Columns = _USUAL_COLUMNS,
    resolution: Annotated[float, typer.Option(help="The same for every method.")] = 1.0,
    mixing: Annotated[
        str | None, typer.Option(help="Add an LFR graph for each value, such as 0.1,0.3,0.5.")
    ] = None,
    shares: Annotated[
        list[str] | None,
        typer.Option(help="Add planted levels with these shares of edges, such as 0.6,0.3,0.1."),
    ] = None,
    overlaps: Annotated[
        list[str] | None,
        typer.Option(
            help="Add planted overlapping groups: the share of vertices that overlap, their "
            "number of groups and the mixing, such as 0.3,2,0.1."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="A folder for the report and the runs; it resumes too.")
    ] = None,
    jobs: Annotated[int, typer.Option(help="Runs at a time; -1 for one on each core.")] = 1,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    timeout: Annotated[float | None, typer.Option(help="Seconds that one run may take.")] = None,
    truth: Annotated[
        list[str] | None,
        _truth_option(
            "A vertex attribute, or a file. Give one for all the networks, one for each in their "
            "order, or NETWORK=TRUTH."
        ),
    ] = None,
    truth_layout: Annotated[
        Literal["labels", "groups", "order"] | None,
        _truth_option(
            "On each line: a vertex and its label; a community; or the next vertex's label."
        ),
    ] = None,
    truth_column: Annotated[str | None, _truth_option("The labels: a name, or a number.")] = None,
    truth_encoding: Annotated[str | None, _truth_option("As --encoding.")] = None,
    truth_delimiter: Annotated[str | None, _truth_option("As --delimiter.")] = None,
    truth_member: Annotated[str | None, _truth_option("As --member: a sheet, say.")] = None,
) -> None:
    """Score methods on networks, and say which wins.

    planted stands for --shares 0.7,0.3 --shares 0.6,0.3,0.1, and overlaps for
    --overlaps 0.1,2,0.2 --overlaps 0.5,2,0.2 --overlaps 0.2,4,0.2. rewired has
    the degrees of an LFR graph. A file named as a graph without groups comes
    first, and --truth applies neither to those graphs nor to the batteries.

    A table that is wider than the terminal, or than COLUMNS, is printed in
    parts, and a character that the output's encoding lacks as an escape. The
    files are whole, and UTF-8.
    """
    chosen = _named_methods(methods)
    if any(":" in method for method in chosen.values()):
        sys.path.append(str(Path.cwd()))
    resolve(chosen)  # refuses an unknown method before any network is read
    checked_score(score)
    shown = _shown_scores(columns)
    if out is not None and out.is_dir():
        for name in FILES:
            own_truths = [source.partition("=")[2] for source in truth or []]
            read = [*(networks or []), *(truth or []), *own_truths]
            check_destination(out / name, filter(None, read))
    known = TruthOptions(
        truth or [], truth_layout, truth_column, truth_encoding, truth_delimiter, truth_member
    )
    graphs = gather(networks or [], mixing, shares or [], overlaps or [], inputs, known, draws)
    with reporting(show_progress() or progress_lines()) as progress:
        runs = sweep.run(
            graphs,
            chosen,
            seeds=seeds,
            weights="weight" if any(own[0].is_weighted() for own in graphs.values()) else None,
            resolution=resolution,
            jobs=jobs,
            scheduler=scheduler,
            timeout=timeout,
            out=out,
            score=score,
            progress=progress,
        )
    _print_results(runs, score, shown, out)


@app.command()
def report(
    folder: Annotated[Path, typer.Argument(help="What was given to run as --out.")],
    score: _Score = None,
    columns: _Columns = _USUAL_COLUMNS,
    out: Annotated[Path | None, typer.Option(help="A folder for the report.")] = None,
) -> None:
    """Say which method wins in the runs that this or an earlier version stored."""
    with clean_errors():
        checked_score(score)
        shown, runs = _shown_scores(columns), sweep.load(folder)
        if out is not None:
            write_report(runs, out, score)
        _print_results(runs, score, shown, out)


def _named_methods(text: str) -> dict[str, str]:
    named = {}
    for part in _split_at_commas(text):
        name, _, method = part.rpartition("=")
        if (name or method) in named:
            raise ValueError(f"two methods are named {name or method!r}; name one as NAME={method}")
        named[name or method] = method
    return named


def _shown_scores(columns: str) -> list[str]:
    names = list(TITLES) if columns == "all" else _split_at_commas(columns)
    if not names or not set(names) <= TITLES.keys():
        raise ValueError(f"--columns takes all, or some of: {', '.join(TITLES)}")
    return names


def _print_results(
    runs: "pd.DataFrame", score: str | None, shown: list[str], out: Path | None
) -> None:
    width = min(terminal_width() or _WIDEST, _WIDEST)
    conclusion = conclude(runs, score)
    print(textwrap.fill(displayable(conclusion.sentence), width), end="\n\n")
    for sheet in [*conclusion_sheets(conclusion, runs), *summary_sheets(runs, shown)]:
        print_sheet(sheet, width)
    print(textwrap.fill(legend(runs), width))
    if out is not None:
        say(f"Wrote {', '.join(FILES)} and the folder figures in {out}.")
    if not (runs["status"] == "ok").any():
        raise ValueError("no run finished")


def _print_and_save(sheets: list[Sheet], out: Path | None, name: str) -> None:
    if out is not None:
        write_text(out / name, "\n".join(map(as_markdown, sheets)))
    for sheet in sheets:
        print_sheet(sheet)


@app.command()
def paper(
    out: Annotated[Path | None, typer.Option(help="A folder for the tables and figures.")] = None,
    models: Annotated[int, typer.Option(min=2, help="LFR graphs; the paper used 1000.")] = 100,
    seeds: Annotated[int, typer.Option(min=1, help="Seeds for each real network.")] = 10,
    networks: Annotated[str | None, typer.Option(help="Only these, with commas.")] = None,
) -> None:
    """Reproduce the paper's Tables 1 to 4 and, with --out, its three figures."""
    with clean_errors():
        names = paper_tables.paper_names() if networks is None else _split_at_commas(networks)
        if not names or not set(names) <= set(paper_tables.paper_names()):
            raise ValueError(f"--networks takes some of: {', '.join(paper_tables.paper_names())}")
        if out is not None:
            out.mkdir(parents=True, exist_ok=True)
        graphs = {name: datasets.load(name) for name in names}
        with reporting(show_progress()) as report:
            sheets = [
                paper_tables.model_table(models, part_of(report, 0, 20)),
                paper_tables.size_table(graphs),
                *paper_tables.clustering_tables(graphs, seeds, part_of(report, 20, 80)),
                paper_tables.hybrid_table(graphs, seeds, part_of(report, 80, 100)),
            ]
        _print_and_save(sheets, out, "tables.md")
        if out is not None:
            name = _FIGURE_NETWORK if _FIGURE_NETWORK in graphs else names[-1]
            _draw_figures(graphs[name], name, out)
            say(f"Wrote tables.md and three figures in {out}.")


def _draw_figures(graph: igraph.Graph, name: str, out: Path) -> None:
    from igraph_glo.compare.paper import figures
    from igraph_glo.plots.saving import save_figure

    save_figure(figures.preferred_edges(), out / "preferred-edges.png")
    save_figure(figures.candidates_per_pass(graph, name), out / "candidates.png")
    save_figure(figures.expansion(graph, name), out / "expansion.png")


@app.command()
def speed(
    parts: Annotated[
        list[str] | None, typer.Argument(help=f"Some of: {', '.join(PARTS)}. Default: times.")
    ] = None,
    networks: Annotated[str | None, typer.Option(help="Registered networks, with commas.")] = None,
    repeats: Annotated[int, typer.Option(min=1, help="Timings of each call, and seeds.")] = 5,
    out: Annotated[Path | None, typer.Option(help="A folder for the tables and plots.")] = None,
) -> None:
    """Measure time, memory and quality beside the peers. Run nothing else meanwhile.

    times: whole calls as multiples of igraph's Leiden with two iterations, on
    all cores and on one, with the vertices shuffled and NetworKit's PLM beside
    them, and at most three timings each; the modularity
    of effort=0 over --repeats seeds. Above 20,000 vertices it leaves out Paris,
    and fastgreedy except on the paper's networks.

    startup: a process that makes one call on 4,500 edges, with no cache, over
    one that imports igraph and numba. Run it from an install that is not
    editable.

    cores: each method's speed-up on the cores at hand, and simulated on more.

    growth: the time for ten times the edges. GLO, SSG and Leiden on seven
    shapes; MSG, ratio association and the map equation on a star.

    weighted: the same for find_communities, on weighted hubs and a path with
    rising weights.

    memory, huge: peak memory above the graph's own, on dblp and at ten million
    edges.

    refinement: the modularity and time of refine=True, beside converged Leiden.

    tradeoff: the plot of modularity against time, over --repeats seeds, with PLM
    refining on all cores. Fastgreedy, Paris and leidenalg run once on each
    network.

    trust: the level, verdict, support and confidence of find_communities, beside
    Leiden, Infomap, conductance and the share of weight inside, with a seed for
    each repeat.

    hierarchies: hierarchy_table beside graspologic's hierarchical_leiden, in
    time and modularity.

    untidy: find_communities on labelled networks with crumbs, hubs, meaningless
    weights and strays, on contact logs and on points, beside Leiden, tuned Leiden
    and HDBSCAN, with a seed for each repeat.

    judging: judge_communities on true, shuffled and damaged partitions, with a
    seed for each repeat; and its time beside find_communities.

    updating, tracking: previous= beside a fresh search, and track_communities
    beside leidenalg's temporal method, with a seed for each repeat.

    cells: tl.communities beside scanpy.tl.leiden on 100,000 points. It needs the
    scanpy extra.

    explorer: the page's size, and the time to write it, draw it and answer. It
    needs the browser extra, and Chromium or Chrome on the PATH.

    nested: the tree's cuts beside Leiden, Paris and walktrap, its levels beside
    Infomap, its time and its memory.

    covers: overlapping NMI beside hybrid, Leiden, Infomap and LFM; the F1 of
    local communities with the best true group of a random start; time on seven
    large networks, and memory on two.

    steering: size limits, layers and signs beside leidenalg, and warm starts.
    With signs, leidenalg considers every community for each vertex, as its
    manual advises; that takes minutes.

    objectives: the other objectives, beside their specialists.

    reading, inputs: the time to read files beside igraph's readers, and to
    convert frames, matrices, lists and NetworkX graphs; the NetworkX backend
    beside NetworkX.

    With --networks, trust takes only those, and nested and covers leave out the
    planted graphs.
    """
    with clean_errors():
        unknown = set(parts or ()) - PARTS.keys()
        if unknown:
            raise ValueError(f"unknown part {min(unknown)!r}; the parts are: {', '.join(PARTS)}")
        if out is not None:
            out.mkdir(parents=True, exist_ok=True)
        bench = Bench(None if networks is None else _split_at_commas(networks), repeats, out)
        say(bench.describe_machine())
        bench.compile_always()
        for part in parts or ["times"]:
            _print_and_save(PARTS[part](bench), out, f"{part}.md")
