"""A platform with its side slopes."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import require
from ...geometry.arrays import Array
from ...geometry.grid import Grid
from ...geometry.nearest import Lines
from ...geometry.polygons import Rings, contains

BOTH, CUT, FILL = "both", "cut", "fill"


@dataclass(frozen=True, eq=False)
class Area:
    """`plane` is its level at the origin, and its rise to the east and to the north. `side_slope` is in degrees.

    `bench` is the height between two benches on the sides, and their width. `fill` names a material.
    """

    name: str
    rings: Rings
    plane: Array
    side_slope: float
    kind: str = BOTH
    bench: tuple[float, float] | None = None
    fill: str | None = None

    @cached_property
    def _edge(self) -> Lines:
        return Lines(self.rings)

    def level(self, x: Array, y: Array) -> Array:
        return self.plane[0] + self.plane[1] * x + self.plane[2] * y

    def climb(self, distance: Array) -> Array:
        """How far the sides have risen, or fallen, at a distance from the edge."""
        gradient = math.tan(math.radians(self.side_slope))
        if self.bench is None:
            return distance * gradient
        height, width = self.bench
        benches, beyond = np.divmod(distance, height / gradient + width)
        return benches * height + np.minimum(beyond * gradient, height)

    def shaped(self, grid: Grid, ground: Array) -> Array:
        """The ground once it is built. Corners come out rounded, as the sides fall away from the nearest edge."""
        x, y = grid.centres()
        inside, (offset, *on_edge) = contains(self.rings, x, y), self._edge.nearest(x, y)
        distance = np.where(inside, 0.0, np.abs(offset))
        level, climb = np.where(inside, self.level(x, y), self.level(*on_edge)), self.climb(distance)
        finished = ground.copy()
        for kind, side, moves in ((CUT, level + climb, np.less), (FILL, level - climb, np.greater)):
            if self.kind in (kind, BOTH):
                changed = _joined_to(moves(side, ground), distance < grid.cell)
                finished[changed] = side[changed]
        return finished


def _joined_to(cells: Array, seeds: Array) -> Array:
    """A side ends where it first meets the ground, although steeper ground beyond may pass it again."""
    labels, _ = require("scipy.ndimage").label(cells)
    return np.isin(labels, np.unique(labels[cells & seeds])) & cells
