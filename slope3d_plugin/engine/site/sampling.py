"""From a site to its profiles at points. Every analysis, search and map samples a site here."""

from __future__ import annotations

from dataclasses import fields

import numpy as np

from ..errors import refuse_where
from ..geometry.arrays import Array
from ..geometry.fields import Field, Points
from .description import Site
from .materials import RANGES
from .soil_profiles import SoilProfiles, Stratum, choose

GROUND_GAP = "DEM has NoData under the body, or ends before it. Fill the gap, or use a DEM that covers the body."
_RASTER_KEYS = {"cohesion": "COHESION_RASTER", "friction": "FRICTION_RASTER", "unit_weight": "UNIT_WEIGHT_RASTER"}


def sample_soil(site: Site, points: Points, ground: Array | None = None, *, strict: bool = True) -> SoilProfiles:
    """Sample a site. Gaps in its data are refused if `strict`; otherwise they leave the ground there NaN."""
    ground = np.broadcast_to(points.sample(site.ground) if ground is None else ground, np.shape(points.x))
    gaps: list[tuple[Array, str]] = [(np.isnan(ground), GROUND_GAP)]
    bottoms = [ground]
    for base in site.layer_bases:
        bottoms.append(np.fmin(points.sample(base), bottoms[-1]))

    water = None
    if site.water_table is not None:
        water = points.sample(site.water_table)
        gaps.append((np.isnan(water), "WATER_TABLE covers only part of the body. Extend it over the whole body; "
                     "where the ground is dry, set it below the slip surface."))  # fmt: skip
    elif site.water_depth is not None:
        water = ground - site.water_depth

    properties = [_properties(site, number, points, gaps) for number in range(len(site.materials))]
    strata = properties
    if site.zones:
        strata = []
        for number, zone in enumerate(site.zones):
            index = points.sample(zone)
            present = bottoms[number] > bottoms[number + 1] if number + 1 < len(bottoms) else True
            gaps.append((~(index >= 0) & present, f"No polygon of MATERIALS covers part of the body in stratum "
                         f"{number + 1}. Extend the zones over the whole body."))  # fmt: skip
            chosen = np.fmax(index, 0)
            strata.append(Stratum(*(choose([getattr(p, f.name) for p in properties], chosen) for f in fields(Stratum))))

    for gap, message in gaps:
        if strict:
            refuse_where(gap, points.x, points.y, message)
        elif np.any(gap):
            ground = np.where(gap, np.nan, ground)
    return SoilProfiles(site, ground, tuple(bottoms[1:]), tuple(strata), water)


def _properties(site: Site, number: int, points: Points, gaps: list[tuple[Array, str]]) -> Stratum:
    material = site.materials[number]

    def sampled(quantity: str, field: Field) -> Array:
        values = points.sample(field)
        if callable(field):
            key, (low, high, words) = _RASTER_KEYS.get(quantity, quantity), RANGES[quantity]
            gaps.append((np.isnan(values), f"{key} has NoData under the body. Fill it over the whole body."))
            wrong = (values < low) | (values > high)
            if wrong.any():
                refuse_where(wrong, points.x, points.y, f"{key} holds {values[wrong][0]:g}. Give values {words}.")
        return values

    weight = sampled("unit_weight", material.unit_weight)
    return Stratum(
        np.asarray(number),
        sampled("cohesion", material.cohesion),
        sampled("friction", material.friction),
        weight,
        weight if material.sat_unit_weight is None else sampled("sat_unit_weight", material.sat_unit_weight),
        np.asarray(material.ru or site.ru or 0.0),
    )
