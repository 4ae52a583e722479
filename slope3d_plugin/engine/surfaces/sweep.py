"""A cross-section of few parameters, and the coordinates in which it is swept along a line."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Array
from ..geometry.azimuths import turned
from ..geometry.polygons import corners_of, stations

SHAPES = ("parabola", "ellipse", "trapezoid")


@dataclass(frozen=True)
class CrossSection:
    """A trough that is `width` wide at `height` above its lowest point (m).

    `asymmetry` (-1 to 1) moves width from the left side to the right, looking downhill. `flat` is the share of a
    trapezoid's width that is level.
    """

    shape: str
    width: float
    height: float
    asymmetry: float = 0.0
    flat: float = 0.5

    def rise(self, offset: Array) -> Array:
        """Height above the lowest point at an offset to the right; NaN beyond an ellipse."""
        reach = np.abs(offset) / (0.5 * self.width * (1 + self.asymmetry * np.sign(offset)))
        if self.shape == "parabola":
            return self.height * reach**2
        if self.shape == "trapezoid":
            return self.height * np.maximum(reach - self.flat, 0.0) / (1 - self.flat)
        return self.height * (1 - np.sqrt(np.where(reach <= 1, 1 - reach**2, np.nan)))


def station_offset(line: Array, x: Array, y: Array) -> tuple[Array, Array]:
    """Distance along a polyline, and to the right of it. Beyond its ends, the line goes straight on.

    The normal turns gradually along each segment, so that neither jumps on the inside of a bend.
    """
    distance = stations(line)
    keep = corners_of(line, 0.002 * distance[-1])
    corners, distance = line[keep, :2], distance[keep]
    steps = np.diff(corners, axis=0)
    units = steps / np.hypot(*steps.T)[:, None]
    tangents = np.vstack([units[:1], units[1:] + units[:-1], units[-1:]])
    tangents /= np.maximum(np.hypot(*tangents.T), 1e-9)[:, None]
    station, offset = np.full(np.shape(x), np.nan), np.full(np.shape(x), np.inf)

    def offer(valid: Array, new_station: Array, new_offset: Array) -> None:
        better = valid & (np.abs(new_offset) < np.abs(offset))
        station[better], offset[better] = new_station[better], new_offset[better]

    for end, sign in ((0, -1), (-1, 1)):
        along, across = turned(x - corners[end, 0], y - corners[end, 1], *tangents[end])
        offer(sign * along >= 0, distance[end] + along, across)
    for number, step in enumerate(steps):
        east, north = x - corners[number, 0], y - corners[number, 1]
        tangent, turn = tangents[number], tangents[number + 1] - tangents[number]
        # The share u of the segment at which (point − u·step)·(tangent + u·turn) = 0.
        constant = east * tangent[0] + north * tangent[1]
        linear, square = east * turn[0] + north * turn[1] - step @ tangent, -(step @ turn)
        valid = (constant >= 0) & (constant + linear + square <= 0)
        root = np.sqrt(np.maximum(linear**2 - 4 * square * constant, 0.0))
        share = np.clip(2 * constant / np.maximum(root - linear, 1e-12), 0.0, 1.0)
        east, north = east - share * step[0], north - share * step[1]
        side = np.sign(east * step[1] - north * step[0])
        offer(valid, distance[number] + share * (distance[number + 1] - distance[number]), side * np.hypot(east, north))
    return station, np.where(np.isnan(station), np.nan, offset)
