"""The site on a patch's fine grid, in the patch's Float32 coordinates."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import require
from ...geometry.arrays import Array, summed_area
from ...geometry.fields import Points, Surface, on_grid
from ...geometry.grid import Grid
from ...geometry.polygons import neighbourhood
from ...site.description import Site
from ...site.sampling import sample_soil
from .patch_loads import PatchLoads
from .patch_supports import PatchSupports
from .trials import F32

_NO_FLOOR = -1e9


class Sloped(NamedTuple):
    """A surface with its rise to the east and to the south, by flat index."""

    z: Array
    slope_x: Array
    slope_y: Array

    @classmethod
    def of(cls, values: Array, cell: float, missing: float = 0.0) -> Sloped:
        south, east = np.nan_to_num(np.gradient(values, cell))
        return cls(*(each.astype(F32).ravel() for each in (np.nan_to_num(values, nan=missing), east, south)))


class Patch:
    """No body may lie where any of the site's data is `missing`, or on the patch's own border."""

    def __init__(self, site: Site, grid: Grid, floor: Surface | None) -> None:
        self.grid, self.cell = grid, F32(grid.cell)
        soil = sample_soil(site, Points.on(grid), strict=False)
        missing = np.isnan(soil.ground).reshape(grid.shape)
        missing[[0, -1]] = missing[:, [0, -1]] = True
        self.missing, self.empty = missing.ravel(), bool(missing.all())
        self._missing_sums = summed_area(missing.astype(np.int32))
        self.soil = replace(soil, ground=_filled(soil.ground.reshape(grid.shape)).ravel()).mapped(_single)
        ground = self.soil.ground.reshape(grid.shape)
        rows, cols = np.nonzero(missing & neighbourhood(~missing))
        # Rows of x, y and z of the first cells beyond the data.
        self.edge = np.array([cols * self.cell, rows * self.cell, ground[rows, cols]], dtype=F32)
        self.ponded_ground = Sloped.of(ground, grid.cell) if self.soil.pond_pressure.any() else None
        self.floor = None if floor is None else Sloped.of(on_grid(floor, grid), grid.cell, _NO_FLOOR)
        self.loads = PatchLoads(site, grid) if site.loads else None
        self.supports = PatchSupports(site, grid) if site.supports and not self.empty else None

    def index(self, x: Array, y: Array) -> Array:
        """The flat index of the nearest cell."""
        row = np.clip(y / self.cell + 0.5, 0, self.grid.rows - 1).astype(np.intp)
        col = np.clip(x / self.cell + 0.5, 0, self.grid.cols - 1).astype(np.intp)
        return row * self.grid.cols + col

    def near_gaps(self, window: Array) -> Array:
        """Whether each window holds a cell without data."""
        top, left = np.divmod(self.index(window[:, 0], window[:, 1]), self.grid.cols)
        bottom, right = np.divmod(self.index(window[:, 2], window[:, 3]), self.grid.cols)
        sums = self._missing_sums
        return sums[bottom + 1, right + 1] - sums[top, right + 1] - sums[bottom + 1, left] + sums[top, left] > 0

    def ground_at(self, x: Array, y: Array) -> Array:
        return self.soil.ground[self.index(x, y)]


def _single(values: Array) -> Array:
    return np.nan_to_num(values).astype(F32) if values.dtype.kind == "f" else values


def _filled(ground: Array) -> Array:
    """Gaps take the level of their nearest edge, which shows the bodies that would run into them."""
    gaps = np.isnan(ground)
    if gaps.all() or not gaps.any():
        return ground
    nearest_known = require("scipy.ndimage").distance_transform_edt(gaps, return_distances=False, return_indices=True)
    return ground[tuple(nearest_known)]
