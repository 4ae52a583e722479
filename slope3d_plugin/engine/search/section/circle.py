"""One circle on a transect, and its way into the ordinary path."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...analysis.solving import Analysis
from ...body.sections import Sections, assemble
from ...geometry.arrays import Array
from ...geometry.azimuths import azimuth_of
from ...methods.result import Options
from .reinforcement import Reinforcement, crossings, holding_forces
from .transect import Transect


@dataclass(frozen=True, eq=False)
class Circle:
    """A circle on a transect: the stations of its centre and its ends, and the centre's elevation (m)."""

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
    def azimuth(self) -> float:
        return azimuth_of(*self.transect.direction)

    @property
    def half_angle(self) -> float:
        """Half the angle that the arc subtends (radians)."""
        ends = np.arcsin(np.clip((np.array([self.entry, self.exit]) - self.station) / self.radius, -1, 1))
        return 0.5 * float(ends[1] - ends[0])

    def elevation(self, station: Array) -> Array:
        return self.z - np.sqrt(np.maximum(self.radius**2 - (station - self.station) ** 2, 0.0))

    def crossed(self, levels: Array) -> tuple[Array, Array]:
        """Which levels the arc cuts on its head side, and at what stations."""
        _, crossing = crossings(self.station, self.z, np.asarray(self.radius**2), levels)
        return (crossing >= self.entry) & (crossing <= self.exit), crossing

    def section(self, slices: int = 400) -> Sections:
        start, direction = self.transect.start, self.transect.direction

        def base(x: Array, y: Array) -> tuple[Array, Array, Array]:
            station = (x - start[0]) * direction[0] + (y - start[1]) * direction[1]
            half = 0.5 * (self.exit - self.entry) / slices
            rise = (self.elevation(station + half) - self.elevation(station - half)) / (2 * half)
            return (
                np.minimum(self.elevation(station), self.transect.site.ground(x, y)),
                rise * direction[0],
                rise * direction[1],
            )

        return assemble(start[None], direction[None], np.array([[0, self.entry, self.exit]]), slices, base)

    def analysis(self, method: str, options: Options, layers: Reinforcement | None = None) -> Analysis:
        """The ordinary path, one metre wide."""
        transect = self.transect
        sampled = self.section().sampled(transect.site, transect.load_width or 1.0)
        analysis = Analysis(method, replace(options, azimuth=self.azimuth, sides=None), sampled)
        if layers is None:
            return analysis
        crossed, crossing = self.crossed(layers.levels)
        points = np.array([*transect.place(crossing[crossed]), layers.levels[crossed]])
        forces = holding_forces(analysis, transect.direction, points, layers.tension(crossing)[crossed])
        return replace(analysis, reinforcement=forces)
