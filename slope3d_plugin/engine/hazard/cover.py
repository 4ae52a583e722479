"""The soil cover that a shallow map is of, and the tiles in which it goes to the workers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Callable

import numpy as np

from ..body.makeup import Portion, makeup
from ..errors import sure
from ..geometry.arrays import Array
from ..geometry.fields import Below, Field, Points, Surface
from ..geometry.grid import Bounds, Grid, overlap
from ..geometry.terrain import Terrain
from ..limits import MAP_CELLS
from ..parallel.workers import Work, Workers, results
from ..site.checks.survey import AREA, Level, Survey, area_probes, floor_level
from ..site.description import Site
from ..site.impenetrable import floor_with_bedrock
from ..site.portable import frozen, portable
from .infinite_slope import Planes, resistance, sheared_at

_TILE = 128  # cells along a side: the output's own blocks, and few enough to stay in the processor's cache
Layers = Mapping[str, Array]
# From a tile's planes, and the values of the cover's `others` there, to arrays by name. It must survive pickling.
CellMap = Callable[[Planes, Layers], Layers]


def map_grid(dem: Grid, within: Bounds | None, cell: float | None) -> Grid:
    """On the DEM's lattice, and as far as the DEM and `within` both reach."""
    shared = None if within is None else overlap(dem.bounds, within)
    return Grid.covering(shared or dem.bounds, cell or dem.cell, (dem.west, dem.north), MAP_CELLS)


@dataclass(frozen=True, eq=False)
class Cover:
    """Planes lie at `depth`, or on the `floor` or impenetrable rock if that is higher. Either may be None."""

    site: Site
    terrain: Terrain
    grid: Grid
    depth: Field | None
    floor: Surface | None = None
    others: Mapping[str, Field] = field(default_factory=dict)

    def thickness(self, x: Array, y: Array) -> Array:
        given = np.broadcast_to(np.inf if self.depth is None else Points(x, y).sample(self.depth), np.shape(x))
        if (floor := floor_with_bedrock(self.site, self.floor)) is None:
            return given
        least = np.fmin(given, np.maximum(self.site.ground(x, y) - floor(x, y), 0.0))
        return np.where(np.isnan(given) | np.isinf(least), np.nan, least)

    @cached_property
    def survey(self) -> Survey:
        """The site over the planes, at some of the cells that have one."""
        points = area_probes(self.terrain, self.grid.bounds)
        base = points.sample(self.site.ground) - self.thickness(points.x, points.y)
        known, levels = np.isfinite(base), floor_level(self.floor)
        levels += [Level("DEPTH_RASTER", "", Below(self.site.ground, self.depth))] if callable(self.depth) else []
        return Survey(self.site, Points(points.x[known], points.y[known]), AREA, base=base[known], others=levels)

    def makeup(self) -> list[Portion]:
        """What the planes run through. Their resistance is judged under the weight alone."""
        ground, survey, cell = self.site.ground, self.survey, self.grid.cell
        x, y = survey.points.x, survey.points.y
        rises = [ground(x + east, y + north) - ground(x - east, y - north) for east, north in np.eye(2) * cell]
        gradient = np.nan_to_num(rises) / (2 * cell)
        sheared, secant = sheared_at(survey.soil, sure(survey.base), gradient), np.sqrt(1 + (gradient**2).sum(axis=0))
        strength = resistance(sheared, sheared.overburden, secant, sheared.pore_pressure - survey.soil.pond_pressure)
        return makeup(self.site, sheared.material, secant, sheared.pore_pressure, strength)

    def mapped(self, cell_map: CellMap, workers: Workers) -> Iterator[tuple[int, int, Layers]]:
        """The first row and column of each tile, and its layers."""
        tiles = list(self.grid.blocks(_TILE))
        found = results(workers, (self._task(cell_map, grid) for _, _, grid in tiles), len(tiles))
        for (row, col, _), layers in zip(tiles, found):
            yield row, col, layers

    def _task(self, cell_map: CellMap, grid: Grid) -> Work:
        site = portable(self.site, grid.window(-1, -1, grid.rows + 2, grid.cols + 2))
        others = {name: Points.on(grid).sample(each) for name, each in self.others.items()}
        return partial(_map_tile, cell_map, site, frozen(self.thickness, grid), grid, others)


def _map_tile(cell_map: CellMap, site: Site, depth: Field, grid: Grid, others: Layers) -> dict[str, Any]:
    """Off the DEM there is no reason to give."""
    found = dict(cell_map(Planes.on(site, depth, grid), others))
    found["reason"] = np.where(np.isnan(Points.on(grid).sample(site.ground)), np.nan, found["reason"])
    return {name: each.reshape(*each.shape[:-1], *grid.shape) for name, each in found.items()}
