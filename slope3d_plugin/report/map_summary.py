"""What is kept of a map that is too large to hold: its areas by class, and a reduced picture."""

from __future__ import annotations

import math

import numpy as np

from ..engine.geometry.arrays import Array
from ..engine.geometry.grid import Grid
from ..palette import FS_BREAKS, FS_LABELS, HIGHEST_FS

_PICTURE_CELLS = 900  # along its longer side, about as many as a figure has pixels


class MapSummary:
    """Takes the map's blocks as they are written."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.stride = grid, math.ceil(max(grid.shape) / _PICTURE_CELLS)
        self.picture = np.full([math.ceil(size / self.stride) for size in grid.shape], np.nan)
        self.counts = np.zeros(len(FS_LABELS) + 1, dtype=np.int64)
        self.lowest = math.inf

    def add(self, row: int, col: int, fs: Array) -> None:
        known = fs[np.isfinite(fs)]
        self.counts += np.bincount(np.digitize(known, [*FS_BREAKS, HIGHEST_FS + 1]), minlength=self.counts.size)
        self.lowest = min(self.lowest, float(known.min(initial=math.inf)))
        part = fs[-row % self.stride :: self.stride, -col % self.stride :: self.stride]
        top, left = math.ceil(row / self.stride), math.ceil(col / self.stride)
        self.picture[top : top + part.shape[0], left : left + part.shape[1]] = part

    @property
    def lowest_fs(self) -> float | None:
        """None if nothing drives any cell."""
        return self.lowest if self.lowest <= HIGHEST_FS else None

    @property
    def unstable_area(self) -> float:
        """Where FS is below 1 (m²)."""
        return float(self.counts[0]) * self.grid.cell**2
