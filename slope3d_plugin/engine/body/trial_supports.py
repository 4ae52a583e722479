"""The forces of supports on many trial bodies at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple, Protocol

import numpy as np

from ..geometry.arrays import TINY, Array, true_pairs
from ..geometry.azimuths import turned
from ..site.supports.strands import Strands
from .crossings import BaseAt, Gap, exit_between, nearest_shares, pulls
from .trial_columns import TrialColumns

_HALVINGS, _SHEET_HALVINGS = 3, 6


class CellBases(NamedTuple):
    """Trials by cells: the area of each base in plan, its fall along the slide, and its tan φ."""

    area: Array
    fall: Array
    friction: Array

    @classmethod
    def of(cls, columns: TrialColumns, fall: Array, summed: Callable[[Array], Array] | None = None) -> CellBases:
        """Where cells hold several columns, `summed` adds those up."""
        own = fall, np.broadcast_to(columns.strength.tangent(columns.weight).tan_friction, fall.shape)
        if summed is None:
            return cls(columns.area, *own)
        area = summed(columns.area).reshape(len(fall), -1)
        return cls(area, *(summed(each * columns.area).reshape(area.shape) / (area + TINY) for each in own))


class TrialSurfaces(Protocol):
    """Trials in the coordinates of their strands. Rows of places and of headings are east and north, by trials.

    A search would bring a surface right up to a support, and there be at odds with the ordinary path. So a support
    counts if it is within `slack` (m) of being crossed, or within `doubt` (radians) of being pulled.
    """

    lowest: Array  # the lowest place on each base
    origin: Array  # of the trial's own axes, along its heading and to the right
    heading: Array
    cells: CellBases
    slack: float
    doubt: float

    def near(self, trial: Array, x: Array, y: Array) -> Array:
        """A quick test of whether places may lie on some trials, as trials by places."""

    def gap(self, trial: Array, head: Array, span: Array) -> Gap:
        """How far strands lie above each one's trial (m). Their heads and spans are rows of x, y and z."""

    def cell(self, trial: Array, x: Array, y: Array) -> Array: ...


class TrialForces(NamedTuple):
    """`on_cells` is 3 by trials by cells: along each trial's heading, to the right of it, and downward (kN).

    `moments` has rows for those two directions: the sum of each force times its elevation, plus that of the downward
    force times its place.
    """

    on_cells: Array
    moments: Array

    def mapped(self, change: Callable[[Array], Array]) -> TrialForces:
        return self._replace(on_cells=np.array([change(each) for each in self.on_cells]))


class _Met(NamedTuple):
    """Crossings. Their `place` and `vector` are rows of x, y and z."""

    trial: Array
    cell: Array
    is_passive: Array
    place: Array
    vector: Array


def trial_forces(
    surfaces: TrialSurfaces, groups: Sequence[tuple[Array, Strands]], *, independent: bool
) -> tuple[TrialForces | None, TrialForces | None]:
    """The active and the passive ones. Each group is the numbers of some trials, and strands that may hold them."""
    met = [_met(surfaces, trials, strands, independent) for trials, strands in groups]
    if not met:
        return None, None
    every = _Met(*(np.concatenate(each, axis=-1) for each in zip(*met)))
    active, passive = (
        _Met(*(each.compress(every.is_passive == mode, axis=-1) for each in every)) for mode in (False, True)
    )
    return _summed(surfaces, active), _summed(surfaces, passive)


def _met(surfaces: TrialSurfaces, trials: Array, strands: Strands, independent: bool) -> _Met:
    trial, index, first = _candidates(surfaces, trials, strands)
    gap, last = surfaces.gap(trial, *strands.lines(index)), np.ones_like(first)
    ends = gap(first), gap(last)
    own = np.flatnonzero((ends[0] > -surfaces.slack) & (ends[1] < surfaces.slack))
    trial, index, first, ends = trial[own], index[own], first[own], (ends[0][own], ends[1][own])
    gap, halvings = surfaces.gap(trial, *strands.lines(index)), _SHEET_HALVINGS if strands.model.is_sheet else _HALVINGS
    share = exit_between(gap, (first, last[own]), ends, halvings)
    place, flat = strands.at(index, share), trial * surfaces.cells.area.shape[1]
    cell = surfaces.cell(trial, place[0], place[1])
    # A crossing behind a crack has no cell of its own, and a head on another body has none at all.
    lost = np.flatnonzero(surfaces.cells.area.take(flat + cell) == 0)
    cell[lost] = surfaces.cell(trial[lost], *strands.at(index[lost], first[lost])[:2])
    area, fall, friction = (each.take(flat + cell) for each in surfaces.cells)
    vector = pulls(
        strands, index, share, BaseAt(surfaces.heading.take(trial, axis=1), fall, friction), independent, surfaces.doubt
    ).vector
    return _Met(trial, cell, strands.is_passive[index], place, vector * (area > 0))


def _candidates(surfaces: TrialSurfaces, trials: Array, strands: Strands) -> tuple[Array, Array, Array]:
    """Pairs of a trial and a strand, with the share of that which is likeliest to lie in the body."""
    if not strands.model.is_sheet:
        x, y, _ = strands.at(np.arange(len(strands)), strands.start)
        row, index = true_pairs(surfaces.near(trials, x[None], y[None]))
        return trials[row], index, strands.start[index]
    shares = nearest_shares(strands.head, strands.span, strands.start, surfaces.lowest.T[trials, None])
    x, y = (strands.head[:, axis] + shares * strands.span[:, axis] for axis in (0, 1))
    row, index = true_pairs(surfaces.near(trials, x, y))
    return trials[row], index, shares[row, index]


def _summed(surfaces: TrialSurfaces, met: _Met) -> TrialForces | None:
    if not met.trial.size:
        return None
    (trials, cells), heading, down = surfaces.cells.area.shape, surfaces.heading.take(met.trial, axis=1), -met.vector[2]
    level = turned(met.vector[0], met.vector[1], *heading)
    places = turned(*(met.place[:2] - surfaces.origin.take(met.trial, axis=1)), *heading)
    on_cells = np.array([np.bincount(met.trial * cells + met.cell, each, trials * cells) for each in (*level, down)])
    moments = [np.bincount(met.trial, force * met.place[2] + down * at, trials) for force, at in zip(level, places)]
    return TrialForces(on_cells.reshape(3, trials, cells), np.array(moments))
