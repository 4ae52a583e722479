"""The limits of shape and depth on which a surface of any shape lies."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...methods.result import Result
from ..free_form.racing import is_near_rootless
from ..section.slip_line import SlipLine
from .polyline import Polyline
from .screening import STEEPEST_EXIT, STEEPEST_HEAD

_PROBES = 200
_NEAR_ANGLE = np.radians(1.0)
_ON_FLOOR, _NOTABLE = 0.01, 0.05  # of the depth; and of the length


def shape_limits(line: SlipLine, result: Result) -> Iterator[str]:
    if is_near_rootless(result):
        yield (
            "The critical surface lies at the edge of those on which Spencer's method has a solution, so a lower one "
            "may lie beyond. Give a tension crack."
        )
    station = np.linspace(line.head, line.exit, _PROBES)
    fall, floor = -np.arctan(line.rise(station)), line.transect.bottom
    if isinstance(line, Polyline):
        for name, angles, limit in (("head", fall, STEEPEST_HEAD), ("exit", -fall, STEEPEST_EXIT)):
            if np.mean(angles > limit - _NEAR_ANGLE) > _NOTABLE:
                yield f"The critical surface has the steepest {name} that is tried, {np.degrees(limit):.0f}°."
    if floor is not None:
        above = line.elevation(station) - line.transect.level_at(floor, station)
        if np.mean(above < _ON_FLOOR * line.depth(station)) > _NOTABLE:
            yield "The critical surface runs along FLOOR. If the ground below that can slide, FS may be lower."
