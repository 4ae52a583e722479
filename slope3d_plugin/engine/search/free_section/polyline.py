"""A chain, cut off by its floor, as the line that is analysed and written."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import NoSolutionError
from ...geometry.arrays import Array
from ...geometry.polygons import corners_of
from ..section.slip_line import SlipLine
from ..section.transect import Transect

_STRAIGHT = 2e-5  # of the greatest depth: well within the reach of a contact
_SLIVER = 1e-9  # of that depth too: rounding


@dataclass(frozen=True, eq=False)
class Polyline(SlipLine):
    may_follow = True
    transect: Transect
    entry: float
    exit: float
    station: Array
    z: Array

    @classmethod
    def of(cls, transect: Transect, chain: Array, floor: Array) -> Polyline:
        """If the chain leaves the ground and enters it again, this is the deepest part."""
        between = (transect.station > chain[0].real) & (transect.station < chain[-1].real)
        station = np.union1d(chain.real, transect.station[between])

        def levels(station: Array) -> tuple[Array, Array]:
            return np.interp(station, chain.real, chain.imag), np.interp(station, transect.station, floor)

        station = _with_zeros(station, np.subtract(*levels(station)))
        station = _with_zeros(station, transect.ground_at(station) - np.maximum(*levels(station)))
        z = np.maximum(*levels(station))
        depth = transect.ground_at(station) - z
        middle = depth[1:] + depth[:-1]
        if not middle.max() > 0:
            raise NoSolutionError("The surface is nowhere below the ground.")
        buried = middle > _SLIVER * middle.max()
        part = np.cumsum(~buried)
        own = np.flatnonzero(buried & (part == part[np.argmax(middle)]))
        points = np.column_stack([station, z])[own[0] : own[-1] + 2]
        station, z = points[corners_of(points, _STRAIGHT * depth.max())].T
        return cls(transect, float(station[0]), float(station[-1]), station, z)

    def elevation(self, station: Array) -> Array:
        return np.interp(station, self.station, self.z)

    def vertices(self) -> tuple[Array, Array]:
        return self.station, self.z

    def rise(self, station: Array) -> Array:
        return (np.diff(self.z) / np.diff(self.station))[np.searchsorted(self.station[1:-1], station)]

    @property
    def half_angle(self) -> float:
        offsets = self.station - self.entry + 1j * (self.z - self.z[0])
        return 2 * math.atan(2 * np.abs((offsets / offsets[-1]).imag).max())


def _with_zeros(station: Array, values: Array) -> Array:
    """With the stations at which the values change sign."""
    before = np.flatnonzero(values[:-1] * values[1:] < 0)
    share = values[before] / (values[before] - values[before + 1])
    inner = (share > 1e-3) & (share < 1 - 1e-3)
    return np.union1d(station, (station[before] + share * np.diff(station)[before])[inner])
