"""A verdict on groups that the caller already has."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_glo.adapters.networks import NetworkData, as_network
from igraph_glo.adapters.partitions import Partition, labels_of
from igraph_glo.engine.runtime.arrays import NONE, Ints, by_size, first_members, totals_by
from igraph_glo.engine.search.partitions import CsrProblem
from igraph_glo.engine.trust.chance import against_shuffles
from igraph_glo.engine.trust.evidence import weigh
from igraph_glo.engine.trust.given import GivenPartition, given_partition
from igraph_glo.engine.trust.thresholds import DOUBTFUL, SOLID
from igraph_glo.engine.trust.ties import ties_of
from igraph_glo.engine.trust.verdicts import Judgement, judgement_of
from igraph_glo.files.errors import quote
from igraph_glo.files.parsed import ReadNotes
from igraph_glo.files.reading import warn_of
from igraph_glo.inputs.network import Network
from igraph_glo.inputs.options import Options, Progress
from igraph_glo.inputs.two_mode import sides_if_two_mode
from igraph_glo.inputs.wording import counted
from igraph_glo.results.communities import Communities
from igraph_glo.results.judged import Mending, Review
from igraph_glo.results.members import vertex_names
from igraph_glo.searches.assembly import around
from igraph_glo.searches.finding import Wishes, find
from igraph_glo.searches.setting import Part, Setting

from .answers import communities_from
from .find import checked_wishes


def judge_communities(
    data: NetworkData,
    partition: Partition,
    weights: str | Iterable[float] | None = "weight",
    *,
    column: str | None = None,
    signed: bool = False,
    effort: int | None = None,
    replicates: int | None = None,
    seed: int | None = 0,
    progress: Progress = False,
    vertices: Any = None,
    key_column: str | int | None = None,
    label_column: str | int | None = None,
    directed: bool | None = None,
    two_mode: bool | None = None,
    weighting: str = "auto",
) -> Communities:
    """Say how far to trust groups that you already have, and what would mend them.

    The groups come back unchanged and under your own labels. They are weighed as
    `find_communities` weighs its own, at the resolution that suits most of them. The verdict is
    ``"none"`` if the labels fit the edges no better than shuffled ones, or if the network has no
    groups at all, so a partition that was fitted to noise does not pass.

    Parameters
    ----------
    data : graph, table, matrix, edges or path
        The network, as for `find_communities`.
    partition : result, labels, mapping, sets, str, table or path
        The groups: any of igraph's results or ours; a label for each vertex, in order; a mapping
        or Series from vertices to labels; a mapping from labels to lists of members; sets of
        vertices; the name of a vertex attribute, such as a column of `vertices`; or a table or
        file with a column of vertices and one of labels, such as `write_result` writes.

        A vertex without a label is alone, and gets an id that no group has. A label for an
        unknown vertex gets a warning. Groups that overlap are an error.
    weights : str, sequence of float or None
        As for `find_communities`.
    column : str, optional
        The column of labels, if `partition` is a table in which it is not recognised.
    signed : bool
        Allow negative weights, which push apart.
    effort : int, optional
        For our own answer, with which yours is compared. By default 0, the quickest search.
    replicates : int, optional
        The number of perturbed reruns: by default from 16 for a small network to 2 for a large one.
    seed : int or None
        Orders ties, and draws the perturbations. ``None`` draws one from Python's `random`.
    progress : bool or callable
        ``True`` for a bar, or a function of ``(message, percent)``.
    vertices, key_column, label_column, directed, two_mode, weighting : optional
        As for `find_communities`.

    Returns
    -------
    Communities
        Its ``ids`` are your labels. ``community_table()`` has the column ``advice`` for weak
        groups, ``vertex_table()`` has ``fits_better`` for doubtful vertices, and
        ``evidence.agreement`` compares the whole with our own answer.

    See Also
    --------
    find_communities : Finds the groups too.

    References
    ----------
    C. Hennig, "Cluster-wise assessment of cluster stability", Computational Statistics and Data
    Analysis 52, 258 (2007).

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> cliques = igraph.Graph.Full(8) * 3 + [(0, 8), (9, 16), (17, 1)]
    >>> labels = ["red"] * 9 + ["green"] * 7 + ["blue"] * 8
    >>> judged = igraph_glo.judge_communities(cliques, labels)
    >>> judged.verdict, judged.ids
    ('clear', ['red', 'blue', 'green'])
    >>> judged.vertex_table().dropna(subset="fits_better")[["vertex", "community", "fits_better"]]
       vertex community fits_better
    8       8       red       green
    """
    wishes = checked_wishes(None, weighting, replicates, signed)
    options = Options(refine=True, effort=effort or 0, seed=seed)
    network = as_network(
        data,
        weights,
        signed,
        vertices=vertices,
        key_column=key_column,
        label_column=label_column,
        directed=directed,
        two_mode=two_mode,
    )
    notes = ReadNotes()
    beside = data if isinstance(data, str | os.PathLike) else None
    labels = given_labels(partition, network.graph, notes, column, beside)
    _note_near_duplicates(labels, notes)
    warn_of(notes.notices)
    return judged(network, labels, wishes, options, progress)


def given_labels(
    partition: Partition, graph: igraph.Graph, notes: ReadNotes, column: str | None, beside: Any
) -> list[Hashable | None]:
    labels, strangers, _ = labels_of(
        partition, graph, "partition", notes, column=column, beside=beside
    )
    if labels and all(label is None for label in labels):
        raise ValueError("the partition gives no vertex a label")
    if strangers:
        notes.notices.append(
            f"the partition has {counted(len(strangers), 'label')} for vertices that the network "
            f"lacks, such as {quote(strangers[0][0])}; those are left out"
        )
    return labels


def _note_near_duplicates(labels: list[Hashable | None], notes: ReadNotes) -> None:
    spellings: dict[str, str] = {}
    for label in dict.fromkeys(label for label in labels if isinstance(label, str)):
        if (first := spellings.setdefault(label.strip().casefold(), label)) != label:
            notes.notices.append(
                f"the labels {quote(first)} and {quote(label)} differ only in capitals or blanks, "
                "and are judged as two groups"
            )
            return


def judged(
    network: Network,
    given: list[Hashable | None],
    wishes: Wishes,
    options: Options,
    progress: Progress,
) -> Communities:
    if not given:
        raise ValueError("the network has no vertices")
    setting = Setting.of(network, sides_if_two_mode(network))
    labels, ids = _numbered(given, setting.vertices, network.graph)
    is_placed = np.array([label is not None for label in given])[setting.vertices]
    with options.running(progress) as run:
        run.report("Starting", 0)
        # Our own answer only serves for comparison, and no choice of level hangs on the caller's
        # groups, so both get fewer reruns than `find_communities` takes.
        ours = find(setting.whole, replace(wishes, share_of_replicates=0.25), run.stage(0, 50))
        agreement = _adjusted_rand(labels[is_placed], ours.chosen.labels[is_placed])
        part = setting.whole.weighted_by(ours.weighting).in_local_order()
        labels, is_placed = labels[part.vertices], is_placed[part.vertices]
        replicates = replace(wishes, share_of_replicates=0.5).replicates_for(part)
        problem, rows = part.problem_and_rows()
        counts = _deciding(part, labels, is_placed, ours.searched)
        growing = run.stage(50, 70)._replace(effort=0)
        partition = given_partition(problem, rows, labels, is_placed, growing, sets_scale=counts)
        among = np.flatnonzero(counts)
        shuffles = against_shuffles(rows, problem.unit, labels, among, run.stage(70, 75))
        [evidence] = weigh(rows, [partition.candidate], replicates, run.stage(75, 100))
        evidence = evidence._replace(members=totals_by(labels, counts.astype(np.float64)))

    has_groups = ours.chosen.verdict != "none"
    judgement = judgement_of(evidence, has_groups and shuffles.beats_chance)
    is_sound = judgement.verdict != "none"
    fits_better = (
        _better_groups(rows, partition, judgement) if is_sound else np.full(len(labels), NONE)
    )
    review = Review(
        shuffled_z_score=shuffles.z_score,
        beats_shuffles=shuffles.beats_chance,
        agreement=agreement,
        own_count=ours.community_count * has_groups,
        mendings=_mendings(partition, judgement) if is_sound else {},
        fits_better=fits_better[part.places[setting.places]],
        unlabelled=given.count(None),
    )
    answer = around(ours, part, judgement, partition.tree)._replace(replicates=replicates)
    return communities_from(network, setting, answer, run.seed, ids=ids, review=review)


def _deciding(
    part: Part, labels: Ints, is_placed: NDArray[np.bool_], searched: Ints | None
) -> NDArray[np.bool_]:
    """The vertices on which the resolution and the verdict rest: those that we `searched` too.

    A small component is found again in every rerun, and holds together up to a huge resolution.
    Many of them would flatter any partition, at a resolution that shatters its other groups.
    """
    is_tied: NDArray[np.bool_] = is_placed & (np.diff(part.graph.starts) > 0)
    if searched is None:
        return is_tied
    is_searched = is_tied & np.isin(part.vertices, searched)
    is_divided = np.count_nonzero(np.bincount(labels[is_searched])) > 1
    return is_searched if is_divided else is_tied


def _numbered(
    given: list[Hashable | None], order: Ints, graph: igraph.Graph
) -> tuple[Ints, list[Hashable]]:
    """Each vertex's group by size, in the canonical `order`; and each group's id."""
    numbers: dict[Hashable, int] = {}
    codes = [
        len(given) + vertex if label is None else numbers.setdefault(label, len(numbers))
        for vertex, label in enumerate(given)
    ]
    labels = by_size(np.array(codes)[order])
    # A vertex without a label gets an id of the same type as the others.
    whole = [label for label in numbers if type(label) is int]
    unused, names = max(whole, default=-1) + 1, vertex_names(graph)
    ids: list[Hashable] = []
    for vertex in order[first_members(labels)].tolist():
        if given[vertex] is None and len(whole) == len(numbers):
            ids.append(unused)
            unused += 1
        else:
            ids.append(f"({names[vertex]})" if given[vertex] is None else given[vertex])
    return labels, ids


def _better_groups(rows: CsrProblem, partition: GivenPartition, judgement: Judgement) -> Ints:
    ties = ties_of(rows.graph, judgement.labels, partition.candidate.is_placed)
    is_misplaced = (judgement.confidence < DOUBTFUL) & (ties.to_rival > ties.inside)
    # Where a whole group belongs with another, that is said once, and not of each member.
    partners = np.where(partition.candidate.lifetimes.persistence == 0, partition.partners, NONE)
    is_misplaced &= ties.rival != partners[judgement.labels]
    return np.where(is_misplaced, ties.rival, NONE)


def _mendings(partition: GivenPartition, judgement: Judgement) -> dict[int, Mending]:
    owners = judgement.labels[first_members(partition.parts)]
    sizes: dict[int, list[int]] = {}
    for owner, size in zip(owners.tolist(), np.bincount(partition.parts).tolist(), strict=True):
        sizes.setdefault(owner, []).append(size)
    mendings = {}
    is_weak = (judgement.support < SOLID) & (partition.candidate.sizes > 1)
    # A scattered group has members everywhere, so it would be everyone's closest.
    scattered = {
        group for group, own in sizes.items() if is_weak[group] and 2 * max(own) < sum(own)
    }
    for group in np.flatnonzero(is_weak).tolist():
        partner = int(partition.partners[group])
        if partner in scattered and group not in scattered:
            continue
        if partner != NONE and partner not in scattered:
            mendings[group] = Mending(partner, [])
        elif len(sizes[group]) > 1:
            mendings[group] = Mending(None, sorted(sizes[group], reverse=True))
    return mendings


def _adjusted_rand(first: Ints, second: Ints) -> float:
    """Where all pairs are together in both, or apart in both, igraph's is undefined."""
    if len(first) < 2:
        return 1.0
    index = igraph.compare_communities(first.tolist(), second.tolist(), "adjusted_rand")
    return 1.0 if np.isnan(index) else float(index)
