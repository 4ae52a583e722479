"""Pipes and wells, which are far narrower than a cell.

Each is linked through the radial resistance between its own wall and the radius at which a cell's head holds, after
Peaceman. That takes the size of the cells out of its effect.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Array, expand
from ..geometry.polygons import edges
from .cells import THINNEST, Cells
from .links import DRY, Links
from .network import Wiring
from .walls import wire_columns

_PEACEMAN = 0.28
_LEAST_LOG = 0.02  # a pipe that fills its cell has next to no resistance
_PIECES_PER_CELL = 4
_RING = 16  # thin wells stand for a wide one. With a radius that many times less, they draw as it does


def wire_pipe(wiring: Wiring, owner: object, lines: Sequence[Array], radius: float, spacing: float | None) -> None:
    """Zero pressure along lines of x, y and z. With a `spacing`, they lie in a section and stand for a row."""
    cells = wiring.cells
    middle, extent = _pieces(cells, lines)
    tile = cells.tiling.tile_at(middle[:, 0], middle[:, 1])
    ground, floor = cells.ground.contacts[[0, -1]][:, tile]
    inside = (
        (tile >= 0) & cells.ground.has_cells[tile] & (middle[:, 2] < ground) & (middle[:, 2] > floor - cells.height)
    )
    z, extent = np.maximum(middle[:, 2], floor)[inside], extent[inside]
    place = wiring.outside(owner, DRY)
    for cell, share in _shared_in_column(cells, cells.holding(tile[inside], z), z):
        conductance = share * _conductance(cells, cell, share, extent, radius, spacing)
        wiring.falling.append(
            Links.of(cell, place, conductance, np.maximum(z, cells.bottom[cell]), 0.0, 0.0).take(share > 0)
        )


def _shared_in_column(cells: Cells, own: Array, z: Array) -> list[tuple[Array, Array]]:
    """The cells whose centres lie above and below each piece, within its stratum, and the share of each."""
    other = np.clip(own + np.where(z > cells.centre[own], 1, -1), 0, len(cells) - 1)
    is_alike = (cells.tile[other] == cells.tile[own]) & (cells.stratum[other] == cells.stratum[own]) & (other != own)
    share = is_alike * (z - cells.centre[own]) / np.where(is_alike, cells.centre[other] - cells.centre[own], 1)
    return [(own, 1 - share), (other, share)]


def _conductance(cells: Cells, cell: Array, share: Array, extent: Array, radius: float, spacing: float | None) -> Array:
    """From the pieces' extents along the three axes. A cell that has only a `share` of one is less drawn down."""
    horizontal, vertical, (along, across) = cells.horizontal[cell], cells.vertical[cell], cells.tiling.sides
    if spacing is None:
        height, logs = cells.thickness[cell], []
        for side in (across, along):
            shape = height / side * np.sqrt(horizontal / vertical)
            to_next = 2 * shape * np.arctan(1 / shape)  # what the logarithm gains from a cell to the one above
            logs.append(_log(_cell_radius(side, height, vertical / horizontal) * np.exp((1 - share) * to_next), radius))
        logs.append(_log(_cell_radius(along, across), radius))
    else:
        logs = [spacing * _log(spacing / (2 * math.pi), radius)] * 3
    mean = np.sqrt(horizontal * vertical)
    parts = [each * length / log for each, length, log in zip((mean, mean, horizontal), extent.T, logs)]
    return 2 * math.pi * np.linalg.norm(parts, axis=0)  # type: ignore[no-any-return]


def _pieces(cells: Cells, lines: Sequence[Array]) -> tuple[Array, Array]:
    """The column, row and level of the middles of short pieces, and their extents along the three axes (m)."""
    start, end = edges([np.column_stack([*cells.tiling.position(*each[:, :2].T), each[:, 2]]) for each in lines])
    counts = np.ceil(_PIECES_PER_CELL * np.abs((end - start) / [1, 1, cells.height]).max(axis=1)).astype(np.intp)
    segment, number = expand(counts)
    step = (end - start)[segment] / counts[segment, None]
    return start[segment] + (number[:, None] + 0.5) * step, np.abs(step) * [*cells.tiling.sides, 1]


def wire_wells(
    wiring: Wiring, place: Array, wells: Array, radius: float, spacing: float | None, level: float = DRY
) -> None:
    """`wells` are rows of x, y and the bottom. One that only takes water out keeps it at `level`."""
    cells, tiling = wiring.cells, wiring.cells.tiling
    if spacing is not None:
        log = spacing * _log(spacing / (2 * math.pi), radius)
    elif radius > _cell_radius(*tiling.sides):
        turns = (np.arange(_RING) + 0.5) * 2 * math.pi / _RING
        wells = (wells[:, None] + radius * np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])).reshape(-1, 3)
        log = _log(_cell_radius(*tiling.sides), radius / _RING)
    else:
        log = _log(_cell_radius(*tiling.sides), radius)
    tile = tiling.tile_at(*tiling.position(wells[:, 0], wells[:, 1]))
    tile, bottom = tile[tile >= 0], wells[tile >= 0, 2]
    reach = np.full(tile.size, 2 * math.pi / log)
    wire_columns(wiring, tile, np.maximum(bottom, level), reach, place)
    # Below its own water, a well takes water only from a higher head.
    owner, cell = cells.under(tile)
    height = np.minimum(cells.top[cell], level) - np.maximum(cells.bottom[cell], bottom[owner])
    links = Links.of(cell, place, cells.horizontal[cell] * height * reach[owner], level, 0.0, 0.0)
    wiring.falling.append(links.take(height > THINNEST))


def _cell_radius(width: float, height: Array | float, ratio: Array | float = 1.0) -> Array:
    """`ratio` is the permeability along the height over that along the width."""
    root = np.sqrt(ratio)
    return _PEACEMAN * np.sqrt(root * width**2 + height**2 / root) / (np.sqrt(root) + 1 / np.sqrt(root))


def _log(outer: Array | float, radius: float) -> Array:
    return np.maximum(np.log(outer / radius), _LEAST_LOG)
