"""Warnings about a site that may not be what was meant."""

from __future__ import annotations

import numpy as np

from ..errors import InputError, sure
from ..geometry.arrays import Array
from ..geometry.fields import Points
from .description import Site
from .sampling import sample_soil
from .soil_profiles import SoilProfiles


def water_warnings(soil: SoilProfiles, base: Array) -> list[str]:
    """Say if the water table over a slip surface may not be what was meant."""
    if soil.pond_pressure.any() and soil.pond_pressure.sum() > 0.001 * soil.overburden(base).sum():
        return [
            f"The water table is above the ground on {np.mean(soil.pond_pressure > 0):.0%} of the body. That is "
            "taken as ponded water that presses on the ground, not as artesian pressure."
        ]
    if callable(soil.site.water_table) and np.all(sure(soil.water) < base - 2 * np.max(soil.ground - base)):
        return [
            "WATER_TABLE lies far below the body, which is therefore dry. Check that it holds elevations, in the "
            "DEM's unit."
        ]
    return []


def gap_warnings(site: Site, points: Points) -> list[str]:
    """Say how much of the ground at these points lacks some other input, and so cannot be analysed."""
    known = np.isfinite(points.sample(site.ground))
    on_ground = Points(points.x[known], points.y[known])
    try:
        sample_soil(site, on_ground)
    except InputError as error:
        share = np.isnan(sample_soil(site, on_ground, strict=False).ground).mean()
        cause = str(error).split(". ")[0].replace("the body", "it")
        return [f"{max(share, 0.01):.0%} of the area was not analysed, and may be less stable than the rest: {cause}."]
    return []
