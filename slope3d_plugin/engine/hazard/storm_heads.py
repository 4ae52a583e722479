"""The heads of a storm, gathered from its tiles into what a site can hold."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry.arrays import TINY, Array, nearest_known
from ..geometry.grid import Grid
from ..geometry.tiling import Tiling
from ..limits import STORM_HEAD_CELLS
from ..site.seepage import Seepage
from ..site.soil_profiles import NO_WATER
from .cover import Layers

_SHORE = 1e-3  # m


class StormHeads:
    def __init__(self, grid: Grid, steps: int) -> None:
        if grid.rows * grid.cols > STORM_HEAD_CELLS or min(grid.shape) < 2:
            raise InputError(
                f"OUTPUT_SITE holds from 2 by 2 to {STORM_HEAD_CELLS:,} cells, and the map has {grid.cols:,} by "
                f"{grid.rows:,}. Clip the DEM, change CELL_SIZE, or leave OUTPUT_SITE out."
            )
        self._grid, self._heads = grid, np.full((steps + 1, *grid.shape), np.nan, np.float32)
        self._contacts = np.full((2, *grid.shape), np.nan)

    def add(self, row: int, col: int, layers: Layers) -> None:
        window = np.s_[:, row : row + layers["ground"].shape[0], col : col + layers["ground"].shape[1]]
        self._heads[window] = layers["heads"]
        self._contacts[window] = layers["ground"], layers["ground"] - layers["thickness"]

    def seepage(self) -> Seepage:
        """A tiling's rows run from the south."""
        known = np.isfinite(self._heads[-1, ::-1] + self._contacts[1, ::-1])
        row, col = nearest_known(~known)
        heads, contacts = self._heads[:, ::-1][:, row, col], self._contacts[:, ::-1][:, row, col]
        pond = np.where(heads[0] > contacts[0] + _SHORE, heads[0], NO_WATER)
        tiling = Tiling.over(self._grid.bounds, self._grid.cell)
        nodes = np.array([len(heads)])
        return Seepage([tiling], contacts, nodes, heads, _highest_water(heads, *contacts), pond, known, is_storm=True)


def _highest_water(heads: Array, ground: Array, base: Array) -> Array:
    """Where the pressure is first zero, from the ground down. Below the base the water is at rest."""
    levels = np.linspace(ground, base, len(heads))
    table = np.minimum(heads[-1], base)
    for number in range(len(heads) - 1, 0, -1):
        below, above = heads[number] - levels[number], heads[number - 1] - levels[number - 1]
        share = np.minimum(below / np.maximum(below - above, TINY), 1)
        table = np.where(below > 0, levels[number] + share * (levels[number - 1] - levels[number]), table)
    return table
