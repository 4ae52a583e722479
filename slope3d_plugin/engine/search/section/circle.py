"""One circle on a transect, and its way into the ordinary path."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...geometry.arrays import TINY, Array
from .slip_line import SLICES, SlipLine
from .transect import Arcs, Transect


@dataclass(frozen=True, eq=False)
class Circle(SlipLine):
    """A circle on a transect: the stations of its centre and its ends, and the centre's elevation (m)."""

    noun = "circle"
    transect: Transect
    station: float
    z: float
    radius: float
    entry: float
    exit: float

    @classmethod
    def of(cls, transect: Transect, trial: Array) -> Circle:
        station, z, radius, _ = (float(each[0]) for each in transect.arcs(trial[None]))
        return cls(transect, station, z, radius, float(trial[0]), float(trial[1]))

    @property
    def centre(self) -> tuple[float, float]:
        """In plan."""
        x, y = self.transect.place(np.array([self.station]))
        return float(x[0]), float(y[0])

    @property
    def half_angle(self) -> float:
        """Half the angle that the arc subtends (radians)."""
        ends = np.arcsin(np.clip((np.array([self.entry, self.exit]) - self.station) / self.radius, -1, 1))
        return 0.5 * float(ends[1] - ends[0])

    @cached_property
    def head(self) -> float:
        """The station at which the body begins: its entry, or the tension crack."""
        if not self.transect.site.crack_depth:
            return self.entry
        arcs = Arcs(*np.array([[self.station, self.z, self.radius, 0.0]]).T)
        return float(self.transect.cracks(arcs, np.array([self.entry]), np.array([self.exit]), SLICES).station[0])

    def elevation(self, station: Array) -> Array:
        return self.z - np.sqrt(np.maximum(self.radius**2 - (station - self.station) ** 2, 0.0))

    def rise(self, station: Array) -> Array:
        return (station - self.station) / np.maximum(self.z - self.elevation(station), TINY)
