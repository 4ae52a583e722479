"""A weak surface that a slip only crosses, or just misses, gives it none of its strength."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, dot
from ...geometry.fields import Points
from ...places import near, percent
from ..contacts import CONTACT
from ..soil_at import SoilAt
from ..soil_profiles import SoilProfiles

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


def unfollowed_weak_surface(soil: SoilProfiles, floor: Array | None = None) -> list[str]:
    """For a search among circles or ellipsoids, of which only those that a `floor` cuts off can follow one."""
    if soil.weak is None:
        return []
    buried = np.broadcast_to(soil.weak < soil.ground, soil.ground.shape)
    is_floor = False if floor is None else np.abs(floor - soil.weak) <= CONTACT * (soil.ground - soil.weak)
    if buried.any() and np.mean(buried & ~np.asarray(is_floor)) <= _NOTABLE * buried.mean():
        return []
    if not buried.any():
        return ["WEAK_SURFACE is nowhere below the ground that is searched, so it has no effect. Check its level."]
    return [
        "Circles and ellipsoids only cross WEAK_SURFACE, so its strength is not in this FS, and a slip along it may "
        "have a far lower one. Run Critical surface with that surface as FLOOR too."
    ]
