"""The ground with its grid, from which finer and coarser grids are taken."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..errors import InputError
from .fields import Surface
from .grid import Bounds, Grid, overlap

COLUMNS = 120_000  # enough for a sphere with a near-vertical head to be within 0.5 % of its converged FS
_LARGEST_WINDOW = 4_000_000


@dataclass(frozen=True, eq=False)
class Terrain:
    """The ground, with the grid on which it is known."""

    ground: Surface
    grid: Grid

    def lattice(self, bounds: Bounds, cell: float) -> Grid:
        """A grid over `bounds` that lines up with the terrain's."""
        return Grid.covering(bounds, cell, (self.grid.west, self.grid.north))

    def fine_cell(self, area: float, bounds: Bounds, columns: int = COLUMNS) -> float:
        """A whole fraction or multiple of the terrain's cell that gives a body of `area` enough columns."""
        wanted = math.sqrt(area / columns)
        least = math.sqrt((bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) / _LARGEST_WINDOW)
        cell = self.grid.cell
        if least > cell:
            return cell * math.ceil(least / cell)
        return cell / min(math.ceil(cell / wanted), math.floor(cell / least))

    def rough(self, bounds: Bounds, cells: int = 300) -> Grid:
        """A coarse grid over the part of `bounds` that the terrain covers."""
        shared = overlap(bounds, self.grid.bounds)
        if shared is None:
            raise InputError("The surface lies outside the DEM. Check its coordinates and their CRS.")
        return Grid.covering(shared, math.sqrt((shared[2] - shared[0]) * (shared[3] - shared[1])) / cells, shared[:2])
