"""How a search is divided into tiles, and the task that each tile becomes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.fields import Raster, on_grid
from ...geometry.grid import Bounds, Grid, grown, overlap
from ...geometry.polygons import contains
from ...limits import check_cells
from ...site.portable import frozen, portable
from ..volume.request import Search
from ..volume.shapes import longest_side
from ..volume.task import Task

# One band's bodies differ by at most this factor in volume, so that one grid and one margin suit them all.
_BAND_RATIO = 50.0
# The distance between targets, in cube roots of the least volume. For a map that is about a fifth of the smallest
# body's radius. In a search for the lowest body, targets only keep the trials varied, and fewer will do.
_MAP_SPACING, _LOWEST_SPACING = 0.28, 0.5
_TILE_TARGETS = 52  # along a side: enough that little work is repeated in the margins
_MOST_TILES = 1_000_000
_PATCH_CELLS = 18  # to a cube root of the least volume, so that the smallest body fills a fine lattice


@dataclass(frozen=True)
class Tile:
    """A part of the area and a band of volumes, before any data is read."""

    targets: Grid
    volumes: tuple[float, float]
    best_only: bool


def plan_tiles(search: Search, *, best_only: bool = False) -> list[Tile]:
    """The tiles of each band of volumes, from north to south."""
    tiles = []
    for band in _bands(*search.volumes):
        targets = _targets(search.grid, band[0], best_only)
        tiles += [
            Tile(targets.window(top, left, bottom - top, right - left), band, best_only)
            for top, bottom in _even_parts(targets.rows)
            for left, right in _even_parts(targets.cols)
        ]
    return sorted(tiles, key=lambda tile: -tile.targets.north)


def _bands(low: float, high: float) -> list[tuple[float, float]]:
    count = math.ceil(math.log(high / low) / math.log(_BAND_RATIO) - 1e-9)
    limits = np.geomspace(low, high, count + 1).tolist()
    return list(zip(limits, limits[1:]))


def _even_parts(count: int) -> list[tuple[int, int]]:
    edges = np.linspace(0, count, math.ceil(count / _TILE_TARGETS) + 1).astype(int).tolist()
    return list(zip(edges, edges[1:]))


def _targets(area: Grid, least_volume: float, best_only: bool) -> Grid:
    size = least_volume ** (1 / 3)
    spacing = _LOWEST_SPACING * size if best_only else _on_cells(_MAP_SPACING * size, area.cell)
    rows, cols = (max(round(count * area.cell / spacing), 1) for count in area.shape)
    excess = rows * cols / (_MOST_TILES * _TILE_TARGETS**2)
    if excess > 1:
        raise InputError(
            f"MIN_VOLUME is too small for so large an area. Raise it to {least_volume * (1.1 * excess) ** 1.5:.2g} m³, "
            "or give a smaller AREA."
        )
    return Grid(area.west, area.north, spacing, rows, cols)


def _on_cells(spacing: float, cell: float) -> float:
    """A spacing that suits a map's cells: a whole multiple, or an odd fraction, which keeps their centres."""
    if spacing >= 0.5 * cell:
        return max(int(spacing / cell), 1) * cell
    return cell / (2 * round(0.5 * (cell / spacing - 1)) + 1)


def tasks(search: Search, tiles: Sequence[Tile]) -> Iterator[Task | None]:
    """Read each tile's data when it is asked for; None for a tile with nothing to search."""
    for tile in tiles:
        wanted = np.isfinite(on_grid(search.terrain.ground, tile.targets))
        if search.area is not None:
            wanted &= contains(search.area, *tile.targets.centres())
        yield _task(search, tile, wanted) if wanted.any() else None


def _task(search: Search, tile: Tile, wanted: Array) -> Task:
    terrain = search.terrain
    bounds, cell = _patch_extent(search, tile)
    patch = terrain.lattice(bounds, cell)
    # The data travels no finer than the DEM; the worker interpolates it.
    sent = terrain.lattice(grown(bounds, terrain.grid.cell), max(cell, terrain.grid.cell))
    site = portable(search.site, sent)
    if tile.best_only and search.area is not None:
        inside = contains(search.area, *patch.centres())
        site = replace(site, ground=Raster(patch, np.where(inside, on_grid(site.ground, patch), np.nan)))
    return Task(
        site=site,
        floor=None if search.floor is None else frozen(search.floor, sent),
        grid=patch,
        targets=tile.targets,
        wanted=wanted,
        map_cell=min(terrain.grid.cell, tile.targets.cell),
        volumes=tile.volumes,
        method=search.method,
        ellipsoids=search.ellipsoids,
        effort=search.effort,
        best_only=tile.best_only,
    )


def _patch_extent(search: Search, tile: Tile) -> tuple[Bounds, float]:
    """The ground that a tile's bodies can reach, and a cell size for it that divides the DEM's, or is a multiple."""
    fine, own = tile.volumes[0] ** (1 / 3) / _PATCH_CELLS, search.terrain.grid.cell
    cell = own / math.ceil(own / fine) if fine < own else own * math.floor(fine / own)
    reached = grown(tile.targets.bounds, longest_side(tile.volumes[1]))
    allowed = search.grid if tile.best_only else search.terrain.grid
    bounds = overlap(reached, grown(allowed.bounds, cell)) or reached
    check_cells(bounds[2] - bounds[0], bounds[3] - bounds[1], cell)
    return bounds, cell
