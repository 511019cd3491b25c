"""Colours for communities."""

import colorsys

# Tableau's ten without its grey, which the plots keep for what belongs to no community.
_FIRST = ("1f77b4", "ff7f0e", "2ca02c", "d62728", "9467bd", "8c564b", "e377c2", "bcbd22", "17becf")
_GOLDEN = 0.618033988749895

Colour = tuple[float, float, float, float]


def distinct_colours(count: int) -> list[Colour]:
    colours = [(r / 255, g / 255, b / 255, 1.0) for r, g, b in map(bytes.fromhex, _FIRST[:count])]
    for index in range(len(colours), count):
        lightness = (0.7, 0.3, 0.52)[index % 3]
        colours.append((*colorsys.hls_to_rgb(index * _GOLDEN % 1, lightness, 0.7), 1.0))
    return colours
