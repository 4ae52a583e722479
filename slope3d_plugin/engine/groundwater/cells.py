"""The ground as columns of cells. Each column is cut at even levels, and at every contact."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import TINY, Array, expand
from ..geometry.tiling import Tiling

THINNEST = 1e-3  # m: a stratum that is thinner is absent
_SLIVER = 0.3  # of a cell's height: no level is cut nearer to a contact


@dataclass(frozen=True, eq=False)
class Ground:
    """By tile: the `contacts` from the ground to the floor, and each stratum's permeabilities (m/s).

    A tile that is not `known` has no thickness, and is no part of the model. `pond` is NaN where there is none.
    """

    tiling: Tiling
    contacts: Array
    horizontal: Array
    vertical: Array
    known: Array
    pond: Array

    @cached_property
    def thickness(self) -> Array:
        return -np.diff(self.contacts, axis=0)

    @cached_property
    def has_cells(self) -> Array:
        return self.contacts[0] > self.contacts[-1]

    def level_resistivity(self, first: Array, second: Array, z: Array) -> Array:
        """The mean of 1/K on level lines between the centres of two tiles, whose contacts are joined straight.

        So a seam that is thinner than its fall across a tile still bars the way. Air adds nothing.
        """
        total, above = np.zeros(z.shape), self._share_below(0, first, second, z)
        for number, (thickness, permeability) in enumerate(zip(self.thickness, self.horizontal)):
            below = self._share_below(number + 1, first, second, z)
            present = np.where(thickness > 0, 1.0, TINY)
            weighed = present / permeability
            total += (above - below) * (weighed[first] + weighed[second]) / (present[first] + present[second])
            above = below
        return total

    def _share_below(self, contact: int, first: Array, second: Array, z: Array) -> Array:
        one, other = self.contacts[contact, first] - z, self.contacts[contact, second] - z
        return (np.maximum(one, 0) + np.maximum(other, 0)) / (np.abs(one) + np.abs(other) + TINY)

    def _levels(self, height: float) -> tuple[Array, Array]:
        """By tile and stratum from the lowest: the first level that cuts it, and the number of its cells."""
        tops, bottoms = self.contacts[-2::-1].T, self.contacts[:0:-1].T
        first, last = np.ceil(bottoms / height + _SLIVER), np.floor(tops / height - _SLIVER)
        return first.ravel(), ((np.maximum(last - first + 1, 0) + 1) * (tops > bottoms)).ravel().astype(np.intp)

    def cut(self, height: float) -> Cells:
        first, counts = self._levels(height)
        owner, number = expand(counts)
        tile, from_lowest = np.divmod(owner, len(self.thickness))
        stratum, level = len(self.thickness) - 1 - from_lowest, (first[owner] + number) * height
        bottom = np.where(number == 0, self.contacts[stratum + 1, tile], level - height)
        top = np.where(number == counts[owner] - 1, self.contacts[stratum, tile], level)
        return Cells(self, height, tile, stratum, bottom, top)


@dataclass(frozen=True, eq=False)
class Cells:
    """They are numbered tile by tile, each from the floor up."""

    ground: Ground
    height: float
    tile: Array
    stratum: Array
    bottom: Array
    top: Array

    def __len__(self) -> int:
        return int(self.tile.size)

    @property
    def tiling(self) -> Tiling:
        return self.ground.tiling

    @cached_property
    def thickness(self) -> Array:
        return self.top - self.bottom

    @cached_property
    def centre(self) -> Array:
        return 0.5 * (self.top + self.bottom)

    @cached_property
    def horizontal(self) -> Array:
        return self.ground.horizontal[self.stratum, self.tile]

    @cached_property
    def vertical(self) -> Array:
        return self.ground.vertical[self.stratum, self.tile]

    @cached_property
    def half_resistance(self) -> Array:
        """From each cell's centre to its top or bottom, for a square metre (s)."""
        return 0.5 * self.thickness / self.vertical

    @cached_property
    def starts(self) -> Array:
        """The lowest cell of each tile, and last the number of cells."""
        return np.searchsorted(self.tile, np.arange(self.tiling.count + 1))

    @cached_property
    def uppermost(self) -> Array:
        """The top cell of each tile that has any."""
        return self.starts[1:][self.ground.has_cells] - 1

    def under(self, tiles: Array) -> tuple[Array, Array]:
        """Every cell of some tiles, after the place of its tile among them."""
        owner, number = expand(self.starts[tiles + 1] - self.starts[tiles])
        return owner, self.starts[tiles][owner] + number

    def ranked(self, group: Array, z: Array) -> Array:
        """Numbers that sort by a group, and then by level."""
        low, high = self._range
        return group * (high - low + 1) + (np.clip(z, low, high) - low)

    @cached_property
    def _range(self) -> tuple[float, float]:
        return float(self.bottom.min()), float(self.top.max())

    @cached_property
    def _ranked_tops(self) -> Array:
        return self.ranked(self.tile, self.top)

    def holding(self, tile: Array, z: Array) -> Array:
        """The cell of each tile that is nearest to a level."""
        found = np.searchsorted(self._ranked_tops, self.ranked(tile, z))
        return np.clip(found, self.starts[tile], self.starts[tile + 1] - 1)
