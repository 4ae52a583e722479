"""A critical circle as a body of finite width: a cylinder with ellipsoidal ends."""

from __future__ import annotations

import sys
from dataclasses import dataclass

import numpy as np

from ..analysis.slide import Slide
from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.grid import Grid
from ..geometry.polygons import polygon
from ..geometry.terrain import Terrain
from ..search.section.circle import Circle
from ..search.section.transect import Transect
from ..site.description import Site
from ..site.impenetrable import floor_with_bedrock
from ..site.loads import Load
from ..surfaces.ellipsoid import Ellipsoid, above_floor
from ..surfaces.slip_raster import SlipSurface, rasterise

_MOST_GROWTH = 12.0
_ALONG_GRID = 1e-3  # radians


@dataclass(frozen=True)
class Embankment:
    """A fill on level ground at elevation 0. It runs north to south, with the toe of its eastern face at x = 0.

    `slope` is horizontal over vertical. Without a `crest_width`, the crest goes on westward.
    """

    height: float
    slope: float
    crest_width: float | None = None

    def __call__(self, x: Array, y: Array) -> Array:
        run = self.slope * self.height
        rise = -x if self.crest_width is None else np.minimum(-x, x + 2 * run + self.crest_width)
        return np.clip(rise / self.slope, 0.0, self.height) + 0 * y

    def transect(self, site: Site, firm_depth: float | None) -> Transect:
        """The line across the eastern face, long enough for a circle down to the firm base (m below the toe)."""
        depth = 2 * self.height if firm_depth is None else firm_depth
        run = self.slope * self.height
        reach = 2 * (self.height + min(depth, 10 * self.height)) + 0.5 * run
        return Transect(
            site, np.array([-run - reach, 0.0]), np.array([reach, 0.0]), lambda x, y: np.full(x.shape, -depth)
        )

    def surcharge(self, pressure: float) -> Load:
        """A pressure (kPa) on the whole crest."""
        reach, edge = 1e3 * self.height, -self.slope * self.height
        back = edge - (self.crest_width or reach)
        return Load(
            "polygon", polygon(np.array([[back, -reach], [edge, -reach], [edge, reach], [back, reach]])), pressure
        )

    def terrain(self) -> Terrain:
        reach = 1e4 * self.height
        return Terrain(self, Grid(-reach, reach, self.height, 20_000, 20_000))


def slope_height(circle: Circle) -> float:
    """H: the relief of the ground above the circle."""
    return float(np.ptp(circle.transect.ground_at(np.linspace(circle.entry, circle.exit, 500))))


@dataclass(frozen=True)
class Face:
    """A slope's face: its own height, and the level of its toe or of the lowest bench's below it (m)."""

    height: float
    foot: float

    @classmethod
    def around(cls, circle: Circle) -> Face:
        """The face that a circle lies in. It ends where the ground goes on less than half as steeply."""
        station, ground = circle.transect.station, circle.transect.ground
        under = (station >= circle.entry) & (station <= circle.exit)
        low, relief = ground[under].min(), np.ptp(ground[under])
        between = np.flatnonzero(under & (np.abs(ground - low - 0.5 * relief) <= 0.4 * relief))
        middle = int(between[between.size // 2] if between.size else np.argmax(under))
        tilted = ground + station * 0.4 * relief / (max(between.size, 1) * circle.transect.step)
        crest, toe = int(np.argmax(tilted[: middle + 1])), middle + int(np.argmin(tilted[middle:]))
        # A DEM rounds both corners off.
        margin = 1 + (toe - crest) // 10
        height = ground[max(crest - margin, 0) : crest + 1].max() - ground[toe : toe + margin + 1].min()
        while (fall := np.maximum.accumulate(tilted[toe:]) - tilted[toe:]).max() > 0.1 * height:
            toe += int(np.argmax(fall))
        return cls(float(height), float(ground[toe : toe + margin + 1].min()))


@dataclass(frozen=True, eq=False)
class FiniteBody:
    shape: Ellipsoid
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

    above_bedrock = above_floor(shape, floor_with_bedrock(transect.site, None))

    def surface(x: Array, y: Array) -> Array:
        station = (x - transect.start[0]) * transect.direction[0] + (y - transect.start[1]) * transect.direction[1]
        return np.where((station > first) & (station < last), above_bedrock(x, y), np.nan)

    seeds = np.column_stack(transect.place(np.linspace(circle.entry, circle.exit, 21)))
    terrain = _with_ends_on_cell_edges(terrain, circle)
    built = rasterise(terrain, surface, shape.bounds, "The circle cuts no body.", seeds=seeds, columns=columns)
    built.bodies[0].has_meant_sides = True
    if growth > _MOST_GROWTH:
        built.bodies[0].notes.append("So long a body has coarse columns, and FS may be 1 % off. Use the 2D FS.")
    return FiniteBody(shape, built, Slide(transect.site, built.bodies[0]))


def _with_ends_on_cell_edges(terrain: Terrain, circle: Circle) -> Terrain:
    """Where a section runs along the grid, every row would gain or lose the same part of a cell at the steep ends."""
    if np.abs(circle.transect.direction).min() > _ALONG_GRID:
        return terrain
    x, y = circle.transect.place(np.asarray(circle.entry))
    grid = Grid.covering(terrain.grid.bounds, circle.exit - circle.entry, (float(x), float(y)), limit=sys.maxsize)
    return Terrain(terrain.ground, grid)
