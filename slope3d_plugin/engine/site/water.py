"""Pore pressure, from a water table or a ratio, and the water's thrust on a vertical face."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array
from .soil_profiles import SoilProfiles


def pore_pressure(soil: SoilProfiles, z: Array, stratum: Array) -> Array:
    """u = γw·(water table − z), never negative; or ru times the overburden (kPa)."""
    if soil.water is not None:
        pressure = soil.water - z
        pressure *= soil.site.water_unit_weight
        return np.maximum(pressure, 0.0, out=pressure)
    if any(np.any(each.values["ru"]) for each in soil.strata):
        return soil.pick("ru", stratum) * soil.overburden(z)
    return np.zeros(())


def water_thrust(soil: SoilProfiles, z: Array) -> tuple[Array, Array]:
    """Water force (kN/m) on a vertical face from `z` up to the ground, and its moment about `z`.

    Both keep their sign where `z` lies just above the ground, so that the pressures on a body's
    cells and rim add up to its buoyancy exactly.
    """
    height, unit_weight = soil.ground - z, soil.site.water_unit_weight
    if soil.water is None:
        force = 0.5 * pore_pressure(soil, z, soil.stratum_at(z)) * height
        return force, force * height / 3
    head_at_foot, head_at_top = np.maximum(soil.water - z, 0.0), np.maximum(soil.water - soil.ground, 0.0)
    force = unit_weight * (head_at_foot**2 - head_at_top**2) / 2
    return force, unit_weight * ((head_at_foot**3 - head_at_top**3) / 6 - head_at_top**2 * height / 2)
