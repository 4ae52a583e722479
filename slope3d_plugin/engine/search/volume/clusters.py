"""Points on the ground in small groups, so that a trial is set only against the groups that it comes near."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, true_pairs
from .trials import F32, Trials

_SIZE = 16  # points in a group


class Clusters:
    """`members` are the points' numbers, by group. A short group repeats its last. `side` is a group's width."""

    def __init__(self, x: Array, y: Array, z: Array, side: float) -> None:
        known = np.flatnonzero(np.isfinite(z))
        row, col = (np.floor(each[known] / side + 1e-3).astype(np.int64) for each in (y - y[:1], x - x[:1]))
        square = (row << 32) + col
        order = np.argsort(square, kind="stable")
        _, first, counts = np.unique(square[order], return_index=True, return_counts=True)
        starts = np.flatnonzero((np.arange(order.size) - np.repeat(first, counts)) % _SIZE == 0)
        ends = np.append(starts[1:], order.size) - 1
        self.members = known[order[np.minimum(starts[:, None] + np.arange(_SIZE), ends[: starts.size, None])]]
        self.places = np.array([each[self.members] for each in (x, y, z)], dtype=F32)
        self._low, self._high = self.places.min(axis=2), self.places.max(axis=2)

    def near(self, trials: Trials, slack: float, groups: Array, admitted: Array | bool = True) -> tuple[Array, Array]:
        """Each pair of a trial and one of `groups` that may have a point within `slack` of its body."""
        low, high = self._low.take(groups, axis=1), self._high.take(groups, axis=1)
        left, top, right, bottom = trials.window.T[:, :, None]
        trial, place = true_pairs((low[0] < right) & (high[0] > left) & (low[1] < bottom) & (high[1] > top) & admitted)
        centre = np.ascontiguousarray(trials.centre.T).take(trial, axis=1)
        nearest = np.minimum(np.maximum(centre, low.take(place, axis=1)), high.take(place, axis=1))
        nearest -= centre
        nearest *= nearest
        widest = trials.radius * np.maximum(trials.aspect, 1) + slack
        kept = np.flatnonzero(nearest[0] + nearest[1] + nearest[2] < np.square(widest).take(trial))
        return trial.take(kept), groups.take(place.take(kept))

    def squares(self, trials: Trials, trial: Array, group: Array) -> Array:
        """`Trials.distance_to`, for the members of each pair."""
        east, south, up = self.places.take(group, axis=1) - trials.centre.T.take(trial, axis=1)[:, :, None]
        up *= up
        up += trials.plan_distance(east, south, trial)
        return up
