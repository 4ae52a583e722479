"""What is kept of a map that is too large to hold: its range, its areas by class, and a reduced picture."""

from __future__ import annotations

import math

import numpy as np

from ..engine.geometry.arrays import Array
from ..engine.geometry.fields import Raster
from ..engine.geometry.grid import Grid
from ..palette import HIGHEST_FS, Classes

_PICTURE_CELLS = 900  # along its longer side, about as many as a figure has pixels


class MapSummary:
    """Takes the map's blocks as they are written."""

    def __init__(self, grid: Grid, classes: Classes | None) -> None:
        self.grid, self.classes, self._stride = grid, classes, math.ceil(max(grid.shape) / _PICTURE_CELLS)
        shape = [math.ceil(size / self._stride) for size in grid.shape]
        self.picture = Raster(
            Grid(grid.west, grid.north, grid.cell * self._stride, *shape), np.full(shape, np.nan, "f4")
        )
        self._breaks = () if classes is None else classes.breaks
        self.counts = np.zeros(len(self._breaks) + 1, dtype=np.int64)
        self.lowest, self.highest = math.inf, -math.inf

    def add(self, row: int, col: int, values: Array) -> None:
        known, stride = values[np.isfinite(values)], self._stride
        self.counts += np.diff([0, *(np.count_nonzero(known < each) for each in self._breaks), known.size])
        self.lowest, self.highest = float(known.min(initial=self.lowest)), float(known.max(initial=self.highest))
        part = values[-row % stride :: stride, -col % stride :: stride]
        top, left = math.ceil(row / stride), math.ceil(col / stride)
        self.picture.values[top : top + part.shape[0], left : left + part.shape[1]] = part

    @property
    def cells(self) -> int:
        return int(self.counts.sum())

    @property
    def areas(self) -> list[float]:
        """Of each class (m²)."""
        return [count * self.grid.cell**2 for count in self.counts.tolist()]

    @property
    def lowest_fs(self) -> float | None:
        """None if nothing drives any cell."""
        return self.lowest if self.lowest <= HIGHEST_FS else None
