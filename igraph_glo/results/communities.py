"""The result of `find_communities` and of `judge_communities`."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from igraph_glo.explorer.content import Levels
from igraph_glo.inputs.checks import check_flag, check_integer
from igraph_glo.inputs.network import Network, network_with
from igraph_glo.inputs.wording import counted, vertices_counted
from igraph_glo.searches.finding import z_score
from igraph_glo.searches.setting import Setting

from .clustering import VertexClustering
from .descriptions import summaries, tables
from .descriptions.levels import judged_levels
from .descriptions.positions import Positions, positions_of
from .descriptions.tables import Columns, data_frame
from .evidence import Evidence
from .exploring import Explorable
from .fingerprint import check_unchanged
from .hierarchies import Hierarchies, Limits, setting_of, table_in, table_of
from .judged import Circumstances, JudgedLevel
from .members import SHOWS_LABELS, Flat, shown_names, vertex_keys
from .nested import NestedDendrogram

if TYPE_CHECKING:
    import pandas


class Communities(VertexClustering, Explorable):
    """An `igraph.VertexClustering` that says how far to trust it.

    `membership`, and every list with an item for each community, go by size: number 0 is the
    largest. `to_dict`, the tables, the files and the page call a community by its id.

    Attributes
    ----------
    verdict : {"clear", "blurred", "none"}
        ``"clear"``: these groups stand apart, and are found again when the data are perturbed.
        ``"blurred"``: there is structure, but other boundaries would do nearly as well.
        ``"none"``: a random graph with these degrees divides just as well, or your own labels fit
        the edges no better than shuffled ones.
    tree : NestedDendrogram
        The tree of which these communities and the `levels` are cuts.

    See Also
    --------
    find_communities : Makes one.
    judge_communities : Makes one from your own groups.
    write_result : Writes its vertex table to a file.

    Examples
    --------
    >>> import igraph, igraph_glo
    >>> found = (igraph.Graph.Full(8) * 3 + [(0, 8), (9, 16), (17, 1)]).find_communities()
    >>> found.verdict, [round(value, 1) for value in found.support]
    ('clear', [1.0, 1.0, 1.0])
    """

    def __init__(
        self,
        tree: NestedDendrogram,
        own: JudgedLevel,
        levels: list[JudgedLevel],
        circumstances: Circumstances,
    ) -> None:
        super().__init__(tree.graph, own.labels.tolist(), modularity_params=tree._modularity_params)
        self.tree, self.verdict = tree, own.verdict
        self._own, self._levels, self._circumstances = own, levels, circumstances
        self._fingerprint, self._hierarchies = tree._fingerprint, Hierarchies()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hierarchies = Hierarchies()
        self.__dict__.update(state if "_own" in state else _from_format_3(state))

    @property
    def ids(self) -> list[Hashable]:
        """For each community, what `to_dict`, the tables, the files and the page call it.

        They are 0, 1, 2, … for a fresh result, your own labels from `judge_communities`, and the
        earlier ids after `previous`.
        """
        return self._own.ids

    @property
    def kinds(self) -> list[str]:
        """For each community: ``"community"``, ``"fragment"`` or ``"isolated"``.

        A fragment is a small component such as chance leaves: a pair, a triangle or a twig.
        Fragments and isolated vertices have no support, and count in no verdict.
        """
        return self._own.kinds

    @property
    def roles(self) -> list[str]:
        """For each vertex: ``"member"``, ``"bridge"``, ``"hub"`` or ``"isolated"``.

        A bridge has at least two thirds as much weight to a second community as to its own. A hub
        has many ties, which fall on the communities about as chance would have it.
        """
        if self._positions is None:
            check_unchanged(self, "vertices", "edges")
        assert self._positions is not None
        return self._positions.role_names

    @cached_property
    def evidence(self) -> Evidence:
        """The figures behind the verdict. ``str(evidence)`` is a sentence for a methods section.

        If the verdict did not need the comparison with random networks, it is made now.
        """
        own, call, review = self._own, self._circumstances, self._circumstances.review
        if (lead := call.z_score) is None:
            lead = z_score(self._setting().whole, call.searched, call.weighting, call.seed)
        return Evidence(
            resolution=own.resolution,
            weighting=call.weighting,
            stability=own.stability,
            z_score=lead,
            replicates=call.replicates,
            shuffled_z_score=None if review is None else review.shuffled_z_score,
            agreement=None if review is None else review.agreement,
        )

    @cached_property
    def support(self) -> list[float]:
        """For each community, from 0 to 1: how surely it is a group of its own.

        It is high if the reruns find the community again, and if it lasts over a wide range of
        resolutions. It is a score, and not a probability.
        """
        return list(self._own.support.tolist())

    @cached_property
    def confidence(self) -> list[float]:
        """For each vertex, from 0 to 1: how surely it belongs where it is.

        It is high if the vertex and its neighbours are tied to their community more than to any
        other, and the reruns keep it there. A vertex on its own has 0.
        """
        return list(self._own.confidence.tolist())

    @property
    def levels(self) -> list["Communities"]:
        """The answers at every level, coarse to fine, each nested in the one before.

        This one is among them, unless it puts all vertices together, or each on its own. With the
        verdict ``"none"`` there are no levels. Your own groups are their only level.
        """
        if "_judged_levels" not in vars(self):
            check_unchanged(self, "vertices")
            levels = [
                self
                if own is self._own
                else Communities(self.tree, own, self._levels, self._circumstances)
                for own in self._levels
            ]
            for level in (self, *levels):
                level._judged_levels, level._hierarchies = levels, self._hierarchies
        return list(self._judged_levels)

    _judged_levels: list["Communities"]

    def to_dict(self) -> dict[Hashable, Any]:
        """The id of each vertex's community.

        Returns
        -------
        dict
            Keyed by each vertex's name, or else by its index.

        See Also
        --------
        Communities.to_sets : The members of each community.

        Examples
        --------
        >>> import igraph, igraph_glo
        >>> igraph.Graph.Formula("a-b-c-a, x-y").find_communities().to_dict()
        {'a': 0, 'b': 0, 'c': 0, 'x': 1, 'y': 1}
        """
        return dict(zip(self._distinct_keys(), self._own.ids_of(self._own.labels), strict=True))

    def to_sets(self) -> list[set[Hashable]]:
        """The members of each community, as NetworkX returns communities.

        Returns
        -------
        list of set
            Of each vertex's name, or else its index.

        See Also
        --------
        Communities.to_dict : The community of each vertex.

        Examples
        --------
        >>> import igraph, igraph_glo
        >>> igraph.Graph([(0, 1), (2, 3), (3, 4), (2, 4)]).find_communities().to_sets()
        [{2, 3, 4}, {0, 1}]
        """
        keys = self._distinct_keys()
        return [{keys[vertex] for vertex in members} for members in self]

    def vertex_table(self) -> "pandas.DataFrame":
        """A row for each vertex.

        Returns
        -------
        pandas.DataFrame
            With the columns ``vertex``, ``community``, ``confidence``, the vertex's community at
            each level (``level_1``, ``level_2``, …), ``role`` (as in `roles`), ``second`` (the
            other community to which it has the most weight) and ``outside`` (the share of its
            weight that leaves its community). From `judge_communities` it has ``fits_better`` too:
            for a doubtful vertex, the group to which it has more weight than to its own. After
            `previous` it has ``previous``, the vertex's earlier community, and ``next_id``, the
            first number that no community has had, which the next update reads from a file. If a
            table of `vertices` gave labels, ``label`` comes last.

        See Also
        --------
        Communities.community_table : A row for each community.

        Examples
        --------
        >>> import igraph, igraph_glo
        >>> found = (igraph.Graph.Full(8) * 2).find_communities()
        >>> found.vertex_table().iloc[-2:, :4]
            vertex  community  confidence  level_1
        14      14          1         1.0        1
        15      15          1         1.0        1
        """
        earlier = set(self._circumstances.earlier_ids or ()) - {None}
        return data_frame(self._vertex_columns(), [*self.ids, *earlier])

    def community_table(self) -> "pandas.DataFrame":
        """A row for each community, that says who is in it.

        Returns
        -------
        pandas.DataFrame
            With the columns ``community``, ``size``, ``support``, ``conductance`` (the weight
            that leaves it, as a share of its members' weight or, if that is less, of all others';
            NaN if either has none), ``leaders`` (a list of the three members with the most weight
            inside it, by their labels if a table of `vertices` gave some), ``nearest`` (the
            community to which it has the most weight), ``traits`` (text: the vertex attributes
            that set it apart, beyond chance) and ``kind`` (as in `kinds`). From
            `judge_communities` it has ``advice`` too, which says
            of a weak group whether it falls apart or belongs with another.

        See Also
        --------
        Communities.vertex_table : A row for each vertex.

        Examples
        --------
        >>> import igraph, igraph_glo
        >>> graph = igraph.Graph.Full(8) * 2 + [(0, 8)]
        >>> graph.vs["team"] = ["red"] * 8 + ["blue"] * 8
        >>> graph.find_communities().community_table()[["size", "nearest", "traits"]]
           size  nearest                           traits
        0     8        1   team = red (100%; 50% overall)
        1     8        0  team = blue (100%; 50% overall)
        """
        table = data_frame(self._community_columns(), self.ids)
        if table.empty:  # pandas takes an empty column as floats
            table = table.astype({"size": int, "leaders": object, "traits": str, "kind": str})
        return table

    def changes(self) -> "pandas.DataFrame":
        """What has changed since `previous`.

        Returns
        -------
        pandas.DataFrame
            With the columns ``event``, ``community``, ``other`` and ``vertices``. A community is
            ``"born"`` or has ``"ended"``; or ``other`` has ``"merged"`` into it; or it has
            ``"split"`` from ``other``; or so many vertices have ``"moved"`` to it from ``other``.
            Vertices that only came or went are no event. Without `previous`, it has no rows.

        See Also
        --------
        find_communities : Takes `previous`.

        Examples
        --------
        >>> import igraph, igraph_glo
        >>> old = (igraph.Graph.Full(8) * 2).find_communities()
        >>> (igraph.Graph.Full(8) * 3).find_communities(previous=old).changes()
          event  community  other  vertices
        0  born          2   <NA>         8
        """
        changes = self._circumstances.changes or []
        ids = [name for own in changes for name in (own.community, own.other) if name is not None]
        return data_frame(tables.change_columns(changes), ids).astype({"vertices": np.int64})

    def hierarchy_table(
        self, max_size: int = 10, *, keep_stars: bool = False, previous: Any = None
    ) -> "pandas.DataFrame":
        """A row for each vertex and level, as graspologic's ``hierarchical_leiden`` gives GraphRAG.

        Level 0 is the cut of highest modularity, at the call's resolution if it gave one. A
        cluster above `max_size` is divided on the next level; the others are final, and end there.

        The final clusters are the tree's best subtrees within the limit, improved by a search. For
        the levels between, each cluster's subtree is cut as if that cluster were the whole network.
        Each final cluster is connected, so a hub keeps `max_size` − 1 of its leaves at most, and
        the other leaves are clusters of one, unless `keep_stars` is set.

        After `previous`, the earlier result's clusters and their numbers are kept wherever the data
        allow, and the number of a cluster that has ended is not given out again.

        Parameters
        ----------
        max_size : int
            No final cluster has more vertices than this, unless it is a kept star.
        keep_stars : bool
            A vertex that the limit would leave on its own stays with its closest neighbour, so a
            hub keeps all its leaves. GraphRAG needs this: it drops a cluster without an inner edge.
        previous : frame, optional
            An earlier table to keep, if the result that made it is no longer at hand.

        Returns
        -------
        pandas.DataFrame
            With the columns ``node``, ``cluster`` (unique across levels), ``parent_cluster``
            (``None`` on level 0), ``level`` and ``is_final_cluster``. Each vertex is in exactly
            one final cluster.

        See Also
        --------
        Communities.vertex_table : The levels that the data support, whatever their sizes.

        Examples
        --------
        >>> import igraph, igraph_glo
        >>> table = igraph.Graph.Famous("Zachary").find_communities().hierarchy_table(11)
        >>> table[table.level == 0].cluster.value_counts().to_dict()
        {0: 12, 1: 11, 2: 6, 3: 5}
        >>> table[table.level == 1].parent_cluster.value_counts().to_dict()
        {0: 12}
        """
        max_size, keys = check_integer("max_size", max_size, 1), self._keys()
        keep_stars = check_flag("keep_stars", keep_stars)
        check_unchanged(self, "edges")
        if previous is None:
            rows = self._hierarchies.table(self.tree, Limits(max_size, keep_stars)).rows
        else:
            rows = table_of(self.tree, Limits(max_size, keep_stars), table_in(previous)).rows
        parents = rows.parents.astype(object)
        parents[rows.levels == 0] = None  # GraphRAG asks `is None`, which pandas.NA is not
        columns: dict[str, Any] = {
            "node": data_frame({"vertex": keys})["vertex"].array[rows.vertices],
            "cluster": rows.clusters,
            "parent_cluster": parents,
            "level": rows.levels,
            "is_final_cluster": rows.is_final,
        }
        return data_frame(columns)

    def _vertex_columns(self) -> Columns:
        keys, call = self._keys(), self._circumstances
        columns = tables.vertex_columns(keys, self._own, self._levels, self._positions, call)
        if SHOWS_LABELS in self._graph.attributes():
            columns["label"] = shown_names(self._graph)
        return columns

    def _community_columns(self, for_people: bool = False) -> Columns:
        names = self._keys()
        if for_people or SHOWS_LABELS in self._graph.attributes():
            names = shown_names(self._graph)
        return tables.community_columns(
            self._network(), names, self._own, self._circumstances.review
        )

    @cached_property
    def _positions(self) -> Positions | None:
        """None if the edges have changed before anyone asked."""
        if self._fingerprint is None or self._fingerprint.changed(["vertices", "edges"]):
            return None
        return positions_of(self._setting(), self._own, self._circumstances)

    def _network(self) -> Network:
        check_unchanged(self, "vertices", "edges")
        return network_with(self._graph, self._modularity_params["weights"])

    def _setting(self) -> Setting:
        return setting_of(self.tree)

    def _named_levels(self, network: Network, clusters: int | None) -> Levels:
        return judged_levels(
            network.graph, self._own, self._levels, self._circumstances, self._positions
        )

    def _keys(self) -> list[Any]:
        check_unchanged(self, "vertices", "names")
        return vertex_keys(self._graph)

    def _keys_as_found(self) -> list[Any]:
        """Even if the graph has changed since."""
        if (names := self._circumstances.names) is not None:
            return [index if name is None else name for index, name in enumerate(names)]
        is_old = self._circumstances.replicates is None  # version 0.3 kept no names
        return self._keys() if is_old and self._graph.is_named() else list(range(self.n))

    def _distinct_keys(self) -> list[Hashable]:
        keys = self._keys()
        advice = "so names cannot be keys; use membership or vertex_table(), which go by position"
        try:
            distinct = set(keys)
        except TypeError as error:
            raise TypeError(f"a vertex's name is of an {error}, {advice}") from None
        if len(distinct) < len(keys):
            [(name, count)] = Counter(keys).most_common(1)
            raise ValueError(f"{count:,} vertices are named {name!r}, {advice}")
        return keys

    def _in_words(self) -> list[str]:
        return summaries.in_words(self._own, self._levels, self._circumstances)

    def __str__(self) -> str:
        return "\n".join(self._in_words())

    def __repr__(self) -> str:
        communities = counted(self._own.count, "community", "communities")
        return f"<Communities of {vertices_counted(self.n)}: {communities}, {self.verdict}>"

    def _repr_html_(self) -> str:
        return summaries.as_html(self._in_words(), self._community_columns(for_people=True))


def _from_format_3(state: dict[str, Any]) -> dict[str, Any]:
    """There a level was a tuple that began with its number of merges in the tree."""
    tree = state["tree"]

    def level(merges: int, *judged: Any) -> JudgedLevel:
        labels, verdict, support, confidence = judged
        return JudgedLevel(
            labels, verdict, support, confidence, tree._resolution_of(merges), math.nan
        )

    levels = {stored[0]: level(*stored) for stored in state["_levels"]}
    merges, labels = state.pop("_merge_count"), np.array(state["_membership"], np.int32)
    own = level(merges, labels, state["verdict"], state.pop("_support"), state.pop("_confidence"))
    state.pop("_judged_levels", None)  # they would hold other objects for the same levels
    return state | {
        "_own": levels.get(merges, own),
        "_levels": list(levels.values()),
        "_circumstances": Circumstances(),
    }


def community_ids(result: Flat) -> Sequence[Hashable]:
    """Other results than `Communities` only number theirs."""
    return result.ids if isinstance(result, Communities) else range(len(result))
