"""Trial ellipsoids in batches.

Coordinates are measured from the centre of a patch's north-west cell, so that Float32 holds them. Like rows and
columns, x runs east and y south.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Array, clipped

F32 = np.float32
OUTWARD = np.array([-1, -1, 1, 1], F32)  # for each side of a window
_ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Trials:
    """One row per trial. The last five arrays are known once it has been fitted."""

    centre: Array
    radius: Array
    aspect: Array  # the semi-axis across the slide, over the radius
    heading: Array  # a unit vector along the slide
    anchor: Array  # a point on the ground that says which body is meant: one ellipsoid may cut several
    window: Array  # the box (x0, y0, x1, y1) in which the body is looked for
    volume: Array
    depth: Array
    floored: Array  # the share of its plan area that lies on the floor
    fs: Array
    mask: Array  # the points of the window's lattice that the body reaches

    def __len__(self) -> int:
        return len(self.radius)

    def __getitem__(self, index: Array | slice) -> Trials:
        if isinstance(index, slice):
            return Trials(*(values[index] for values in self.arrays()))
        numbers = np.flatnonzero(index) if index.dtype == bool else index
        return Trials(*(values.take(numbers, axis=0) for values in self.arrays()))

    def arrays(self) -> tuple[Array, ...]:
        return tuple(vars(self).values())

    @classmethod
    def new(cls, centre: Array, radius: Array, aspect: Array, heading: Array, anchor: Array, window: Array) -> Trials:
        count = len(radius)
        given = [np.asarray(each, dtype=F32) for each in (centre, radius, aspect, heading, anchor, window)]
        unknown = [*np.zeros((3, count), F32), np.full(count, np.inf, F32), np.zeros((count, 0, 0), bool)]
        return cls(*given, *unknown)

    @classmethod
    def joined(cls, parts: Sequence[Trials]) -> Trials:
        filled = [part.arrays() for part in parts if len(part)]
        if not filled:
            return cls.new(*(np.zeros((0, *shape)) for shape in ((3,), (), (), (2,), (3,), (4,))))
        return cls(*map(np.concatenate, zip(*filled)))

    @property
    def all_spheres(self) -> bool:
        return bool(np.all(self.aspect == 1))

    def plan_distance(self, east: Array, south: Array, trial: Array | slice = _ALL) -> Array:
        """The squared distance in plan of offsets from each centre, with the ellipsoid scaled to its sphere."""
        square = east * east + south * south
        if self.all_spheres:
            return square
        shape = (-1,) + (1,) * (square.ndim - 1)
        across = south * self.heading[trial, 0].reshape(shape) - east * self.heading[trial, 1].reshape(shape)
        return square + (1 / self.aspect[trial] ** 2 - 1).reshape(shape) * across * across

    def distance_to(self, x: Array, y: Array, z: Array) -> Array:
        """The same in space, as trials by points. A point lies within a trial if this is below its radius squared."""
        square = self.plan_distance(x - self.centre[:, :1], y - self.centre[:, 1:2])
        square += np.square(z - self.centre[:, 2:])
        return square

    def lattice_point(self, trial: Array, x: Array, y: Array) -> tuple[Array, Array]:
        """The row and column nearest to each point, on the lattice of the matching trial."""
        return nearest_point(self.window.take(trial, axis=0), self.mask.shape[1], x, y)

    def holds(self, trial: Array, x: Array, y: Array) -> Array:
        """Whether each point lies on the footprint of the matching trial, as far as its lattice tells."""
        return self.mask[(trial, *self.lattice_point(trial, x, y))]


def nearest_point(window: Array, size: int, x: Array, y: Array) -> tuple[Array, Array]:
    """The row and column nearest to each point, among `size` by `size` points that span the matching window."""
    left, top, right, bottom = window.T
    shares = (y - top) / (bottom - top), (x - left) / (right - left)
    row, col = (clipped(share * (size - 1) + 0.5, 0, size - 1).astype(np.intp) for share in shares)
    return row, col


def first_and_last(reached: Array) -> tuple[Array, Array]:
    """The first and the last true position in each row."""
    return reached.argmax(axis=1), reached.shape[1] - 1 - reached[:, ::-1].argmax(axis=1)
