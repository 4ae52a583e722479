"""From the slip raster to bodies. What is body is settled on the raster's own cells, before any resampling."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...engine.body.detection import NOT_BELOW_GROUND, below_ground, find_bodies
from ...engine.body.shape import Body
from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Raster
from ...engine.geometry.grid import Bounds, Grid, bounds_of, grown, overlap
from ...engine.geometry.interpolation import cut, nearest
from ...engine.geometry.partial_surface import PartialSurface
from ...engine.geometry.polygons import Rings, contains, extent, neighbourhood
from ...engine.limits import SECTIONS, WINDOW_CELLS, check_cells
from ...engine.progress import checkpoint, steps
from ..wkb import line_geometry, polygon_geometry
from .inputs import Inputs
from .rasters import RasterField
from .vectors import Feature

_SCAN_BLOCK = 1024
_COPIED = 0.02  # of a raster's cells: more do not lie on the ground by chance
_SHALLOW_STEPS = 25  # a body that is fewer of the DEM's whole units deep feels their rounding


class BodyReader:
    """Reads the bodies of SLIP_SURFACE, within one outline at a time."""

    def __init__(self, inputs: Inputs, key: str = "SLIP_SURFACE") -> None:
        self.slip = slip = sure(inputs.raster(key))
        self.warn = inputs.warn
        self.dem, self.is_depth = inputs.dem, inputs["SLIP_KIND"] == "depth"
        self.finished = inputs.terrain.ground
        finer = slip if slip.grid.cell <= self.dem.grid.cell * (1 + 1e-6) else self.dem
        self.cell = inputs["CELL_SIZE"] or finer.grid.cell
        self.anchor = finer.grid.west, finer.grid.north

    def _window(self, outline: Rings | None) -> tuple[Bounds, Array, Array]:
        """The box that may hold a body, and the rows and columns of the slip raster that cover it."""
        bounds = sure(overlap(self.slip.grid.bounds, grown(self.dem.grid.bounds, self.cell)))
        if outline is not None:
            if overlap(extent(outline), bounds) is None:
                beside = "SLIP_SURFACE" if overlap(extent(outline), self.dem.grid.bounds) else "DEM"
                raise InputError(f"OUTLINE does not overlap {beside}. Check its place and its CRS.")
            around = extent(outline, 2 * max(self.cell, self.slip.grid.cell))
            bounds = overlap(around, grown(bounds, self.cell)) or bounds
        rows, cols = self._pixels(bounds)
        if outline is None and rows.size * cols.size > 4 * _SCAN_BLOCK**2:
            rows, cols = self._scan(rows, cols)
            bounds = overlap(bounds, self._bounds(rows, cols)) or bounds
        return bounds, rows, cols

    def read(self, outline: Rings | None) -> list[Body]:
        bounds, rows, cols = self._window(outline)
        check_cells(bounds[2] - bounds[0], bounds[3] - bounds[1], self.cell)
        stride = math.ceil(math.sqrt(rows.size * cols.size / WINDOW_CELLS))
        rows, cols = rows[::stride], cols[::stride]
        x, y, values, ground, member = self._sample(rows, cols)
        wanted = np.ones(member.shape, dtype=bool) if outline is None else contains(outline, x, y)
        self._check_kind(values, ground, member & wanted, wanted)
        gap = np.isnan(ground) & np.isfinite(values) & (values > 0 if self.is_depth else True)
        if not (member | gap).any():
            raise InputError(NOT_BELOW_GROUND.format("" if outline is None else " within OUTLINE"))
        if self.slip.aligned and stride == 1 and math.isclose(self.cell, self.slip.grid.cell, rel_tol=1e-9):
            # Under NoData in the DEM a depth has no elevation, but must still show that the body is there.
            base = np.nan_to_num(ground) - values if self.is_depth else values
            raster = Raster(
                self.slip.grid.window(rows[0], cols[0], rows.size, cols.size), np.where(member | gap, base, np.nan)
            )
        else:
            sheet = PartialSurface(
                Raster(
                    Grid(0.0, 0.0, self.slip.grid.cell * stride, *member.shape), np.where(member | gap, values, np.nan)
                )
            )
            raster = self._resample(sheet, (rows[0], cols[0], stride), ground, ~wanted, bounds)
        bodies = find_bodies(self.finished, raster, outline)
        if bodies[0].depth.mean() < _SHALLOW_STEPS * self._whole_step():
            bodies[0].notes.append(
                "The DEM holds whole numbers only, a coarse vertical resolution for so shallow a body. Use a finer DEM."
            )
        return bodies

    def _whole_step(self) -> float:
        """The DEM's unit if it holds whole numbers only, and otherwise 0."""
        if not isinstance(self.dem, RasterField):
            return 0.0
        heights = self.dem.sample_window()
        heights = heights[np.isfinite(heights)]
        return self.dem.factor * bool(heights.size and np.ptp(heights) > 0 and np.all(heights == np.rint(heights)))

    def _pixels(self, bounds: Bounds) -> tuple[Array, Array]:
        """The rows and columns of the slip raster that cover a box."""
        x, y = np.meshgrid(np.linspace(bounds[0], bounds[2], 5), np.linspace(bounds[1], bounds[3], 5))
        rows, cols = (
            np.arange(max(math.floor(place.min()) - 1, 0), min(math.ceil(place.max()) + 2, size))
            for place, size in zip(self.slip.position(x, y), self.slip.shape)
        )
        if not (rows.size and cols.size):
            raise InputError("SLIP_SURFACE does not overlap the DEM within OUTLINE. Check their places and CRSs.")
        return rows, cols

    def _bounds(self, rows: Array, cols: Array) -> Bounds:
        corners = self.slip.place(rows[[0, 0, -1, -1]], cols[[0, -1, 0, -1]])
        return bounds_of(np.column_stack(corners), 2 * self.slip.grid.cell)

    def _sample(self, rows: Array, cols: Array) -> tuple[Array, Array, Array, Array, Array]:
        """x, y, value and ground at pixel centres, and which of them are body."""
        row, col = np.meshgrid(rows, cols, indexing="ij")
        if rows[-1] - rows[0] < rows.size and cols[-1] - cols[0] < cols.size:
            values = self.slip.read(int(rows[0]), int(cols[0]), rows.size, cols.size)
        else:
            values = self.slip.at_pixels(row.ravel(), col.ravel(), smooth=False).reshape(row.shape)
        x, y = self.slip.place(row, col)
        ground = np.full(values.shape, np.nan)
        near = neighbourhood(np.isfinite(values))
        ground[near] = self.dem(x[near], y[near])
        base = ground - values if self.is_depth else values
        if self.finished is self.dem:
            return x, y, values, ground, below_ground(ground, base)
        # Beyond an old body, its raster may be a copy of the old ground, on which new fill does not slide.
        is_old_ground = ~below_ground(ground, base) & ~below_ground(base, ground)
        is_copy = below_ground(ground, base).any() and is_old_ground[near].mean() > _COPIED
        finished = np.full(values.shape, np.nan)
        finished[near] = self.finished(x[near], y[near])
        member = below_ground(finished, base) & ~(is_old_ground & is_copy)
        return x, y, values, ground if self.is_depth else finished, member

    def _scan(self, rows: Array, cols: Array) -> tuple[Array, Array]:
        """Find the body in a large raster, one block at a time."""
        found = []
        for top, left in steps([(top, left) for top in rows[::_SCAN_BLOCK] for left in cols[::_SCAN_BLOCK]]):
            some_rows, some_cols = rows[top - rows[0] :][:_SCAN_BLOCK], cols[left - cols[0] :][:_SCAN_BLOCK]
            values = self.slip.read(int(top), int(left), some_rows.size, some_cols.size)
            if (np.abs(values) > 0 if self.is_depth else np.isfinite(values)).any():
                member = self._sample(some_rows, some_cols)[-1]
                if member.any():
                    found.append([*some_rows[member.any(axis=1)][[0, -1]], *some_cols[member.any(axis=0)][[0, -1]]])
        if not found:
            raise InputError(NOT_BELOW_GROUND.format(""))
        low, high = np.min(found, axis=0), np.max(found, axis=0)
        return rows[(rows >= low[0] - 2) & (rows <= high[1] + 2)], cols[(cols >= low[2] - 2) & (cols <= high[3] + 2)]

    def _resample(
        self, sheet: PartialSurface, first: tuple[int, int, int], ground: Array, beyond_outline: Array, bounds: Bounds
    ) -> Raster:
        """The base on the columns' grid. It is carried past its last pixels only toward daylight or the outline."""
        pixels = Raster(Grid(0.0, 0.0, sheet.grid.cell, *ground.shape), ground)
        fringe = neighbourhood(sheet.mask) & ~sheet.mask
        continued = sheet(*sheet.grid.centre(*np.nonzero(fringe)))
        depth = continued if self.is_depth else sheet.window(ground, pixels)[fringe] - continued
        reach = sheet.mask.copy()
        reach[fringe] = (depth <= 0) | sheet.window(beyond_outline, pixels, False)[fringe]
        row, col = pixels.grid.position(*np.reshape(sheet.grid.bounds, (2, 2)).T)
        bounds = overlap(bounds, self._bounds(first[0] + first[2] * row, first[1] + first[2] * col)) or bounds
        grid = Grid.covering(bounds, self.cell, self.anchor)
        base = np.full(grid.shape, np.nan)
        for top, left, block in steps(list(grid.blocks(1024))):
            x, y = block.centres()
            row, col = self.slip.position(x, y)
            place = pixels.grid.centre((row - first[0]) / first[2], (col - first[1]) / first[2])
            inside = nearest(reach, *sheet.grid.position(*place), False)
            values = sheet(place[0][inside], place[1][inside])
            part = base[top : top + block.rows, left : left + block.cols]
            part[inside] = np.nan_to_num(self.dem(x[inside], y[inside])) - values if self.is_depth else values
        return Raster(grid, base)

    def _check_kind(self, values: Array, ground: Array, member: Array, wanted: Array) -> None:
        """Refuse depths that were given as elevations, and the reverse."""
        given, other = ("depth", "elevation") if self.is_depth else ("elevation", "depth")
        if self.is_depth and not member.any() and (values[wanted] < 0).any():
            raise InputError(
                "SLIP_SURFACE holds negative depths. With SLIP_KIND depth, values are positive below the ground."
            )
        if member.sum() < 9:
            return
        rim = (
            member & neighbourhood(~cut(member, -1, -1, (member.shape[0] + 2, member.shape[1] + 2), False))[1:-1, 1:-1]
        )
        depth, swapped = (values, ground - values) if self.is_depth else (ground - values, values)
        typical, other_depth = float(np.median(depth[member])), np.abs(swapped[member]).max()
        span = self.slip.grid.cell * math.hypot(member.any(axis=0).sum(), member.any(axis=1).sum())
        # Read the other way, the surface would meet the ground all round, or lie at one depth.
        closes = np.all(np.quantile(np.abs(swapped[rim]), [0.5, 0.9]) < np.array([0.1, 0.3]) * other_depth)
        uniform = np.ptp(swapped[member]) < 1e-3 * other_depth < np.ptp(ground[member]) and other_depth < typical
        nowhere, mostly_not = np.quantile(depth[rim], [0.1, 0.5]) > 0.25 * typical
        if uniform and mostly_not:
            self.warn(f"As SLIP_KIND {given}, the slip surface is level and ends in vertical faces. Check SLIP_KIND.")
        if typical > span or (closes and mostly_not) or (uniform and nowhere):
            raise InputError(
                f"SLIP_KIND is {given}, but SLIP_SURFACE seems to hold {other}s: as given, the body is {typical:,.1f} "
                f"m deep and ends in vertical faces. Set SLIP_KIND to {other}, or check the raster's unit and datum."
            )


def share_sections(inputs: Inputs, bodies: Sequence[Body]) -> dict[Body, list[Feature]]:
    """Give each line of SECTIONS to the bodies that it crosses, or else to the nearest."""
    features = inputs.features("SECTIONS", ("line",), limit=SECTIONS)
    if len(bodies) < 2:
        return dict.fromkeys(bodies, features)
    shapes = [polygon_geometry(inputs.frame, body.boundary) for body in bodies]
    shares: dict[Body, list[Feature]] = {body: [] for body in bodies}
    for feature in features:
        checkpoint()
        gaps = np.zeros(len(bodies))
        if not feature.problem:
            line = line_geometry(inputs.frame, [feature.line])
            gaps = np.array([line.distance(shape) for shape in shapes])
        for number in np.flatnonzero(gaps == gaps.min()):
            shares[bodies[number]].append(feature)
    return shares
