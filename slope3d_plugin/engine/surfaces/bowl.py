"""A smooth bowl that meets the ground on a mapped outline.

The bowl is a membrane stretched over the outline, pressed down by a uniform load. For an ellipse on a plane
slope that is a paraboloid. Boreholes scale the load's effect smoothly from place to place.
"""

from __future__ import annotations

from functools import partial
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
from .bumps import bump_warnings, without_bumps
from .slip_raster import SlipSurface, keep_bodies

# A smooth bowl cannot pass under a hollow that is deeper than itself. Then it follows more and more of the ground.
_SMOOTHNESS = (1.0, 0.75, 0.5, 0.25, 0.0)
# A bowl passes under the ground if no more than a hundredth of it is shallower than this share of its sag.
_SHALLOW, _MOSTLY = 0.1, 0.01
_LEAST_DEPTH = 0.05  # of the sag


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
    membrane = _Membrane(terrain, outline, cell)
    if max_depth is not None:
        key, sag_for = "MAX_DEPTH", partial(membrane.sag_to_depth, max_depth)
    elif volume is not None:
        key, sag_for = "TARGET_VOLUME", partial(membrane.sag_to_volume, volume)
    else:
        key, sag_for = "BOREHOLES", partial(membrane.sag_to_boreholes, sure(boreholes))
    depth, smoothness = _smoothest(membrane.relief, sag_for)
    built = membrane.surface(depth)
    if volume is not None and abs(built.volume / volume - 1) > 1e-3:
        depth = depth * volume / built.volume
        built = membrane.surface(depth)
    membrane.check_depth(float(depth.max()), key)
    if max_depth is not None:
        built.bodies[0].notes += bump_warnings(membrane.x, membrane.y, depth, max_depth)
    if smoothness < 1:
        built.bodies[0].notes.append(
            f"The ground is too uneven for a smooth bowl of this depth, so the surface follows {1 - smoothness:.0%} "
            "of its relief."
        )
    return built


def _smoothest(relief: Array, sag_for: Callable[[Array], Array]) -> tuple[Array, float]:
    """The depths of the smoothest bowl that passes under the ground, and the share of the relief that it evens out."""
    for smoothness in _SMOOTHNESS:
        sag = sag_for(smoothness * relief)
        depth = smoothness * relief + sag
        if sag.min() > 0 and np.mean(depth < _SHALLOW * sag) < _MOSTLY:
            break
    if not sag.min() > 0:
        raise InputError("No bowl within OUTLINE can meet these BOREHOLES. Check the depths of those near its edge.")
    return np.maximum(depth, _LEAST_DEPTH * sag), smoothness


class _Membrane:
    """One value per cell within the outline. A bowl's depth is the `relief` above the membrane, plus its sag.

    Each `sag_to` gives the sag that meets a target, if the depth also includes `kept` of the relief.
    """

    def __init__(self, terrain: Terrain, outline: Rings, cell: float) -> None:
        self.ground, self.outline = terrain.ground, outline
        self.grid = terrain.lattice(extent(outline, cell), cell)
        self.mask = contains(outline, *self.grid.centres())
        if self.mask.sum() < 9:
            raise InputError("OUTLINE holds fewer than nine cells. Set a smaller CELL_SIZE.")
        self.x, self.y = self.grid.centre(*np.nonzero(self.mask))
        self.top = on_grid(self.ground, self.grid)[self.mask]
        refuse_where(np.isnan(self.top), self.x, self.y, GROUND_GAP)
        poisson = Poisson(outline, self.grid, self.mask)
        refuse_where(np.isnan(self.ground(*poisson.edge_points)), *poisson.edge_points, GROUND_GAP)
        self.relief, self.bubble = self.top - poisson.membrane(self.ground), poisson.bubble()

    def _raster(self, values: Array) -> Raster:
        full = np.full(self.grid.shape, np.nan)
        full[self.mask] = values
        return Raster(self.grid, full)

    def sag_to_depth(self, max_depth: float, kept: Array) -> Array:
        kept = without_bumps(self._raster(kept).values, max_depth)[self.mask]
        return np.min((max_depth - kept) / self.bubble) * self.bubble

    def sag_to_volume(self, volume: float, kept: Array) -> Array:
        return (volume / self.grid.cell**2 - kept.sum()) / self.bubble.sum() * self.bubble

    def sag_to_boreholes(self, holes: Array, kept: Array) -> Array:
        x, y, depth = holes.T
        wanted = depth + PartialSurface(self._raster(self.top - kept))(x, y) - self.ground(x, y)
        factors = wanted / np.maximum(PartialSurface(self._raster(self.bubble))(x, y), 1e-9)
        if not (factors > 0).all():
            return np.zeros(self.bubble.shape)
        return _through(holes[:, :2], factors, self.grid.cell)(self.x, self.y) * self.bubble

    def surface(self, depth: Array) -> SlipSurface:
        return keep_bodies(self.ground, self._raster(self.top - depth), self.outline)

    def check_depth(self, deepest: float, key: str) -> None:
        """Refuse a bowl that is deeper than it is wide."""
        span = float(np.sqrt(self.mask.sum()) * self.grid.cell)
        if deepest > span:
            most = span * self.bubble.sum() * self.grid.cell**2
            raise InputError(
                f"{key} would make the bowl {deepest:,.1f} m deep, in an outline about {span:,.0f} m across. At most "
                f"{span:,.0f} m, or about {most:,.0f} m³, can be reached. Check the value."
            )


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
