"""Trial bowls, as the supports meet them."""

from __future__ import annotations

import math

import numpy as np

from ...body.crossings import Gap
from ...body.trial_supports import CellBases
from ...geometry.arrays import Array
from ...geometry.azimuths import turned
from ..volume.trials import F32
from .cells import Cells

_BEYOND_BOX = 1e3  # m of rise for each length of the box, outside it
_SLACK = 0.3  # cells of the arena
_STEPS = 512  # of the table that finds a place's row or column


class TrialBowls:
    """Between the corners of its cells, a base is interpolated."""

    doubt = math.radians(3.0)

    def __init__(self, cells: Cells, bases: CellBases) -> None:
        bowls, self.cells, self.slack = cells.bowls, bases, _SLACK * cells.arena.grid.cell
        self._z, self._shape = cells.base_at_corners.ravel(), cells.base_at_corners.shape[1:]
        self._numbers = [
            np.interp(np.linspace(0, 1, _STEPS + 1), each, np.arange(each.size)).astype(F32) for each in cells.lines
        ]
        self.heading = np.array([bowls.east, bowls.north])[:, :, 0, 0]
        self.origin = np.array(bowls.place(*np.zeros(2, F32)))[:, :, 0, 0]
        first, last = np.array([(each.first, each.last) for each in (bowls.along, bowls.across)])[..., 0, 0].swapaxes(
            0, 1
        )
        # From x and y to the share of the way along each box, and across it.
        self._by_x, self._by_y = (
            np.array(turned(*way, *self.heading)) / (last - first) for way in np.eye(2, dtype=F32)
        )
        self._shift = -self._by_x * self.origin[0] - self._by_y * self.origin[1] - first / (last - first)
        lowest = np.where(bases.area > 0, cells.ground.z - cells.depth, np.inf).argmin(axis=1)[:, None]
        along, across = (np.take_along_axis(each, lowest, axis=1)[:, 0] for each in (cells.along, cells.across))
        self.lowest = self.origin + turned(along, across, *self.heading)

    def _shares(self, trial: Array, x: Array, y: Array) -> Array:
        """Rows of the share of the way along each box, and across it."""
        return self._steps(trial, x, y) + self._shift.take(trial, axis=1)

    def _steps(self, trial: Array, east: Array, north: Array) -> Array:
        return self._by_x.take(trial, axis=1) * east + self._by_y.take(trial, axis=1) * north

    def _lines(self, shares: Array) -> list[tuple[Array, Array]]:
        """Along and across: the line before each place, and the share of the way to the next."""
        steps = (shares * _STEPS + 0.5).astype(np.intp)
        numbers = [table.take(each, mode="clip") for table, each in zip(self._numbers, steps)]
        before = [np.minimum(each.astype(np.intp), size - 2) for each, size in zip(numbers, self._shape)]
        return [(line, number - line.astype(F32)) for line, number in zip(before, numbers)]

    def near(self, trial: Array, x: Array, y: Array) -> Array:
        along, across = np.abs(self._shares(trial[:, None], x, y) - 0.5)
        return np.maximum(along, across) < 0.5

    def gap(self, trial: Array, head: Array, span: Array) -> Gap:
        first, (rows, cols) = self._shares(trial, head[0], head[1]), self._shape
        step, own = self._steps(trial, span[0], span[1]), trial * (rows * cols)

        def at(share: Array) -> Array:
            shares = first + step * share
            (row, ahead), (col, aside) = self._lines(shares)
            corner = own + row * cols + col
            near, far = (
                self._z.take(each) * (1 - aside) + self._z.take(each + 1) * aside for each in (corner, corner + cols)
            )
            outside = np.maximum(np.abs(shares - 0.5).max(axis=0) - 0.5, 0)
            return head[2] + span[2] * share - (near + (far - near) * ahead + _BEYOND_BOX * outside)

        return at

    def cell(self, trial: Array, x: Array, y: Array) -> Array:
        (row, _), (col, _) = self._lines(self._shares(trial, x, y))
        return row * (self._shape[1] - 1) + col
