"""The limits of the search on which a body of any shape lies."""

from __future__ import annotations

import math

import numpy as np

from ...analysis.slide import Slide
from ...geometry.arrays import dot
from ...geometry.azimuths import along_across
from ...methods.result import Result
from ..free_form.racing import is_near_rootless
from ..volume.confirming import range_limits
from ..volume.request import Search
from .screening import LONGEST, STEEPEST_FACE, WIDEST

_NEAR_ASPECT, _NEAR_ANGLE = 0.95, math.radians(1.0)
_ON_FLOOR, _NOTABLE = 0.01, 0.05  # of the depth; and of the area


def body_limits(search: Search, slide: Slide, result: Result) -> tuple[str, ...]:
    body = slide.body.whole
    bases = body.bases
    length, width = np.ptp(along_across(bases.points.x, bases.points.y, result.azimuth or 0.0), axis=1)
    is_steep = bases.secant * math.cos(STEEPEST_FACE - _NEAR_ANGLE) > 1
    on_floor = np.zeros(len(bases))
    if search.floor is not None and not search.site.has_impenetrable:
        on_floor[bases.z - bases.points.sample(search.floor) < _ON_FLOOR * body.depth] = 1
    limits = {
        "the shapes on which Spencer's method has a solution, which a tension crack widens": is_near_rootless(result),
        "FLOOR": dot(on_floor, bases.area) > _NOTABLE * bases.area.sum(),
        "the steepest face that is tried": bases.true_area[is_steep].sum() > _NOTABLE * bases.true_area.sum(),
        "the widest or narrowest body that is tried": max(width / length / WIDEST, length / width / LONGEST)
        > _NEAR_ASPECT,
    }
    return (*range_limits(search, body), *(name for name, reached in limits.items() if reached))
