"""A weak surface or stratum that a slip only crosses, or just misses, gives it none of its strength."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, dot
from ...geometry.fields import Points
from ...places import near, percent
from ..contacts import CONTACT, weakest_near
from ..soil_at import SoilAt
from ..strength.bedding import Normal

_NEAR, _NOTABLE, _SLIGHT = 0.05, 0.15, 0.01  # of the depth; and two shares of the area
_NEAR_STRATUM = 20 * CONTACT  # of the depth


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


def weak_stratum_warnings(sheared: SoilAt, normal: Normal | None, depth: Array) -> list[str]:
    soil = sheared.profiles
    if not soil.bottoms or None not in (soil.site.slip_cohesion, soil.site.slip_friction):
        return []
    nearby = weakest_near(SoilAt.level(soil, sheared.z, normal), _NEAR_STRATUM * depth)
    if (share := float(np.mean(nearby != sheared.stratum))) <= _NOTABLE:
        return []
    return [
        f"On {share:.0%} of its area the slip surface just misses a weaker stratum, and takes the stronger one's "
        "strength. If it should follow that stratum, set SLIP_COHESION and SLIP_FRICTION."
    ]
