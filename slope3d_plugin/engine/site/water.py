"""Pore pressure, from each kind of water, and the water's thrust on a vertical face. Pressures are in kPa."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array
from .soil_profiles import FROM_HEADS, FROM_TABLE, NO_WATER, SoilProfiles

# Shares of the filled part of a crack, from its foot. There are many, as the groundwater may end part way up.
_UP_THE_CRACK = (np.arange(16) + 0.5) / 16


def pore_pressure(soil: SoilProfiles, z: Array, stratum: Array) -> Array:
    """u = γw·(head − z), never negative, or ru times the overburden; plus B̄ times the stress from new fill."""
    site = soil.site
    if site.has_plain_water:
        return table_pressure(soil, z, stratum)
    pressure = np.maximum(_signed_pressure(soil, z, stratum), 0.0) + _by_ratio(soil, z, stratum)
    if site.fills and site.has_b_bar:
        pressure = pressure + np.nan_to_num(soil.pick("b_bar", stratum)) * _fill_stress(soil, z)
    return pressure


def table_pressure(soil: SoilProfiles, z: Array, stratum: Array) -> Array:
    """That of the water table at rest, or of ru, whatever water each material has."""
    if soil.water is None:
        return _by_ratio(soil, z, stratum)
    pressure = soil.water - z
    pressure *= soil.site.water_unit_weight
    return np.maximum(pressure, 0.0, out=pressure)


def excess_pressure(soil: SoilProfiles, z: Array, stratum: Array, pressure: Array) -> Array:
    """How far a pore `pressure` lies above the water table's, be that at rest or flowing."""
    return pressure - _flowing(soil, table_pressure(soil, z, stratum))


def suction(soil: SoilProfiles, z: Array, stratum: Array) -> Array:
    """−u above a material's water. One that has no water has none."""
    has_water = soil.water_level(soil.pick("water", stratum)) > NO_WATER
    return np.maximum(-_signed_pressure(soil, z, stratum), 0.0) * (has_water & (pore_pressure(soil, z, stratum) == 0))


def _signed_pressure(soil: SoilProfiles, z: Array, stratum: Array) -> Array:
    source = soil.pick("water", stratum)
    head = soil.water_level(source)
    if soil.heads is not None and np.any(source == FROM_HEADS):
        head = np.where(source == FROM_HEADS, soil.heads.at(z, len(soil.strata) - 1 - stratum), head)
    pressure = soil.site.water_unit_weight * (head - z)
    return pressure if soil.flow is None else np.where(source == FROM_TABLE, _flowing(soil, pressure), pressure)


def _flowing(soil: SoilProfiles, at_rest: Array) -> Array:
    """Where water flows parallel to its table, the head within the ground is cos² of the slope times that at rest."""
    return at_rest if soil.flow is None else soil.pond_pressure + soil.flow * (at_rest - soil.pond_pressure)


def _by_ratio(soil: SoilProfiles, z: Array, stratum: Array) -> Array:
    if soil.water is None and any(np.any(each.values["ru"]) for each in soil.strata):
        return soil.pick("ru", stratum) * soil.overburden(z)
    return np.zeros((), z.dtype)


def _fill_stress(soil: SoilProfiles, z: Array) -> Array:
    """The weight of the new fill above `z`, less that of the water which it has pushed aside."""
    base = np.maximum(z, soil.bottoms[soil.site.fills - 1])
    submerged = 0.0 if soil.water is None else np.maximum(np.minimum(soil.water, soil.ground) - base, 0.0)
    return np.maximum(soil.overburden(base) - soil.site.water_unit_weight * submerged, 0.0)


def water_thrust(soil: SoilProfiles, z: Array) -> tuple[Array, Array]:
    """The groundwater's force (kN/m) on a vertical face from `z` up to the ground, and its moment about `z`."""
    force, moment = _table_thrust(soil, z)
    if soil.site.has_plain_water:
        return force, moment
    levels, weights = soil.quadrature(z)
    stratum = soil.stratum_at(levels)
    more = (pore_pressure(soil, levels, stratum) - table_pressure(soil, levels, stratum)) * weights
    return force + more.sum(axis=0), moment + (more * (levels - z)).sum(axis=0)


def _table_thrust(soil: SoilProfiles, z: Array) -> tuple[Array, Array]:
    """Both keep their sign where `z` lies just above the ground, so that a body's pressures add up to its buoyancy."""
    height, unit_weight = soil.ground - z, soil.site.water_unit_weight
    if soil.water is None:
        force = 0.5 * _by_ratio(soil, z, soil.stratum_at(z)) * height
        return force, force * height / 3
    head_at_foot, head_at_top = np.maximum(soil.water - z, 0.0), np.maximum(soil.water - soil.ground, 0.0)
    force = unit_weight * (head_at_foot**2 - head_at_top**2) / 2
    return force, unit_weight * ((head_at_foot**3 - head_at_top**3) / 6 - head_at_top**2 * height / 2)


def crack_thrust(soil: SoilProfiles, z: Array) -> tuple[Array, Array]:
    """The same for the water in a tension crack, as far as it presses harder than the groundwater does there."""
    site, depth = soil.site, soil.site.crack_depth or 0.0
    surface = soil.ground - depth * (1 - site.crack_water)
    foot = np.maximum(z, soil.ground - depth)
    filled = np.maximum(surface - foot, 0.0)
    levels = foot + np.multiply.outer(_UP_THE_CRACK, filled)
    behind = pore_pressure(soil, levels, soil.stratum_at(levels))
    more = np.maximum(site.water_unit_weight * (surface - levels) - behind, 0.0) * (filled / _UP_THE_CRACK.size)
    return more.sum(axis=0), (more * (levels - z)).sum(axis=0)
