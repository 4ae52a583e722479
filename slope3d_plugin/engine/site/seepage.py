"""The heads that a seepage analysis found, kept stratum by stratum, so that each side of a thin seam has its own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Callable, NamedTuple

import numpy as np

from ..errors import sure
from ..geometry.arrays import TINY, Array, choose
from ..geometry.fields import Surface
from ..geometry.grid import Bounds
from ..geometry.interpolation import between_nodes
from ..geometry.tiling import Tiling
from .alignment import Alignment
from .materials import Material

# Where the true ground lies lower than the model's, a head may rise above it by this many times the depth.
_STEEPEST_GRADIENT = 3.0
_BY_TILE = ("contacts", "heads", "table", "pond", "is_modelled")
_SNAP = 0.5  # of a tile's length: a true contact this near to the model's takes its place


def permeabilities_of(materials: Sequence[Material]) -> dict[str, list[float]]:
    """The horizontal one and the ratio, of those that have any."""
    return {
        each.name: [each.value("permeability"), each.value("permeability_ratio") or 1.0]
        for each in materials
        if each.value("permeability")
    }


@dataclass(frozen=True, eq=False)
class Seepage:
    """One tiling in 3D, or one for each section. The arrays end in their rows, one after the other, and columns.

    `contacts` run from the ground to the floor. `heads` has `nodes[n]` evenly spaced levels in stratum n, from its top
    down. `table` is the highest level that is saturated, and `pond` that of standing water: far below if there is none.
    A site that is swept along the line `alignment` has its section's heads all along it. `permeabilities` are by name.
    """

    tilings: Sequence[Tiling]
    contacts: Array
    nodes: Array
    heads: Array
    table: Array
    pond: Array
    is_modelled: Array
    alignment: Array | None = None
    permeabilities: Mapping[str, Sequence[float]] = field(default_factory=dict)
    is_storm: bool = False  # the heads are those of the soil cover in rain, and not of steady flow

    @property
    def is_2d(self) -> bool:
        return self.tilings[0].is_section

    @property
    def tolerance(self) -> float:
        """How far the model's surfaces may lie from the true ones, for the size of its tiles (m)."""
        return _SNAP * self.tilings[0].sides[0]

    @cached_property
    def first_nodes(self) -> Array:
        return np.cumsum(self.nodes) - self.nodes

    @cached_property
    def _swept_along(self) -> Alignment:
        return Alignment(sure(self.alignment))

    def position(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Fractional row and column. Each place takes the nearest section."""
        x, y = np.broadcast_arrays(x, y)
        if not self.is_2d:
            col, row = self.tilings[0].position(x, y)
            return row, col
        if self.alignment is not None:
            first, last = self._swept_along.station_at(*self.tilings[0].ends.T)
            share = (self._swept_along.station_at(x, y) - first) / (last - first)
            return np.zeros(x.shape), np.nan_to_num(share * self.tilings[0].cols - 0.5)
        cols, offsets = np.array([each.position(x, y) for each in self.tilings]).swapaxes(0, 1)
        lengths = np.reshape([each.sides[0] for each in self.tilings], (-1, *[1] * x.ndim))
        row = np.argmin(np.hypot(offsets, (cols - np.clip(cols, 0, self.table.shape[1] - 1)) * lengths), axis=0)
        return row.astype(float), np.take_along_axis(cols, row[None], 0)[0]

    def covers(self, x: Array, y: Array) -> Array:
        row, col = self.position(x, y)
        rows, cols = self.table.shape
        is_inside = (np.abs(row - 0.5 * (rows - 1)) < 0.5 * rows + 0.5) & (
            np.abs(col - 0.5 * (cols - 1)) < 0.5 * cols + 0.5
        )
        return is_inside & (between_nodes(self.is_modelled.astype(np.float32), row, col) > 0)

    def within(self, bounds: Bounds) -> Seepage:
        """The part that a tile of a map needs."""
        if self.is_2d:
            return self
        (tiling,), (west, south, east, north) = self.tilings, bounds
        col, row = tiling.position(np.array([west, west, east, east]), np.array([south, north, south, north]))
        rows, cols = (
            slice(int(np.clip(each.min() - 1, 0, size - 2)), int(np.clip(each.max() + 3, 2, size)))
            for each, size in ((row, tiling.rows), (col, tiling.cols))
        )
        corners = tiling.place(
            *np.array([[cols.start, cols.stop, cols.start], [rows.start, rows.start, rows.stop]]) - 0.5
        )
        part = Tiling(np.column_stack(corners), rows.stop - rows.start, cols.stop - cols.start)
        arrays: dict[str, Any] = {name: np.ascontiguousarray(getattr(self, name)[..., rows, cols]) for name in _BY_TILE}
        return replace(self, tilings=[part], **arrays)

    def ground_at(self, x: Array, y: Array) -> Array:
        return between_nodes(self.contacts[0], *self.position(x, y))

    def floor_at(self, x: Array, y: Array) -> Array:
        return between_nodes(self.contacts[-1], *self.position(x, y))

    def on_verticals(self, x: Array, y: Array, tops: Sequence[Array] = ()) -> SeepageAt:
        """`tops` are the true ground and contacts there. Any more than the model had are fills on top of it."""
        row, col = self.position(x, y)
        contacts = [between_nodes(each, row, col) for each in self.contacts]
        for number, true in zip(range(len(contacts) - 2, 0, -1), tops[:0:-1]):
            contacts[number] = np.where(np.abs(true - contacts[number]) < self.tolerance, true, contacts[number])
        contacts[0] = np.maximum(contacts[0], contacts[1])
        ground = tops[0] if tops else contacts[0]
        open_water = np.maximum(ground, self.pond_at(row, col))
        table = between_nodes(self.table, row, col)
        in_order = tuple(np.minimum.accumulate(contacts))
        return SeepageAt(self, in_order, row, col, ground, open_water, table, np.zeros((), np.float32))

    def pond_at(self, row: Array, col: Array) -> Array:
        return between_nodes(self.pond, np.rint(row), np.rint(col))

    def water_table(self, ground: Surface) -> SeepageTable:
        return SeepageTable(self, ground)


@dataclass(frozen=True, eq=False)
class SeepageTable:
    """The ponds, and elsewhere the top of the groundwater. It gives no pore pressure: the heads do."""

    seepage: Seepage
    ground: Surface
    label = "The water table of the seepage in SITE"
    is_exact = True

    def __call__(self, x: Array, y: Array) -> Array:
        found, ground = self.seepage, self.ground(x, y)
        row, col = found.position(x, y)
        pond = found.pond_at(row, col)
        return np.where(pond > ground, pond, np.minimum(between_nodes(found.table, row, col), ground))


class SeepageAt(NamedTuple):
    """The heads on a set of verticals. `open_water` is the ground, or a pond on it. A study may `rise` all heads."""

    field: Seepage
    contacts: tuple[Array, ...]
    row: Array
    col: Array
    ground: Array
    open_water: Array
    free_surface: Array
    rise: Array

    def at(self, z: Array, stratum: Array | None = None) -> Array:
        """`stratum` counts from the lowest, which is 0. With it, a level on a contact has that stratum's head."""
        nodes, count = self.field.nodes, len(self.contacts) - 1
        number = sum((z < each for each in self.contacts[1:-1]), np.zeros((), np.intp))
        if stratum is not None:
            told = np.clip(count - 1 - stratum, 0, count - 1)
            top, bottom = self._bounds(told)
            is_near = (z < top + self.field.tolerance) & (z > bottom - self.field.tolerance) & (top > bottom)
            number = np.where(is_near, told, number)
        top, bottom = self._bounds(number)
        down = np.clip(np.nan_to_num((top - z) / np.maximum(top - bottom, TINY)), 0, 1)
        head = between_nodes(
            self.field.heads, self.field.first_nodes[number] + down * (nodes[number] - 1), self.row, self.col
        )
        highest = self.open_water + _STEEPEST_GRADIENT * np.maximum(self.ground - z, 0)
        return (np.fmin(head, highest) + self.rise).astype(z.dtype)

    def _bounds(self, number: Array) -> tuple[Array, Array]:
        return choose(self.contacts[:-1], number), choose(self.contacts[1:], number)

    def mapped(self, change: Callable[[Array], Array]) -> SeepageAt:
        return SeepageAt(self.field, tuple(map(change, self.contacts)), *map(change, self[2:]))
