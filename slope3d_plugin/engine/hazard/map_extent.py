"""Where a cell-by-cell map lies, and whether its site covers it."""

from __future__ import annotations

from ..geometry.fields import Points
from ..geometry.grid import Bounds, Grid, overlap
from ..geometry.terrain import Terrain
from ..limits import MAP_CELLS
from ..site.checks import gap_warnings
from ..site.description import Site

_PROBES = 100  # along the map's side, to find gaps in the site without reading all of it


def map_grid(dem: Grid, within: Bounds | None, cell: float | None) -> Grid:
    """On the DEM's lattice, and as far as the DEM and `within` both reach."""
    shared = None if within is None else overlap(dem.bounds, within)
    return Grid.covering(shared or dem.bounds, cell or dem.cell, (dem.west, dem.north), MAP_CELLS)


def coverage_warnings(site: Site, terrain: Terrain, grid: Grid) -> list[str]:
    x, y = terrain.rough(grid.bounds, _PROBES).centres()
    return gap_warnings(site, Points(x.ravel(), y.ravel()))
