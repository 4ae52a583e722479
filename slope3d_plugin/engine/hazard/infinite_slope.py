"""The infinite slope, cell by cell, for shallow slides."""

from __future__ import annotations

import numpy as np

from ..body.sampled_body import CONTACT
from ..errors import refuse_where
from ..geometry.arrays import Array, either_side
from ..geometry.fields import Field, Points, on_grid
from ..geometry.grid import Grid
from ..methods.resolved import NO_DRIVE
from ..site.description import Site
from ..site.sampling import sample_soil


def _with_gradient(field: Field, grid: Grid) -> tuple[Array, Array]:
    """A field at each cell, and rows of its east and north slope."""
    padded = on_grid(field, grid.window(-1, -1, grid.rows + 2, grid.cols + 2))
    middle = padded[1:-1, 1:-1]
    east = either_side(padded[1:-1, 2:] - middle, middle - padded[1:-1, :-2])
    north = either_side(padded[:-2, 1:-1] - middle, middle - padded[2:, 1:-1])
    return middle.ravel(), np.array([east.ravel(), north.ravel()]) / grid.cell


def infinite_slope(site: Site, depth: Field, grid: Grid) -> Array:
    """FS = [c + (σ − u)·tan φ] / τ on a plane parallel to the ground at a vertical `depth` (m).

    It is Hovland's ratio for one column. FS is infinite where nothing drives, and NaN where data is missing.
    """
    x, y = (np.ravel(each) for each in grid.centres())
    points = Points(x, y, (grid, np.ones(grid.shape, dtype=bool)))
    ground, gradient = _with_gradient(site.ground, grid)
    slope = np.hypot(*gradient)
    downhill = -gradient / np.maximum(slope, 1e-12)
    thickness = np.broadcast_to(points.sample(depth), x.shape)
    refuse_where(thickness < 0, x, y, "DEPTH_RASTER has negative values. Give depths below the ground.")
    soil = sample_soil(site, points, ground, strict=False)
    base = soil.ground - thickness
    stratum = soil.weakest_near(base, CONTACT * thickness)
    cohesion, tan_friction = soil.slip_strength(stratum)
    weight, cos_square = soil.overburden(base), 1 / (1 + slope * slope)
    down, along, pressure = weight * (1 + site.kv), weight * site.kh, soil.pore_pressure(base, stratum)
    if site.water_table is not None and soil.pond_pressure.any():
        # Under water the soil is buoyant, and is dragged along only as far as the water's surface slopes.
        buoyancy = np.where(soil.pond_pressure > 0, pressure - soil.pond_pressure, 0.0)
        water_fall = -np.nan_to_num(_with_gradient(site.water_table, grid)[1] * downhill).sum(axis=0)
        down, along, pressure = down - buoyancy, along + buoyancy * water_fall, pressure * (buoyancy == 0)
    for load in site.loads:
        east, north, size = load.pieces(grid)
        row, col = grid.cell_of(east, north)
        stress = np.bincount(row * grid.cols + col, size, x.size) / grid.cell**2
        down, along = down - stress * load.vector[2], along + stress * (load.vector[:2] @ downhill)
    shear = (down * slope + along) * cos_square
    strength = cohesion + np.maximum((down - along * slope) * cos_square - pressure, 0.0) * tan_friction
    driven = shear > NO_DRIVE * weight
    fs = np.where(driven, strength / np.where(driven, shear, 1.0), np.inf)
    return np.where(np.isnan(shear + strength) | ~(thickness > 0), np.nan, fs).reshape(grid.shape)
