"""The sliding body: the cells in which a slip surface lies below the ground."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Array, either_side
from ..geometry.fields import Points, Raster, Surface
from ..geometry.partial_surface import PartialSurface
from ..geometry.polygons import Rings, contains, footprint, in_mask, neighbourhood, ring_area, straighten
from .bases import Bases, Rim

FEW_COLUMNS = 200
_STRIP = 0.04  # a width over a length
_SLOPE_STEP = 1e-3  # of a cell


class Crack(NamedTuple):
    """A tension crack at the head of a body: the foot of each piece, and its outward normal times its length."""

    whole: Body  # as it was before the crack cut it
    points: Points
    z: Array
    outward: Array


class Body:
    """One sliding body on a grid. `share` is the part of each cell that an outline covers."""

    def __init__(self, ground: Surface, base: Raster, outline: Rings | None = None, share: Array | None = None) -> None:
        self.slip = PartialSurface(base)
        self.grid = self.slip.grid
        self.ground = ground
        self.outline = outline
        self.share = None if share is None else self.slip.window(share, base, 0.0)
        self.points = Points(*self.slip.centres, (self.grid, self.slip.mask))
        self.top = self.points.sample(ground)
        self.notes: list[str] = []
        self.exact_slip: Surface | None = None  # the drawn line that `slip` is a raster of, which sections use
        self.has_meant_sides = False  # whether its builder gave it vertical sides on purpose
        self.crack: Crack | None = None

    @property
    def whole(self) -> Body:
        """With any soil behind its crack."""
        return self if self.crack is None else self.crack.whole

    @cached_property
    def bases(self) -> Bases:
        """One column per cell."""
        slip, cell = self.slip, self.grid.cell
        area = np.broadcast_to(cell * cell, slip.z.shape)
        if self.share is not None:
            # A cell that the outline cuts, but whose centre lies outside it, lends its area to the nearest column.
            covered = (self.share > 0) & self._reach
            area = np.bincount(slip.owner[covered], np.where(self._daylight, 0, self.share)[covered], slip.z.size)
            area = area * cell * cell
        return Bases(self.points, slip.z, slip.slope_x, slip.slope_y, area, np.asarray(cell))

    @cached_property
    def depth(self) -> Array:
        return self.top - self.slip.z

    @cached_property
    def volume(self) -> float:
        return float(np.sum(self.depth * self.bases.area))

    @cached_property
    def rim(self) -> Rim:
        """The outer faces of the cells."""
        slip, half = self.slip, self.grid.cell / 2
        column = np.concatenate(slip.open_sides)
        outward = np.repeat([[1.0, 0], [-1, 0], [0, 1], [0, -1]], [side.size for side in slip.open_sides], axis=0).T
        # These levels make a row's slopes add up to the rise between its two ends.
        bend = 0.5 * np.concatenate(slip.edge_bends)
        slopes = np.array([slip.slope_x[column], slip.slope_y[column]]) + bend
        z = slip.z[column] + half * (slopes * outward).sum(axis=0)
        points = Points(self.points.x[column] + half * outward[0], self.points.y[column] + half * outward[1])
        return Rim(column, points, z, outward * 2 * half)

    @cached_property
    def _fringe(self) -> Array:
        return neighbourhood(self.slip.mask) & ~self.slip.mask

    @cached_property
    def _daylight(self) -> Array:
        """The cells next to the body in which its base, continued, has left the ground."""
        x, y = self.grid.centre(*np.nonzero(self._fringe))
        daylight = np.zeros(self.grid.shape, dtype=bool)
        daylight[self._fringe] = self.ground(x, y) - self.slip(x, y) <= 1e-3 * self.depth.max()
        return daylight

    @cached_property
    def _reach(self) -> Array:
        """The cells into which the body may extend: its own, and those that hold its true edge."""
        cut_by_outline = False if self.share is None else self._fringe & (self.share < 0.9)
        return self.slip.mask | self._daylight | cut_by_outline

    def base_at(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """The slip surface's elevation, and its rise to the east and to the north."""
        if self.exact_slip is None:
            return self.slip.at(x, y)
        slip, step = self.exact_slip, _SLOPE_STEP * self.grid.cell
        z = slip(x, y)
        east = either_side(slip(x + step, y) - z, z - slip(x - step, y))
        north = either_side(slip(x, y + step) - z, z - slip(x, y - step))
        return z, east / step, north / step

    def contains(self, x: Array, y: Array) -> Array:
        """Whether each point lies on the body, to a fraction of a cell."""
        inside = in_mask(self._reach, self.grid, x, y)
        found = np.flatnonzero(inside)
        x, y = x[found], y[found]
        within = self.ground(x, y) > (self.exact_slip or self.slip)(x, y)
        inside[found] = within if self.outline is None else within & contains(self.outline, x, y)
        return inside

    def column_at(self, bases: Bases, x: Array, y: Array) -> Array:
        """The nearest to each point of some columns, which may be the body's own cells or others."""
        return self.slip.member_at(x, y) if bases is self.bases else bases.nearest(x, y)

    def depth_at(self, x: Array, y: Array) -> Array:
        """0 off the body."""
        depth, inside = np.zeros(x.shape), self.contains(x, y)
        depth[inside] = self.ground(x[inside], y[inside]) - (self.exact_slip or self.slip)(x[inside], y[inside])
        return depth

    def touches(self, x: Array, y: Array) -> Array:
        """Like `contains`, but true on the edge itself, to which a buttress or an anchor may have been snapped."""
        step = 0.01 * self.grid.cell
        return np.any([self.contains(x + east, y + north) for east in (-step, step) for north in (-step, step)], axis=0)

    def encloses(self, x: Array, y: Array) -> Array:
        """Like `contains`, but true on all of the body's cells within its outline, and so quicker."""
        inside = in_mask(self.slip.mask, self.grid, x, y)
        if self.share is not None:
            inside &= in_mask(self.share == 1, self.grid, x, y)
        doubtful = np.flatnonzero(~inside & in_mask(self._reach, self.grid, x, y))
        inside[doubtful] = self.contains(x[doubtful], y[doubtful])
        return inside

    @cached_property
    def is_strip(self) -> bool:
        """Whether it only stands for a section, as the surface from a search in 2D does."""
        if self.outline is not None or self.points.x.size < FEW_COLUMNS:
            return False
        across, along = np.linalg.eigvalsh(np.cov(self.points.x, self.points.y))
        return bool(across < _STRIP**2 * along)

    def least_face(self, slope: Array) -> Array:
        """The height above which an edge is a vertical face, given the slope of the base there.

        Where the base rises to the ground, a face no taller than its rise over one cell is only the grid's.
        """
        deepest = self.depth.max()
        return np.clip(self.grid.cell * slope, 0.01 * deepest, 0.25 * deepest)

    @cached_property
    def fills_outline(self) -> bool:
        """Whether the outline, and not the slip raster, bounds the body wherever it ends in a vertical face."""
        if self.share is None:
            return False
        x, y = self.grid.centre(*np.nonzero(self._fringe & ~self._reach))
        tall = self.ground(x, y) - self.slip(x, y) > 0.1 * self.depth.max()
        return bool(tall.sum() <= 0.02 * self._fringe.sum())

    @cached_property
    def edge(self) -> Rings:
        """The lines along which the body's vertical faces are measured: never the cells' staircase."""
        if self.outline is not None and self.fills_outline:
            return self.outline
        return [straighten(ring, 0.9 * self.grid.cell) for ring in self.traced]

    @cached_property
    def traced(self) -> Rings:
        return footprint(self.slip.raster)

    @property
    def boundary(self) -> Rings:
        """The body's shape in plan, for maps."""
        if self.outline is not None and self.bases.area.sum() > 0.98 * sum(map(ring_area, self.outline)):
            return self.outline
        return self.traced

    def warnings(self) -> list[str]:
        """What an engineer should know about this body's geometry."""
        found = list(self.notes)
        count = self.slip.z.size
        x, y = self.grid.centre(*np.nonzero(self._fringe))
        if np.isnan(self.ground(x, y)).any():
            found.append(
                "The body is cut off by the edge of the DEM, or of its data. The part beyond it is not in this FS."
            )
        if count < FEW_COLUMNS or min(self.grid.shape) - 6 < 8:
            found.append(
                f"The resolution is coarse: the body has only {count} columns of {self.grid.cell:.3g} m, so FS may be "
                "off by several per cent. Use a finer slip surface."
            )
        if self.slip.step_count > 2:
            found.append(
                "The slip surface has vertical steps inside the body. They are not base, and give no strength."
            )
        skin = float(np.mean(self.depth < 0.01 * self.depth.max()))
        if skin > 0.15:
            found.append(
                f"{skin:.0%} of the base lies under a thin skin, less than 1 % of the greatest depth, and its "
                "cohesion counts in full. If that is not part of the slide, bound the body with OUTLINE."
            )
        return found
