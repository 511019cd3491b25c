"""Write a figure whole or not at all."""

from pathlib import Path

from matplotlib.figure import Figure

from igraph_glo.files.exports.atomic import whole_file
from igraph_glo.files.unpacking.source import FilePath

_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


def picture_format(path: FilePath) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _FORMATS:
        raise ValueError(f"cannot tell what picture {path} is; end it in .png, .svg, .pdf or .jpg")
    return kind


def save_figure(figure: Figure, path: FilePath) -> None:
    kind = picture_format(path)
    with whole_file(path) as stream:
        figure.savefig(stream, format=kind, dpi=130)
