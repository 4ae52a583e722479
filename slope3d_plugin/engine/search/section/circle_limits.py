"""Why a critical circle may not be the slide that governs."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...body.cracking import SHALLOWER_THAN_CRACK
from ...geometry.arrays import Array
from ...geometry.fields import Points, cell_size
from ...site.checks.levels import pond_warnings
from ...site.checks.weak_surface import unfollowed_weak_surface
from ...site.soil_at import SoilAt
from .circle import Circle
from .screening import FLATTEST_ARC

_AT_END = 0.01  # of the circle's length
_LEVEL_GROUND = 0.1  # the fall from entry to exit, over the circle's depth
_SKEWED = 20.0  # degrees
_BESIDE = 0.1  # of the circle's length: how far to each side the ground's fall across the section is measured
_AT_LEAST_DEPTH = 1.05
_FEW_CELLS = 4
_TINY_CIRCLE = 0.02  # of the section
_SKIN_STEPS, _SKIN_ARC = 8, 1.3 * FLATTEST_ARC  # not much more than the least that is tried


def circle_limits(circle: Circle, least_depth: float) -> tuple[str, ...]:
    transect, station = circle.transect, np.linspace(circle.entry, circle.exit, 100)
    depth = float((transect.ground_at(station) - circle.elevation(station)).max())
    places = Points(*transect.place(station))
    return (
        *_at_end(circle),
        *_unresolved(circle),
        *pond_warnings(transect.soil_at(station), places, circle.elevation(station), np.ones(station.size)),
        *_off_the_slope(circle, station, depth),
        *_shallow(circle, depth, least_depth),
        *unfollowed_weak_surface(transect.soil),
    )


def reaches_end(circle: Circle) -> bool:
    return min(circle.entry, circle.transect.length - circle.exit) < _AT_END * (circle.exit - circle.entry)


def _unresolved(circle: Circle) -> Iterator[str]:
    chord, cell = circle.exit - circle.entry, cell_size(circle.transect.site.ground)
    if chord < _FEW_CELLS * cell:
        yield (
            f"The critical circle spans only {chord / cell:.1f} cells of the DEM, so one wrong cell may have set it. "
            "Check the DEM there, or set MIN_DEPTH."
        )


def _at_end(circle: Circle) -> Iterator[str]:
    if reaches_end(circle):
        yield "The critical circle reaches an end of the section, so a lower one may lie beyond. Lengthen the line."


def _off_the_slope(circle: Circle, station: Array, depth: float) -> Iterator[str]:
    transect, ground = circle.transect, circle.transect.site.ground
    x, y = transect.place(station)
    east, north = np.array([transect.direction[1], -transect.direction[0]]) * _BESIDE * (circle.exit - circle.entry)
    fall_across = abs(np.nan_to_num(ground(x + east, y + north) - ground(x - east, y - north)).mean()) / (2 * _BESIDE)
    fall = float(np.ptp(transect.ground_at(station[[0, -1]])))
    skew = math.degrees(math.atan2(fall_across, fall))
    if fall < _LEVEL_GROUND * depth and transect.site.loads:
        yield (
            "The critical circle is a bearing failure under a load on level ground. Raise MIN_DEPTH for the slope "
            "itself."
        )
    elif skew > _SKEWED:
        yield (
            f"The section runs {skew:.0f}° off the ground's fall line, which overstates FS. Draw it straight downhill."
        )


def _shallow(circle: Circle, depth: float, least_depth: float) -> Iterator[str]:
    crack_depth = circle.transect.site.crack_depth or 0.0
    if crack_depth > least_depth and depth < _AT_LEAST_DEPTH * crack_depth:
        yield SHALLOWER_THAN_CRACK
    elif least_depth and depth < _AT_LEAST_DEPTH * least_depth:
        yield (
            f"The critical circle is as shallow as MIN_DEPTH allows, {least_depth:.3g} m; shallower slips have a "
            "lower FS."
        )
    elif circle.half_angle >= _SKIN_ARC and _is_tiny_in_cohesive_soil(circle):
        yield "The section is too long for its critical circle, so a lower one may be missed. Shorten the line."
    elif depth < _SKIN_STEPS * circle.transect.step or circle.half_angle < _SKIN_ARC:
        yield "The critical circle is a thin skin, as is usual without cohesion. Set MIN_DEPTH to find deeper slips."


def _is_tiny_in_cohesive_soil(circle: Circle) -> bool:
    middle = np.array([0.5 * (circle.entry + circle.exit)])
    sheared = SoilAt.level(circle.transect.soil_at(middle), circle.elevation(middle))
    return circle.exit - circle.entry < _TINY_CIRCLE * circle.transect.length and not np.any(sheared.is_cohesionless)
