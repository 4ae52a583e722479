"""The trials on a section scale with its length, so a small face on a long one is searched again from closer."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...errors import NoSolutionError, sure
from ...methods.result import Options
from ..distinct import lowest_distinct
from .critical_circle import CircleSearch, critical_circle, depth_under_loads
from .line_limits import reaches_end
from .transect import Transect

_SMALL_CIRCLE, _AROUND_CIRCLE = 0.05, 3.0  # of the section; and chords to either side of its middle
# A face is small if it stands this high (m) out of the ground's trend within so many of the transect's steps.
_FACE_HEIGHT, _FACE_STEPS = 1.0, 12
_AROUND_FACE, _MOST_FACES = 0.025, 4  # of the section, to either side


def critical_circle_of_any_size(transect: Transect, method: str, options: Options, least_depth: float) -> CircleSearch:
    """The lowest circle toward either end of a section of any length."""
    searches = [critical_circle(transect, method, options, least_depth, either_way=True)]
    has_narrow_loads = depth_under_loads(transect, least_depth)[0] != least_depth
    for part in (*_around_circle(searches[0]), *_around_faces(transect)):
        # From closer, such a load would always find a yet smaller circle to overwhelm.
        if not (has_narrow_loads and sure(part.carried).any()):
            with suppress(NoSolutionError):
                closer = critical_circle(part, method, options, least_depth, either_way=True)
                searches += [] if reaches_end(closer.circle) else [closer]
    return min(searches, key=lambda each: sure(each.result.fs))


def _around_circle(search: CircleSearch) -> Iterator[Transect]:
    circle = search.circle
    chord, middle = circle.exit - circle.entry, 0.5 * (circle.entry + circle.exit)
    if chord < _SMALL_CIRCLE * circle.transect.length:
        yield circle.transect.part(middle - _AROUND_CIRCLE * chord, middle + _AROUND_CIRCLE * chord)


def _around_faces(transect: Transect) -> Iterator[Transect]:
    lag, reach = _FACE_STEPS, _AROUND_FACE * transect.length
    rise = transect.ground[lag:] - transect.ground[:-lag]
    height = np.abs(rise[lag:-lag] - 0.5 * (rise[: -2 * lag] + rise[2 * lag :]))
    station = transect.station[lag + lag // 2 :][: height.size]
    tallest = np.where(height > _FACE_HEIGHT, -height, np.inf)
    for face in lowest_distinct(tallest, lambda best: np.abs(station - station[best]) > 0.5 * reach, _MOST_FACES):
        yield transect.part(station[face] - reach, station[face] + reach)
