"""How a search is divided into patches, and what each patch is sent."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.fields import Field, Raster, Steps, on_grid
from ...geometry.grid import Grid, grown, overlap
from ...geometry.polygons import contains, extent
from ...limits import check_cells
from ...site.description import Site
from ...surfaces.ellipsoid import Ellipsoid
from ..volume.evolution import WIDEST, Task
from ..volume.trials import Trials
from .request import Search

_BAND_RATIO = 50.0
_PATCH_TARGETS = 52
_MOST_PATCHES = 1_000_000


@dataclass(frozen=True)
class Slot:
    """A patch before its data is read."""

    targets: Grid
    volumes: tuple[float, float]


def slots(search: Search, *, best_only: bool = False) -> list[Slot]:
    """The patches of each band of volumes, from north to south."""
    low, high = search.volumes
    limits = np.geomspace(low, high, 1 + math.ceil(math.log(high / low) / math.log(_BAND_RATIO) - 1e-9)).tolist()
    grid, found = search.grid, []
    for band in zip(limits, limits[1:]):
        # Targets lie about a fifth of the smallest body's radius apart; a map's are cells, so never closer.
        spacing = (0.5 if best_only else 0.28) * band[0] ** (1 / 3)
        stride = max(int(spacing / grid.cell), 1)
        cell = spacing if best_only or spacing < 0.5 * grid.cell else stride * grid.cell
        cell = cell if best_only or cell >= grid.cell else grid.cell / (2 * round(0.5 * (grid.cell / cell - 1)) + 1)
        rows, cols = (max(round(count * grid.cell / cell), 1) for count in grid.shape)
        if rows * cols > _MOST_PATCHES * _PATCH_TARGETS**2:
            raise InputError(
                "MIN_VOLUME is too small for so large an area. Raise it to "
                f"{band[0] * (1.1 * rows * cols / _MOST_PATCHES / _PATCH_TARGETS**2) ** 1.5:.2g} m³, or give a "
                "smaller AREA."
            )
        whole = Grid(grid.west, grid.north, cell, rows, cols)
        row_edges, col_edges = (
            np.linspace(0, n, math.ceil(n / _PATCH_TARGETS) + 1).astype(int).tolist() for n in (rows, cols)
        )
        found += [
            Slot(whole.window(top, left, bottom - top, right - left), band)
            for top, bottom in zip(row_edges, row_edges[1:])
            for left, right in zip(col_edges, col_edges[1:])
        ]
    return sorted(found, key=lambda slot: -slot.targets.north)


def tasks(search: Search, planned: list[Slot], *, best_only: bool = False) -> Iterator[Task | None]:
    """Read each patch's data when it is asked for; None for a patch with nothing to search."""
    terrain = search.terrain
    for slot in planned:
        wanted = np.isfinite(on_grid(terrain.ground, slot.targets))
        if search.area is not None:
            wanted &= contains(search.area, *slot.targets.centres())
        if not wanted.any():
            yield None
            continue
        fine = slot.volumes[0] ** (1 / 3) / 18
        cell = terrain.grid.cell
        cell = cell / math.ceil(cell / fine) if fine < cell else cell * math.floor(fine / cell)
        window = grown(slot.targets.bounds, WIDEST * slot.volumes[1] ** (1 / 3))
        limit = search.grid.bounds if best_only else terrain.grid.bounds
        bounds = overlap(window, grown(limit, cell)) or window
        check_cells(bounds[2] - bounds[0], bounds[3] - bounds[1], cell)
        grid = terrain.lattice(bounds, cell)
        coarse = terrain.lattice(grown(bounds, terrain.grid.cell), max(cell, terrain.grid.cell))
        site = _portable(search.site, coarse)
        if best_only and search.area is not None:
            site = replace(
                site,
                ground=Raster(
                    grid, np.where(contains(search.area, *grid.centres()), on_grid(site.ground, grid), np.nan)
                ),
            )
        floor = None if search.floor is None else Raster(coarse, np.array(on_grid(search.floor, coarse)))
        yield Task(
            site,
            floor,
            grid,
            slot.targets,
            wanted,
            min(terrain.grid.cell, slot.targets.cell),
            slot.volumes,
            search.method,
            search.ellipsoids,
            search.effort,
            best_only,
        )


def _portable(site: Site, grid: Grid) -> Site:
    """The site's fields as arrays on one grid, which another thread or machine can read."""

    def smooth(field: Field) -> Raster:
        return Raster(grid, np.array(on_grid(field, grid)))

    def stepped(field: Any) -> Any:
        return Steps(smooth(field)) if callable(field) else field

    materials = [
        replace(each, **{f.name: stepped(getattr(each, f.name)) for f in fields(each)}) for each in site.materials
    ]
    return replace(
        site,
        ground=smooth(site.ground),
        materials=materials,
        layer_bases=[smooth(base) if callable(base) else base for base in site.layer_bases],
        zones=[Steps(smooth(zone)) for zone in site.zones],
        water_table=smooth(site.water_table) if callable(site.water_table) else site.water_table,
        loads=[load for load in site.loads if overlap(extent(load.shapes, grid.cell), grid.bounds)],
    )


def origin_of(grid: Grid) -> Array:
    """The place from which a patch's trials are measured."""
    return np.array([grid.west + 0.5 * grid.cell, grid.north - 0.5 * grid.cell])


def ellipsoid_of(trials: Trials, number: int, grid: Grid) -> Ellipsoid:
    """One trial in the site's coordinates."""
    (x, y), radius = origin_of(grid) + trials.centre[number, :2] * [1.0, -1.0], float(trials.radius[number])
    azimuth = math.degrees(math.atan2(trials.heading[number, 0], -trials.heading[number, 1])) % 360
    return Ellipsoid(
        float(x), float(y), float(trials.centre[number, 2]), radius, radius * float(trials.aspect[number]), 0.0, azimuth
    )
