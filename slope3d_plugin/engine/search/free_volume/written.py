"""A bowl as the raster that is analysed and written, within the range of volumes and the area."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...body.detection import find_bodies
from ...body.shape import Body
from ...errors import NoSolutionError
from ...geometry.arrays import Array
from ...geometry.azimuths import along_across
from ...geometry.fields import Points, Raster, on_grid
from ...geometry.grid import Grid, bounds_of
from ...geometry.polygons import contains, neighbourhood
from ...site.sampling import sample_soil
from ...surfaces.slip_raster import SlipSurface
from ..free_form.guides import Guide, Mesh
from ..volume.request import Search
from .arena import Arena
from .bowls import POWERS, Bowls, Gene, centred, corners, sizes
from .cells import lattice_lines
from .pieces import apart_from_largest

_FILL = 0.75  # of its box, which a body usually covers
_ARENA_CELLS, _RIM_POINTS = 200, 200
_TRIMS, _INSET, _RETREAT = 14, 0.002, 0.012
_FULLER = 3.0  # on the walls' powers, for each share of volume that a bowl lacks
_EDGES = np.array([Gene.HEAD, Gene.TOE, Gene.LEFT, Gene.RIGHT])
_FRINGE = 0.02  # of a body's size: how far its thin edge is kept, where it lies among other pieces
_TRIM_COLUMNS = 8000
_BURIED, _FEW = 0.2, 0.02  # of the greatest depth; and of the rim


@dataclass(frozen=True, eq=False)
class Trimmed:
    """`beyond` has the levels of the bowl's floor where its guide is absent."""

    search: Search
    genes: Array
    guide: Guide
    beyond: Raster | None

    @classmethod
    def of(cls, search: Search, genes: Array, guide: Guide) -> Trimmed:
        """A bowl that is drawn in from where it trespasses, and made narrower or fuller to fit the volumes."""
        genes = centred(genes)
        bowl = cls(search, genes, guide, Arena.around(search, genes, guide, _ARENA_CELLS).floor_raster(guide))
        low, high = search.volumes
        for trim in range(1, _TRIMS + 1):
            body, genes = bowl.rough.bodies[0], bowl.genes.copy()
            lacking = float(np.clip(body.volume, low * (1 + _INSET), high * (1 - _INSET))) / body.volume - 1
            over = _edges_at(genes, *_trespassing(search, body))
            if over.any():
                genes[_EDGES[over]] *= 1 - _RETREAT * trim
            elif abs(lacking) < 0.5 * _INSET:
                return bowl
            elif lacking < 0:
                genes[[Gene.LEFT, Gene.RIGHT]] *= 1 + lacking
            else:
                genes[POWERS] += _FULLER * lacking * math.sqrt(trim)
            bowl = replace(bowl, genes=genes)
        raise NoSolutionError("It cannot be brought within the range of volumes and the area.")

    @cached_property
    def rough(self) -> SlipSurface:
        return self.surface(_TRIM_COLUMNS)

    def surface(self, columns: int) -> SlipSurface:
        """Its largest body, on about so many columns."""
        terrain, box = self.search.terrain, corners(self.genes)
        cell = terrain.fine_cell(_FILL * math.prod(sizes(self.genes)), bounds_of(box), columns)
        grid = terrain.lattice(bounds_of(box, 2 * cell), cell)
        bowls = Bowls(self.genes[None], terrain.ground, lattice_lines(_RIM_POINTS).astype(float))
        along, across = bowls.offsets(*grid.centres())
        holds = bowls.holds(along, across)
        z = np.where(holds, bowls.level(along * holds, across * holds), np.nan)[0]
        if self.guide.beds is not None:
            z = np.maximum(z, bowls.plane(along, across)[0])
        if self.beyond is not None:
            z = np.maximum(z, self._floor(self.beyond, grid))
        depth = np.fmax(on_grid(terrain.ground, grid) - z, 0)
        z[apart_from_largest(depth[None], 1.0, math.ceil(_FRINGE * math.sqrt(columns)))[0]] = np.nan
        # The search may bring a body up against NoData. A ground that does not know its extent lets that pass.
        body = find_bodies(lambda x, y: terrain.ground(x, y), Raster(grid, z))[0]
        body.notes.clear()
        return SlipSurface(body.slip.raster.cropped(1), [body])

    def _floor(self, beyond: Raster, grid: Grid) -> Array:
        soil = sample_soil(self.search.site, Points.on(grid), strict=False)
        given = None if self.search.floor is None else on_grid(self.search.floor, grid).ravel()
        mesh = Mesh(grid.shape, grid.cell, np.isfinite(soil.ground))
        floor = self.guide.floor(soil, given, mesh, on_grid(beyond, grid).ravel())
        return np.asarray(-np.inf) if floor is None else np.nan_to_num(floor.z, nan=-np.inf).reshape(grid.shape)


def keeps_to(search: Search, body: Body) -> bool:
    """Whether a body that the search did not make is one that it could give."""
    rim, (low, high) = body.rim, search.volumes
    buried = body.ground(rim.points.x, rim.points.y) - rim.z > _BURIED * body.depth.max()
    below_floor = search.floor is not None and np.any(body.points.sample(search.floor) > body.slip.z + body.grid.cell)
    return (
        low <= body.volume <= high and buried.mean() < _FEW and not (below_floor or _trespassing(search, body)[0].size)
    )


def _trespassing(search: Search, body: Body) -> tuple[Array, Array]:
    """x and y of the cells of a body, or beside it, that lie off the data or outside the area."""
    x, y = body.grid.centre(*np.nonzero(neighbourhood(body.slip.mask)))
    barred = np.isnan(sample_soil(search.site, Points(x, y), strict=False).ground)
    barred = barred if search.area is None else barred | ~contains(search.area, x, y)
    return x[barred], y[barred]


def _edges_at(genes: Array, x: Array, y: Array) -> Array:
    """Which edges of a box lie nearest to any of some points, by their share of the way out to each."""
    along, across = along_across(x - genes[Gene.X], y - genes[Gene.Y], math.degrees(genes[Gene.AZIMUTH]))
    shares = np.array([along, along, across, across]) / genes[_EDGES, None]
    return np.bincount(shares.argmax(axis=0), minlength=len(_EDGES)) > 0
