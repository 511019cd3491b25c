"""Modularity against time: `refine=True` beside Leiden run until it converges."""

import random
from collections.abc import Callable
from statistics import geometric_mean, mean
from typing import NamedTuple

import igraph
from matplotlib.figure import Figure

from igraph_glo import community_glo, datasets
from igraph_glo.compare.methods import METHODS
from igraph_glo.compare.paper.tables import paper_names
from igraph_glo.compare.peers import Call, Inputs, igraph_leiden
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.scoring.scores import score
from igraph_glo.compare.speed.bench import (
    Bench,
    eight_largest,
    modularity_of,
    parallel_plm,
    seconds,
)
from igraph_glo.plots.saving import save_figure

Prepare = Callable[[Inputs], Call]
_OTHERS = ["email-eu-core", "cora", "ego-facebook", "usairport-2010", "email-enron"]
_MODELS = 20
_YARDSTICK = "igraph's Leiden, converged"
_PLOTTED: dict[str, Prepare] = {
    "GLO": METHODS["glo"].prepare,
    "GLO, refined": METHODS["glo-refined"].prepare,
    "GLO, effort=0": METHODS["glo-quick"].prepare,
    "nested tree": METHODS["glo-nested"].prepare,
    "SSG": METHODS["ssg"].prepare,
    "MSG": METHODS["msg"].prepare,
    "fastgreedy": METHODS["fastgreedy"].prepare,
    "Paris": METHODS["paris"].prepare,
    "Louvain": METHODS["louvain"].prepare,
    "PLM, all cores": parallel_plm,
    "igraph's Leiden": lambda inputs: igraph_leiden(inputs, 2),
    _YARDSTICK: igraph_leiden,
    "leidenalg, converged": METHODS["leiden"].prepare,
}
_OURS = ("GLO", "GLO, refined", "GLO, effort=0", "nested tree", "SSG", "MSG")
_OTHER_TREES = ("fastgreedy", "Paris")
_RUN_ONCE = (*_OTHER_TREES, "leidenalg, converged")  # the slowest; the two trees have no seed
_LABELLED_BELOW = ("PLM, all cores", "Louvain", "igraph's Leiden", _YARDSTICK)
_ALIGNED = {"GLO, refined": "left", "nested tree": "right"}  # away from each other


class _Outcome(NamedTuple):
    modularity: float
    seconds: float


def _run(graph: igraph.Graph, name: str, seed: int) -> _Outcome:
    call = _PLOTTED[name](Inputs(graph, None, 1.0, seed))
    random.seed(seed)
    results: list[object] = []
    time = seconds(lambda: results.append(call.run()))
    return _Outcome(modularity_of(graph, call.convert(results[0])), time)


def _means(graph: igraph.Graph, names: list[str], seeds: int) -> dict[str, _Outcome]:
    """Each method's mean modularity and seconds. They take turns."""
    runs: dict[str, list[_Outcome]] = {name: [] for name in names}
    for seed in range(seeds):
        for name in names:
            if seed == 0 or name not in _RUN_ONCE:
                runs[name].append(_run(graph, name, seed))
    return {name: _mean_of(outcomes) for name, outcomes in runs.items()}


def _mean_of(runs: list[_Outcome]) -> _Outcome:
    return _Outcome(mean(run.modularity for run in runs), mean(run.seconds for run in runs))


def measure(bench: Bench) -> list[Sheet]:
    names = ["GLO", "GLO, refined", _YARDSTICK]
    _means(igraph.Graph.Famous("Zachary"), names, seeds=1)  # to warm up
    rows, ratios = [], {}
    for network, graph in bench.graphs(paper_names() + _OTHERS):
        plain, refined, leiden = _means(graph, names, bench.repeats).values()
        ratios[network] = refined.seconds / leiden.seconds
        lead = round(refined.modularity - leiden.modularity, 4) + 0.0  # never −0
        modularities = [f"{outcome.modularity:.4f}" for outcome in (plain, refined, leiden)]
        times = [f"{1000 * leiden.seconds:,.1f}", f"{ratios[network]:.2f}"]
        rows.append([network, *modularities, f"{lead:+.4f}", *times])
    models = (datasets.lfr(seed=seed) for seed in range(_MODELS))
    nmi = mean(score(graph, community_glo(graph, refine=True))["nmi"] or 0.0 for graph in models)
    note = (
        f"Means over {bench.repeats} seeds. Leiden is igraph's, with n_iterations=-1. "
        f"Refined GLO's NMI on {_MODELS} of the paper's model networks is {nmi:.4f}."
    )
    if set(eight_largest()) <= ratios.keys():
        ratio = geometric_mean(ratios[network] for network in eight_largest())
        note += (
            f" Its time over the paper's eight largest is {ratio:.2f} of Leiden's (geometric mean)."
        )
    header = ["network", "GLO", "refined", "Leiden", "lead", "Leiden, ms", "time ÷ Leiden"]
    return [Sheet("Modularity with refine=True", header, rows, note)]


def measure_all_methods(bench: Bench) -> list[Sheet]:
    names = list(_PLOTTED)
    _means(igraph.Graph.Famous("Zachary"), names, seeds=1)  # to warm up
    results = [_means(graph, names, bench.repeats) for _, graph in bench.graphs(eight_largest())]
    points = {
        name: (
            geometric_mean(result[name].seconds / result[_YARDSTICK].seconds for result in results),
            mean(result[name].modularity - result[_YARDSTICK].modularity for result in results),
        )
        for name in names
    }
    networks = ", ".join(bench.networks) if bench.networks else "the paper's eight largest networks"
    if bench.out is not None:
        save_figure(_plot(points, networks), bench.out / "tradeoff.png")
    rows = [[name, f"{ratio:.2f}", f"{lead:+.4f}"] for name, (ratio, lead) in points.items()]
    note = (
        f"Over {networks} and {bench.repeats} seeds: the geometric mean and the mean. "
        "Fastgreedy, Paris and leidenalg run once on each network. PLM refines."
    )
    return [Sheet("Beside converged Leiden", ["method", "time", "modularity"], rows, note)]


def _plot(points: dict[str, tuple[float, float]], networks: str) -> Figure:
    figure = Figure(figsize=(8, 4.4), layout="constrained")
    ax = figure.subplots()
    kinds = (
        ("igraph-glo: a whole dendrogram", _OURS, "C3", "o"),
        ("others: a whole dendrogram", _OTHER_TREES, "0.35", "o"),
        ("others: one partition", [n for n in points if n not in _OURS + _OTHER_TREES], "C0", "s"),
    )
    for label, names, colour, marker in kinds:
        times, leads = zip(*(points[name] for name in names), strict=True)
        ax.semilogx(times, leads, marker, color=colour, label=label)
        for name in names:
            offset = (0, -13) if name in _LABELLED_BELOW else (0, 6)
            side = _ALIGNED.get(name, "center")
            ax.annotate(name, points[name], offset, textcoords="offset points", ha=side, size=8.5)
    ax.set(xlabel="time ÷ converged Leiden's", ylabel="modularity − converged Leiden's")
    ax.set_title(f"Mean over {networks}", size=11)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.margins(0.1)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False, loc="lower right")
    return figure
