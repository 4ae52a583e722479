"""Keeping bodies off the edge of the data.

Every point of that edge is tried, because the bodies that reach the last cells only just clear it.
"""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, differences, true_pairs
from .patch import Patch
from .trials import F32, Trials

_JUST_INSIDE = 1 - 2e-6  # more than Float32's rounding
_ON_THE_WAY = (0.5, 0.65, 0.8, 0.9)  # from an anchor to a point of the edge


class EdgeContacts:
    """The points of the edge that lie within each trial's ellipsoid and window."""

    def __init__(self, patch: Patch, trials: Trials) -> None:
        self._patch, self._trials, edge = patch, trials, patch.edge
        near = np.flatnonzero(patch.near_gaps(trials.window))
        some = trials[near]
        trial, group = edge.near(some, 0.0, np.arange(len(edge.members)))
        square = edge.squares(some, trial, group)
        pair, member = true_pairs(square < np.square(some.radius)[trial, None])
        (x, y), trial = edge.places[:2, group[pair], member], near[trial[pair]]
        left, top, right, bottom = trials.window.take(trial, axis=0).T
        in_view = np.flatnonzero((x > left) & (x < right) & (y > top) & (y < bottom))
        self._trial, self._x, self._y, self._square = (
            each.take(in_view) for each in (trial, x, y, square[pair, member])
        )

    def clear_radius(self) -> Array:
        """At which each trial leaves the points that seem to be of its own body; infinite if it has none."""
        clear, own = np.full(len(self._trials), np.inf, F32), self._seem_own()
        trial = self._trial.take(own)
        if own.size:
            starts = np.flatnonzero(np.append(True, differences(trial)))
            clear[trial[starts]] = np.sqrt(np.minimum.reduceat(self._square.take(own), starts)) * _JUST_INSIDE
        return clear

    def _seem_own(self) -> Array:
        """Those with no open ground between them and the anchor. Others may be of a body beyond a valley."""
        trials, trial = self._trials, self._trial
        centre, anchor = (each.take(trial, axis=0).T for each in (trials.centre, trials.anchor))
        shares = np.array(_ON_THE_WAY, F32)[:, None]
        x, y = anchor[0] + shares * (self._x - anchor[0]), anchor[1] + shares * (self._y - anchor[1])
        square = trials.plan_distance((x - centre[0]).T, (y - centre[1]).T, trial).T
        square += np.square(np.maximum(centre[2] - self._patch.ground_at(x, y), 0))
        return np.flatnonzero((square < np.square(trials.radius.take(trial))).all(axis=0))

    def reached_by(self, cut: Trials) -> Array:
        """Whether each trial's body, now that it is known, holds any of the points."""
        within = np.flatnonzero(self._square < np.square(cut.radius).take(self._trial))
        trial = self._trial.take(within)
        return np.bincount(trial[cut.holds(trial, self._x.take(within), self._y.take(within))], minlength=len(cut)) > 0
