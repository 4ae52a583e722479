"""How the cells' losses change with their heads, as a sparse matrix whose pattern is found once."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import require
from ..geometry.arrays import Array
from .links import Flows
from .multigrid import Multigrid, eliminated, groupings
from .network import Network

_ERROR_LEFT = 1e-3
_ONLY_DOWN = 0.9  # a cell that sends this share of any more water to the one below is above the water table


class Equations:
    """A section is solved by elimination, and a model in 3D by multigrid."""

    def __init__(self, network: Network) -> None:
        self._inner, self._count = network.is_inner, len(network.cells)
        first, second, count = network.first[self._inner], network.second[self._inner], self._count
        keys = np.concatenate([first * count + second, second * count + first, np.arange(count) * (count + 1)])
        keys, self._entry = np.unique(keys, return_inverse=True)
        row_starts = np.searchsorted(keys, np.arange(count + 1) * count)
        self._pattern = (keys % count).astype(np.int32), row_starts.astype(np.int32)
        self._groups = []
        if not network.cells.tiling.is_section:
            conductance = network.conductance[self._inner]
            saturated = self._matrix(conductance, conductance, np.zeros(count)).copy()
            saturated.eliminate_zeros()
            self._groups = groupings(saturated)

    def _matrix(self, in_first_row: Array, in_second_row: Array, diagonal: Array) -> Any:
        values = np.bincount(self._entry, np.concatenate([in_first_row, in_second_row, diagonal]))
        return require("scipy.sparse").csr_matrix((values, *self._pattern), (self._count, self._count))

    def solve(self, flows: Flows, diagonal: Array, load: Array) -> Array:
        matrix = self._matrix(-flows.by_second[self._inner], -flows.by_first[self._inner], diagonal)
        if not self._groups:
            return eliminated(matrix)(load)
        down, up = -matrix.diagonal(1), -matrix.diagonal(-1)
        only_down = np.append(False, (down > _ONLY_DOWN * diagonal[1:]) & (up < (1 - _ONLY_DOWN) * down))
        drains_to = np.maximum.accumulate(np.arange(self._count) * ~only_down)
        return Multigrid(matrix, self._groups, drains_to).solve(load, _ERROR_LEFT)
