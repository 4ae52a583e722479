"""The size of a model's cells, and the limit on their number."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..limits import SECTION_SEEPAGE_CELLS, SEEPAGE_CELLS
from .cells import Ground

_FEWEST_TILES = 8
_CUT_BY_CONTACT = 0.4  # cells that each stratum adds to a column


class _Usual(NamedTuple):
    """Without a size, a model has about so many `cells`, and `layers` in its mean thickness. With one, `fewest`."""

    axes: int
    cells: int
    layers: int
    fewest: int
    limit: int


_ON_SECTION, _IN_3D = _Usual(1, 11_000, 36, 24, SECTION_SEEPAGE_CELLS), _Usual(2, 120_000, 16, 10, SEEPAGE_CELLS)


class Bulk(NamedTuple):
    """A model's `length`, the `share` of its rectangle that it fills, and its mean thickness and number of strata."""

    usual: _Usual
    length: float
    share: float
    thickness: float
    strata: float

    @classmethod
    def of(cls, probed: Sequence[Ground], length: float) -> Bulk:
        thickness = np.concatenate([each.thickness.sum(axis=0)[each.has_cells] for each in probed])
        if not thickness.size:
            raise InputError("FLOOR lies above the ground everywhere, so there is no model. Check it, and FLOOR_KIND.")
        strata = sum(np.count_nonzero(each.thickness) for each in probed) / thickness.size
        usual = _ON_SECTION if probed[0].tiling.is_section else _IN_3D
        return cls(
            usual, length, thickness.size / sum(each.tiling.count for each in probed), float(thickness.mean()), strata
        )

    def cells(self, size: float, height: float) -> float:
        columns = self.share * (self.length / size) ** self.usual.axes
        return columns * (self.thickness / height + _CUT_BY_CONTACT * self.strata)

    def cell_sizes(self, size: float | None, height: float | None) -> tuple[float, float]:
        """In plan and in height, from those that are given."""
        usual = self.usual
        if size is None:
            cube = (self.cells(1.0, 1.0) / usual.cells) ** (1 / (usual.axes + 1))
            height = height or min(self.thickness / usual.layers, cube)
            size = min((self.cells(1.0, height) / usual.cells) ** (1 / usual.axes), self.length / (4 * _FEWEST_TILES))
        if size > self.length / _FEWEST_TILES:
            raise InputError(
                f"CELL_SIZE is {size:g} m, too coarse for a model {self.length:,.0f} m across. Give "
                f"{self.length / _FEWEST_TILES:.3g} m or less, or leave it blank."
            )

        def height_with(size: float) -> float:
            return height or min(size, self.thickness / usual.fewest)

        fitting = size
        while self.cells(fitting, height_with(fitting)) > usual.limit:
            fitting *= 1.05
        if fitting > size:
            raise InputError(
                f"With cells of {size:.3g} by {height_with(size):.3g} m, the model has about "
                f"{self.cells(size, height_with(size)):,.0f} of them, and the limit is {usual.limit:,}. Set CELL_SIZE "
                f"to {1.01 * fitting:.3g} m or more, raise any CELL_HEIGHT, or model less ground."
            )
        return size, height_with(size)
