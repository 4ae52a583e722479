"""Trials on a section, as the supports meet them."""

from __future__ import annotations

import math

import numpy as np

from ...body.crossings import Gap, SlipLines
from ...body.trial_supports import CellBases, TrialForces, trial_forces
from ...geometry.arrays import Array
from .transect import Transect

_SLACK_AT_EXIT = 2.0  # steps of the transect, which spreads a vertical face over one


class TrialLines:
    """From the stations and the elevations of their slices' edges. Its x is the station."""

    doubt = math.radians(1.0)

    def __init__(self, transect: Transect, edges: Array, z: Array, cells: CellBases) -> None:
        self._transect, self._edges, width = transect, edges, np.diff(edges)
        self._lines, self.slack = SlipLines(edges, z, _SLACK_AT_EXIT * transect.step), transect.step
        self.cells = cells
        self.origin = np.zeros((2, len(edges)))
        lowest = np.where(cells.area > 0, z[:, 1:], np.inf).argmin(axis=1)[:, None]
        self.lowest = self.origin + [[1], [0]] * np.take_along_axis(edges[:, :-1] + 0.5 * width, lowest, axis=1).T
        self.heading = self.origin + [[1], [0]]

    def forces(self, *, independent: bool) -> tuple[TrialForces | None, TrialForces | None]:
        every = np.arange(len(self._edges))
        return trial_forces(self, [(every, each) for each in self._transect.screened_strands], independent=independent)

    def near(self, trial: Array, x: Array, y: Array) -> Array:
        return (x >= self._edges[trial, :1]) & (x <= self._edges[trial, -1:] + _SLACK_AT_EXIT * self.slack)

    def gap(self, trial: Array, head: Array, span: Array) -> Gap:
        return lambda share: head[2] + span[2] * share - self._lines.level(trial, head[0] + span[0] * share)

    def cell(self, trial: Array, x: Array, y: Array) -> Array:
        return self._lines.piece(trial, x)
