"""The bodies that a batch of trials cut out of the ground, and what may be wrong with them."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...errors import require
from ...geometry.arrays import Array, row_dot, true_pairs
from .lattice import Lattice, positive_share
from .patch import Patch
from .shapes import STEEPEST_ENTRY
from .trials import F32, Trials, nearest_point

# Points are neighbours within one trial's lattice, and never across trials.
_WITHIN_TRIAL = np.zeros((3, 3, 3), dtype=bool)
_WITHIN_TRIAL[1] = True
# Near its equator a sphere's slope has no bound, so it is taken to end this share of its radius below.
_LEAST_DROP = STEEPEST_ENTRY * 0.5
_SOLID = 0.9  # a point with more than this share in the body is not on its edge
_ONE_PIECE = 0.99  # of the solid volume
_JUST_INSIDE = 1 - 2e-6  # more than Float32's rounding


class Cut:
    """Arrays are trials by rows by columns of the lattice; `area`, `base` and `depth` are trials by points."""

    def __init__(self, patch: Patch, trials: Trials, size: int) -> None:
        self.patch, self.lattice = patch, Lattice(patch, trials.window, size)
        self.trials = trials
        self.east, self.south = self.lattice.offsets(trials.centre)
        self._ground = patch.soil.ground.take(self.lattice.index)
        self._floor = None if patch.floor is None else patch.floor.z.take(self.lattice.index)
        self._headroom = _per_trial(trials.centre[:, 2]) - self._ground

        self.drop, burial = self._drop_and_burial()
        self._share = positive_share(burial)
        mask = self._own_body(burial)
        self._share *= mask
        self._inside = mask & (burial > 0)
        self.trials = replace(trials, window=self.lattice.window, mask=mask)

        self.area = by_point(self.lattice.area(self._share))
        self.base, self.on_floor = self._base()
        self.depth = by_point(self._ground) - self.base
        self.volume = row_dot(self.area, self.depth)

    def _drop_and_burial(self) -> tuple[Array, Array]:
        """How far the surface lies below the centre, and a measure that is positive where it is underground.

        The measure is a difference of squares, which unlike the depth is smooth up to and beyond the body's edge.
        """
        radius = _per_trial(self.trials.radius)
        drop_squared = radius * radius - self.trials.plan_distance(self.east, self.south)
        headroom_squared = np.square(np.maximum(self._headroom, _LEAST_DROP * radius))
        burial = drop_squared - headroom_squared
        if self._floor is not None:
            burial = np.minimum(burial, 2 * radius * (self._ground - self._floor))
        return np.sqrt(np.maximum(drop_squared, headroom_squared)), burial

    def _own_body(self, burial: Array) -> Array:
        """The connected part that lies at the anchor, or else the most deeply buried one."""
        labels, _ = require("scipy.ndimage").label(self._share > 0, _WITHIN_TRIAL)
        every, anchor = np.arange(len(labels)), self.trials.anchor
        row, col = nearest_point(self.lattice.window, self.lattice.size, anchor[:, 0], anchor[:, 1])
        at_anchor, deepest = labels[every, row, col], by_point(labels)[every, by_point(burial).argmax(axis=1)]
        own = np.where(at_anchor > 0, at_anchor, np.where(deepest > 0, deepest, -1))
        return labels == _per_trial(own)

    def _base(self) -> tuple[Array, Array | None]:
        """The elevation of the slip surface, and where a floor cuts it off."""
        base, on_floor = _per_trial(self.trials.centre[:, 2]) - self.drop, None
        if self._floor is not None:
            base, on_floor = np.maximum(base, self._floor), by_point(self._floor > base)
        return by_point(np.minimum(base, self._ground)), on_floor

    @cached_property
    def _reached(self) -> tuple[Array, Array]:
        """The rows, and the columns, that hold some of each body."""
        return self._inside.any(axis=2), self._inside.any(axis=1)

    @property
    def exists(self) -> Array:
        return self._reached[0].any(axis=1)

    @cached_property
    def spills(self) -> Array:
        """Whether a body reaches the border of its window, so that part of it was not seen."""
        rows, cols = self._reached
        return rows[:, [0, -1]].any(axis=1) | cols[:, [0, -1]].any(axis=1)

    @cached_property
    def box(self) -> Array:
        """The window that would fit each body."""
        return self.lattice.box_around(*self._reached)

    @property
    def overhangs(self) -> Array:
        """Whether a body enters the ground too steeply."""
        return (self._inside & (self._headroom < STEEPEST_ENTRY * _per_trial(self.trials.radius))).any(axis=(1, 2))

    @property
    def has_neck(self) -> Array:
        """Whether a body hangs together only by a thread, so that finer columns might find two."""
        solid = self._share > _SOLID
        labels, count = require("scipy.ndimage").label(solid, _WITHIN_TRIAL)
        volumes = self.area * self.depth
        pieces = np.bincount(labels.ravel(), volumes.ravel(), count + 1)
        pieces[0] = 0
        return by_point(pieces[labels]).max(axis=1) < _ONE_PIECE * row_dot(volumes, by_point(solid))

    @cached_property
    def clear_radius(self) -> Array:
        """The greatest radius at which each body stays off the edge of the data; infinite if it does already.

        Every point of that edge is tried, because the bodies that reach the last cells only just clear it.
        """
        patch = self.patch
        clear = np.where(patch.missing[patch.index(*self.trials.anchor[:, :2].T)], 0, np.inf).astype(F32)
        near = np.flatnonzero(patch.near_gaps(self.trials.window))
        if not near.size:
            return clear
        trials, plan = self.trials[near], patch.edge[:2].T
        in_view = (plan > trials.window[:, :2].min(axis=0)) & (plan < trials.window[:, 2:].max(axis=0))
        x, y, z = patch.edge[:, in_view.all(axis=1)]
        square = trials.distance_to(x, y, z)
        trial, point = true_pairs(square < trials.radius[:, None] ** 2)
        hit = trials.holds(trial, x[point], y[point])
        if patch.floor is not None:
            hit &= patch.floor.z[patch.index(x[point], y[point])] < z[point]
        trial, point = trial[hit], point[hit]
        np.minimum.at(clear, near[trial], np.sqrt(square[trial, point]) * _JUST_INSIDE)
        return clear

    @property
    def growth(self) -> Array:
        """How fast each volume grows with the radius: the true area of the base."""
        return row_dot(self.area, by_point(_per_trial(self.trials.radius) / self.drop))


def by_point(values: Array) -> Array:
    """Trials by rows by columns, as trials by points."""
    return values.reshape(len(values), -1)


def _per_trial(values: Array) -> Array:
    return values[:, None, None]
