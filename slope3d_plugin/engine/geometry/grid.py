"""North-up grids of square cells, and boxes in plan."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..limits import WINDOW_CELLS, check_cells
from .arrays import Array
from .interpolation import clamped_index

Bounds = tuple[float, float, float, float]  # west, south, east, north


@dataclass(frozen=True)
class Grid:
    """`rows` by `cols` cells of size `cell` (m). Row 0 lies along the northern edge."""

    west: float
    north: float
    cell: float
    rows: int
    cols: int

    @classmethod
    def covering(
        cls, bounds: Bounds, cell: float, anchor: tuple[float, float] = (0.0, 0.0), limit: int = WINDOW_CELLS
    ) -> Grid:
        """The smallest grid over `bounds` whose lines, extended, cross at `anchor`."""
        west, south, east, north = bounds
        check_cells(max(east - west, cell), max(north - south, cell), cell, limit)
        slack = 1e-6
        left, right = math.floor((west - anchor[0]) / cell + slack), math.ceil((east - anchor[0]) / cell - slack)
        low, high = math.floor((south - anchor[1]) / cell + slack), math.ceil((north - anchor[1]) / cell - slack)
        return cls(anchor[0] + left * cell, anchor[1] + high * cell, cell, max(high - low, 1), max(right - left, 1))

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.cols

    @property
    def bounds(self) -> Bounds:
        return self.west, self.north - self.rows * self.cell, self.west + self.cols * self.cell, self.north

    def centre(self, row: Array, col: Array) -> tuple[Array, Array]:
        """x and y of cell centres."""
        return self.west + (col + 0.5) * self.cell, self.north - (row + 0.5) * self.cell

    def centres(self) -> tuple[Array, Array]:
        """x and y of every cell, as read-only arrays of the grid's shape."""
        x, y = self.centre(np.arange(self.rows)[:, None], np.arange(self.cols)[None, :])
        return np.broadcast_to(x, self.shape), np.broadcast_to(y, self.shape)

    def position(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Fractional row and column; whole numbers are cell centres."""
        return (self.north - y) / self.cell - 0.5, (x - self.west) / self.cell - 0.5

    def cell_of(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Row and column of the nearest cell."""
        row, col = self.position(x, y)
        return clamped_index(row + 0.5, self.rows - 1), clamped_index(col + 0.5, self.cols - 1)

    def window(self, row: int, col: int, rows: int, cols: int) -> Grid:
        """A part of this grid; it may reach outside."""
        return Grid(self.west + col * self.cell, self.north - row * self.cell, self.cell, rows, cols)

    def blocks(self, size: int) -> Iterator[tuple[int, int, Grid]]:
        """First row, first column and grid of each block of at most `size` by `size` cells."""
        for row in range(0, self.rows, size):
            for col in range(0, self.cols, size):
                yield row, col, self.window(row, col, min(size, self.rows - row), min(size, self.cols - col))

    def offset_of(self, other: Grid) -> tuple[int, int] | None:
        """The row and column at which `other` starts, if its cells are cells of this lattice."""
        row, col = (self.north - other.north) / self.cell, (other.west - self.west) / self.cell
        if math.isclose(self.cell, other.cell, rel_tol=1e-12) and abs(row - round(row)) + abs(col - round(col)) < 1e-6:
            return round(row), round(col)
        return None


def bounds_of(points: Array, margin: float = 0.0) -> Bounds:
    """The box around rows of (x, y, …)."""
    low, high = points[:, :2].min(axis=0), points[:, :2].max(axis=0)
    return grown((float(low[0]), float(low[1]), float(high[0]), float(high[1])), margin)


def grown(bounds: Bounds, margin: float) -> Bounds:
    return bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin


def overlap(first: Bounds, second: Bounds) -> Bounds | None:
    """The box that two boxes share, if any."""
    west, south = max(first[0], second[0]), max(first[1], second[1])
    east, north = min(first[2], second[2]), min(first[3], second[3])
    return (west, south, east, north) if east > west and north > south else None


def odd_below(value: float) -> int:
    """At least 1. A cell that is cut into an odd number of parts keeps its centre."""
    return max(2 * math.floor((value - 1) / 2) + 1, 1)


def round_below(length: float) -> float:
    """The greatest 1, 2 or 5 times a power of ten that is no more than a length."""
    unit = 10.0 ** math.floor(math.log10(length))
    return max(step * unit for step in (1, 2, 5) if step * unit <= length * (1 + 1e-9))


def union_grid(grids: Sequence[Grid]) -> Grid:
    """The grid that holds several on one lattice."""
    boxes = np.array([grid.bounds for grid in grids])
    bounds = (boxes[:, 0].min(), boxes[:, 1].min(), boxes[:, 2].max(), boxes[:, 3].max())
    return Grid.covering(bounds, grids[0].cell, (grids[0].west, grids[0].north), sys.maxsize)
