"""Directions in plan, in degrees clockwise from north."""

from __future__ import annotations

import math

from .arrays import Array


def heading(azimuth: float) -> tuple[float, float]:
    """East and north components of a unit step along an azimuth (degrees)."""
    return math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))


def azimuth_of(east: float, north: float) -> float:
    return round(math.degrees(math.atan2(east, north)), 10) % 360


def along_across(x: Array, y: Array, azimuth: float) -> tuple[Array, Array]:
    """Components along an azimuth and to the right of it. Applied twice, it gives x and y again."""
    return turned(x, y, *heading(azimuth))


def turned(x: Array, y: Array, east: Array | float, north: Array | float) -> tuple[Array, Array]:
    """The same, for headings that are given as unit steps."""
    return x * east + y * north, x * north - y * east


def angle_between(first: float, second: float) -> float:
    """The angle between two lines of the given azimuths: 0 to 90 degrees."""
    return abs((first - second + 90) % 180 - 90)
