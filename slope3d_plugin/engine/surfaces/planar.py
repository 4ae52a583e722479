"""Blocks and wedges on one or more planes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..body.detection import below_ground
from ..geometry.arrays import Array
from ..geometry.azimuths import along_across
from ..geometry.fields import Surface, on_grid
from ..geometry.grid import Bounds, bounds_of, grown, overlap
from ..geometry.polygons import Rings, extent
from ..geometry.terrain import Terrain
from ..site.table_field import TableField
from ..site.units import ANGLE
from .slip_raster import SlipSurface, rasterise

DIP_FIELD = TableField(
    "dip",
    "The plane's angle below the horizontal",
    ANGLE,
    low=0.0,
    high=89.0,
    required=True,
    hint="draw a vertical side with OUTLINE",
)


@dataclass(frozen=True)
class Plane:
    """A plane through a point; dip and dip direction are in degrees."""

    x: float
    y: float
    z: float
    dip: float
    dip_direction: float

    def __post_init__(self) -> None:
        DIP_FIELD.check(self.dip, "The dip")

    def __call__(self, x: Array, y: Array) -> Array:
        return self.z - math.tan(math.radians(self.dip)) * along_across(x - self.x, y - self.y, self.dip_direction)[0]


def planar_surface(
    terrain: Terrain, planes: Sequence[Plane], outline: Rings | None = None, cell: float | None = None
) -> SlipSurface:
    """The body above all of the planes, within the outline if there is one."""

    def surface(x: Array, y: Array) -> Array:
        z = planes[0](x, y)
        for plane in planes[1:]:
            z = np.maximum(z, plane(x, y))
        return z

    bounds = _closing_bounds(terrain, planes, surface) if outline is None else extent(outline)
    missed = "No ground lies above all of the PLANES. Check their elevations, dips and dip directions."
    # A crease mixes two planes' slopes in its cells, an error that falls only in proportion to their size.
    return rasterise(
        terrain, surface, bounds, missed, cell=cell, outline=outline, columns=120_000 * min(len(planes), 3)
    )


def _closing_bounds(terrain: Terrain, planes: Sequence[Plane], surface: Surface) -> Bounds:
    """Grow a box from the planes' points until the body closes inside it, so that a large DEM is not read whole."""
    bounds = bounds_of(np.array([[plane.x, plane.y] for plane in planes]), 20 * terrain.grid.cell)
    while overlap(bounds, terrain.grid.bounds) != terrain.grid.bounds:
        if overlap(bounds, terrain.grid.bounds):
            grid = terrain.rough(bounds)
            mask = below_ground(on_grid(terrain.ground, grid), on_grid(surface, grid))
            if mask.any() and mask.sum() == mask[2:-2, 2:-2].sum():
                break
        bounds = grown(bounds, 0.5 * max(bounds[2] - bounds[0], bounds[3] - bounds[1]))
    return bounds
