"""The ground without its cuttings, banks and gullies, which the strata beneath it do not follow."""

from __future__ import annotations

import math

import numpy as np

from ...errors import require
from ...geometry.arrays import nearest_known
from ...geometry.fields import Raster, on_grid
from ...geometry.terrain import Terrain

_CELLS_PER_REACH, _MOST_CELLS = 3, 1_000_000
_BLURRED = 4  # times the reach: how far scipy's filter looks


def landform(terrain: Terrain, reach: float) -> Raster:
    """A Gaussian mean whose deviation is `reach` (m). A plane stays a plane up to the DEM's edge."""
    ndimage, dem = require("scipy.ndimage"), terrain.grid
    cell = max(reach / _CELLS_PER_REACH, dem.cell * math.sqrt(dem.rows * dem.cols / _MOST_CELLS), dem.cell)
    grid = terrain.lattice(dem.bounds, cell)
    z = on_grid(terrain.ground, grid)
    gaps = np.isnan(z)
    if gaps.any():
        # Mirrored about the nearest value, so that the slope carries on.
        nearest = np.array(nearest_known(gaps))
        mirrored = np.clip(2 * nearest - np.indices(z.shape), 0, np.reshape(z.shape, (2, 1, 1)) - 1)
        z = 2 * z[tuple(nearest)] - np.where(gaps[tuple(mirrored)], z[tuple(nearest)], z[tuple(mirrored)])
    pad = math.ceil(_BLURRED * reach / cell) + 1
    smooth = ndimage.gaussian_filter(np.pad(z, pad, "reflect", reflect_type="odd"), reach / cell)
    return Raster(grid.window(-pad, -pad, *smooth.shape), smooth)
