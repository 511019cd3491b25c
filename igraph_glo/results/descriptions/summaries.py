"""`Communities` in plain words, and as a table for a notebook."""

import html
import math
from itertools import compress
from typing import Any

import numpy as np

from igraph_glo.engine.runtime.arrays import NONE, Ints
from igraph_glo.engine.trust.thresholds import DOUBTFUL, MOST_IN_ONE, NEARLY_AS_GOOD, SOLID
from igraph_glo.engine.trust.verdicts import Verdict, mean_by
from igraph_glo.inputs.wording import counted, vertices_counted
from igraph_glo.results.judged import Circumstances, JudgedLevel, Mending, Review

from .changes import changes_in_words

MEANINGS: dict[Verdict, str] = {
    "clear": "These groups stand apart, and are found again when the data are perturbed.",
    "blurred": "There is structure, but other boundaries would do nearly as well.",
    "none": "A random graph with these degrees divides just as well. Do not rely on these groups.",
}
_LIKE_SHUFFLED = (
    "These labels fit the edges no better than shuffled ones, so they are not its groups."
)
WEIGHTINGS = {
    "given": "The weights were used as given.",
    "log": "The weights were used as logarithms, so that the heaviest edges do not decide alone.",
    "none": "The weights were not used, and repeated edges counted once (weighting: none).",
}
WHICH_GROUP = "; the column fits_better says which"
_ROWS_SHOWN = 12
_EXAMPLES = 3


def in_words(own: JudgedLevel, levels: list[JudgedLevel], call: Circumstances) -> list[str]:
    """A few sentences, a line each."""
    sizes, is_community, review = np.bincount(own.labels), own.is_community, call.review
    lines = [
        f"{_communities(own.count)} among {vertices_counted(len(own.labels))}: {own.verdict}.",
        MEANINGS[own.verdict] if review is None or review.beats_shuffles else _LIKE_SHUFFLED,
    ]
    if own.count > 1:
        lines.append(_sizes(sizes[is_community]))
    if not is_community.all():
        lines.append(f"Set aside: {_crumbs(sizes[~is_community])}.")
    if own.verdict != "none":
        solid = int((own.support[is_community] >= SOLID).sum())
        doubtful = int(((own.confidence < DOUBTFUL) & is_community[own.labels]).sum())
        lines.append(
            f"Solid (support of {SOLID} or more): {solid:,} of {_communities(own.count)}. "
            f"Doubtful (confidence below {DOUBTFUL}): {vertices_counted(doubtful)}."
        )
    if any(level is not own for level in levels):
        described = (
            f"{level.count:,} ({level.verdict}{', this one' if level is own else ''})"
            for level in levels
        )
        lines.append(f"Communities at each level: {', '.join(described)}.{_rival(own, levels)}")
    lines += _giant(own, levels)
    if call.hubs is not None and len(call.hubs) and review is None:
        lines.append(
            f"Hubs, tied to all communities alike, and so placed last: {len(call.hubs):,}."
        )
    if call.has_weights:
        are_counts = call.is_unweighted and call.weighting != "none"
        lines.append("Repeated edges add up to weights. " * are_counts + WEIGHTINGS[call.weighting])
    if call.changes is not None:
        lines.append(f"Since the previous answer: {changes_in_words(call.changes)}.")
    arrived = (call.earlier_ids or []).count(None)
    if arrived or call.departed:
        lines.append(f"New: {vertices_counted(arrived)}. Gone: {vertices_counted(call.departed)}.")
    return lines if review is None else lines + _review_in_words(own, review)


def _rival(own: JudgedLevel, levels: list[JudgedLevel]) -> str:
    def mean_support(level: JudgedLevel) -> float:
        return mean_by(1.0 * np.bincount(level.labels) * level.is_community, level.support)

    others = [
        level for level in levels if level is not own and level.verdict in (own.verdict, "clear")
    ]
    best = max(others, key=mean_support, default=None)
    if best is None or own.count < 2 or mean_support(best) < mean_support(own) - NEARLY_AS_GOOD:
        return ""
    return f" The level of {best.count:,} is nearly as good."


def _giant(own: JudgedLevel, levels: list[JudgedLevel]) -> list[str]:
    """A clear answer may only set a few vertices apart, and then says little about the rest."""

    def largest_share(level: JudgedLevel) -> float:
        return float(np.bincount(level.labels).max() / len(level.labels))

    if own.verdict != "clear" or (share := largest_share(own)) <= MOST_IN_ONE:
        return []
    finer = next((level for level in levels if largest_share(level) <= MOST_IN_ONE), None)
    if finer is None:
        return []
    return [
        f"One community holds {math.floor(100 * share)}% of the vertices. "
        f"To see inside it, take the level of {finer.count:,}."
    ]


def _crumbs(sizes: Ints) -> str:
    fragments, alone = sizes[sizes > 1], int((sizes == 1).sum())
    parts = [f"{counted(len(fragments), 'fragment')} ({vertices_counted(int(fragments.sum()))})"]
    parts = parts * bool(len(fragments))
    return " and ".join(
        parts + [counted(alone, "isolated vertex", "isolated vertices")] * bool(alone)
    )


def _review_in_words(own: JudgedLevel, review: Review) -> list[str]:
    lines = []
    if review.unlabelled:
        lines.append(f"Without a label, and so alone: {vertices_counted(review.unlabelled)}.")
    advice = zip(own.ids, advice_for(own, review), strict=True)
    if weak := [f"{name} {text}" for name, text in advice if text]:
        more = f"; and {len(weak) - _EXAMPLES:,} more" if len(weak) > _EXAMPLES else ""
        lines.append(f"Weak groups: {'; '.join(weak[:_EXAMPLES])}{more}.")
    if moving := int((review.fits_better != NONE).sum()):
        lines.append(f"{vertices_counted(moving)} would fit better in another group{WHICH_GROUP}.")
    if review.own_count:
        lines.append(
            f"Our own answer has {_communities(review.own_count)}, and agrees with these by "
            f"{review.agreement:.2f} (the adjusted Rand index: 1 is the same, and 0 is chance)."
        )
    else:
        lines.append("We find no groups of our own in this network.")
    return lines


def advice_for(own: JudgedLevel, review: Review) -> list[str]:
    """For each group, what would mend it; nothing for a solid one."""
    ids = own.ids

    def text(mending: Mending) -> str:
        if mending.partner is not None:
            return f"belongs with {ids[mending.partner]}"
        first, second, *rest = mending.part_sizes
        if rest:
            return f"falls apart into {len(rest) + 2:,} parts, of at most {vertices_counted(first)}"
        return f"falls apart into parts of {first:,} and {second:,}"

    mendings = review.mendings
    return [text(mendings[rank]) if rank in mendings else "" for rank in range(len(ids))]


def as_html(words: list[str], columns: dict[str, list[Any]]) -> str:
    """The words, and the largest communities."""

    def row(tag: str, cells: Any) -> str:
        start = f'<{tag} style="text-align: left">'
        return f"<tr>{''.join(f'{start}{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    columns = only_communities(columns)
    largest = zip(*(values[:_ROWS_SHOWN] for values in columns.values()), strict=True)
    rows = "".join(row("td", map(cell_text, values)) for values in largest)
    left_out = len(columns["size"]) - _ROWS_SHOWN
    more = f"<p>community_table() has {left_out:,} more.</p>" if left_out > 0 else ""
    headline, *details = map(html.escape, words)
    # The classes keep a notebook from typesetting the text between two dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{headline}</strong><br>{'<br>'.join(details)}</p>"
        f"<table><thead>{row('th', columns)}</thead><tbody>{rows}</tbody></table>{more}</div>"
    )


def only_communities(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The table of communities without the crumbs, unless there is nothing else."""
    has_none = "community" not in columns["kind"]
    is_kept = [has_none or kind == "community" for kind in columns["kind"]]
    return {name: list(compress(own, is_kept)) for name, own in columns.items() if name != "kind"}


def cell_text(value: Any) -> str:
    """A cell of the community table, for a person to read."""
    if isinstance(value, list):
        return listed(list(map(str, value)))
    if value is None or value != value:
        return ""
    if not isinstance(value, float):
        return str(value)
    would_look_solid = value < SOLID <= round(value, 2)
    return f"{SOLID - 0.01 if would_look_solid else value:.2f}"


def listed(names: list[str]) -> str:
    """With semicolons, if a name has a comma of its own."""
    return ("; " if any("," in name for name in names) else ", ").join(names)


def _communities(count: int) -> str:
    return counted(count, "community", "communities")


def _sizes(sizes: Ints) -> str:
    groups, alone = sizes[sizes > 1], int((sizes == 1).sum())
    if len(groups) == 0:
        return "Each vertex is on its own."
    if groups[0] == groups[-1]:
        spread = f"Size: {groups[0]:,} vertices"
    else:
        spread = f"Sizes: {groups[-1]:,} to {groups[0]:,} vertices, median {np.median(groups):,.0f}"
    return (
        f"{spread}, and {counted(alone, 'single vertex', 'single vertices')}."
        if alone
        else f"{spread}."
    )
