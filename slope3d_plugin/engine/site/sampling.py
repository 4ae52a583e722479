"""From a site to its profiles at points. Every analysis, search and map samples a site here."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import refuse_where
from ..geometry.arrays import Array, either_side
from ..geometry.fields import Field, Points
from ..places import percent
from .description import PARALLEL, Site
from .materials import DRY, Material
from .seepage import Seepage
from .soil_profiles import FROM_HEADS, FROM_NOWHERE, FROM_TABLE, NO_WATER, Lowered, SoilProfiles
from .strata import Law, Stratum
from .strength.bedding import BEDDED
from .strength.curve import ENVELOPE_FIELD

GROUND_GAP = "DEM has NoData under the body, or ends before it. Fill the gap, or use a DEM that covers the body."
_WATER_GAP = (
    "WATER_TABLE covers only part of the body. Extend it over the whole body; where the ground is dry, set it below "
    "the slip surface."
)
_PIEZOMETRIC_GAP = (
    "Surface {} of PIEZOMETRIC_SURFACES has no value over part of the body, where a material uses it. Extend it; where "
    "that material is dry, set it below the slip surface."
)
_DRAWDOWN_GAP = _WATER_GAP.replace("WATER_TABLE", "DRAWDOWN_TABLE")
_SEEPAGE_GAP = "The seepage of SITE covers only part of the body. Run Seepage on a larger AREA, or on longer SECTIONS."
_SLOPE_STEP = 0.01  # m
_NO_WEAK = 1e6  # a level above any ground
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
    soil = SoilProfiles(
        site,
        ground,
        tuple(tops[1:]),
        tuple(strata),
        water,
        fresh=None if site.fresh is None else points.sample(site.fresh) == 1,
        flow=None
        if water is None
        else _flow(site, site.ground if site.water_table is None else site.water_table, points),
        piezometric=_piezometric_levels(site, points, strata, tops, gaps),
        heads=None if site.heads_3d is None else site.heads_3d.on_verticals(points.x, points.y, tops),
        weak=None if site.weak_surface is None else np.nan_to_num(points.sample(site.weak_surface), nan=_NO_WEAK),
        lowered=_lowered(site, points, gaps),
    )
    if isinstance(site.heads_3d, Seepage):
        gaps.append(Gap(~site.heads_3d.covers(points.x, points.y), _SEEPAGE_GAP))
    return soil, gaps


def _lowered(site: Site, points: Points, gaps: list[Gap]) -> Lowered | None:
    if site.drawdown_table is None:
        return None
    level = points.sample(site.drawdown_table)
    gaps.append(Gap(np.isnan(level), _DRAWDOWN_GAP))
    return Lowered(level, _flow(site, site.drawdown_table, points))


def _flow(site: Site, table: Field, points: Points) -> Array | None:
    """cos² of a water table's slope, if water flows parallel to it."""
    if site.water_flow != PARALLEL:
        return None
    middle, square = points.sample(table), np.ones(())
    for east, north in np.eye(2) * _SLOPE_STEP:
        ahead, behind = (Points(points.x + way * east, points.y + way * north).sample(table) for way in (1, -1))
        square = square + np.nan_to_num(either_side(ahead - middle, middle - behind) / _SLOPE_STEP) ** 2
    return 1 / square


def _piezometric_levels(
    site: Site, points: Points, strata: list[Stratum], tops: list[Array], gaps: list[Gap]
) -> tuple[Array, ...]:
    """Each needs a value only where a material that uses it lies below."""
    levels = []
    for number, surface in enumerate(site.piezometric_surfaces, 1):
        level, is_needed = points.sample(surface), np.asarray(False)
        for stratum, top, bottom in zip(strata, tops, (*tops[1:], -np.inf)):
            is_needed = is_needed | ((stratum.values["water"] == number) & (top > bottom))
        gaps.append(Gap(np.isnan(level) & is_needed, _PIEZOMETRIC_GAP.format(number)))
        levels.append(np.nan_to_num(level, nan=float(NO_WATER)))
    return tuple(levels)


def _water_level(site: Site, points: Points, ground: Array, gaps: list[Gap]) -> Array | None:
    if site.water_table is None:
        return None if site.water_depth is None else ground - site.water_depth
    level = points.sample(site.water_table)
    gaps.append(Gap(np.isnan(level), _WATER_GAP))
    return level


def _material_at(site: Site, number: int, points: Points, gaps: list[Gap]) -> Stratum:
    material = site.materials[number]
    values = {}
    for declared, given in material.completed().items():
        values[declared.name] = sampled = points.sample(given)
        if callable(given):
            key = f"{declared.name.upper()}_RASTER"
            gaps.append(Gap(np.isnan(sampled), f"{key} has NoData under the body. Fill it over the whole body."))
            wrong = (sampled < declared.low) | (sampled > declared.high)
            if wrong.any():
                message = f"{key} holds {sampled[wrong][0]:g}. Give values {declared.advice}."
                refuse_where(wrong, points.x, points.y, message)
    values.setdefault("sat_unit_weight", values["unit_weight"])
    source = _water_source(site, material)
    values["water"] = np.asarray(source, np.int16)
    values["ru"] = np.asarray((material.ru or site.ru or 0.0) * (source == FROM_TABLE))
    values |= {BEDDED: np.ones(())} if material.is_bedded else {}
    law = Law(material.model, tuple(map(tuple, material.others.get(ENVELOPE_FIELD.name, ()))))
    return Stratum(np.asarray(number), values, {law: [number]})


def _water_source(site: Site, material: Material) -> int:
    if isinstance(material.water, int):
        return material.water
    if material.water is None and site.heads_3d is not None:
        return FROM_HEADS
    return FROM_NOWHERE if material.water == DRY else FROM_TABLE


def _zoned(site: Site, materials: list[Stratum], points: Points, tops: list[Array], gaps: list[Gap]) -> list[Stratum]:
    strata = []
    for number, zones in enumerate(site.zones):
        zone = points.sample(zones)
        present = tops[number] > tops[number + 1] if number + 1 < len(tops) else True
        gaps.append(Gap(~(zone >= 0) & present, _ZONE_GAP.format(number + 1)))
        strata.append(Stratum.zoned(materials, np.fmax(zone, 0)))
    return strata
