"""Why a critical surface on a section may not be the slide that governs."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...body.cracking import SHALLOWER_THAN_CRACK
from ...geometry.arrays import Array
from ...geometry.fields import Points, cell_size
from ...site.checks.levels import pond_warnings
from ...site.soil_at import SoilAt
from .screening import FLATTEST_ARC
from .slip_line import SlipLine

_PROBES = 100
_AT_END = 0.01  # of the surface's length
_LEVEL_GROUND = 0.1  # the fall from entry to exit, over the surface's depth
_SKEWED = 20.0  # degrees
_BESIDE = 0.1  # of the surface's length: how far to each side the ground's fall across the section is measured
_AT_LEAST_DEPTH = 1.05
_FEW_CELLS = 4
_TINY = 0.02  # of the section
_SKIN_DEPTH = 0.1  # of its length. A plane under a crest is flat too, but deep
_SKIN_STEPS, _SKIN_ARC = 8, 1.3 * FLATTEST_ARC  # not much more than the least that is tried


def line_limits(line: SlipLine, least_depth: float) -> tuple[str, ...]:
    transect, station = line.transect, np.linspace(line.entry, line.exit, _PROBES)
    depth = float((transect.ground_at(station) - line.elevation(station)).max())
    places = Points(*transect.place(station))
    return (
        *_at_end(line),
        *_unresolved(line),
        *pond_warnings(transect.soil_at(station), places, line.elevation(station), np.ones(station.size)),
        *_off_the_slope(line, station, depth),
        *_shallow(line, depth, least_depth),
    )


def reaches_end(line: SlipLine) -> bool:
    return min(line.entry, line.transect.length - line.exit) < _AT_END * (line.exit - line.entry)


def is_skin(line: SlipLine) -> bool:
    is_flat = line.half_angle < _SKIN_ARC and line.greatest_depth < _SKIN_DEPTH * (line.exit - line.entry)
    return bool(line.greatest_depth < _SKIN_STEPS * line.transect.step or is_flat)


def _unresolved(line: SlipLine) -> Iterator[str]:
    chord, cell = line.exit - line.entry, cell_size(line.transect.site.ground)
    if chord < _FEW_CELLS * cell:
        yield (
            f"The critical {line.noun} spans only {chord / cell:.1f} cells of the DEM, so one wrong cell may have set "
            "it. Check the DEM there, or set MIN_DEPTH."
        )


def _at_end(line: SlipLine) -> Iterator[str]:
    if reaches_end(line):
        yield (
            f"The critical {line.noun} reaches an end of the section, so a lower one may lie beyond. Lengthen the line."
        )


def _off_the_slope(line: SlipLine, station: Array, depth: float) -> Iterator[str]:
    transect, ground = line.transect, line.transect.site.ground
    x, y = transect.place(station)
    east, north = np.array([transect.direction[1], -transect.direction[0]]) * _BESIDE * (line.exit - line.entry)
    fall_across = abs(np.nan_to_num(ground(x + east, y + north) - ground(x - east, y - north)).mean()) / (2 * _BESIDE)
    fall = float(np.ptp(transect.ground_at(station[[0, -1]])))
    skew = math.degrees(math.atan2(fall_across, fall))
    if fall < _LEVEL_GROUND * depth and transect.site.loads:
        yield (
            f"The critical {line.noun} is a bearing failure under a load on level ground. Raise MIN_DEPTH for the "
            "slope itself."
        )
    elif skew > _SKEWED:
        yield (
            f"The section runs {skew:.0f}° off the ground's fall line, which overstates FS. Draw it straight downhill."
        )


def _shallow(line: SlipLine, depth: float, least_depth: float) -> Iterator[str]:
    crack_depth = line.transect.site.crack_depth or 0.0
    if crack_depth > least_depth and depth < _AT_LEAST_DEPTH * crack_depth:
        yield SHALLOWER_THAN_CRACK
    elif least_depth and depth < _AT_LEAST_DEPTH * least_depth:
        yield (
            f"The critical {line.noun} is as shallow as MIN_DEPTH allows, {least_depth:.3g} m; shallower slips have a "
            "lower FS."
        )
    elif line.half_angle >= _SKIN_ARC and _is_tiny_in_cohesive_soil(line):
        yield f"The section is too long for its critical {line.noun}, so a lower one may be missed. Shorten the line."
    elif is_skin(line):
        yield (
            f"The critical {line.noun} is a thin skin, as is usual without cohesion. Set MIN_DEPTH to find deeper "
            "slips."
        )


def _is_tiny_in_cohesive_soil(line: SlipLine) -> bool:
    middle = np.array([0.5 * (line.entry + line.exit)])
    sheared = SoilAt.level(line.transect.soil_at(middle), line.elevation(middle))
    return line.exit - line.entry < _TINY * line.transect.length and not np.any(sheared.is_cohesionless)
