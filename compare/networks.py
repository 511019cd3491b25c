"""The networks that the command's arguments name, with their ground truth."""

from dataclasses import dataclass
from pathlib import Path

import igraph

from igraph_glo import datasets
from igraph_glo.files.options import ReadOptions
from igraph_glo.files.parsed import Account
from igraph_glo.files.truth import attach_truth, read_truth
from igraph_glo.files.unpacking.source import STANDARD_INPUT
from igraph_glo.inputs.vertex_sets import clusters_as_lists
from igraph_glo.terminal.input_options import InputOptions, prepare, read_and_describe, say_account

_DEFAULT_MIXING = "0.2,0.4,0.6"


@dataclass(frozen=True)
class TruthOptions:
    source: str | None
    layout: str | None
    column: str | None
    encoding: str | None
    delimiter: str | None


def gather(
    arguments: list[str], mixing: str | None, inputs: InputOptions, truth: TruthOptions
) -> dict[str, igraph.Graph]:
    if not arguments and mixing is None:
        arguments = ["karate", "lfr"]
    networks = {a: _one(a, inputs, truth) for a in dict.fromkeys(arguments) if a != "lfr"}
    if mixing is not None or "lfr" in arguments:
        for value in _numbers(mixing or _DEFAULT_MIXING):
            networks[f"lfr-{value:g}"] = datasets.lfr(mixing=value)
    return networks


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise ValueError(f"--mixing takes numbers such as 0.1,0.3; got {text!r}") from None


def _one(argument: str, inputs: InputOptions, truth: TruthOptions) -> igraph.Graph:
    if argument == STANDARD_INPUT or (Path(argument).exists() and not Path(argument).is_dir()):
        graph = read_and_describe(argument, inputs)
    elif argument in datasets.names():
        graph = datasets.load(argument)
    else:
        known = ", ".join(datasets.names())
        raise ValueError(f"{argument!r} is not a file, nor lfr, nor one of: {known}")
    if truth.source is not None:
        attach_truth(graph, _communities(graph, argument, truth.source, truth))
    return prepare(graph, inputs)


def _communities(
    graph: igraph.Graph, name: str, source: str, truth: TruthOptions
) -> list[list[int]]:
    if source in graph.vs.attributes():
        return clusters_as_lists(graph, [None if v == "" else v for v in graph.vs[source]])
    if not Path(source).exists():
        known = ", ".join(map(repr, graph.vs.attributes()))
        raise ValueError(f"--truth {source!r} is not a file, nor an attribute of {name}: {known}")
    account = Account()
    options = ReadOptions(encoding=truth.encoding, delimiter=truth.delimiter)
    communities = read_truth(source, graph, options, account, truth.layout, truth.column)
    say_account(source, f"ground truth with {len(communities):,} communities", account)
    return communities
