"""A slope with its critical circle and its height, from which end effects and reinforcement start."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

from ..errors import InputError, NoSolutionError
from ..geometry.terrain import Terrain
from ..methods.result import Options
from ..search.section.critical_circle import CircleSearch, critical_circle
from ..search.section.transect import Transect
from .slope_face import Face, slope_height

_LEVEL_GROUND = 0.02  # a relief below this share of the circle's length is no slope


@dataclass(frozen=True, eq=False)
class Slope:
    """`height` is None if it is to be measured. On a DEM, the slope may face `either_way` along the transect."""

    terrain: Terrain
    transect: Transect
    height: float | None
    either_way: bool


@dataclass(frozen=True, eq=False)
class CriticalSlope:
    terrain: Terrain
    search: CircleSearch
    height: float
    least_depth: float


def critical_slope(
    slope: Slope,
    method: str,
    options: Options,
    least_depth: float | None,
    least_share: float,
    warn: Callable[[str], None],
) -> CriticalSlope:
    """Without `least_depth`, circles shallower than `least_share` of the height are ignored."""
    least = least_depth or least_share * (slope.height or 0.0)
    search = critical_circle(slope.transect, method, options, least, either_way=slope.either_way)
    if least_share and not least:
        # The height was not known until the first circle showed which face fails.
        least = least_share * Face.around(search.circle).height
        search = critical_circle(slope.transect, method, options, least, either_way=True)
    for warning in (*search.limits, *search.result.warnings):
        warn(warning)
    height = slope.height or slope_height(search.circle)
    if height < _LEVEL_GROUND * (search.circle.exit - search.circle.entry):
        raise InputError(
            "The critical circle lies on level ground, as under a load, so there is no slope height. Raise "
            "MIN_DEPTH, or give HEIGHT."
        )
    return CriticalSlope(slope.terrain, search, height, least)


def other_face_fs(slope: CriticalSlope, options: Options) -> float | None:
    """The FS of a slope that faces the other way on the same transect, if there is one."""
    transect, method = slope.search.circle.transect.reversed(), slope.search.result.method
    try:
        return critical_circle(transect, method, options, slope.least_depth).result.fs
    except NoSolutionError:
        return None
