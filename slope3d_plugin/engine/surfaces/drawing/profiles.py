"""Lines that have one level at each station: the ground, the water, the floor and the slip surface."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.polygons import corners_of
from ...site.drawn_section import Polyline
from .pieces import Piece, at

_DECIMALS = 6
_STRAIGHT = 2e-6  # m: a vertex this near to the line through its neighbours is left out


def joined(pieces: Sequence[Piece], tolerance: float, warn: Callable[[str], None]) -> Polyline:
    """One line from pieces in any order and direction. A slight overhang or overlap becomes a vertical step."""
    lines = [each.points[:: -1 if each.points[-1, 0] < each.points[0, 0] else 1] for each in pieces]
    lines.sort(key=lambda line: line[0, 0] + line[-1, 0])
    name = pieces[0].name
    for number, line in enumerate(lines):
        if abs(line[-1, 0] - line[0, 0]) <= tolerance and len(lines) > 1:
            # A vertical face is turned to meet its neighbour.
            gaps = np.hypot(*(line[[0, -1]] - (lines[number - 1][-1] if number else lines[1][0])).T)
            lines[number] = line[::-1] if (gaps[0] > gaps[1]) == bool(number) else line
    for before, after in zip(lines, lines[1:]):
        if after[0, 0] - before[-1, 0] > -tolerance and np.hypot(*(after[0] - before[-1])) > tolerance:
            warn(f"The line {name} has a gap from {at(before[-1])} to {at(after[0])}. It is closed by a straight line.")
    points = np.vstack(lines)
    reached = np.maximum.accumulate(points[:, 0])
    if (back := reached - points[:, 0] > tolerance).any():
        raise InputError(
            f"The line {name} turns back, or is drawn twice, at {at(points[np.argmax(back)])}. It must have one level "
            "at each station: put its points in order, and make an overhang vertical."
        )
    if reached[-1] - reached[0] <= tolerance:
        raise InputError(f"The line {name} has no length along the section. Give it points at two stations or more.")
    return simplified(np.column_stack([reached, points[:, 1]]))


def simplified(points: Array) -> Polyline:
    points = points.round(_DECIMALS) + 0.0
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    return Polyline(points[sorted(corners_of(points, _STRAIGHT))])


def water_to_the_ends(water: Polyline, ground: Polyline, tolerance: float, warn: Callable[[str], None]) -> Polyline:
    """Carried on level. Only a line that ends in the air goes on above the ground: a seep does not make a lake."""
    parts = [water.points]
    for side in (0, -1):
        end, limit = water.points[side], ground.points[side, 0]
        if (limit - end[0]) * (1 if side else -1) <= 0:
            continue
        is_ponded = end[1] > ground(end[0]) + tolerance
        beyond = np.array([[limit, end[1]]]) if is_ponded else _capped(ground, end[1], *sorted((end[0], limit)))
        parts.insert(len(parts) if side else 0, beyond)
        if abs(limit - end[0]) > tolerance:
            how = "level, as standing water" if is_ponded else "level, but not above the ground"
            warn(f"The water line ends at {at(end)}. It is carried on {how}. Draw it across the whole section.")
    return simplified(np.vstack(parts))


def _capped(ground: Polyline, level: float, first: float, last: float) -> Array:
    """The lower of the ground and a level, between two stations."""
    inner = ground.points[(ground.points[:, 0] > first) & (ground.points[:, 0] < last)]
    ends = np.column_stack([[first, last], ground(np.array([first, last]))])
    points = np.vstack([ends[:1], inner, ends[1:]])
    above = points[:, 1] - level
    crossed = np.flatnonzero(above[:-1] * above[1:] < 0)
    share = above[crossed] / (above[crossed] - above[crossed + 1])
    crossings = points[crossed] + share[:, None] * (points[crossed + 1] - points[crossed])
    return np.minimum(np.insert(points, crossed + 1, crossings, axis=0), [np.inf, level])
