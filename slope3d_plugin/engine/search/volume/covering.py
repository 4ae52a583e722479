"""The map cells that trials cover. A body covers a cell if it reaches its centre, or the middle of one of its sides."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array, either_side, true_pairs
from ...geometry.fields import Surface
from ...geometry.grid import Grid
from ...progress import checkpoint
from .trials import F32, Trials

# Trials are set against cells in blocks of this many by this many, which stay in the processor's cache.
_BLOCK_TRIALS, _BLOCK_CELLS = 96, 2048


class Cells(NamedTuple):
    """Map cells of width `size`, in a patch's coordinates, with the ground and its slopes."""

    x: Array
    y: Array
    z: Array
    slope_x: Array
    slope_y: Array
    size: float

    @classmethod
    def at(cls, ground: Surface, grid: Grid, size: float) -> Cells:
        """Cells centred on those of a grid, with x and y from its north-west centre."""
        x, y = (np.ravel(each) for each in grid.centres())
        z, half = ground(x, y), 0.5 * size

        def slope(east: float, north: float) -> Array:
            rise = either_side(ground(x + east, y + north) - z, z - ground(x - east, y - north))
            return np.nan_to_num(rise / half).astype(F32)

        return cls((x - x[0]).astype(F32), (y[0] - y).astype(F32), z.astype(F32), slope(half, 0), slope(0, -half), size)

    def within(self, grid: Grid, patch: Grid) -> Cells:
        """The cells of `grid`, measured from the north-west centre of a patch."""
        row, col = patch.position(*grid.centre(np.zeros(()), np.zeros(())))
        return self._replace(x=self.x + F32(col * patch.cell), y=self.y + F32(row * patch.cell))


def claim(trials: Trials, cells: Cells, lowest: Array) -> tuple[Array, Array]:
    """The cells in which a trial undercuts `lowest`, which is updated, and the best trial for each."""
    order = np.argsort(trials.fs, kind="stable")
    winner = np.full(lowest.size, -1)
    for start in range(0, len(trials), _BLOCK_TRIALS):
        checkpoint()
        block = trials[order[start : start + _BLOCK_TRIALS]]
        contested = _contested(block, cells, lowest)
        for some in np.array_split(contested, 1 + contested.size // _BLOCK_CELLS):
            trial, cell = _undercutting(block, cells, some, lowest)
            # Trials are in order of FS, so a cell's first is its lowest.
            cell, first = np.unique(cell, return_index=True)
            lowest[cell], winner[cell] = block.fs[trial[first]], order[start + trial[first]]
    won = np.flatnonzero(winner >= 0)
    return won, winner[won]


def _contested(trials: Trials, cells: Cells, lowest: Array) -> Array:
    """The cells that could change hands: near the trials, and with an FS above the first one's."""
    (left, top), (right, bottom) = trials.window[:, :2].min(axis=0), trials.window[:, 2:].max(axis=0)
    nearby = (cells.x > left) & (cells.x < right) & (cells.y > top) & (cells.y < bottom)
    return np.flatnonzero(nearby & (lowest > trials.fs[0]))


def _undercutting(trials: Trials, cells: Cells, some: Array, lowest: Array) -> tuple[Array, Array]:
    """Each pair of a trial and one of `some` cells that it covers with a lower FS than the cell has."""
    square = trials.distance_to(cells.x[some], cells.y[some], cells.z[some])
    near = square < (trials.radius[:, None] + cells.size / np.minimum(trials.aspect[:, None], 1)) ** 2
    trial, place = true_pairs(near & (trials.fs[:, None] < lowest[some]))
    cell, square = some[place], square[trial, place]

    # `square` grows along the ground at twice `outward`. So half a cell inward, at the middle of the side that is
    # nearest to the centre, it is less by the cell's size times `outward`.
    up = cells.z[cell] - trials.centre[trial, 2]
    outward_x = cells.x[cell] - trials.centre[trial, 0] + up * cells.slope_x[cell]
    outward_y = cells.y[cell] - trials.centre[trial, 1] + up * cells.slope_y[cell]
    at_nearest_side = square - cells.size * np.maximum(np.abs(outward_x), np.abs(outward_y))
    reached = at_nearest_side < trials.radius[trial] ** 2
    trial, cell, half = trial[reached], cell[reached], 0.5 * cells.size

    # The ellipsoid reaches the cell, but perhaps with another of the bodies that it cuts.
    x, y = cells.x[cell] - half * np.sign(outward_x[reached]), cells.y[cell] - half * np.sign(outward_y[reached])
    own = trials.holds(trial, x, y)
    return trial[own], cell[own]
