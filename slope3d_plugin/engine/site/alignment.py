"""The line in plan along which a section is swept."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.nearest import Lines
from ..geometry.polygons import Rings, polygon, stations

ON_LINE = 1e-6  # m
_SHARPEST_BEND = 60.0  # degrees at one vertex
_TRIED_SEGMENTS = 200
_ROUNDING_STEP = math.radians(5)  # between the vertices that go round the outside of a bend


class Alignment:
    """The section's station `station` lies on `line`, and stations rise to the right as one looks along it."""

    def __init__(self, line: Array, station: float = 0.0) -> None:
        line = line[np.append(True, np.diff(stations(line)) > ON_LINE), :2]
        if len(line) < 2:
            raise InputError("ALIGNMENT has no length. Draw it along the slope, across the section.")
        steps = np.diff(line, axis=0)
        self.line, self.station = line, station
        self.forward = steps / np.hypot(*steps.T)[:, None]
        self.right = np.column_stack([self.forward[:, 1], -self.forward[:, 0]])
        self._bends = np.diff(np.unwrap(np.arctan2(self.forward[:, 1], self.forward[:, 0])))
        if (np.abs(self._bends) > math.radians(_SHARPEST_BEND)).any():
            corner = line[1 + int(np.argmax(np.abs(self._bends)))]
            raise InputError(
                f"ALIGNMENT turns by more than {_SHARPEST_BEND:g}° at one vertex. Round the corner.", tuple(corner)
            )
        self._last: tuple[Array, Array, Array] | None = None

    @classmethod
    def straight(cls, width: float) -> Alignment:
        """Northward through the origin, so that x is the station."""
        return cls(np.array([[0.0, -width / 2], [0.0, width / 2]]))

    @cached_property
    def _lines(self) -> Lines:
        return Lines([self.line])

    @property
    def length(self) -> float:
        return float(stations(self.line)[-1])

    def station_at(self, x: Array, y: Array) -> Array:
        """NaN beyond the ends. The last answer is kept, because each line of a section asks for the same points."""
        last = self._last
        if last is None or not (np.array_equal(last[0], x) and np.array_equal(last[1], y)):
            self._last = last = np.array(x), np.array(y), self._station_at(np.asarray(x), np.asarray(y))
        return last[2]

    def _station_at(self, x: Array, y: Array) -> Array:
        def from_end(end: int, direction: Array) -> Array:
            return (x - self.line[end, 0]) * direction[0] + (y - self.line[end, 1]) * direction[1]

        before, after = -from_end(0, self.forward[0]) > ON_LINE, from_end(-1, self.forward[-1]) > ON_LINE
        if len(self.forward) == 1:
            return np.where(before | after, np.nan, self.station + from_end(0, self.right[0]))
        offset, *place = self._lines.nearest(x, y)
        first, last = (np.hypot(place[0] - end[0], place[1] - end[1]) < ON_LINE for end in self.line[[0, -1]])
        return np.where((before & first) | (after & last), np.nan, self.station + offset)

    def parallel(self, station: float) -> Array:
        """The line in plan on which a station lies: mitred inside a bend, and rounded outside."""
        offset = station - self.station
        points = [self.line[0] + offset * self.right[0]]
        for corner, before, after, bend in zip(self.line[1:], self.right, self.right[1:], self._bends):
            if bend * offset > 0:
                turns = np.linspace(0, bend, math.ceil(abs(bend) / _ROUNDING_STEP) + 1)
                turns += math.atan2(before[1], before[0])
                points += list(corner + offset * np.column_stack([np.cos(turns), np.sin(turns)]))
            else:
                points.append(corner + offset * (before + after) / (1 + before @ after))
        return np.array([*points, self.line[-1] + offset * self.right[-1]])

    def strip(self, first: float, last: float) -> Rings:
        """All that lies between two stations."""
        return polygon(np.vstack([self.parallel(first), self.parallel(last)[::-1]]))

    def across(self, first: float, last: float, share: float = 0.5) -> Array:
        """The ends of a line at right angles, about a `share` of the way along, on which the sweep is the section."""
        along = stations(self.line)
        order = np.argsort(np.abs(0.5 * (along[1:] + along[:-1]) - share * along[-1]), kind="stable")
        wanted = np.linspace(first, last, 9)
        for number in order[:: 1 + order.size // _TRIED_SEGMENTS]:
            within = np.interp(share * along[-1], along[number : number + 2], (0, 1)) if along.size == 2 else 0.5
            middle = self.line[number] + within * (self.line[number + 1] - self.line[number])
            points = middle + (wanted - self.station)[:, None] * self.right[number]
            if np.allclose(self._station_at(*points.T), wanted, rtol=0, atol=1e-5 * (last - first)):
                return points[[0, -1]]
        reach = max(abs(first - self.station), abs(last - self.station))
        raise InputError(
            f"ALIGNMENT bends too tightly for a section that reaches {reach:,.0f} m from it: the section would run "
            "into itself. Shorten the section, or ease the bend."
        )
