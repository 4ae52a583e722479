"""The geometry of a body's columns, whether they are cells, triangles or slices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import require
from ..geometry.arrays import Array, either_side
from ..geometry.fields import Points, Surface
from ..site.strength.bedding import Normal


@dataclass(frozen=True, eq=False)
class Bases:
    """The columns' geometry: centre and slopes of each base, its area in plan, and its length in plan.

    Slices of sections also have `direction` (rows of east and north) and `section`, their section's number, and
    `followed`, which says as contacts by slices how near that section runs along each contact.
    """

    points: Points
    z: Array
    slope_x: Array
    slope_y: Array
    area: Array
    length: Array
    direction: Array | None = None
    section: Array | None = None
    followed: Array | None = None

    def __len__(self) -> int:
        return int(self.z.size)

    @cached_property
    def secant(self) -> Array:
        """True area over plan area: 1 / cos δ."""
        square = self.slope_x * self.slope_x
        square += self.slope_y * self.slope_y
        square += 1.0
        return np.sqrt(square, out=square)

    @cached_property
    def true_area(self) -> Array:
        return self.area * self.secant

    @property
    def normal(self) -> Normal:
        return Normal(self.slope_x, self.slope_y)

    def take(self, index: Array) -> Bases:
        return Bases(
            Points(self.points.x[index], self.points.y[index]),
            self.z[index],
            self.slope_x[index],
            self.slope_y[index],
            self.area[index],
            np.broadcast_to(self.length, self.z.shape)[index],
            None if self.direction is None else self.direction[:, index],
            None if self.section is None else self.section[index],
            None if self.followed is None else self.followed[:, index],
        )

    def nearest(self, x: Array, y: Array) -> Array:
        """The column nearest to each point."""
        if not x.size:
            return np.zeros(0, dtype=np.intp)
        return self._tree.query(np.column_stack([x, y]))[1]

    def several_nearest(self, x: Array, y: Array, count: int) -> Array:
        """Points by so many columns, with the nearest first."""
        return self._tree.query(np.column_stack([x, y]), range(1, count + 1))[1]

    @cached_property
    def _tree(self) -> Any:
        centres = np.column_stack([self.points.x, self.points.y])
        return require("scipy.spatial").cKDTree(centres, balanced_tree=False, compact_nodes=False)

    def slopes_of(self, surface: Surface) -> Array:
        """Rows of a surface's east and north slope across each column."""
        x, y, half = self.points.x, self.points.y, 0.5 * self.length
        middle = surface(x, y)

        def slope(east: Array | float, north: Array | float) -> Array:
            ahead = (surface(x + east * half, y + north * half) - middle) / half
            behind = (middle - surface(x - east * half, y - north * half)) / half
            return np.nan_to_num(either_side(ahead, behind))

        if self.direction is not None:
            return self.direction * slope(*self.direction)
        return np.array([slope(1.0, 0.0), slope(0.0, 1.0)])


@dataclass(frozen=True, eq=False)
class Rim:
    """The body's outer vertical faces: the foot of each, and its outward normal times its length in plan."""

    column: Array
    points: Points
    z: Array
    outward: Array

    def take(self, index: Array) -> Rim:
        points = Points(self.points.x[index], self.points.y[index])
        return Rim(self.column[index], points, self.z[index], self.outward[:, index])
