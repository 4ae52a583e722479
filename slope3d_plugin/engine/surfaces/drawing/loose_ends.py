"""Making each contact end on another line, as the person who drew it meant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable

import numpy as np

from ...errors import InputError, require
from ...geometry.arrays import Array
from .pieces import Piece, at

_OVERSHOOT = 5  # tolerances along a line, as two lines that meet at a small angle stay close for long
_PAST = 1e-5  # m: a line goes this far through what it meets, so that rounding cannot leave them apart


def tied(
    contacts: Sequence[Piece], fixed: Sequence[Array], inside: Any, tolerance: float, warn: Callable[[str], None]
) -> list[Piece]:
    """`fixed` are the other lines, and `inside` is the polygon of all that is below the ground."""
    geometry = require("shapely.geometry")
    found = list(contacts)
    # Small gaps are closed first, so that a line which is carried a long way finds the others whole.
    for may_go_far in (False, True):
        for number, piece in enumerate(found):
            rest = [each.points for other, each in enumerate(found) if other != number]
            others, points = geometry.MultiLineString([each.tolist() for each in (*fixed, *rest)]), piece.points
            for _ in range(2):
                points = points[::-1]
                if inside.distance(geometry.Point(points[-1])) > _PAST:
                    continue
                if (link := _short_link(points, others, tolerance, is_first=not may_go_far)) is None and may_go_far:
                    _check_not_a_loop(piece.name, points, tolerance)
                    link = _level_link(points, others, inside.length)
                    warn(
                        f"The line {piece.name} ends within the ground, at {at(points[-1])}. It is carried on level to "
                        f"{at(link[-1])}. Draw it until it meets another line, or the end of the section."
                    )
                points = points if link is None else np.vstack([points, link])
            found[number] = piece._replace(shapes=[points])
    return found


def _check_not_a_loop(name: str, points: Array, tolerance: float) -> None:
    steps = np.diff(points[:, 0])
    if min(steps[steps > 0].sum(), -steps[steps < 0].sum()) > tolerance:
        raise InputError(
            f"The line {name} turns back, and ends within the ground at {at(points[-1])}. If it is a lens, close it by "
            "repeating its first point. If it is a base, put its points in order."
        )


def _short_link(points: Array, others: Any, tolerance: float, *, is_first: bool) -> Array | None:
    """The points to add after the last, which may be none; or None if no other line is near."""
    geometry, operations = require("shapely.geometry"), require("shapely.ops")
    end, line = geometry.Point(points[-1]), geometry.LineString(points)
    nearest = np.array(operations.nearest_points(others, end)[0].coords[0])
    gap, heading = float(np.hypot(*(nearest - points[-1]))), _heading(points)
    if gap > tolerance:
        return None
    crossed = line.intersection(others)
    if gap > _PAST and not crossed.is_empty:
        last = operations.nearest_points(crossed, end)[0]
        if line.length - line.project(last) < min(0.5 * line.length, _OVERSHOOT * tolerance):
            return np.zeros((0, 2))  # It has already gone through the line that it was to meet.
    if not is_first:
        return np.zeros((0, 2))
    ahead = _first_met(points[-1], heading, _OVERSHOOT * tolerance, others)
    if gap < _PAST or ahead is None:
        toward = heading if gap < _PAST * 1e-4 else (nearest - points[-1]) / gap
        return np.array([nearest + _PAST * toward])
    return np.array([ahead + _PAST * heading])


def _level_link(points: Array, others: Any, reach: float) -> Array:
    before = points[np.flatnonzero(points[:, 0] != points[-1, 0]), 0]
    level = np.array([np.sign(points[-1, 0] - before[-1]), 0.0]) if before.size else _heading(points)
    met = _first_met(points[-1], level, reach, others)
    return np.array([points[-1] if met is None else met]) + _PAST * level


def _heading(points: Array) -> Array:
    step = points[-1] - points[np.flatnonzero((points != points[-1]).any(axis=1))[-1]]
    return step / np.hypot(*step)


def _first_met(start: Array, heading: Array, reach: float, others: Any) -> Array | None:
    geometry = require("shapely.geometry")
    met = geometry.LineString([start, start + reach * heading]).intersection(others)
    return (
        None
        if met.is_empty
        else np.array(require("shapely.ops").nearest_points(met, geometry.Point(start))[0].coords[0])
    )
