"""The bodies that a batch of trials cut out of the ground, and what may be wrong with them."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...geometry.arrays import TINY, Array, clipped, row_dot
from .connected import connected, reached_lines
from .edges import EdgeContacts
from .lattice import Lattice, positive_share
from .patch import Patch
from .rim import OnFloor, across_rim
from .shapes import STEEPEST_ENTRY
from .trials import F32, Trials, nearest_point
from .valleys import breaks, joins

# Near its equator a sphere's slope has no bound, so it is taken to end this share of its radius below.
_LEAST_DROP = STEEPEST_ENTRY * 0.5
_THIN = 2.0  # spacings of the lattice: a body of less mean depth has a rim that it cannot resolve
_NO_SOIL = 1e-3  # m
# A sheet lies mostly on the floor, and its mean depth is below this share of its reach. Its rim dips 30° at most.
_MOSTLY, _SHEET, _SHEER = 0.6, 0.14, 0.5
_CLOSE_LOOKS = 100  # at a time
_SOLID = 0.9  # a point with more than this share in the body is not on its edge
_STRAY = 0.05  # of a body's area, which may lie beyond the points around its solid part


class Cut:
    """Arrays are trials by rows by columns of the lattice; `area`, `base` and `depth` are trials by points."""

    def __init__(self, patch: Patch, trials: Trials, size: int) -> None:
        self.patch, self.lattice = patch, Lattice(patch, trials.window, size)
        trials = replace(trials, window=self.lattice.window)
        self._edge = EdgeContacts(patch, trials)
        clear = self._edge.clear_radius()
        self.touches_edge = clear < trials.radius
        self.trials = trials = replace(trials, radius=np.minimum(trials.radius, clear))
        self.east, self.south = self.lattice.offsets(trials.centre)
        self._ground = patch.soil.ground.take(self.lattice.index)
        self._floor = None if patch.floor is None else patch.floor.z.take(self.lattice.index)
        self._headroom = _per_trial(trials.centre[:, 2]) - self._ground

        self.drop, burial = self._drop_and_burial()
        self._share, self._within = positive_share(burial), burial
        if self._floor is not None and (self._floor >= self._ground).any():
            # Each edge is judged by its own slope. Under thin soil the lesser of the two measures has a kink.
            self._share = np.minimum(self._share, positive_share(self._ground - self._floor - _NO_SOIL))
            burial = np.where(self._floor < self._ground, burial, -1)
        mask = self._own_body(burial)
        self._share *= mask
        self._inside = mask & (burial > 0)
        self.trials = replace(trials, mask=mask)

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
        return np.sqrt(np.maximum(drop_squared, headroom_squared)), drop_squared - headroom_squared

    def _own_body(self, burial: Array) -> Array:
        """The connected part that lies at the anchor, or else the most deeply buried one."""
        present, anchor, size = burial > 0, self.trials.anchor, self.lattice.size
        row, col = nearest_point(self.lattice.window, size, anchor[:, 0], anchor[:, 1])
        off = np.flatnonzero(~present[np.arange(len(row)), row, col])
        row[off], col[off] = np.divmod(by_point(burial)[off].argmax(axis=1), size)
        own, around = connected(present, row, col, breaks(self.patch, self.trials, self.lattice, burial))
        self._own, self._others, self._around = own, present & ~own, around
        return own | (around & ~present & (self._share > 0))

    def _base(self) -> tuple[Array, OnFloor | None]:
        """The elevation of the slip surface, and how far a floor cuts it off."""
        depth = self.drop - self._headroom
        if self._floor is None:
            return by_point(self._ground - np.maximum(depth, 0)), None
        thickness = np.maximum(self._ground - self._floor, 0)
        sharp = (depth > thickness).astype(F32)
        found = OnFloor(sharp, sharp.copy(), clipped(depth, 0, thickness), np.zeros_like(sharp))
        spacing, area = np.sqrt(self.area.max(axis=1)), self.area.sum(axis=1)
        is_thin = row_dot(self.area, by_point(found.depth)) < _THIN * spacing * area
        thin = np.flatnonzero(is_thin & (row_dot(self.area, by_point(sharp)) > 0))
        if thin.size:
            # Beyond the body's edge, this goes on falling smoothly.
            smooth = self._within[thin] / (self.drop[thin] + np.maximum(self._headroom[thin], 0))
            for whole, part in zip(found, across_rim(smooth, thickness[thin])):
                whole[thin] = part
        return by_point(self._ground - found.depth), OnFloor(*map(by_point, found))

    @cached_property
    def _reached(self) -> tuple[Array, Array]:
        """The rows, and the columns, that hold some of each body."""
        return reached_lines(self._inside)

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
    def leaves_data(self) -> Array:
        anchor = self.trials.anchor
        return self._edge.reached_by(self.trials) | self.patch.missing[self.patch.index(anchor[:, 0], anchor[:, 1])]

    @property
    def overhangs(self) -> Array:
        """Whether a body enters the ground too steeply."""
        return (
            (self._inside & (self._headroom < STEEPEST_ENTRY * _per_trial(self.trials.radius)))
            .reshape(len(self.area), -1)
            .any(axis=1)
        )

    def joins_another(self, among: Array, *, only_adjacent: bool) -> Array:
        """Whether each of some bodies is parted from a neighbour so narrowly that finer columns might join them."""
        found = np.zeros(len(among), bool)
        close = np.flatnonzero(
            among & by_point(self._others & self._around if only_adjacent else self._others).any(axis=1)
        )
        for some in np.array_split(close, 1 + close.size // _CLOSE_LOOKS) if close.size else ():
            found[some] = joins(self.patch, self.trials[some], self._own[some], self._others[some])
        return found

    @property
    def has_sheer_rim(self) -> Array:
        """Whether a thin body rises from its floor too steeply for a lattice to see its toe's resistance."""
        if self.on_floor is None:
            return np.zeros(len(self.area), bool)
        area = self.area.sum(axis=1)
        reach = np.sqrt(area / (np.pi * self.trials.aspect))
        is_sheet = (self.floored > _MOSTLY) & (self.volume < _SHEET * reach * area)
        return is_sheet & (reach > _SHEER * self.trials.radius)

    @property
    def has_neck(self) -> Array:
        """Whether a body hangs together only by a thread, so that finer columns might find two."""
        solid = self._share > _SOLID
        row, col = np.divmod((self.depth * by_point(solid)).argmax(axis=1), self.lattice.size)
        stray = by_point(~connected(solid, row, col)[1]) * self.area
        # A skin of little volume still has its cohesion.
        return stray.sum(axis=1) > _STRAY * self.area.sum(axis=1)

    @cached_property
    def floored(self) -> Array:
        if self.on_floor is None:
            return np.zeros_like(self.volume)
        return row_dot(self.area, self.on_floor.area) / np.maximum(self.area.sum(axis=1), TINY)

    @property
    def growth(self) -> Array:
        """How fast each volume would grow with the radius, but for the floor: the true area of the cap."""
        return row_dot(self.area, by_point(_per_trial(self.trials.radius) / self.drop))


def by_point(values: Array) -> Array:
    """Trials by rows by columns, as trials by points."""
    return values.reshape(len(values), -1)


def _per_trial(values: Array) -> Array:
    return values[:, None, None]
