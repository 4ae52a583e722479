"""The site on a patch's fine grid, in the patch's Float32 coordinates."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...errors import require
from ...geometry.arrays import Array
from ...geometry.fields import Points, Surface, on_grid
from ...geometry.grid import Grid
from ...geometry.polygons import neighbourhood
from ...site.description import Site
from ...site.sampling import sample_soil
from .trials import F32


class Patch:
    """The site on a fine grid. Where any of its data is missing, no body may lie."""

    def __init__(self, site: Site, grid: Grid, floor: Surface | None) -> None:
        self.grid, self.cell = grid, F32(grid.cell)
        x, y = (np.ravel(each) for each in grid.centres())
        soil = sample_soil(site, Points(x, y, (grid, np.ones(grid.shape, dtype=bool))), strict=False)
        missing = np.isnan(soil.ground).reshape(grid.shape)
        missing[[0, -1]] = missing[:, [0, -1]] = True
        self.empty = bool(missing.all())
        self.missing = missing.ravel()
        self._gap_sums = np.pad(missing, ((1, 0), (1, 0))).cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)
        rows, cols = np.nonzero(missing & neighbourhood(~missing))
        ground = soil.ground.reshape(grid.shape)
        if np.isnan(ground).any() and not self.empty:
            # Filling the gaps from their nearest edge shows which bodies would run into them.
            ground = ground[tuple(require("scipy.ndimage").distance_transform_edt(np.isnan(ground), None, False, True))]
        self.ground = np.nan_to_num(ground).astype(F32)
        self.edge = np.array([cols * self.cell, rows * self.cell, self.ground[rows, cols]], dtype=F32)
        soil = replace(soil, ground=self.ground.ravel())
        self.soil = soil.mapped(
            lambda values: np.nan_to_num(values).astype(F32) if values.dtype.kind == "f" else values
        )
        self.ground_slopes = self._slopes(self.ground) if self.soil.pond_pressure.any() else None
        self.floor = None
        if floor is not None:
            level = on_grid(floor, grid)
            self.floor = (np.nan_to_num(level, nan=-1e9).astype(F32).ravel(), *self._slopes(level))
        # Pressures become summed-area tables. Lines and points stay rows of x, y, z and a force east, south and down.
        self.pressures = np.zeros((3, grid.rows + 1, grid.cols + 1)) if site.loads else None
        forces = [np.zeros((0, 6))]
        for load in site.loads:
            east, north, size = load.pieces(grid)
            (row, col), vectors = grid.cell_of(east, north), np.outer(size, load.vector * [1, -1, -1])
            if load.kind == "polygon" and self.pressures is not None:
                self.pressures[:, row + 1, col + 1] += vectors.T
            else:
                place = np.array(grid.position(east, north))[::-1] * grid.cell
                forces.append(np.column_stack([*place, np.nan_to_num(site.ground(east, north)), vectors]))
        self.forces = np.vstack(forces).astype(F32)
        if self.pressures is not None:
            self.pressures = self.pressures.cumsum(axis=1).cumsum(axis=2)

    def _slopes(self, values: Array) -> tuple[Array, Array]:
        south, east = np.gradient(values, self.grid.cell)
        return np.nan_to_num(east).astype(F32).ravel(), np.nan_to_num(south).astype(F32).ravel()

    def index(self, x: Array, y: Array) -> Array:
        """The flat index of the nearest cell."""
        row, col = (
            np.clip(v / self.cell + 0.5, 0, n - 1).astype(np.intp)
            for v, n in ((y, self.grid.rows), (x, self.grid.cols))
        )
        return row * self.grid.cols + col

    def near_gaps(self, window: Array) -> Array:
        """Whether each window holds a cell without data."""
        (top, bottom), (left, right) = np.divmod(self.index(window[:, 0::2].T, window[:, 1::2].T), self.grid.cols)
        sums = self._gap_sums
        return sums[bottom + 1, right + 1] - sums[top, right + 1] - sums[bottom + 1, left] + sums[top, left] > 0

    def ground_at(self, x: Array, y: Array) -> Array:
        return self.ground.ravel()[self.index(x, y)]
