"""Mapped slides, and any ground that was mapped as stable, on the cells of a map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..geometry.fields import Surface, on_grid
from ..geometry.grid import Grid
from ..geometry.polygons import Rings, contains, extent


@dataclass(frozen=True, eq=False)
class Marks:
    """`points` are rows of x and y."""

    points: Array
    polygons: Sequence[Rings] = ()

    def __len__(self) -> int:
        return len(self.points) + len(self.polygons)

    @cached_property
    def _boxes(self) -> Array:
        return np.reshape([extent(each) for each in self.polygons], (-1, 4))

    def outside(self, grid: Grid) -> int:
        """How many lie wholly off a grid."""
        return len(self) - _cells(grid, self.points)[0].size - self._polygons_on(grid).size

    def _polygons_on(self, grid: Grid) -> Array:
        (west, south, east, north), boxes = grid.bounds, self._boxes
        return np.flatnonzero((boxes[:, :2] < [east, north]).all(axis=1) & (boxes[:, 2:] > [west, south]).all(axis=1))

    def on(self, grid: Grid) -> Array:
        """By cell: the number of its points, or 1 if a polygon holds its centre."""
        counts = np.zeros(grid.shape, np.intp)
        for number in self._polygons_on(grid):
            rings = self.polygons[number]
            own = Grid.covering(extent(rings), grid.cell, (grid.west, grid.north))
            x, y = own.centres()
            inside = contains(rings, x, y)
            # A slide that is smaller than a cell still counts.
            places = np.column_stack([x[inside], y[inside]]) if inside.any() else rings[0][:, :2].mean(axis=0)[None]
            counts[_cells(grid, places)] = 1
        np.add.at(counts, _cells(grid, self.points), 1)
        return counts


def _cells(grid: Grid, points: Array) -> tuple[Array, Array]:
    """Of those points that lie on the grid."""
    row, col = (np.floor(each + 0.5) for each in grid.position(*points.T))
    inside = (row >= 0) & (row < grid.rows) & (col >= 0) & (col < grid.cols)
    return row[inside].astype(np.intp), col[inside].astype(np.intp)


class Inventory(NamedTuple):
    """Either marks, or a `raster` that is above 0 on slides. Without `stable` marks, all other ground is stable."""

    slides: Marks
    stable: Marks
    raster: Surface | None = None

    def on(self, grid: Grid) -> tuple[Array, Array]:
        """How often each cell counts as a slide, and as stable."""
        if self.raster is not None:
            values = on_grid(self.raster, grid)
            return (values > 0).astype(np.intp), (~(values > 0)).astype(np.intp)
        slides = self.slides.on(grid)
        return slides, self.stable.on(grid) if len(self.stable) else (slides == 0).astype(np.intp)
