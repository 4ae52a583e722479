"""The map cells that trials cover. A body covers a cell if it reaches its centre, or the middle of one of its sides."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import Surface
from ...geometry.grid import Grid
from ...progress import checkpoint
from .clusters import Clusters
from .trials import F32, Trials

_BLOCK_TRIALS = 192  # at a time, so that the lowest rule most cells out for the rest
_GROUP_SIDE = 4  # cells


class Cells(NamedTuple):
    """Map cells of width `size`, in a patch's coordinates.

    `rises` are those of the ground from the centre to the middle of each side: by west and east, or north and south.
    """

    x: Array
    y: Array
    z: Array
    rises_x: Array
    rises_y: Array
    size: float

    @classmethod
    def at(cls, ground: Surface, grid: Grid, size: float) -> Cells:
        """Cells centred on those of a grid, with x and y from its north-west centre."""
        x, y = (np.ravel(each) for each in grid.centres())
        z, half = ground(x, y), 0.5 * size

        def rises(east: float, north: float) -> Array:
            both = np.column_stack([ground(x + way * east, y + way * north) - z for way in (-1, 1)])
            return np.nan_to_num(np.where(np.isnan(both), -both[:, ::-1], both)).astype(F32)

        return cls((x - x[0]).astype(F32), (y[0] - y).astype(F32), z.astype(F32), rises(half, 0), rises(0, -half), size)

    @property
    def steepness(self) -> Array:
        return np.hypot(*(np.abs(each).max(axis=1) for each in (self.rises_x, self.rises_y))) / (0.5 * self.size)

    def sides_toward(self, cell: Array, x: Array, y: Array) -> list[tuple[Array, Array, Array]]:
        """x, y and z of the middles of the two sides of each of some cells that face a point."""
        own_x, own_y, z, half = self.x.take(cell), self.y.take(cell), self.z.take(cell), F32(0.5 * self.size)
        is_east, is_south = x > own_x, y > own_y
        return [
            (own_x + (is_east * (2 * half) - half), own_y, z + self.rises_x.take(2 * cell + is_east)),
            (own_x, own_y + (is_south * (2 * half) - half), z + self.rises_y.take(2 * cell + is_south)),
        ]

    def take(self, index: Array) -> Cells:
        return Cells._make([*(each.take(index, axis=0) for each in self[:-1]), self.size])

    def within(self, grid: Grid, patch: Grid) -> Cells:
        """The cells of `grid`, measured from the north-west centre of a patch."""
        row, col = patch.position(*grid.centre(np.zeros(()), np.zeros(())))
        return self._replace(x=self.x + F32(col * patch.cell), y=self.y + F32(row * patch.cell))


class Claims:
    """The `lowest` FS that covers each of some cells. Where that starts as −∞, no trial can undercut it."""

    def __init__(self, cells: Cells, spacing: float, lowest: Array) -> None:
        self.cells, self.lowest = cells, lowest.astype(F32)
        self._clusters = Clusters(cells.x, cells.y, np.where(lowest > -np.inf, cells.z, np.nan), _GROUP_SIDE * spacing)

    def claim(self, trials: Trials) -> tuple[Array, Array]:
        """The cells that the trials win, and the best trial for each."""
        order, winner = np.argsort(trials.fs, kind="stable"), np.full(self.lowest.size, -1)
        for start in range(0, len(trials), _BLOCK_TRIALS):
            checkpoint()
            numbers = order[start : start + _BLOCK_TRIALS]
            trial, cell = self._undercutting(trials[numbers])
            # Of several values for one place the last stays, and trials are in order of FS.
            winner[cell[::-1]] = numbers[trial[::-1]]
            self.lowest[cell] = trials.fs[winner[cell]]
        won = np.flatnonzero(winner >= 0)
        return won, winner[won]

    def _undercutting(self, trials: Trials) -> tuple[Array, Array]:
        """Each pair of a trial and a cell that it covers with a lower FS than the cell has."""
        clusters, size = self._clusters, self.cells.size
        lowest = self.lowest.take(clusters.members)
        highest = np.ascontiguousarray(lowest.T).max(axis=0)
        contested = np.flatnonzero(highest > trials.fs[0])
        trial, group = clusters.near(trials, size, contested, trials.fs[:, None] < highest[contested])
        square = clusters.squares(trials, trial, group)
        near = square < np.square(trials.radius + size / np.minimum(trials.aspect, 1))[trial, None]
        pairs = np.flatnonzero(near & (trials.fs[trial, None] < lowest.take(group, axis=0)))
        cell = clusters.members.take(group, axis=0).take(pairs)
        return _covered(trials, self.cells, trial.take(pairs // square.shape[1]), cell, square.take(pairs))


def _covered(trials: Trials, cells: Cells, trial: Array, cell: Array, square: Array) -> tuple[Array, Array]:
    """The pairs in which the trial's own body reaches the cell. `square` is its distance to the centre."""
    centre, anchor = (np.ascontiguousarray(each.T).take(trial, axis=1) for each in (trials.centre, trials.anchor))
    limit, covered = np.square(trials.radius).take(trial), np.zeros(trial.size, bool)
    for x, y, z in cells.sides_toward(cell, anchor[0], anchor[1]):
        at_side = trials.plan_distance(x - centre[0], y - centre[1], trial) + np.square(z - centre[2])
        reached = np.flatnonzero((np.minimum(square, at_side) < limit) & ~covered)
        # The ellipsoid may reach the cell with another of the bodies that it cuts.
        covered[reached] = trials.holds(trial.take(reached), x.take(reached), y.take(reached))
    return trial[covered], cell[covered]
