"""Vertical planes on which the head is held: fixed heads along lines, and trenches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry.arrays import Array, expand
from ..geometry.polygons import edges
from ..geometry.tiling import Tiling
from .cells import THINNEST
from .links import Links
from .network import Wiring

_NEAREST = 0.01  # of a tile: a wall through a centre is taken to lie this far from it


def wire_wall(wiring: Wiring, lines: Sequence[Array], place: Array, cuts: Array) -> None:
    """`lines` have rows of x, y and the wall's foot. Each cell beside it is linked over its true distance.

    `cuts` is lowered to the foot wherever the wall parts two tiles.
    """
    tiling = wiring.cells.tiling
    for axis, line, before, share, foot in _crossings(tiling, lines):
        length, width = tiling.sides[::-1] if axis else tiling.sides
        for number, distance in ((before, share), (before + 1, 1 - share)):
            tile = tiling.tile_at(*((line, number) if axis else (number, line)))
            inside = tile >= 0
            if number is before:
                np.minimum.at(cuts[axis], tile[inside], foot[inside])
            reach = width / (length * np.maximum(distance[inside], _NEAREST))
            wire_columns(wiring, tile[inside], foot[inside], reach, place)


def wire_columns(wiring: Wiring, tiles: Array, foot: Array, reach: Array, place: Array) -> None:
    """Link some tiles above a `foot`. `reach` is the conductance for a metre's height and a unit permeability."""
    cells = wiring.cells
    owner, cell = cells.under(tiles)
    sill = np.maximum(cells.bottom[cell], foot[owner])
    height = cells.top[cell] - sill
    links = Links.of(cell, place, cells.horizontal[cell] * height * reach[owner], sill, height, 0.0)
    wiring.level.append(links.take(height > THINNEST))


def _crossings(tiling: Tiling, lines: Sequence[Array]) -> Iterator[tuple[int, Array, Array, Array, Array]]:
    """For each axis, where the wall crosses the lines of centres that run along it.

    That is the line's number, the tile before the crossing, the share of the way to the next, and the wall's foot.
    """
    start, end = edges([np.column_stack([*tiling.position(*each[:, :2].T), each[:, 2]]) for each in lines])
    for axis, count in enumerate((tiling.rows,) if tiling.is_section else (tiling.rows, tiling.cols)):
        across = np.array([start[:, 1 - axis], end[:, 1 - axis]])
        first, last = (np.clip(np.ceil(each), 0, count).astype(np.intp) for each in (across.min(0), across.max(0)))
        segment, number = expand(last - first)
        line = first[segment] + number
        along = (line - across[0, segment]) / (across[1] - across[0])[segment]
        points = start[segment] + along[:, None] * (end - start)[segment]
        before = np.floor(points[:, axis])
        yield axis, line, before, points[:, axis] - before, points[:, 2]
