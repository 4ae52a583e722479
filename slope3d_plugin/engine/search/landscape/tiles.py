"""How a search is divided into tiles, and the task that each tile becomes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry.fields import Raster, on_grid
from ...geometry.grid import Bounds, Grid, grown, overlap
from ...geometry.polygons import contains
from ...limits import check_cells
from ...site.portable import frozen, portable
from ..volume.request import Search
from ..volume.task import Task

# One band's bodies differ by at most this factor in volume, so that one grid and one margin suit them all.
_BAND_RATIO = 50.0
_MOST_TILES = 1_000_000
_TILE_CELLS = 900  # of the patch, at most, along a side


class Fineness(NamedTuple):
    """Lengths are in breadths of the smallest body."""

    spacing: float  # between targets
    patch_cells: int  # to a breadth, so that the smallest body fills a fine lattice
    tile_targets: int  # along a side: enough that little work is repeated in the margins


# A map's targets lie about a fifth of the smallest body's radius apart. In a search for the lowest body, they only keep
# the trials varied, and fewer will do.
_FOR_MAP, _FOR_LOWEST = Fineness(0.28, 12, 140), Fineness(0.5, 18, 52)


@dataclass(frozen=True)
class Tile:
    """A part of the area and a band of volumes, before any data is read."""

    targets: Grid
    patch_cell: float
    volumes: tuple[float, float]
    best_only: bool


def plan_tiles(search: Search, *, best_only: bool = False) -> list[Tile]:
    """The tiles of each band of volumes, from north to south."""
    tiles = []
    for band in _bands(*search.volumes):
        targets, cell = _targets(search, band[0], best_only), _patch_cell(search, band[0], best_only)
        side = max(min(_fineness(best_only).tile_targets, _TILE_CELLS * cell / targets.cell), 1)
        tiles += [
            Tile(targets.window(top, left, bottom - top, right - left), cell, band, best_only)
            for top, bottom in _even_parts(targets.rows, side)
            for left, right in _even_parts(targets.cols, side)
        ]
    return sorted(tiles, key=lambda tile: -tile.targets.north)


def _bands(low: float, high: float) -> list[tuple[float, float]]:
    count = math.ceil(math.log(high / low) / math.log(_BAND_RATIO) - 1e-9)
    limits = np.geomspace(low, high, count + 1).tolist()
    return list(zip(limits, limits[1:]))


def _fineness(best_only: bool) -> Fineness:
    return _FOR_LOWEST if best_only else _FOR_MAP


def _even_parts(count: int, most: float) -> list[tuple[int, int]]:
    edges = np.linspace(0, count, math.ceil(count / most) + 1).astype(int).tolist()
    return list(zip(edges, edges[1:]))


def _targets(search: Search, least_volume: float, best_only: bool) -> Grid:
    area, size = search.grid, search.soil_depth.breadth(least_volume)
    fineness = _fineness(best_only)
    spacing = fineness.spacing * size if best_only else max(int(fineness.spacing * size / area.cell), 1) * area.cell
    rows, cols = (max(round(count * area.cell / spacing), 1) for count in area.shape)
    excess = rows * cols / (_MOST_TILES * _FOR_LOWEST.tile_targets**2)
    if excess > 1:
        raise InputError(
            f"MIN_VOLUME is too small for so large an area. Raise it to {least_volume * (1.1 * excess) ** 1.5:.2g} m³, "
            "or give a smaller AREA."
        )
    return Grid(area.west, area.north, spacing, rows, cols)


def task_of(search: Search, tile: Tile) -> Task | None:
    """Read a tile's data; None if it has nothing to search."""
    terrain = search.terrain
    wanted = np.isfinite(on_grid(terrain.ground, tile.targets))
    if search.area is not None:
        wanted &= contains(search.area, *tile.targets.centres())
    if not wanted.any():
        return None
    bounds, cell = _patch_extent(search, tile), tile.patch_cell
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
        soil_depth=search.soil_depth,
        best_only=tile.best_only,
    )


def _patch_cell(search: Search, least_volume: float, best_only: bool) -> float:
    """A size that divides the DEM's, or is a multiple of it."""
    fine, own = search.soil_depth.breadth(least_volume) / _fineness(best_only).patch_cells, search.terrain.grid.cell
    return own / math.ceil(own / fine) if fine < own else own * math.floor(fine / own)


def _patch_extent(search: Search, tile: Tile) -> Bounds:
    """The ground that a tile's bodies can reach."""
    cell = tile.patch_cell
    reached = grown(tile.targets.bounds, search.soil_depth.longest(tile.volumes))
    allowed = search.grid if tile.best_only else search.terrain.grid
    bounds = overlap(reached, grown(allowed.bounds, cell)) or reached
    check_cells(bounds[2] - bounds[0], bounds[3] - bounds[1], cell)
    return bounds
