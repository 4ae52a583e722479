"""A rectangle in plan, at any azimuth, cut into equal tiles. A section is one row of them, a metre wide."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .grid import Bounds

_ON_EDGE = 0.01  # tiles


@dataclass(frozen=True, eq=False)
class Tiling:
    """`corners` are its origin, the far end of the side along its rows, and that of the side across them."""

    corners: Array
    rows: int
    cols: int

    @classmethod
    def over(cls, bounds: Bounds, size: float) -> Tiling:
        west, south, east, north = bounds
        corners = np.array([[west, south], [east, south], [west, north]])
        return cls(corners, max(round((north - south) / size), 2), max(round((east - west) / size), 2))

    @classmethod
    def along(cls, start: Array, end: Array, cols: int) -> Tiling:
        left = np.array([start[1] - end[1], end[0] - start[0]]) / math.dist(start, end)
        return cls(np.array([start, end, start + left]) - 0.5 * left, 1, cols)

    @property
    def is_section(self) -> bool:
        return self.rows == 1

    @property
    def count(self) -> int:
        return self.rows * self.cols

    @property
    def steps(self) -> Array:
        """The vectors from a tile to the next in its row, and to the next row."""
        return (self.corners[1:] - self.corners[0]) / [[self.cols], [self.rows]]

    @property
    def sides(self) -> tuple[float, float]:
        along, across = np.hypot(*self.steps.T).tolist()
        return along, across

    @property
    def area(self) -> float:
        """Of one tile."""
        return math.prod(self.sides)

    @property
    def ends(self) -> Array:
        """Of the line along its middle."""
        return self.corners[:2] + 0.5 * (self.corners[2] - self.corners[0])

    def centres(self) -> tuple[Array, Array]:
        """x and y of every tile, row by row."""
        row, col = np.divmod(np.arange(self.count), self.cols)
        return self.place(col, row)

    def place(self, col: Array, row: Array) -> tuple[Array, Array]:
        along, across = self.steps
        x, y = (self.corners[0, axis] + (col + 0.5) * along[axis] + (row + 0.5) * across[axis] for axis in (0, 1))
        return x, y

    def position(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Fractional column and row; whole numbers are centres."""
        east, north = x - self.corners[0, 0], y - self.corners[0, 1]
        col, row = (east * each[0] + north * each[1] - 0.5 for each in np.linalg.inv(self.steps.T))
        return col, row

    def tile_at(self, col: Array, row: Array) -> Array:
        """The number of the tile that holds each position; −1 outside. The rectangle's own edge is inside."""
        is_inside = (np.abs(col - 0.5 * (self.cols - 1)) < 0.5 * self.cols + _ON_EDGE) & (
            np.abs(row - 0.5 * (self.rows - 1)) < 0.5 * self.rows + _ON_EDGE
        )
        whole = (np.clip(np.floor(each + 0.5), 0, size - 1) for each, size in ((row, self.rows), (col, self.cols)))
        return np.where(is_inside, next(whole) * self.cols + next(whole), -1).astype(np.intp)
