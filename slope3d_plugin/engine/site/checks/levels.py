"""Surfaces that lie where they hardly can: depths given as elevations, the reverse, and water in the wrong place."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...geometry.arrays import Array, dot
from ...geometry.fields import Below, Points, is_exact
from ...places import near, percent
from ..soil_profiles import SoilProfiles
from .survey import AREA, Level, Survey

# Values look like depths if the ground is this many times as far above them as they are from zero, and this far (m).
# Near sea level, or on a site's own datum, the two cannot be told apart.
_FURTHER, _DEEP = 4.0, 15.0
_HIGH = 30.0  # m: a depth that is less than this is too ordinary to be taken for an elevation
_FAR_BELOW, _FAR_IN_DEPTHS = 100.0, 5.0  # m below the ground, and depths of the body
_FAR_ABOVE = 50.0  # m: a bed may rise out of the ground, but not so far over all of a slope
_DEEPEST = {"WATER_TABLE": 50.0, "DEPTH_RASTER": 30.0}  # m: a greater depth may be in cm
_WATERS = ("WATER_TABLE", "PIEZOMETRIC_SURFACES")
_UPLAND = 0.2  # of an area: so much far above the values is enough, as the rest may be a plain by the sea
_FEW = 0.05  # of the points, which may lie anywhere
_COINCIDENT, _MOSTLY = 0.01, 0.5  # m; and of the points at which both bases have a value
_SLIGHT_POND = 0.001  # of the body's weight
_FLOODED = 0.5  # of an area: rivers and lakes are less


def level_warnings(survey: Survey) -> Iterator[str]:
    # Lines that were drawn on a section cannot have been mistaken for depths.
    for level in (each for each in survey.levels if not is_exact(each.surface)):
        surface = level.surface
        values = survey.points.sample(surface.depth if isinstance(surface, Below) else surface)
        values = np.broadcast_to(values, survey.area.shape)
        known = np.isfinite(values)
        if known.any():
            check = _as_depths if isinstance(surface, Below) else _as_elevations
            yield from check(survey, level, values[known], survey.soil.ground[known])
    if isinstance(depth := survey.site.water_depth, (float, int)):
        yield from _water_depth(survey, depth)
    yield from _out_of_order(survey)
    ponded = np.broadcast_to(survey.soil.pond_pressure > 0, survey.area.shape)
    is_drawn = any(each.key == "WATER_TABLE" and is_exact(each.surface) for each in survey.levels)
    if survey.subject == AREA and survey.share(ponded) > _FLOODED and not is_drawn:
        yield (
            f"The water table is above the ground on {survey.extent(ponded)}. That is taken as ponded water. Check "
            "WATER_TABLE's unit and datum, and WATER_KIND."
        )


def _out_of_order(survey: Survey) -> Iterator[str]:
    """The dialog lists rasters by name, so it is easy to give them from the bottom up."""
    bases = [each for each in survey.levels if each.key == "LAYER_BASES"]
    for upper, lower in zip(bases, bases[1:]):
        gap = survey.points.sample(upper.surface) - survey.points.sample(lower.surface)
        if survey.share(gap < -_COINCIDENT) > _MOSTLY * survey.share(np.isfinite(gap)):
            yield (
                f"LAYER_BASES seem to be out of order: {lower.label} lies above {upper.label} under "
                f"{survey.extent(gap < -_COINCIDENT)}, so its stratum is absent there. Give them from the top down."
            )


def _water_depth(survey: Survey, depth: float) -> Iterator[str]:
    if is_near_ground(np.asarray(depth), survey.soil.ground):
        yield (
            f"WATER_DEPTH is {depth:g} m, which is about the ground's elevation, and leaves {survey.subject} dry. If "
            "it is a level, give the depth below the ground, or the level as WATER_TABLE."
        )


def is_near_ground(depths: Array, ground: Array) -> bool:
    return bool(np.median(depths) > max(_FURTHER * np.median(np.abs(ground - depths)), _HIGH))


def _as_elevations(survey: Survey, level: Level, values: Array, ground: Array) -> Iterator[str]:
    least_depth, upland_depth, greatest_depth = np.quantile(ground - values, (_FEW, 1 - _UPLAND, 1 - _FEW))
    size = np.quantile(np.abs(values), 1 - _FEW)
    deepest = 0.0 if survey.base is None else float(np.max(survey.soil.ground - survey.base))
    typical = f"about {np.median(ground - values):,.0f} m below the ground under {survey.subject}"
    # A little below zero is an ordinary level by the sea, and an unusual way to give a depth.
    is_deep = least_depth > max(_FURTHER * size, _DEEP, deepest) and np.median(values) > 0
    if is_deep or upland_depth > max(_FURTHER * size, _FAR_BELOW):
        yield (
            f"{level.label} seems to hold depths: its values are about {np.median(values):.3g}, so as elevations they "
            f"lie far below, up to {greatest_depth:,.0f} m below the ground under {survey.subject}. If they are "
            f"depths, {f'set {level.kind_key} to depth' if level.kind_key else 'give elevations instead'}."
        )
    elif level.key not in _WATERS and greatest_depth < -_FAR_ABOVE:
        yield (
            f"{level.label} lies about {np.median(values - ground):,.0f} m above the ground of {survey.subject}, so "
            "it bounds nothing there. Check its unit and datum."
        )
    elif level.key in _WATERS and least_depth > max(_FAR_BELOW, _FAR_IN_DEPTHS * deepest):
        yield (
            f"{level.label} lies far below, {typical}, which is therefore dry. Check its unit and datum, and "
            f"{level.kind_key}."
        )


def _as_depths(survey: Survey, level: Level, depths: Array, ground: Array) -> Iterator[str]:
    typical = float(np.median(depths))
    remedy = (
        f"If they are elevations, set {level.kind_key} to elevation."
        if level.kind_key
        else "Give depths below the ground."
    )
    if is_near_ground(depths, ground):
        yield (
            f"{level.label} seems to hold elevations: as depths, its values put it about {typical:,.0f} m below the "
            f"ground under {survey.subject}. {remedy}"
        )
    elif typical > _DEEPEST.get(level.key, np.inf):
        yield (
            f"{level.label} gives a depth of about {typical:,.0f} m under {survey.subject}, which is unusually deep. "
            "If it is in cm, divide it by 100."
        )
    elif np.mean(depths < 0) > 1 - _FEW and level.key != "PIEZOMETRIC_SURFACES":
        yield (
            f"{level.label} holds negative depths, so it lies above the ground of {survey.subject}. Depths are "
            "positive below the ground."
        )


def pond_warnings(soil: SoilProfiles, points: Points, base: Array, area: Array) -> list[str]:
    """Say if water stands on a body, unless the site is plainly one that has ponds."""
    pond = np.broadcast_to(soil.pond_pressure, base.shape)
    is_meant = soil.site.has_seepage or soil.lowered is not None
    if is_meant or not pond.any() or dot(pond, area) <= _SLIGHT_POND * dot(soil.overburden(base), area):
        return []
    return [
        f"The water table is above the ground on {percent(area[pond > 0].sum() / area.sum())} of the body, "
        f"{near(points.x, points.y, pond > 0)}. That is taken as ponded water that presses on the ground, not as "
        "artesian pressure. For that, use PIEZOMETRIC_SURFACES."
    ]


def built_depth_warnings(ground: Array, base: Array) -> list[str]:
    """A slip surface that was built from depths, as if they were elevations, lies near the datum."""
    lowest, deepest = float(base.min()), float(np.max(ground - base))
    if np.min(ground) < max(_FURTHER * abs(lowest), _FAR_BELOW) or deepest < _FAR_BELOW:
        return []
    return [
        f"The surface goes down to an elevation of {lowest:.3g} m, {deepest:,.0f} m below the ground. If its levels "
        "are depths, give elevations; for a profile, set PROFILE_KIND to depth."
    ]
