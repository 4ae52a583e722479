"""A ground model as a raster: its extent, its cell size, and the checks on it."""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ..errors import InputError
from ..geometry.fields import Raster
from ..geometry.grid import Bounds, Grid, bounds_of, overlap, round_below
from ..geometry.polygons import Rings, contains, extent
from .ground_model import GroundModel

_CELLS_PER_SPACING = 3
_FEWEST_CELLS, _MOST_CELLS = 100_000, 2_000_000  # before the cell size is rounded down
_NOTABLE_GAP_SHARE = 0.01
_NOTABLE_LEVEL_SHARE = 0.02


def ground_raster(
    model: GroundModel, boundary: Rings | None, cell: float | None, warn: Callable[[str], None]
) -> Raster:
    """The model within `boundary`. Without `cell`, the size follows from the points' spacing."""
    bounds = bounds_of(model.points) if boundary is None else overlap(bounds_of(model.points), extent(boundary))
    if bounds is None:
        raise InputError("BOUNDARY does not overlap the points and lines. Check its place and its CRS.")
    raster = model.raster(Grid.covering(bounds, cell or _round_cell(model, bounds)))
    if boundary is not None:
        inside = contains(boundary, *raster.grid.centres())
        if np.isnan(raster.values[inside]).sum() > _NOTABLE_GAP_SHARE * inside.sum():
            warn("Part of BOUNDARY lies beyond the outermost points, and is NoData.")
        raster = Raster(raster.grid, np.where(inside, raster.values, np.nan))
    if np.isnan(raster.values).all():
        raise InputError("No cell lies on the surface. Check BOUNDARY, or set a smaller CELL_SIZE.")
    return raster


def terrace_warnings(model: GroundModel) -> list[str]:
    """For a model from contours, where a facet with all corners on one contour is falsely level."""
    area, dip, _ = model.facets()
    level = area[dip == 0].sum() / area.sum()
    if not _NOTABLE_LEVEL_SHARE < level < 1:
        return []
    return [
        f"{level:.0%} of the area is exactly level. Between contours that is false: add spot heights on "
        "summits, and breaklines along ridges and streams."
    ]


def _round_cell(model: GroundModel, bounds: Bounds) -> float:
    """1, 2 or 5 times a power of ten, for between a few hundred thousand and a few million cells."""
    west, south, east, north = bounds
    area = (east - west) * (north - south)
    facet_areas, _, _ = model.facets()
    spacing = math.sqrt(facet_areas.sum() / len(model.points))
    wanted = max(min(spacing / _CELLS_PER_SPACING, math.sqrt(area / _FEWEST_CELLS)), math.sqrt(area / _MOST_CELLS))
    return round_below(wanted)
