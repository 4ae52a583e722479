"""From the cells of trial bodies to their columns.

A cell may lie partly on a trial's floor, partly on its own sloping face, and partly outside it. Each of the first two
parts is a column of its own, with its own slope and strength. So FS changes smoothly as an edge moves through a cell,
and a face that is narrower than a cell still carries all its resistance.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...body.trial_columns import TrialColumns
from ...geometry.arrays import Array
from ...site.contacts import SlipContacts
from ...site.soil_profiles import SoilProfiles
from ...site.strength.bedding import Normal

_FLAT = 1e-5  # m


class Level(NamedTuple):
    """A surface in each cell, as trials by cells: its elevation in the middle, and its rise across it each way."""

    z: Array
    rises: tuple[Array, ...]

    def spread(self, other: Level) -> Array:
        """Over what range its height above another surface varies within each cell."""
        first, *others = (own - theirs for own, theirs in zip(self.rises, other.rises))
        return np.sqrt(sum((each * each for each in others), first * first + _FLAT**2))

    def share_below(self, other: Level) -> Array:
        return _share(other.z - self.z, self.spread(other))


def _share(margin: Array, spread: Array) -> Array:
    """Of each cell, the share in which a margin is positive."""
    share = margin / spread
    share += 0.5
    return np.minimum(np.maximum(share, 0, out=share), 1, out=share)


class Parts:
    """Soil that is less than `cut` deep lies behind a crack. Each trial's parts come first in its row, then blanks."""

    def __init__(self, shape: Level, ground: Level, floor: Level | None, cut: Array | float = 0.0) -> None:
        self._shape, self._floor = shape, floor
        self._under_floor = np.zeros((), shape.z.dtype) if floor is None else shape.share_below(floor)
        self._on_face, depth = _buried(shape, ground, cut, self._under_floor)
        shares, depths = [self._on_face], [depth]
        if floor is not None:
            buried, depth = _buried(floor, ground, cut, np.zeros((), shape.z.dtype))
            shares, depths = [*shares, buried * self._under_floor], [*depths, depth]
        every = np.hstack(shares)
        blank, (trials, cells) = every == 0, shape.z.shape
        most = max(every.shape[1] - int(np.count_nonzero(blank, axis=1).min()), 1)
        order, rows = np.argsort(blank, axis=1, kind="stable")[:, :most], np.arange(trials)[:, None]
        self.is_floor = order >= cells
        self._part, self._cell = order + rows * every.shape[1], order + (rows - self.is_floor) * cells
        self.share, self._depth = every.take(self._part), np.hstack(depths).take(self._part)

    def of_cells(self, values: Array) -> Array:
        """For each part, its cell's value."""
        return values.take(self._cell) if values.ndim else values

    def in_cells(self, values: Array) -> Array:
        """For each cell, flat, the sum over its parts."""
        return np.bincount(self._cell.ravel(), values.ravel(), self._shape.z.size)

    def shared(self, forces: Array, area: Array) -> Array:
        """Forces on cells, shared among their parts by the parts' `area`."""
        covered = self.in_cells(area)
        return self.of_cells(forces.ravel() / np.where(covered > 0, covered, np.inf)) * area

    def of_both(self, on_face: Array, on_floor: Array | None) -> Array:
        return on_face.take(self._cell) if on_floor is None else np.hstack([on_face, on_floor]).take(self._part)

    def columns(
        self,
        soil: SoilProfiles,
        contacts: Sequence[Level],
        is_weak: Array | None,
        cell_area: Array,
        secant: Array,
        normal: Normal | None,
    ) -> TrialColumns:
        """`soil`, `secant` and `normal` are the parts' own, and the rest are the cells'."""
        below = [self._below(each) for each in contacts]
        on_weak = None if is_weak is None else self.of_cells(is_weak) & self.is_floor
        sheared = SlipContacts(None, below, on_weak).sheared(soil, soil.ground - self._depth, normal)
        return TrialColumns(sheared, self.share * self.of_cells(cell_area), secant)

    def _below(self, contact: Level) -> Array:
        deeper = np.maximum(self._shape.share_below(contact) - self._under_floor, 0)
        on_face = np.minimum(deeper / (self._on_face + _FLAT), 1) * (1 + _FLAT)
        if self._floor is None:
            return np.minimum(self.of_both(on_face, None), 1)
        # A face lies above its floor, and so above whatever that is above.
        on_floor = (self._floor.z < contact.z).astype(on_face.dtype)
        on_face *= on_floor
        return np.minimum(self.of_both(on_face, on_floor), 1)


def _buried(surface: Level, ground: Level, cut: Array | float, deepest: Array) -> tuple[Array, Array]:
    """The share of each cell in which a surface is deep enough, less its `deepest` share; and its mean depth there."""
    depth, spread = ground.z - surface.z, surface.spread(ground)
    buried = _share(depth - cut, spread)
    return np.maximum(buried - deepest, 0), np.maximum(depth + 0.5 * (1 - buried - deepest) * spread, 0)
