"""From a surface given by a formula to a slip raster that is fine enough to analyse."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..body.detection import below_ground, find_bodies
from ..body.shape import Body
from ..errors import InputError, require
from ..geometry.arrays import Array
from ..geometry.fields import Raster, Surface, on_grid
from ..geometry.grid import Bounds, Grid, bounds_of, grown, overlap
from ..geometry.polygons import Rings
from ..geometry.terrain import COLUMNS, Terrain
from ..progress import checkpoint


@dataclass(frozen=True, eq=False)
class SlipSurface:
    """A slip raster that is NaN outside its bodies, largest first."""

    raster: Raster
    bodies: list[Body]

    @property
    def volume(self) -> float:
        return sum(body.volume for body in self.bodies)


def part_at(mask: Array, grid: Grid, seeds: Array) -> Array:
    """The connected part of a mask that holds most of the seed points; the largest, if none holds any."""
    labels, count = require("scipy.ndimage").label(mask, np.ones((3, 3)))
    if count < 2:
        return mask
    held = labels[grid.cell_of(*seeds[:, :2].T)]
    return labels == 1 + np.argmax(np.bincount(held if held.any() else labels.ravel(), minlength=2)[1:])


def rasterise(
    terrain: Terrain,
    surface: Surface,
    bounds: Bounds,
    missed: str,
    *,
    cell: float | None = None,
    outline: Rings | None = None,
    seeds: Array | None = None,
    columns: int = COLUMNS,
) -> SlipSurface:
    """Sample `surface` where it is below ground within `bounds`. `missed` is the error if it is nowhere.

    With `seeds` (rows of x and y), only the body at those points is kept.
    """
    area = 0.0
    for _ in range(3):
        rough = terrain.rough(bounds)
        mask = below_ground(on_grid(terrain.ground, rough), on_grid(surface, rough))
        if not mask.any():
            raise InputError(missed)
        mask = mask if seeds is None else part_at(mask, rough, seeds)
        found = bounds_of(np.column_stack(rough.centre(*np.nonzero(mask))), 3 * rough.cell)
        bounds, area = overlap(found, rough.bounds) or found, mask.sum() * rough.cell**2
        if mask.mean() > 0.1:
            break
    cell = cell or terrain.fine_cell(area, bounds, columns)
    grid = terrain.lattice(grown(bounds, cell), cell)
    checkpoint()
    values = on_grid(surface, grid)
    if seeds is not None:
        top = on_grid(terrain.ground, grid)
        mask = below_ground(top, values)
        values = np.where(mask & ~part_at(mask, grid, seeds), np.nan, values)
    return keep_bodies(terrain.ground, Raster(grid, values), outline)


def keep_bodies(ground: Surface, raster: Raster, outline: Rings | None = None) -> SlipSurface:
    """Clear a raster outside the bodies that it cuts."""
    bodies = find_bodies(ground, raster, outline, holes_only=True)
    values = np.full(raster.grid.shape, np.nan)
    for body in bodies:
        values[raster.grid.cell_of(*body.slip.centres)] = body.slip.z
    return SlipSurface(Raster(raster.grid, values).cropped(1), bodies)
