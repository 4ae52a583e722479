"""Where a cell-by-cell map lies."""

from __future__ import annotations

from ..geometry.grid import Bounds, Grid, overlap
from ..limits import MAP_CELLS


def map_grid(dem: Grid, within: Bounds | None, cell: float | None) -> Grid:
    """On the DEM's lattice, and as far as the DEM and `within` both reach."""
    shared = None if within is None else overlap(dem.bounds, within)
    return Grid.covering(shared or dem.bounds, cell or dem.cell, (dem.west, dem.north), MAP_CELLS)
