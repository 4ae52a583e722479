"""Spheres, ellipsoids and cylinders with ellipsoidal ends."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..analysis.slide import Slide
from ..body.shape import Body
from ..errors import InputError, NoSolutionError
from ..geometry.arrays import Array
from ..geometry.azimuths import along_across, heading
from ..geometry.fields import Surface
from ..geometry.grid import Bounds
from ..geometry.terrain import COLUMNS, Terrain
from ..methods.result import Options
from ..site.checks import site_warnings
from ..site.checks.survey import Survey, floor_level
from ..site.description import Site
from .slip_raster import SlipSurface, rasterise


@dataclass(frozen=True)
class Ellipsoid:
    """A circle in the plane of the slide, drawn out across it: straight for `half_length` each way, and then
    shrinking to a point over `end_length`."""

    x: float
    y: float
    z: float
    radius: float
    end_length: float
    half_length: float = 0.0
    azimuth: float = 0.0

    def radius_squared(self, across: Array) -> Array:
        """The square of the circle's radius at an offset across the slide; negative beyond the ends."""
        beyond = np.maximum(np.abs(across) - self.half_length, 0.0)
        return self.radius**2 * (1 - (beyond / max(self.end_length, 1e-9 * self.radius)) ** 2)

    def __call__(self, x: Array, y: Array) -> Array:
        """The elevation of the lower half."""
        along, across = along_across(x - self.x, y - self.y, self.azimuth)
        square = self.radius_squared(across) - along**2
        return self.z - np.sqrt(np.where(square > 0, square, np.nan))

    @property
    def bounds(self) -> Bounds:
        east, north = np.abs(heading(self.azimuth))
        width = self.half_length + self.end_length
        half_x, half_y = self.radius * east + width * north, self.radius * north + width * east
        return self.x - half_x, self.y - half_y, self.x + half_x, self.y + half_y


def above_floor(surface: Surface, floor: Surface | None) -> Surface:
    """A surface cut off by a floor. Where the floor has no value, it is absent."""
    if floor is None:
        return surface
    return lambda x, y: np.maximum(surface(x, y), np.nan_to_num(floor(x, y), nan=-np.inf))


def ellipsoid_surface(
    terrain: Terrain,
    shape: Ellipsoid,
    floor: Surface | None = None,
    cell: float | None = None,
    seeds: Array | None = None,
    columns: int = COLUMNS,
) -> SlipSurface:
    """The slip raster of an ellipsoid."""
    missed = (
        f"The surface is nowhere below the ground: its lowest point is at {shape.z - shape.radius:,.2f} m. Check "
        f"CENTER, CENTER_Z and RADIUS{'' if floor is None else ', and that FLOOR lies below the ground'}."
    )
    built = rasterise(terrain, above_floor(shape, floor), shape.bounds, missed, cell=cell, seeds=seeds, columns=columns)
    if built.bodies[0].top.max() > shape.z + 0.02 * shape.radius:
        built.bodies[0].notes.append(
            "The ground rises above the centre. The surface ends there in vertical sides, which give no strength."
        )
    return built


def floor_warnings(body: Body, floor: Surface | None) -> list[str]:
    """The site's checks, on a site that has nothing but a floor."""
    bases = body.bases
    return site_warnings(
        Survey(Site.bare(body.ground), bases.points, "the body", bases.area, bases.z, floor_level(floor))
    )


def facing_downhill(terrain: Terrain, shape: Ellipsoid, floor: Surface | None) -> Ellipsoid:
    """Turn an ellipsoid to the direction in which a sphere of its radius would slide."""
    sphere = replace(shape, end_length=shape.radius, half_length=0.0)
    body = ellipsoid_surface(terrain, sphere, floor, columns=10_000).bodies[0]
    try:
        return replace(shape, azimuth=Slide(Site.bare(terrain.ground), body).direction(Options()))
    except NoSolutionError as error:
        raise InputError("The ground there is level, so the slide has no direction. Give DIRECTION.") from error
