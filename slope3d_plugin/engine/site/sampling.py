"""From a site to its profiles at points. Every analysis, search and map samples a site here."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import refuse_where
from ..geometry.arrays import Array
from ..geometry.fields import Points
from ..places import percent
from .description import Site
from .soil_profiles import SoilProfiles
from .strata import Stratum

GROUND_GAP = "DEM has NoData under the body, or ends before it. Fill the gap, or use a DEM that covers the body."
_WATER_GAP = (
    "WATER_TABLE covers only part of the body. Extend it over the whole body; where the ground is dry, set it below "
    "the slip surface."
)
_ZONE_GAP = "No polygon of MATERIALS covers part of the body in stratum {}. Extend the zones over the whole body."


class Gap(NamedTuple):
    """The points at which an input has no value, and what to tell the user."""

    missing: Array
    message: str


def sample_soil(site: Site, points: Points, ground: Array | None = None, *, strict: bool = True) -> SoilProfiles:
    """Sample a site. Gaps in its data are refused if `strict`; otherwise they leave the ground there NaN."""
    soil, gaps = soil_and_gaps(site, points, ground)
    for missing, message in (gap for gap in gaps if np.any(gap.missing)):
        if strict:
            whole = f"{message} The gap is {percent(np.mean(missing))} of the whole."
            refuse_where(missing, points.x, points.y, whole)
        soil = replace(soil, ground=np.where(missing, np.nan, soil.ground))
    return soil


def soil_and_gaps(site: Site, points: Points, ground: Array | None = None) -> tuple[SoilProfiles, list[Gap]]:
    ground = np.broadcast_to(points.sample(site.ground) if ground is None else ground, np.shape(points.x))
    gaps = [Gap(np.isnan(ground), GROUND_GAP)]
    tops = [ground]
    for base in site.layer_bases:
        tops.append(np.fmin(points.sample(base), tops[-1]))
    water = _water_level(site, points, ground, gaps)
    strata = [_material_at(site, number, points, gaps) for number in range(len(site.materials))]
    if site.zones:
        strata = _zoned(site, strata, points, tops, gaps)
    fresh = None if site.fresh is None else points.sample(site.fresh) == 1
    return SoilProfiles(site, ground, tuple(tops[1:]), tuple(strata), water, fresh), gaps


def _water_level(site: Site, points: Points, ground: Array, gaps: list[Gap]) -> Array | None:
    if site.water_table is None:
        return None if site.water_depth is None else ground - site.water_depth
    level = points.sample(site.water_table)
    gaps.append(Gap(np.isnan(level), _WATER_GAP))
    return level


def _material_at(site: Site, number: int, points: Points, gaps: list[Gap]) -> Stratum:
    material = site.materials[number]
    values = {}
    for declared, given in material.given().items():
        values[declared.name] = sampled = points.sample(given)
        if callable(given):
            key = f"{declared.name.upper()}_RASTER"
            gaps.append(Gap(np.isnan(sampled), f"{key} has NoData under the body. Fill it over the whole body."))
            wrong = (sampled < declared.low) | (sampled > declared.high)
            if wrong.any():
                message = f"{key} holds {sampled[wrong][0]:g}. Give values {declared.advice}."
                refuse_where(wrong, points.x, points.y, message)
    values.setdefault("sat_unit_weight", values["unit_weight"])
    values["ru"] = np.asarray(material.ru or site.ru or 0.0)
    return Stratum(np.asarray(number), values, {material.model: [number]})


def _zoned(site: Site, materials: list[Stratum], points: Points, tops: list[Array], gaps: list[Gap]) -> list[Stratum]:
    strata = []
    for number, zones in enumerate(site.zones):
        zone = points.sample(zones)
        present = tops[number] > tops[number + 1] if number + 1 < len(tops) else True
        gaps.append(Gap(~(zone >= 0) & present, _ZONE_GAP.format(number + 1)))
        strata.append(Stratum.zoned(materials, np.fmax(zone, 0)))
    return strata
