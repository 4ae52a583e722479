"""The report of a map that is too large to hold: its areas by class, and a reduced picture."""

from __future__ import annotations

import math

import numpy as np

from ..engine.geometry.arrays import Array
from ..engine.geometry.fields import Raster, Surface
from ..engine.geometry.grid import Grid
from ..engine.geometry.polygons import Rings
from ..palette import FS_BREAKS, FS_LABELS, HIGHEST_FS, IDLE_LABEL
from .figures.plan import Plan
from .page import Report


class MapSummary:
    """Takes the map's blocks as they are written."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.stride = grid, math.ceil(max(grid.shape) / 900)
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

    def describe(self, report: Report, ground: Surface, caption: str, outline: Rings | None = None) -> None:
        grid = self.grid
        plan = Plan(report, ground, grid.bounds, 0.01)
        plan.fs(
            Raster(Grid(grid.west, grid.north, grid.cell * self.stride, *self.picture.shape), self.picture),
            IDLE_LABEL if self.counts[-1] else "",
        )
        plan.lines(outline or [], "Lowest body")
        report.figure(plan.finish(), caption)
        rows = [
            (label, count * grid.cell**2, f"{100 * count / self.counts.sum():.1f}")
            for label, count in zip((*FS_LABELS, IDLE_LABEL), self.counts)
        ]
        report.table(("Class", "Area (m²)", "Share (%)"), rows if self.counts[-1] else rows[:-1])
