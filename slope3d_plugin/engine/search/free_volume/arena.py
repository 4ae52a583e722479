"""The site on a patch of ground, with the floors and the limits that bowls meet there."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...errors import require
from ...geometry.arrays import Array
from ...geometry.fields import Raster, on_grid
from ...geometry.grid import Grid, bounds_of
from ...geometry.polygons import coverage
from ..free_form.guides import Guide, Mesh
from ..volume.patch import Patch, Sloped
from ..volume.request import Search
from ..volume.trials import F32
from .bowls import Gene, corners, sizes

_ROOM = 0.45  # of a box's mean side, into which it may grow on every side
_SMOOTHED = 5  # cells, over which a floor's slope is taken, so that a lattice cannot miss a step in it


class ArenaFloor(NamedTuple):
    """Slopes are to the east and to the south."""

    surface: Sloped
    is_weak: Array


class Arena:
    """Its x and y are east and north of its first cell's centre, in Float32. It is built on the thread that reads."""

    def __init__(self, search: Search, grid: Grid, guides: Sequence[Guide]) -> None:
        self.search, self.grid, self.patch = search, grid, Patch(search.site, grid, None)
        self.origin = np.array(grid.centre(np.zeros(()), np.zeros(())))
        self._given = None if search.floor is None else on_grid(search.floor, grid).ravel().astype(F32)
        self.floors = {guide: None if self.patch.empty else self._floor(guide) for guide in guides}

    @classmethod
    def around(cls, search: Search, genes: Array, guide: Guide, cells: int) -> Arena:
        bounds = bounds_of(corners(genes), _ROOM * float(np.sqrt(np.prod(sizes(genes)))))
        cell = np.sqrt((bounds[2] - bounds[0]) * (bounds[3] - bounds[1])) / cells
        return cls(search, Grid.covering(bounds, float(cell), bounds[:2]), [guide])

    def _floor(self, guide: Guide) -> ArenaFloor | None:
        shape, cell = self.grid.shape, self.grid.cell
        floor = guide.floor(self.patch.soil, self._given, Mesh(shape, cell, ~self.patch.missing))
        if floor is None:
            return None
        z, *slopes = Sloped.of(floor.z.reshape(shape), cell)
        smooth = (require("scipy.ndimage").uniform_filter(each.reshape(shape), _SMOOTHED).ravel() for each in slopes)
        return ArenaFloor(Sloped(z, *smooth), floor.is_weak)

    def floor_raster(self, guide: Guide) -> Raster | None:
        floor = self.floors[guide]
        return None if floor is None else Raster(self.grid, floor.surface.z.reshape(self.grid.shape).astype(float))

    @cached_property
    def trespass(self) -> Array:
        """How far each cell lies beyond where a body may be (m); 0 within."""
        barred = self.patch.missing.reshape(self.grid.shape)
        if self.search.area is not None:
            barred = barred | (coverage(self.search.area, self.grid) < 1)
        distance = require("scipy.ndimage").distance_transform_edt(barred) if not barred.all() else barred * 1e6
        return (distance * self.grid.cell).astype(F32).ravel()

    def own(self, genes: Array) -> Array:
        """Trials in the arena's coordinates."""
        genes = genes.copy()
        genes[:, [Gene.X, Gene.Y]] -= self.origin
        return genes.astype(F32)

    def index(self, x: Array, y: Array) -> Array:
        return self.patch.index(x, -y)

    def ground_at(self, x: Array, y: Array) -> Array:
        return self.patch.ground_at(x, -y)
