"""Bowls on a lattice that fills each one's box, and is finest along its edges, where the faces are."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...body.crack_stations import CrackStations, crack_stations
from ...geometry.arrays import TINY, Array
from ..free_form.guides import Guide
from ..free_form.parts import Level
from ..volume.patch import Sloped
from ..volume.trials import F32
from .arena import Arena
from .bowls import Bowls
from .pieces import apart_from_largest

_GAUSS_POINTS = (-0.289, 0.289)
_LONGER = 1.35  # the rows, over the mean of rows and columns: ground varies most down a slope
_NEVER = F32(1e6)
_EDGE_DOUBT, _USUAL_FALL = 2.0, 0.5  # cells of the arena; and of a base near the edge
_GRADING = 0.7  # the share of the spacing that follows a cosine


def lattice_lines(count: int, shift: float = 0.0) -> Array:
    """The edges of so many cells, from 0 to 1. The inner ones are moved by a `shift` of up to half a cell."""
    even = np.concatenate([[0], np.arange(1, count) + shift, [count]]) / count
    return (even + _GRADING * (0.5 - 0.5 * np.cos(np.pi * even) - even)).astype(F32)


def lattice(cells: int, shifts: Sequence[float] = (0.0, 0.0)) -> tuple[Array, Array]:
    """The lines of about `cells` by `cells`, along a box and across it."""
    return lattice_lines(round(cells * _LONGER), shifts[0]), lattice_lines(round(cells / _LONGER), shifts[1])


class Cells:
    """Arrays are trials by cells, row after row from the head. Rises are along the box, and then across it."""

    def __init__(self, arena: Arena, guide: Guide, genes: Array, lines: tuple[Array, Array]) -> None:
        self.arena, self.lines = arena, lines
        self.bowls = bowls = Bowls(arena.own(genes), arena.ground_at, lines[0])
        along, across = bowls.along.at(lines[0][:, None]), bowls.across.at(lines[1])
        self._middles = 0.5 * (along[:, 1:] + along[:, :-1]), 0.5 * (across[..., 1:] + across[..., :-1])
        self._sides = np.diff(along, axis=1), np.diff(across, axis=2)
        self._index = arena.index(*bowls.place(*self._middles))
        self.index = self._flat(self._index)
        self.along, self.across = map(self._flat, self._middles)
        self.length, self.width = map(self._flat, self._sides)
        self.area = self.length * self.width
        self._guide, self._corners, self._corner_z = guide, (along, across), bowls.level(along, across)
        self.shape = self._from_corners(self._corner_z)
        self.ground = self.level(arena.patch.soil.ground, self._mean_ground())
        self.floor, self.is_weak = self._floor(guide)
        base = self.shape.z if self.floor is None else np.maximum(self.shape.z, self.floor.z)
        depth = np.maximum(self.ground.z - base, 0).reshape(self._index.shape)
        self._apart = self._flat(apart_from_largest(depth, self._sides[0] * self._sides[1]))
        self.depth = self._flat(depth) * ~self._apart

    def _flat(self, values: Array) -> Array:
        return np.broadcast_to(values, self._index.shape).reshape(len(self._index), -1)

    def _from_corners(self, z: Array) -> Level:
        """From corner to corner, so that no rise is lost between the points that are looked at."""
        sums, steps = z[:, 1:] + z[:, :-1], z[:, 1:] - z[:, :-1]
        rises = 0.5 * (steps[..., 1:] + steps[..., :-1]), 0.5 * (sums[..., 1:] - sums[..., :-1])
        return Level(self._flat(0.25 * (sums[..., 1:] + sums[..., :-1])), tuple(map(self._flat, rises)))

    def _mean_ground(self) -> Array:
        """From two points in each cell. From one, FS would jump as a crest or a toe passed through the rows."""
        points = ([middle + way * side for middle, side in zip(self._middles, self._sides)] for way in _GAUSS_POINTS)
        first, second = (self.arena.ground_at(*self.bowls.place(*each)) for each in points)
        return 0.5 * (first + second)

    def level(self, values: Array, means: Array | None = None) -> Level:
        """A surface of the arena's."""
        z = values.take(self._index) if means is None else means
        along, across = np.zeros_like(z), np.zeros_like(z)
        along[:, 1:-1], across[..., 1:-1] = 0.5 * (z[:, 2:] - z[:, :-2]), 0.5 * (z[..., 2:] - z[..., :-2])
        return Level(self._flat(z), (self._flat(along), self._flat(across)))

    def slopes(self, surface: Sloped) -> tuple[Array, Array]:
        """Along and across the box."""
        along, across = self.bowls.turned(surface.slope_x.take(self._index), -surface.slope_y.take(self._index))
        return self._flat(along), self._flat(across)

    def _floor(self, guide: Guide) -> tuple[Level | None, Array | None]:
        known, floor, is_weak = self.arena.floors[guide], None, None
        if known is not None:
            along, across = self.slopes(known.surface)
            floor = Level(known.surface.z.take(self.index), (along * self.length, across * self.width))
            is_weak = known.is_weak.take(self.index) if guide.on_weak else None
        if guide.beds is None:
            return floor, is_weak
        rises = (self._flat(slope * side) for slope, side in zip(self.bowls.plane_rises, self._sides))
        beds = Level(self._flat(self.bowls.plane(*self._middles)), tuple(rises))
        if floor is None:
            return beds, None
        on_beds = beds.z > floor.z
        higher = (np.where(on_beds, *pair) for pair in zip(beds.rises, floor.rises))
        return Level(np.maximum(beds.z, floor.z), tuple(higher)), None

    @cached_property
    def base_at_corners(self) -> Array:
        """Trials by the lines along and across."""
        z, floor = self._corner_z, self.arena.floors[self._guide]
        if floor is not None:
            z = np.maximum(z, floor.surface.z.take(self.arena.index(*self.bowls.place(*self._corners))))
        return z if self._guide.beds is None else np.maximum(z, self.bowls.plane(*self._corners))

    @cached_property
    def crack(self) -> CrackStations:
        """On each line of cells along the slide. Stations are numbers of rows."""
        depth, wanted = self.depth.reshape(self._index.shape).transpose(0, 2, 1), self.arena.search.site.crack_depth
        first, last = np.zeros(depth.shape[:2], F32), depth.shape[2] - 1
        found = crack_stations(lambda _: depth, first, first + last, wanted or 0.0, last, 0)
        return found._replace(depth=np.minimum(found.depth, wanted or 0.0).astype(F32))

    @property
    def cut(self) -> Array:
        """How deep each cell must be to count: as deep as the crack, if it lies at that or behind it."""
        cut, rows = self._apart * _NEVER, np.arange(self._index.shape[1])[:, None]
        if not self.arena.search.site.crack_depth:
            return cut
        return cut + self._flat((rows <= np.ceil(self.crack.station[:, None])) * self.crack.depth[:, None])

    @property
    def crack_index(self) -> Array:
        row = np.rint(self.crack.station[:, None]).astype(np.intp)
        return np.take_along_axis(self._index, row, axis=1)[:, 0]

    def holding(self, x: Array, y: Array, forces: Array) -> tuple[Array, Array, Array]:
        """The trial and the cell that each of some forces stands on, and its number. Rows are east, north and down.

        A run would bring its edge right up to one. So near the edge a force that holds counts, and one that drives not.
        """
        along, across = self.bowls.offsets(x, y)
        from_apex = along - self.bowls.along.apex, across - self.bowls.across.apex
        drives = self.bowls.turned(forces[0], forces[1])[0] - _USUAL_FALL * forces[2] * np.sign(from_apex[0]) > 0
        outward = np.where(drives, _EDGE_DOUBT, -_EDGE_DOUBT) * self.arena.grid.cell / (np.hypot(*from_apex) + TINY)
        along, across = along + outward * from_apex[0], across + outward * from_apex[1]
        holds = self.bowls.holds(along, across)
        along, across = along * holds, across * holds
        ground = self.arena.ground_at(*self.bowls.place(along, across))
        trial, _, point = np.nonzero(holds & (self.bowls.level(along, across) < ground))
        row, col = (
            np.searchsorted(lines[1:-1], ((place - axis.first) / (axis.last - axis.first))[trial, 0, point])
            for lines, axis, place in zip(self.lines, (self.bowls.along, self.bowls.across), (along, across))
        )
        return trial, row * self._index.shape[2] + col, point
