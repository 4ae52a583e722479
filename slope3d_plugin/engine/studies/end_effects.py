"""A critical circle as a body of finite width: a cylinder with ellipsoidal ends."""

from __future__ import annotations

import sys
from dataclasses import dataclass

import numpy as np

from ..analysis.slide import Slide
from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.grid import Grid
from ..geometry.terrain import Terrain
from ..search.section.circle import Circle
from ..site.impenetrable import floor_with_bedrock
from ..surfaces.ellipsoid import Ellipsoid, above_floor
from ..surfaces.slip_raster import SlipSurface, rasterise

_MOST_GROWTH = 12.0
_ALONG_GRID = 1e-3  # radians


@dataclass(frozen=True, eq=False)
class FiniteBody:
    surface: SlipSurface
    slide: Slide


def finite_body(
    terrain: Terrain, circle: Circle, half_length: float, end_length: float, columns: int = 120_000
) -> FiniteBody:
    """The body of a cylinder of half-length lc with ends of semi-axis ls (m), centred on the circle's section."""
    if not half_length + end_length:
        raise InputError("A body with lc and ls both 0 has no width. Raise one of them.")
    # A long body needs more columns, to keep enough of them along the slide.
    growth = max(2 * (half_length + end_length) / (circle.exit - circle.entry) / 3, 1.0)
    columns = int(columns * min(growth, _MOST_GROWTH))
    transect = circle.transect
    x, y = transect.place(np.asarray(circle.station))
    shape = Ellipsoid(float(x), float(y), circle.z, circle.radius, end_length, half_length, circle.azimuth)
    # The same circle may dip under the ground again beyond its ends; that is another body.
    stations = transect.station
    buried = (transect.ground > circle.elevation(stations) + transect.step) & (
        np.abs(stations - circle.station) < circle.radius
    )
    before, after = stations[buried & (stations < circle.entry)], stations[buried & (stations > circle.exit)]
    first = 0.5 * (before.max() + circle.entry) if before.size else -np.inf
    last = 0.5 * (after.min() + circle.exit) if after.size else np.inf

    above_bedrock = above_floor(shape, floor_with_bedrock(transect.site, transect.floor))

    def surface(x: Array, y: Array) -> Array:
        station = (x - transect.start[0]) * transect.direction[0] + (y - transect.start[1]) * transect.direction[1]
        return np.where((station > first) & (station < last), above_bedrock(x, y), np.nan)

    seeds = np.column_stack(transect.place(np.linspace(circle.entry, circle.exit, 21)))
    terrain = _with_ends_on_cell_edges(terrain, circle)
    built = rasterise(terrain, surface, shape.bounds, "The circle cuts no body.", seeds=seeds, columns=columns)
    built.bodies[0].has_meant_sides = True
    if growth > _MOST_GROWTH:
        built.bodies[0].notes.append("So long a body has coarse columns, and FS may be 1 % off. Use the 2D FS.")
    return FiniteBody(built, Slide(transect.site, built.bodies[0]))


def _with_ends_on_cell_edges(terrain: Terrain, circle: Circle) -> Terrain:
    """Where a section runs along the grid, every row would gain or lose the same part of a cell at the steep ends."""
    if np.abs(circle.transect.direction).min() > _ALONG_GRID:
        return terrain
    x, y = circle.transect.place(np.asarray(circle.entry))
    grid = Grid.covering(terrain.grid.bounds, circle.exit - circle.entry, (float(x), float(y)), limit=sys.maxsize)
    return Terrain(terrain.ground, grid)
