"""Heads that vary in three dimensions, held on a grid whose lines need not be evenly spaced."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..geometry.interpolation import between_nodes
from ..geometry.polygons import Rings


@dataclass(frozen=True, eq=False)
class HeadField:
    """`heads` (m) are by the lines of `along`, `across` and `levels`. Beyond the grid, the nearest head holds.

    The first two are distances from `origin` in the directions that are the rows of `axes`. `known` is the outline in
    those coordinates of what was given, and `doubts` are warnings about it.
    """

    origin: Array
    axes: Array
    along: Array
    across: Array
    levels: Array
    heads: Array
    known: Rings
    doubts: tuple[str, ...] = ()

    def turned(self, x: Array, y: Array) -> tuple[Array, Array]:
        east, north = x - self.origin[0], y - self.origin[1]
        along, across = (east * axis[0] + north * axis[1] for axis in self.axes)
        return along, across

    def on_verticals(self, x: Array, y: Array, tops: Sequence[Array] = ()) -> HeadsAt:
        row, col = map(_position, (self.along, self.across), self.turned(x, y))
        return HeadsAt(self, row, col, between_nodes(self._free_surface, row, col), np.zeros((), np.float32))

    @cached_property
    def _free_surface(self) -> Array:
        """The highest level on each vertical at which the pressure is zero."""
        pressure = self.heads - self.levels
        last = self.levels.size - 1
        wet = last - np.argmax(pressure[..., ::-1] >= 0, axis=2)
        dry = np.minimum(wet + 1, last)
        below, above = (np.take_along_axis(pressure, each[..., None], 2)[..., 0] for each in (wet, dry))
        crossing = self.levels[wet] + (self.levels[dry] - self.levels[wet]) * below / np.maximum(below - above, 1e-9)
        within = np.where(wet == last, self.heads[..., -1], crossing)
        return np.where((pressure < 0).all(axis=2), self.heads[..., 0], within)


class HeadsAt(NamedTuple):
    """The field on a set of verticals, which lie at the fractional `row` and `col`. A study may `rise` all heads."""

    field: HeadField
    row: Array
    col: Array
    free_surface: Array
    rise: Array

    def at(self, z: Array, stratum: Array | None = None) -> Array:
        """Points know nothing of strata."""
        found = between_nodes(self.field.heads, self.row, self.col, _position(self.field.levels, z))
        return (found + self.rise).astype(z.dtype)

    def mapped(self, change: Callable[[Array], Array]) -> HeadsAt:
        return HeadsAt(self.field, *map(change, self[1:]))


def _position(lines: Array, values: Array) -> Array:
    return np.interp(np.nan_to_num(values), lines, np.arange(lines.size))
