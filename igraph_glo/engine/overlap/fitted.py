"""A cover from its cores: fit the memberships, doubt them once more, and weigh them."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.gains.problem import Problem
from igraph_glo.engine.nesting.nested import nest
from igraph_glo.engine.runtime.arrays import Floats, Ints
from igraph_glo.engine.runtime.jit import kernel
from igraph_glo.engine.runtime.stages import Handler, part_of
from igraph_glo.engine.runtime.workers import SMALL, run_jobs
from igraph_glo.engine.search.partitions import common_groups, in_rows
from igraph_glo.engine.search.refinement import Refiner
from igraph_glo.engine.structures.csr import Csr, contract, csr_of
from igraph_glo.engine.trees.tree import membership_after, number_nodes

from .cores import fitted_cores, surprise
from .memberships import ROUNDS, Memberships, fit_memberships

_SMALL_COMPONENT = 0.1  # as a share of the graph's strength


class Fitted(NamedTuple):
    """Every vertex's memberships, rising by vertex. Communities may be empty or alike."""

    vertices: Ints
    communities: Ints
    links: Floats  # from the vertex to the community's other members
    is_core: NDArray[np.bool_]
    graph: Csr


def fit_cover(
    problem: Problem, cores: Memberships | None, fits_scale: bool, salt: int, report: Handler
) -> Fitted:
    """Given `cores` are kept. Otherwise they are fitted, or found at the problem's resolution."""
    count, is_given = len(problem.masses), cores is not None
    graph = csr_of(count, problem.edges)
    if cores is None:
        labels = _find_cores(problem, fits_scale, salt, part_of(report, 0, 70))
        cores = Memberships(np.arange(count), labels)
    found = cores
    if len(graph.weights) and len(cores.vertices):
        graph.weights[:] = np.maximum(graph.weights / graph.weights.mean(), 1e-100)
        strengths = graph.edges().strengths(count)
        job = partial(fit_memberships, graph, strengths, cores, is_given)
        is_small, stage = len(graph.weights) < SMALL, part_of(report, 70, 100)
        [found] = run_jobs([job], stage, "Fitting memberships", ROUNDS * count, is_small)
    found = _with_loners(found, count, int(cores.communities.max(initial=-1)) + 1)
    rank = np.arange(len(found.vertices)) - np.searchsorted(found.vertices, found.vertices)
    given = np.bincount(cores.vertices, minlength=count)
    is_core = rank < (given[found.vertices] if is_given else 1)
    keep = is_core | (rank == 0) | _beats_its_core(graph, found, found.communities[rank == 0])
    found = Memberships(found.vertices[keep], found.communities[keep])
    report("Fitting memberships", 100)
    return Fitted(*found, _links_to(graph, found, found), is_core[keep], graph)


def small_components(graph: Csr) -> tuple[Memberships, Floats]:
    """Chance would have linked them to the rest, so each is a group, whatever it divides into.

    It also returns every vertex's strength.
    """
    labels = common_groups(graph, [np.zeros(graph.vertex_count, np.int32)])
    strengths = graph.edges().strengths(len(labels))
    totals = np.bincount(labels, strengths)
    vertices = np.flatnonzero((totals < _SMALL_COMPONENT * totals.sum())[labels])
    return Memberships(vertices, labels[vertices]), strengths


def _find_cores(problem: Problem, fits_scale: bool, salt: int, report: Handler) -> Ints:
    count = len(problem.masses)
    if len(problem.edges.weights) == 0:
        return np.arange(count)
    if not fits_scale:
        return Refiner(in_rows(problem), salt).quick(report)
    log, factors, cut, edges = nest(problem, 1.0, salt, 0, report)
    children = number_nodes(log, count)[0]
    return fitted_cores(children, factors > 0, edges, membership_after(children, count, cut))


def _with_loners(found: Memberships, count: int, first_label: int) -> Memberships:
    """A vertex in no community becomes one."""
    loners = np.flatnonzero(np.bincount(found.vertices, minlength=count) == 0)
    vertices = np.append(found.vertices, loners)
    communities = np.append(found.communities, first_label + np.arange(len(loners)))
    order = np.argsort(vertices, kind="stable")
    return Memberships(vertices[order], communities[order].astype(np.int32))


def _beats_its_core(graph: Csr, found: Memberships, homes: Ints) -> NDArray[np.bool_]:
    """Where a whole core has links to another, a member must have more than its share of them."""
    count, label_count = len(homes), int(found.communities.max(initial=-1)) + 1
    if len(graph.weights) == 0:
        return np.zeros(len(found.vertices), np.bool_)
    own = _links_to(graph, Memberships(np.arange(count), homes), found)
    order = np.argsort(homes[found.vertices], kind="stable")
    pairs = Memberships(homes[found.vertices][order], found.communities[order])
    labels = np.arange(label_count, dtype=np.int32)
    shared = np.empty(len(own))
    shared[order] = _links_to(
        contract(graph, homes, label_count), Memberships(labels, labels), pairs
    )
    strengths = graph.edges().strengths(count)
    others = np.bincount(homes, strengths)[homes] - strengths
    expected = (shared - own) * (strengths / np.maximum(others, 1e-100))[found.vertices]
    return (expected < 1) | (surprise(own, expected) > math.log(count))


def _links_to(graph: Csr, members: Memberships, asked: Memberships) -> Floats:
    """For each pair that is `asked`, the weight from the vertex to the community's `members`."""
    starts = np.searchsorted(members.vertices, np.arange(graph.vertex_count + 1))
    label_count = max(members.communities.max(initial=0), asked.communities.max(initial=0)) + 1
    links, vertices = np.empty(len(asked.vertices)), asked.vertices.astype(np.int64)
    _add_links(
        graph,
        starts,
        members.communities,
        vertices,
        asked.communities,
        np.zeros(label_count),
        links,
    )
    return links


@kernel
def _add_links(
    graph: Csr, starts: Ints, labels: Ints, vertices: Ints, asked: Ints, pull: Floats, links: Floats
) -> None:
    first = 0
    for end in range(1, len(vertices) + 1):
        vertex = vertices[first]
        if end < len(vertices) and vertices[end] == vertex:
            continue
        for pair in range(first, end):
            pull[asked[pair]] = 0.0
        for link in range(graph.starts[vertex], graph.starts[vertex + 1]):
            other = graph.neighbours[link]
            for slot in range(starts[other], starts[other + 1]):
                pull[labels[slot]] += graph.weights[link]
        for pair in range(first, end):
            links[pair] = pull[asked[pair]]
        first = end
