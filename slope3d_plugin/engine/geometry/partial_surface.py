"""A surface known on some cells only. Its slopes never look across its edge, or across a vertical step."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..errors import sure
from .arrays import Array, cache_blocks
from .fields import Raster
from .interpolation import bilinear, cut, nearest

MARGIN = 3
_STEP_SLOPE = math.tan(math.radians(70))
# The rise between cells grows by at most 2.4 times toward a smooth surface's vertical tangent.
_STEP_CONTRAST = 4.0
_NEARBY = sorted(((r, c) for r in range(-2, 3) for c in range(-2, 3) if r or c), key=lambda rc: math.hypot(*rc))


class PartialSurface:
    """Members are the cells that have a value, in row order. The raster is padded with MARGIN empty cells."""

    def __init__(self, raster: Raster) -> None:
        self.raster = raster.cropped(MARGIN)
        self.grid = self.raster.grid
        self.mask = np.isfinite(self.raster.values)
        self.index = np.flatnonzero(self.mask)
        self.z = self.raster.values[self.mask]
        self.step_count = 0
        # For each of east, west, north and south: the members that have no base beside them on that side.
        self.open_sides: list[Array] = []
        self.edge_bends: list[Array] = []
        self.slope_x = self._slopes(1)
        self.slope_y = self._slopes(-self.grid.cols)
        self._borrow_slopes(self.slope_x, self.open_sides[:2])
        self._borrow_slopes(self.slope_y, self.open_sides[2:])

    def _slopes(self, stride: int) -> Array:
        flat, cell = self.raster.values.ravel(), self.grid.cell
        slope, uneven = np.empty(self.z.size), np.empty(self.z.size, dtype=bool)
        for block in cache_blocks(self.z.size):
            index, z = self.index[block], self.z[block]
            ahead, behind = flat[index + stride] - z, z - flat[index - stride]
            slope[block] = (ahead + behind) * (0.5 / cell)
            uneven[block] = ~(np.abs(ahead - behind) < (1 - 1 / _STEP_CONTRAST) * _STEP_SLOPE * cell)
        special = np.flatnonzero(uneven)
        rises = np.diff(flat[self.index[special] + stride * np.arange(-3, 4)[:, None]], axis=0) / cell
        size = np.abs(rises)
        step = (size[1:-1] > _STEP_SLOPE) & (size[1:-1] > _STEP_CONTRAST * np.maximum(size[:-2], size[2:]))
        self.step_count += int(step[2].sum())
        rises[1:-1][step] = np.nan
        central = 0.5 * (rises[2] + rises[3])
        for outer, inward in ((rises[3], rises[2::-1]), (rises[2], rises[3:])):
            edge = np.isnan(outer)
            # At an edge, half the curvature carries the slope out to the cell's centre. Kinks are not followed.
            near, far = inward[0] - inward[1], inward[1] - inward[2]
            bend = np.where(
                near * far > 0, np.clip(near, -_STEP_CONTRAST * np.abs(far), _STEP_CONTRAST * np.abs(far)), 0
            )
            central = np.where(edge, inward[0] + 0.5 * bend, central)
            self.open_sides.append(special[edge])
            self.edge_bends.append(bend[edge])
        slope[special] = central
        return slope

    def _borrow_slopes(self, slope: Array, open_sides: list[Array]) -> None:
        """Give a cell that is alone in its row or column the slope of the nearest cell that is not."""
        alone = np.intersect1d(open_sides[0], open_sides[1])
        borrowed = np.full(alone.size, np.nan)
        for row, col in _NEARBY:
            wanted = self.index[alone] + row * self.grid.cols + col
            found = np.minimum(np.searchsorted(self.index, wanted), self.index.size - 1)
            borrowed = np.where(np.isnan(borrowed) & (self.index[found] == wanted), slope[found], borrowed)
        slope[alone] = np.nan_to_num(borrowed)

    def spread(self, values: Array, fill: float = np.nan) -> Array:
        """One value per member, laid out on the grid."""
        result = np.full(self.grid.shape, fill, dtype=np.result_type(values.dtype, np.min_scalar_type(fill)))
        result[self.mask] = values
        return result

    @cached_property
    def centres(self) -> tuple[Array, Array]:
        x, y = self.grid.centres()
        return x[self.mask], y[self.mask]

    @cached_property
    def owner(self) -> Array:
        """For each cell, the nearest member within two cells, or -1."""
        owner = self.spread(np.arange(self.index.size), -1)
        flat, rim = owner.ravel(), np.unique(np.concatenate(self.open_sides))
        for row, col in _NEARBY:
            target = self.index[rim] + row * self.grid.cols + col
            free = flat[target] < 0
            flat[target[free]] = rim[free]
        return owner

    @cached_property
    def _layers(self) -> list[Array]:
        return [self.raster.values, self.spread(self.slope_x), self.spread(self.slope_y)]

    def member_at(self, x: Array, y: Array) -> Array:
        return nearest(self.owner, *self.grid.position(x, y), -1)

    def at(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """Value and slopes at points, continued for two cells beyond the edge; NaN further out."""
        row, col = self.grid.position(x, y)
        z, slope_x, slope_y = bilinear(self._layers, row, col)
        edge = np.isnan(z)
        member = nearest(self.owner, row[edge], col[edge], -1)
        slope_x[edge], slope_y[edge] = self.slope_x[member], self.slope_y[member]
        centre_x, centre_y = self.grid.centre(*np.divmod(self.index[member], self.grid.cols))
        continued = self.z[member] + slope_x[edge] * (x[edge] - centre_x) + slope_y[edge] * (y[edge] - centre_y)
        z[edge] = np.where(member >= 0, continued, np.nan)
        return z, slope_x, slope_y

    def __call__(self, x: Array, y: Array) -> Array:
        return self.at(np.ravel(x), np.ravel(y))[0].reshape(np.shape(x))

    def window(self, values: Array, source: Raster, fill: float = np.nan) -> Array:
        """The part of an array on `source`'s grid that lies on this sheet's grid."""
        offset = sure(source.grid.offset_of(self.grid))
        return cut(values, *offset, self.grid.shape, fill)
