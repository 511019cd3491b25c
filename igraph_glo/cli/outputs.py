"""The options with which the commands write their results."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from igraph_glo.files.exports.atomic import check_destination, write_text
from igraph_glo.files.exports.writing import (
    OUTPUT_FORMATS,
    TREE_FORMATS,
    Export,
    OutputFormat,
    check_timeline_format,
    export,
    export_community_table,
    export_table,
    export_timeline,
    output_format,
    table_format,
)
from igraph_glo.files.unpacking.source import STANDARD_INPUT
from igraph_glo.results.communities import Communities
from igraph_glo.results.cover import Cover
from igraph_glo.results.dendrogram import Dendrogram
from igraph_glo.results.descriptions.tables import change_columns
from igraph_glo.results.members import Flat
from igraph_glo.results.timeline import Timeline

from .console import emit, say

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _writing(text: str, *flags: str) -> Any:
    return typer.Option(*flags, help=text, show_default=False, rich_help_panel="Writing the result")


_EXACT_NAMES = _writing("In CSV, keep names that a spreadsheet would run.", "--exact-names")


@dataclass(frozen=True)
class OutputOptions:
    output: Annotated[
        list[Path] | None,
        _writing(
            f"Write here, as .{', .'.join(OUTPUT_FORMATS)}. May be repeated.",
            "--output",
            "-o",
        ),
    ] = None
    output_format: Annotated[
        OutputFormat | None, _writing("In place of the extension, or for standard output.")
    ] = None
    exact_names: Annotated[bool, _EXACT_NAMES] = False
    plot: Annotated[Path | None, _writing("Draw a picture: .png, .svg, .pdf or .jpg.")] = None
    plot_kind: Annotated[
        Literal["network", "dendrogram", "quality", "matrix"] | None,
        _writing("Draw only this plot."),
    ] = None

    def destinations(self) -> list[tuple[Path, str]]:
        paths = self.output or [Path(STANDARD_INPUT)]
        return [(path, output_format(path, self.output_format)) for path in paths]

    def paths(self) -> list[Path]:
        return [path for path, _ in self.destinations()] + ([self.plot] if self.plot else [])

    def check(self, read: list[str], has_tree: bool) -> None:
        """Fail before the work, not after it. No output may replace a file that is `read`."""
        _check_paths(self.paths(), read)
        formats = [kind for _, kind in self.destinations()]
        for kind in [*formats, self.plot_kind]:
            if kind in (*TREE_FORMATS, "dendrogram", "quality", "matrix") and not has_tree:
                raise ValueError(f"{kind} needs a tree, which only find and cluster make")
        if self.plot is not None:
            from igraph_glo.plots.saving import picture_format

            picture_format(self.plot)
        elif self.plot_kind is not None:
            raise ValueError("--plot-kind needs --plot FILE")

    def deliver(self, communities: Flat, tree: Dendrogram | None, is_local: bool = False) -> None:
        exports = self._exports(communities, tree)
        if self.plot is not None:
            _draw(self.plot, communities, tree, self.plot_kind, is_local)
        _write_all(exports)

    def _exports(self, communities: Flat, tree: Dendrogram | None) -> list[tuple[Path, Export]]:
        return [
            (path, export(communities, tree, kind, self.exact_names))
            for path, kind in self.destinations()
        ]


@dataclass(frozen=True)
class FindOutputOptions(OutputOptions):
    """`find` prints a summary, so a table goes to standard output only if that is asked for."""

    output: Annotated[
        list[Path] | None,
        _writing(
            f"Write each vertex's community and confidence here, as .{', .'.join(OUTPUT_FORMATS)}; "
            "- is standard output. May be repeated.",
            "--output",
            "-o",
        ),
    ] = None
    plot_kind: Annotated[
        Literal["network", "support", "dendrogram", "quality", "matrix"] | None,
        _writing("Draw only this plot."),
    ] = None  # type: ignore[assignment]
    communities: Annotated[
        Path | None, _writing("Write a row for each community here, as .csv or .json.")
    ] = None

    def destinations(self) -> list[tuple[Path, str]]:
        is_format_alone = self.output_format is not None and self.communities is None
        return super().destinations() if self.output or is_format_alone else []

    def paths(self) -> list[Path]:
        return super().paths() + [path for path, _ in self._community_destinations()]

    def takes_standard_output(self) -> bool:
        return any(map(_is_standard_output, self.paths()))

    def _community_destinations(self) -> list[tuple[Path, str]]:
        if self.communities is None:
            return []
        chosen = None if self.output else self.output_format
        return [(self.communities, table_format(self.communities, chosen, "communities"))]

    def _exports(self, communities: Flat, tree: Dendrogram | None) -> list[tuple[Path, Export]]:
        assert isinstance(communities, Communities)
        return super()._exports(communities, tree) + [
            (path, export_community_table(communities, kind, self.exact_names))
            for path, kind in self._community_destinations()
        ]


@dataclass(frozen=True)
class UpdateOutputOptions(FindOutputOptions):
    changes: Annotated[
        Path | None, _writing("Write what changed since --previous here, as .csv or .json.")
    ] = None

    def paths(self) -> list[Path]:
        return super().paths() + [path for path, _ in self._change_destinations()]

    def _change_destinations(self) -> list[tuple[Path, str]]:
        return [(self.changes, table_format(self.changes, None, "changes"))] if self.changes else []

    def _exports(self, communities: Flat, tree: Dendrogram | None) -> list[tuple[Path, Export]]:
        assert isinstance(communities, Communities)
        columns = change_columns(communities._circumstances.changes or [])
        return super()._exports(communities, tree) + [
            (path, export_table(columns, kind, self.exact_names))
            for path, kind in self._change_destinations()
        ]


@dataclass(frozen=True)
class TrackOutputOptions:
    output: Annotated[
        list[Path] | None,
        _writing(
            "Write each vertex's community in each slice here, as .csv or .json, or a page to "
            "explore as .html; - is standard output. May be repeated.",
            "--output",
            "-o",
        ),
    ] = None
    output_format: Annotated[
        Literal["csv", "json", "html"] | None, _writing("In place of --output's extension.")
    ] = None
    changes: Annotated[Path | None, _writing("Write what happened here, as .csv or .json.")] = None
    communities: Annotated[
        Path | None, _writing("Write each community's size in each slice here, as .csv or .json.")
    ] = None
    exact_names: Annotated[bool, _EXACT_NAMES] = False
    plot: Annotated[Path | None, _writing("Draw an alluvial plot: .png, .svg, .pdf or .jpg.")] = (
        None
    )

    def paths(self) -> list[Path]:
        return [*(self.output or []), *filter(None, (self.changes, self.communities, self.plot))]

    def takes_standard_output(self) -> bool:
        return any(map(_is_standard_output, self.paths()))

    def check(self, read: list[str]) -> None:
        _check_paths(self.paths(), read)
        for path in self.output or []:
            check_timeline_format(output_format(path, self.output_format))
        for subject, table in (("changes", self.changes), ("communities", self.communities)):
            if table is not None:
                table_format(table, None, subject)
        if self.plot is not None:
            from igraph_glo.plots.saving import picture_format

            picture_format(self.plot)

    def deliver(self, timeline: Timeline) -> None:
        exports = [
            (
                path,
                export_timeline(
                    timeline, output_format(path, self.output_format), self.exact_names
                ),
            )
            for path in self.output or []
        ]
        tables = (
            (self.changes, timeline._change_columns),
            (self.communities, timeline._community_columns),
        )
        for path, columns in tables:
            if path is not None:
                kind = table_format(path, None, "")
                exports.append((path, export_table(columns(), kind, self.exact_names)))
        if self.plot is not None:
            from igraph_glo.plots.alluvial import alluvial_figure

            _save(partial(alluvial_figure, timeline), self.plot)
        _write_all(exports)


def _check_paths(paths: list[Path], read: list[str]) -> None:
    for path in paths:
        if not _is_standard_output(path):
            check_destination(path, read)
    if len({path.resolve() for path in paths}) < len(paths):
        raise ValueError("two results are to be written to the same file")


def _write_all(exports: list[tuple[Path, Export]]) -> None:
    """Files first: the reader of standard output may close it early."""
    for path, (text, notice) in sorted(exports, key=lambda pair: _is_standard_output(pair[0])):
        if notice is not None:
            say(f"Note: {notice}; --exact-names leaves them as they are.")
        if _is_standard_output(path):
            emit(text)
        else:
            write_text(path, text)
            say(f"Wrote {path}.")


def _is_standard_output(path: Path) -> bool:
    return str(path) == STANDARD_INPUT  # both are spelled -


def _draw(
    path: Path, communities: Flat, tree: Dendrogram | None, kind: str | None, is_local: bool
) -> None:
    from igraph_glo.plots.overview import overview
    from igraph_glo.plots.surroundings import surroundings

    if is_local and isinstance(communities, Cover):
        _save(partial(surroundings, communities), path)
    else:
        _save(partial(overview, communities, tree, kind), path)


def _save(draw: Callable[[], "Figure"], path: Path) -> None:
    from igraph_glo.plots.saving import save_figure

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        save_figure(draw(), path)
    say(f"Drew {path}.")
    if any("missing from" in str(warning.message) for warning in caught):
        say(
            "Note: matplotlib's font lacks some of the names' letters; see its font.family setting."
        )
