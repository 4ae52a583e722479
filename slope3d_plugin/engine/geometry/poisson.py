"""Poisson's equation inside a polygon, in time proportional to its cells."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import require
from ..progress import checkpoint
from .arrays import Array, dot
from .fields import Surface
from .grid import Grid
from .interpolation import cut
from .polygons import Rings, contains


class Poisson:
    """The five-point Laplacian on the cells of `mask`, with values given on the polygon itself."""

    def __init__(self, rings: Rings, grid: Grid, mask: Array) -> None:
        sparse = require("scipy.sparse")
        rows, cols = np.nonzero(mask)
        self.size = rows.size
        number = np.full(grid.shape, -1)
        number[mask] = np.arange(self.size)
        diagonal = np.zeros(self.size)
        links, edges = [], []
        for down, right in ((0, 1), (0, -1), (1, 0), (-1, 0)):
            other = cut(number, down, right, grid.shape, -1)[mask]
            inner, outer = np.flatnonzero(other >= 0), np.flatnonzero(other < 0)
            links.append([inner, other[inner]])
            share = np.full(outer.size, 0.5)
            for halving in range(2, 9):
                inside = contains(rings, *grid.centre(rows[outer] + down * share, cols[outer] + right * share))
                share += np.where(inside, 1.0, -1.0) / 2**halving
            edges.append([outer, 1 / share, *grid.centre(rows[outer] + down * share, cols[outer] + right * share)])
            diagonal[inner] += 1
            diagonal[outer] += 1 / share
        self._edge = [np.concatenate(part) for part in zip(*edges)]
        first, second = np.hstack(links)
        matrix = sparse.csr_matrix((np.full(first.size, -1.0), (first, second)), (self.size, self.size))
        self._levels: list[tuple[Any, Array, Any]] = []
        self._matrix = matrix = matrix + sparse.diags(diagonal)
        # Smoothed aggregation of three by three cells, down to a size that is solved directly.
        while matrix.shape[0] > 3000:
            keys, group = np.unique(rows // 3 * grid.cols + cols // 3, return_inverse=True)
            rows, cols = np.divmod(keys, grid.cols)
            relax = 1.33 / np.asarray(abs(matrix).sum(axis=1)).ravel()
            spread = sparse.csr_matrix((np.ones(group.size), (np.arange(group.size), group)))
            spread = (spread - sparse.diags(relax) @ (matrix @ spread)).tocsr()
            self._levels.append((matrix, relax, spread))
            matrix = (spread.T @ (matrix @ spread)).tocsr()
            checkpoint()
        self._coarsest = require("scipy.sparse.linalg").splu(matrix.tocsc())

    @property
    def edge_points(self) -> tuple[Array, Array]:
        return self._edge[2], self._edge[3]

    def membrane(self, surface: Surface) -> Array:
        """The smoothest surface that meets `surface` on the polygon."""
        column, weight, x, y = self._edge
        values = surface(x, y)
        return values.mean() + self._solve(np.bincount(column, weight * (values - values.mean()), self.size))

    def bubble(self) -> Array:
        """The shape of a membrane under uniform pressure: 0 on the polygon and 1 at its deepest."""
        depth = self._solve(np.ones(self.size))
        return depth / depth.max()

    def _cycle(self, load: Array, level: int = 0) -> Array:
        if level == len(self._levels):
            return self._coarsest.solve(load)
        matrix, relax, spread = self._levels[level]
        guess = relax * load
        guess += spread @ self._cycle(spread.T @ (load - matrix @ guess), level + 1)
        return guess + relax * (load - matrix @ guess)

    def _solve(self, load: Array) -> Array:
        """Conjugate gradients, with one multigrid cycle as the preconditioner."""
        solution, residual = np.zeros(self.size), load.copy()
        direction = self._cycle(residual)
        size = first = dot(residual, direction)
        while size > 1e-14 * first:
            checkpoint()
            image = self._matrix @ direction
            step = size / dot(direction, image)
            solution += step * direction
            residual -= step * image
            smoothed = self._cycle(residual)
            size, before = dot(residual, smoothed), size
            direction = smoothed + size / before * direction
        return solution
