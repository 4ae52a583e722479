"""Lines on which to show an area: one down its slope, and one across."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import TINY, Array
from ..geometry.fields import on_grid
from ..geometry.grid import Bounds
from ..geometry.terrain import Terrain

_PROBES_ALONG = 40


def downhill(terrain: Terrain, bounds: Bounds) -> Array:
    """The way in which a plane through the ground falls; east if it is level."""
    grid = terrain.rough(bounds, _PROBES_ALONG)
    z = on_grid(terrain.ground, grid)
    x, y = (each[np.isfinite(z)] for each in grid.centres())
    if x.size < 3:
        return np.array([1.0, 0.0])
    rise = np.linalg.lstsq(np.column_stack([x - x.mean(), y - y.mean()]), z[np.isfinite(z)] - np.nanmean(z), None)[0]
    return -rise / np.hypot(*rise) if np.hypot(*rise) > 1e-6 else np.array([1.0, 0.0])


def overview_lines(terrain: Terrain, bounds: Bounds, through: Array | None = None) -> dict[str, Array]:
    """The ends of each, by name. Both pass `through` a point, or the middle, and reach the edges of the box."""
    corners, down = np.reshape(bounds, (2, 2)), downhill(terrain, bounds)
    middle = corners.mean(axis=0) if through is None else through
    lines = {}
    for name, direction in (("A", down), ("B", np.array([-down[1], down[0]]))):
        reach = np.sort((corners - middle) / np.where(direction == 0, TINY, direction), axis=0)
        lines[name] = middle + np.outer([reach[0].max(), reach[1].min()], direction)
    return lines
