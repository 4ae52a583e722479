"""The range of volumes that suits a slope, when the user gives none."""

from __future__ import annotations

import numpy as np

from ...body.shape import Body
from ...errors import InputError
from ...geometry.fields import on_grid
from ...geometry.polygons import Rings, coverage, extent
from ...geometry.terrain import Terrain

# The greatest volume is so many times the slope's height by the square of its length, within a share of the ground.
_GREATEST, _OF_GROUND = 3.0, 0.15
_RANGE, _AROUND_START = 100.0, 4.0  # the greatest volume over the least; and either over that of a starting body
_FEWEST_CELLS = 8  # of the DEM, as cubes
_LEVEL = 0.01  # m
_STRAYS = 0.001


def chosen_volumes(
    terrain: Terrain, area: Rings | None, start: Body | None, given: tuple[float | None, float | None], cell: float
) -> tuple[float, float]:
    """The least and the greatest, of which either may be `given`. `cell` is the DEM's."""
    (least, most), spread = given, _RANGE if start is None else _AROUND_START**2
    if most is None:
        most = _greatest_volume(terrain, area) if start is None else _AROUND_START * start.volume
        most = _rounded(max(most, _AROUND_START * max(least or 0.0, _FEWEST_CELLS * cell**3)))
    if least is None:
        least = most / spread if start is None else min(start.volume, most) / _AROUND_START
        least = _rounded(max(least, min(_FEWEST_CELLS * cell**3, most / _AROUND_START)))
    return least, most


def _greatest_volume(terrain: Terrain, area: Rings | None) -> float:
    """Enough for a body that takes the whole slope, and is several times as wide as that is long."""
    grid = terrain.rough(terrain.grid.bounds if area is None else extent(area))
    ground = np.where(area is None or coverage(area, grid) > 0.5, on_grid(terrain.ground, grid), np.nan)
    known = ground[np.isfinite(ground)]
    fall = np.nan_to_num(np.hypot(*np.gradient(ground, grid.cell))) if min(grid.shape) > 1 else np.zeros(1)
    height = float(np.ptp(np.quantile(known, [_STRAYS, 1 - _STRAYS]))) if known.size else 0.0
    if not (height > _LEVEL and fall.any()):
        raise InputError("The ground has no relief from which to choose volumes. Give MIN_VOLUME and MAX_VOLUME.")
    length = height / min(float((fall**2).sum() / fall.sum()), 1.0)
    return height * min(_GREATEST * length**2, _OF_GROUND * known.size * grid.cell**2)


def _rounded(volume: float) -> float:
    return float(f"{volume:.2g}")
