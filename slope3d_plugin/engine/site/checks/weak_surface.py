"""A weak surface that a slip only crosses, or just misses, gives it none of its strength."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, dot
from ...geometry.fields import Points
from ...places import near, percent
from ..soil_at import SoilAt

_NEAR, _NOTABLE, _SLIGHT = 0.05, 0.15, 0.01  # of the depth; and two shares of the area


def weak_surface_warnings(sheared: SoilAt, points: Points, area: Array) -> list[str]:
    """For a slip surface that is given."""
    soil = sheared.profiles
    if soil.weak is None or sheared.on_weak is None:
        return []
    gap = np.abs(sheared.z - soil.weak)
    missed = (gap < _NEAR * (soil.ground - sheared.z)) & ~sheared.on_weak
    if (share := dot(area, missed * 1.0) / area.sum()) > _NOTABLE:
        return [
            f"On {percent(share)} of its area the slip surface just misses WEAK_SURFACE, by about "
            f"{np.median(gap[missed]):.2g} m, {near(points.x, points.y, missed)}, and takes the soil's strength. If it "
            "should run on it, build it with that surface as its FLOOR."
        ]
    if dot(area, sheared.on_weak * 1.0) < _SLIGHT * area.sum():
        return [
            "The slip surface does not run on WEAK_SURFACE, so that has no effect here. One that does may have a "
            "lower FS."
        ]
    return []
