"""A site's loads on a patch, and their share on each point of a trial's lattice."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, box_sum, summed_area
from ...geometry.grid import Grid
from ...site.description import Site
from .trials import F32, Trials

_EAST_SOUTH_DOWN = np.array([1, -1, -1])


class PatchLoads:
    """Pressures are kept as running sums over the cells. Lines and points stay separate `forces`, at `places`."""

    def __init__(self, site: Site, grid: Grid) -> None:
        self._cell = grid.cell
        spread = np.zeros((3, *grid.shape))
        places, forces = [np.zeros((3, 0))], [np.zeros((3, 0))]
        for load in site.loads:
            east, north, size = load.pieces(grid)
            force = np.outer(load.vector * _EAST_SOUTH_DOWN, size)
            if load.kind == "polygon":
                row, col = grid.cell_of(east, north)
                spread[:, row, col] += force
            else:
                row, col = grid.position(east, north)
                places.append(np.array([col * grid.cell, row * grid.cell, np.nan_to_num(site.ground(east, north))]))
                forces.append(force)
        self._sums = summed_area(spread)
        self.places, self.forces = np.hstack(places).astype(F32), np.hstack(forces).astype(F32)

    def on(self, trials: Trials, rows: Array, cols: Array, area: Array) -> Array:
        """East, south and downward load per unit of plan area, as 3 by trials by points."""
        return self._pressures(rows, cols) + self._concentrated(trials, area)

    def pressures_around(self, index: Array, cells: int) -> Array:
        """The mean within so many cells of those with a flat `index`."""
        sums, (rows, cols) = self._sums, self._sums.shape[1:]
        row, col = np.divmod(index, cols - 1)
        top, bottom = np.maximum(row - cells, 0), np.minimum(row + cells + 1, rows - 1)
        left, right = np.maximum(col - cells, 0), np.minimum(col + cells + 1, cols - 1)
        force = box_sum(sums, top, left, bottom, right)
        return (force / ((bottom - top) * (right - left) * self._cell**2)).astype(F32)

    def _pressures(self, rows: Array, cols: Array) -> Array:
        """The mean over the cells that each point of a lattice stands for."""
        row_edges, col_edges = _edges(rows, self._sums.shape[1] - 1), _edges(cols, self._sums.shape[2] - 1)
        corners = self._sums[:, row_edges[:, :, None], col_edges[:, None, :]]
        cells = np.maximum(np.diff(row_edges)[:, :, None] * np.diff(col_edges)[:, None, :], 1)
        force = np.diff(np.diff(corners, axis=2), axis=3)
        return (force / (cells * self._cell**2)).reshape(3, len(cells), -1).astype(F32)

    def _concentrated(self, trials: Trials, area: Array) -> Array:
        """Each force counts in full or not at all, because the edge of a critical body often lies right at one."""
        trial, piece = np.nonzero(trials.distance_to(*self.places) < trials.radius[:, None] ** 2)
        row, col = trials.lattice_point(trial, *self.places[:2, piece])
        point = np.ravel_multi_index((trial, row, col), trials.mask.shape)
        sums = np.array([np.bincount(point, force, area.size) for force in self.forces[:, piece]], dtype=F32)
        return sums.reshape(3, *area.shape) / np.where(area > 0, area, np.inf)


def _edges(lines: Array, last: int) -> Array:
    """The cell boundaries that lie between a lattice's rows, or between its columns."""
    between = np.floor(0.5 * (lines[:, 1:] + lines[:, :-1])) + 1
    return np.clip(np.hstack([lines[:, :1], between, lines[:, -1:] + 1]), 0, last).astype(np.intp)
