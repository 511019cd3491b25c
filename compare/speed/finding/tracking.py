"""`track_communities`, beside leidenalg's temporal method at its best."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import igraph
import leidenalg
import numpy as np
from sklearn.metrics import adjusted_rand_score

from igraph_glo import Timeline, datasets, track_communities
from igraph_glo.cli.console import say
from igraph_glo.compare.reports.sheets import Sheet
from igraph_glo.compare.speed.bench import Bench, seconds

_COUPLINGS = (0.3, 1.0, 3.0)
_PLANTED = ((16, 0.3), (6, 0.3), (8, 0.5))  # mean degree and mixing
_SPANS = {"by day": 86_400, "by two hours": 7_200}


class _Log(NamedTuple):
    graph: igraph.Graph  # whose times are the numbers of the slices
    truth: list[tuple[Any, ...]]  # of each vertex, in each slice
    events: list[tuple[int, str]]


def measure(bench: Bench) -> list[Sheet]:
    rows = []
    for name, logs in _logs(bench):
        say(f"Following {name}")
        figures = np.array([_figures(log, seed) for seed, log in enumerate(logs)])
        ours, found, false, taken = figures[:, :4].mean(axis=0)
        aris, times = figures[:, 4:].mean(axis=0).reshape(-1, 2).T
        best, events = int(np.argmax(aris)), len(logs[0].events)
        rows.append(
            [name, f"{ours:.3f}", f"{aris[best]:.3f}", f"{found:.1f} of {events}" * bool(events)]
        )
        rows[-1] += [f"{false:.1f}", f"{times[best]:.2f}", f"{taken / times[best]:.2f}"]
    header = ["log", "ARI", "leidenalg's", "events found", "false ones"]
    header += ["leidenalg, s", "our time ÷ leidenalg's"]
    note = (
        f"Means over {bench.repeats} seeds, each with a planted log of its own. The ARI is over "
        "all pairs of a vertex and a slice, so it scores the ids too. An event is found if it is "
        "reported within one slice. leidenalg runs find_partition_temporal with "
        "RBConfigurationVertexPartition on ready-made simple slices, and has the best of the "
        f"couplings {', '.join(map(str, _COUPLINGS))} in hindsight. Our time is a multiple of that "
        "one run's, and includes the slicing and the verdicts."
    )
    return [Sheet("track_communities", header, rows, note)]


def _logs(bench: Bench) -> Iterator[tuple[str, list[_Log]]]:
    small: dict[str, Any] = {"vertices": 160, "groups": 4, "slices": 5} if bench.networks else {}
    for degree, mixing in _PLANTED[: 1 if bench.networks else None]:
        make = partial(datasets.changing_groups, mean_degree=degree, mixing=mixing, **small)
        graphs = [make(seed=100 + seed) for seed in range(bench.repeats)]
        logs = [_Log(own, own.vs["truth_by_time"], own["events"]) for own in graphs]
        yield f"planted, degree {degree}, mixing {mixing}", logs
    for school in () if bench.networks else ("high-school", "primary-school-log"):
        for title, span in _SPANS.items():
            graph = datasets.load(school, prepare=False)
            times, slices = np.unique(np.array(graph.es["time"]) // span, return_inverse=True)
            graph.es["time"] = slices.tolist()
            del graph.vs["name"]
            truth = [(own,) * len(times) for own in graph.vs["truth"]]
            yield f"{school}, {title}", [_Log(graph, truth, [])] * bench.repeats


def _figures(log: _Log, seed: int) -> list[float]:
    """Our ARI, events found, false events and time; then the peer's ARI and time, by coupling."""
    results: list[Any] = []
    taken = seconds(lambda: results.append(track_communities(log.graph, seed=seed)))
    timeline = results.pop()
    table = timeline.vertex_table()
    figures = [_ari(log, zip(table.vertex, table.time, table.community, strict=True))]
    figures += [*_events_found(timeline, log.events), taken]

    slices = [own.graph.copy().simplify() for own in timeline.slices]
    for coupling in _COUPLINGS:
        call = partial(
            leidenalg.find_partition_temporal,
            slices,
            leidenalg.RBConfigurationVertexPartition,
            interslice_weight=coupling,
            vertex_id_attr="name",
            seed=seed,
        )
        taken = seconds(lambda call=call: results.append(call()[0]))  # type: ignore[misc]
        rows = (
            (vertex, time, label)
            for time, (graph, labels) in enumerate(zip(slices, results.pop(), strict=True))
            for vertex, label in zip(graph.vs["name"], labels, strict=True)
        )
        figures += [_ari(log, rows), taken]
    return figures


def _ari(log: _Log, rows: Any) -> float:
    pairs = [(log.truth[vertex][time], label) for vertex, time, label in rows]
    return float(
        adjusted_rand_score(*zip(*(own for own in pairs if own[0] is not None), strict=True))
    )


def _events_found(timeline: Timeline, planted: list[tuple[int, str]]) -> tuple[int, int]:
    changes = timeline.changes().query("event != 'moved'")
    found = sum(
        bool(((changes.event == name) & ((changes.time - time).abs() <= 1)).any())
        for time, name in planted
    )
    return found, len(changes) - found
