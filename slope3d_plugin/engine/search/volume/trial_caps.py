"""Trial ellipsoids, as the supports meet them. Here y runs north."""

from __future__ import annotations

import math

import numpy as np

from ...body.crossings import Gap
from ...body.trial_columns import TrialColumns
from ...body.trial_supports import CellBases
from ...geometry.arrays import Array
from ...geometry.azimuths import turned
from .cut import Cut, by_point
from .trials import Trials

_NORTHWARD = np.array([[1], [-1]], np.float32)
_SLACK = 0.05  # cells


class TrialCaps:
    """The `chosen` trials of a cut. `heading` is rows of east and south, and `station` is each point's along it."""

    doubt = math.radians(2.0)

    def __init__(
        self, cut: Cut, chosen: Array, trials: Trials, columns: TrialColumns, heading: Array, fall: Array
    ) -> None:
        self._patch, self._trials, self.cells = cut.patch, trials, CellBases.of(columns, fall)
        self.origin, self.heading = trials.centre[:, :2].T * _NORTHWARD, heading.T * _NORTHWARD
        self.slack, east, south = _SLACK * cut.patch.grid.cell, cut.east[chosen], cut.south[chosen]
        self.station = by_point(east * heading[:, :1, None] + south * heading[:, 1:, None])
        row, col = np.divmod(np.where(columns.area > 0, columns.base, np.inf).argmin(axis=1), cut.lattice.size)
        every = np.arange(len(trials))
        self.lowest = self.origin + np.array([east[every, 0, col], -south[every, row, 0]])

    def near(self, trial: Array, x: Array, y: Array) -> Array:
        left, top, right, bottom = self._trials.window[trial].T[:, :, None]
        return (x > left) & (x < right) & (y < -top) & (y > -bottom)

    def gap(self, trial: Array, head: Array, span: Array) -> Gap:
        trials, floor, way = self._trials, self._patch.floor, self._trials.heading[trial].T * _NORTHWARD
        first, step = turned(*(head[:2] - self.origin.take(trial, axis=1)), *way), turned(span[0], span[1], *way)
        radius, aspect, level = trials.radius[trial], trials.aspect[trial], head[2] - trials.centre[trial, 2]
        first, step = (first[0], first[1] / aspect), (step[0], step[1] / aspect)

        def at(share: Array) -> Array:
            along, across, up = first[0] + step[0] * share, first[1] + step[1] * share, level + span[2] * share
            within = radius - np.sqrt(along * along + across * across + up * up)
            if floor is None:
                return within
            x, y, z = head + span * share
            return np.minimum(within, z - floor.z[self._patch.index(x, -y)])

        return at

    def cell(self, trial: Array, x: Array, y: Array) -> Array:
        row, col = self._trials.lattice_point(trial, x, -y)
        return row * self._trials.mask.shape[1] + col
