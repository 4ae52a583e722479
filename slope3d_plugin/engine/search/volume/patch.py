"""The site on a patch's fine grid, in the patch's Float32 coordinates."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from typing import Any, Callable, NamedTuple

import numpy as np

from ...geometry.arrays import Array, box_sum, clipped, nearest_known, summed_area
from ...geometry.fields import Points, Surface, on_grid
from ...geometry.grid import Grid
from ...geometry.polygons import neighbourhood
from ...site.description import Site
from ...site.sampling import sample_soil
from ...site.soil_profiles import SoilProfiles
from .clusters import Clusters
from .patch_loads import PatchLoads
from .patch_supports import PatchSupports
from .trials import F32

_NO_FLOOR = -1e9
_EDGE_GROUP = 16  # cells along the side of a group


class Sloped(NamedTuple):
    """A surface with its rise to the east and to the south, by flat index."""

    z: Array
    slope_x: Array
    slope_y: Array

    @classmethod
    def of(cls, values: Array, cell: float, missing: float = 0.0) -> Sloped:
        south, east = np.gradient(values, cell)
        return cls(_single(values, missing).ravel(), _single(east).ravel(), _single(south).ravel())


class Patch:
    """No body may lie where cells are `missing`: where the site's data is `lacking`, or on the patch's own border."""

    def __init__(self, site: Site, grid: Grid, floor: Surface | None) -> None:
        self.grid, self.cell = grid, F32(grid.cell)
        soil = sample_soil(site, Points.on(grid), strict=False)
        missing = np.isnan(soil.ground).reshape(grid.shape)
        self.lacking = missing.flatten()
        missing[[0, -1]] = missing[:, [0, -1]] = True
        self.missing, self.empty = missing.ravel(), bool(missing.all())
        self._missing_sums = summed_area(missing.astype(np.int32))
        filled = _filling(self.lacking.reshape(grid.shape))
        self.soil = replace(soil, ground=soil.ground.reshape(grid.shape)[filled].ravel()).mapped(_single)
        ground = self.soil.ground.reshape(grid.shape)
        lowest = np.full(grid.shape, np.nan) if floor is None else on_grid(floor, grid)[filled]
        # The first cells beyond the data. Where the floor is bare, a body ends by itself.
        rows, cols = np.nonzero(missing & neighbourhood(~missing) & ~(lowest >= ground))
        self.edge = Clusters(cols * self.cell, rows * self.cell, ground[rows, cols], _EDGE_GROUP * grid.cell)
        self.ponded_ground = Sloped.of(ground, grid.cell) if self.soil.pond_pressure.any() else None
        self.floor = None if floor is None else Sloped.of(lowest, grid.cell, _NO_FLOOR)
        self.loads = PatchLoads(site, grid) if site.loads else None
        self.supports = PatchSupports(site, grid) if site.supports and not self.empty else None

    def index(self, x: Array, y: Array) -> Array:
        """The flat index of the nearest cell."""
        row = clipped(y / self.cell + 0.5, 0, self.grid.rows - 1).astype(np.intp)
        col = clipped(x / self.cell + 0.5, 0, self.grid.cols - 1).astype(np.intp)
        return row * self.grid.cols + col

    def near_gaps(self, window: Array) -> Array:
        """Whether each window holds a cell without data."""
        top, left = np.divmod(self.index(window[:, 0], window[:, 1]), self.grid.cols)
        bottom, right = np.divmod(self.index(window[:, 2], window[:, 3]), self.grid.cols)
        return box_sum(self._missing_sums, top, left, bottom + 1, right + 1) > 0

    def thickness(self, index: Array) -> Array:
        """Of the soil above the floor."""
        return (
            np.asarray(np.inf) if self.floor is None else np.maximum(self.soil.ground[index] - self.floor.z[index], 0)
        )

    def varied(self, change: Callable[[SoilProfiles], SoilProfiles]) -> Patch:
        """The same ground with other soil, water or shaking."""
        other = copy(self)
        other.soil = change(self.soil).mapped(_single)
        return other

    def ground_at(self, x: Array, y: Array) -> Array:
        return self.soil.ground[self.index(x, y)]


def _single(values: Array, missing: float = 0.0) -> Array:
    if values.dtype.kind != "f":
        return values
    single = values.astype(F32)
    single[np.isnan(single)] = missing
    return single


def _filling(gaps: Array) -> Any:
    """An index by which gaps take the levels of their nearest edge, which shows the bodies that would run into them."""
    return ... if gaps.all() or not gaps.any() else nearest_known(gaps)
