"""A smooth bowl that meets the ground on a mapped outline.

The bowl is a membrane stretched over the outline, pressed down by a uniform load. For an ellipse on a plane
slope that is a paraboloid. Boreholes scale the load's effect smoothly from place to place.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..errors import InputError, refuse_where, require, sure
from ..geometry.arrays import Array
from ..geometry.fields import Raster, on_grid
from ..geometry.partial_surface import PartialSurface
from ..geometry.poisson import Poisson
from ..geometry.polygons import Rings, contains, extent, ring_area
from ..geometry.terrain import Terrain
from ..site.sampling import GROUND_GAP
from .slip_raster import SlipSurface, keep_bodies


def bowl_surface(
    terrain: Terrain,
    outline: Rings,
    *,
    max_depth: float | None = None,
    volume: float | None = None,
    boreholes: Array | None = None,
    cell: float | None = None,
) -> SlipSurface:
    """Give one of `max_depth` (m), `volume` (m³) and `boreholes` (rows of x, y and the slip surface's depth)."""
    if sum(value is not None for value in (max_depth, volume, boreholes)) != 1:
        raise InputError("Give exactly one of MAX_DEPTH, TARGET_VOLUME and BOREHOLES.")
    cell = cell or terrain.fine_cell(sum(map(ring_area, outline)), extent(outline))
    grid = terrain.lattice(extent(outline, cell), cell)
    mask = contains(outline, *grid.centres())
    if mask.sum() < 9:
        raise InputError("OUTLINE holds fewer than nine cells. Set a smaller CELL_SIZE.")
    x, y = grid.centre(*np.nonzero(mask))
    top = on_grid(terrain.ground, grid)[mask]
    refuse_where(np.isnan(top), x, y, GROUND_GAP)
    poisson = Poisson(outline, grid, mask)
    refuse_where(np.isnan(terrain.ground(*poisson.edge_points)), *poisson.edge_points, GROUND_GAP)
    relief, bubble = top - poisson.membrane(terrain.ground), poisson.bubble()

    def raster(values: Array) -> Raster:
        full = np.full(grid.shape, np.nan)
        full[mask] = values
        return Raster(grid, full)

    def scale(kept: Array) -> Array:
        """The factor on the bubble that meets the target, if the depth also includes `kept` of the relief."""
        if max_depth is not None:
            return np.min((max_depth - kept) / bubble)
        if volume is not None:
            return (volume / cell**2 - kept.sum()) / bubble.sum()
        holes = sure(boreholes)
        place = holes[:, 0], holes[:, 1]
        wanted = holes[:, 2] + PartialSurface(raster(top - kept))(*place) - terrain.ground(*place)
        factors = wanted / np.maximum(PartialSurface(raster(bubble))(*place), 1e-9)
        return _through(holes[:, :2], factors, cell)(x, y) if (factors > 0).all() else np.zeros(())

    # A smooth bowl cannot pass under a hollow that is deeper than itself; then it follows the ground in part.
    for smoothness in (1.0, 0.75, 0.5, 0.25, 0.0):
        sag = scale(smoothness * relief) * bubble
        depth = smoothness * relief + sag
        if sag.min() > 0 and np.mean(depth < 0.1 * sag) < 0.01:
            break
    if not sag.min() > 0:
        raise InputError("No bowl within OUTLINE can meet these BOREHOLES. Check the depths of those near its edge.")
    built = keep_bodies(terrain.ground, raster(top - np.maximum(depth, 0.05 * sag)), outline)
    if volume is not None and abs(built.volume / volume - 1) > 1e-3:
        depth = np.maximum(depth, 0.05 * sag) * volume / built.volume
        built = keep_bodies(terrain.ground, raster(top - depth), outline)
    span = float(np.sqrt(mask.sum()) * cell)
    if depth.max() > span:
        key = "MAX_DEPTH" if max_depth is not None else "TARGET_VOLUME" if volume is not None else "BOREHOLES"
        raise InputError(
            f"{key} would make the bowl {depth.max():,.1f} m deep, in an outline about {span:,.0f} m across. At most "
            f"{span:,.0f} m, or about {span * bubble.sum() * cell**2:,.0f} m³, can be reached. Check the value."
        )
    if smoothness < 1:
        built.bodies[0].notes.append(
            f"The ground is too uneven for a smooth bowl of this depth, so the surface follows {1 - smoothness:.0%} "
            "of its relief."
        )
    return built


def _through(places: Array, values: Array, cell: float) -> Callable[[Array, Array], Array]:
    """A smooth, positive function through values at places, which levels off far from them."""
    spatial = require("scipy.spatial")
    for first, second in spatial.cKDTree(places).query_pairs(cell):
        if abs(values[first] / values[second] - 1) > 0.02:
            raise InputError("Two BOREHOLES at one place give different depths. Keep one.", tuple(places[first]))
    _, distinct = np.unique(np.rint(places / cell), axis=0, return_index=True)
    places, logs = places[distinct], np.log(values[distinct])
    distances = spatial.distance.cdist(places, places)
    reach = max(0.3 * float(distances.max()), cell)

    def kernel(distance: Array) -> Array:
        return (1 + distance / reach) * np.exp(-distance / reach)

    weights = np.linalg.solve(kernel(distances) + 1e-10 * np.eye(len(places)), logs - logs.mean())

    def function(x: Array, y: Array) -> Array:
        total = np.full(x.shape, logs.mean())
        for (east, north), weight in zip(places, weights):
            total += weight * kernel(np.hypot(x - east, y - north))
        return np.exp(np.minimum(total, logs.max() + 3))

    return function
