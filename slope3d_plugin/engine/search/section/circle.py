"""One circle on a transect, and its way into the ordinary path."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...analysis.solving import Analysis
from ...body.sections import Sections, assemble
from ...body.slicing import Probed, Slicer
from ...geometry.arrays import TINY, Array
from ...geometry.azimuths import azimuth_of
from ...methods.result import Options
from .reinforcement import Reinforcement, crossings, holding_forces
from .transect import Arcs, Transect

_SLICES = 400
_BACK_FROM_FACE = np.linspace(0, 1, 21)  # steps of the transect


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

    @cached_property
    def head(self) -> float:
        """The station at which the body begins: its entry, or the tension crack."""
        if not self.transect.site.crack_depth:
            return self.entry
        arcs = Arcs(*np.array([[self.station, self.z, self.radius, 0.0]]).T)
        return float(self.transect.cracks(arcs, np.array([self.entry]), np.array([self.exit]), _SLICES).station[0])

    def elevation(self, station: Array) -> Array:
        return self.z - np.sqrt(np.maximum(self.radius**2 - (station - self.station) ** 2, 0.0))

    def crossed(self, levels: Array) -> tuple[Array, Array]:
        """Which levels the arc cuts on its head side, and at what stations."""
        _, crossing = crossings(self.station, self.z, np.asarray(self.radius**2), levels)
        return (crossing >= self.head) & (crossing <= self.exit), crossing

    def _end_in_ground(self) -> float:
        """The transect spreads a vertical face over one step, so an arc that ends on it may end in the air."""
        transect = self.transect
        if not transect.on_face[np.clip(int(self.exit / transect.step - 0.5), 0, transect.on_face.size - 1)]:
            return self.exit
        station = self.exit - transect.step * _BACK_FROM_FACE
        is_buried = transect.site.ground(*transect.place(station)) >= self.elevation(station)
        return float(station[np.argmax(is_buried)])

    @cached_property
    def section(self) -> Sections:
        transect, runs = self.transect, np.array([[0, self.head, self._end_in_ground()]])
        origin, direction = transect.start[None], transect.direction[None]

        def probe(_: Array, station: Array) -> Probed:
            z = self.elevation(station)
            return Probed(z, (station - self.station) / np.maximum(self.z - z, TINY), transect.soil_at(station))

        slicer = Slicer(runs, probe, may_follow=False)
        slices = slicer.slices(_SLICES, slicer.load_edges(transect.site.loads, origin, direction))
        station, half = slices.station, 0.5 * slices.length
        # The chord's slope, not the tangent's, keeps the length of a slice at a near-vertical end.
        rise = (self.elevation(station + half) - self.elevation(station - half)) / slices.length
        z = np.minimum(self.elevation(station), transect.site.ground(*transect.place(station)))
        return assemble(origin, direction, runs, slices, z, rise)

    def analysis(self, method: str, options: Options, layers: Reinforcement | None = None) -> Analysis:
        """The ordinary path, one metre wide."""
        transect = self.transect
        sampled = self.section.sampled(transect.site, transect.load_width or 1.0)
        analysis = Analysis(method, replace(options, azimuth=self.azimuth, sides=None), sampled)
        if layers is None:
            return analysis
        crossed, crossing = self.crossed(layers.levels)
        points = np.array([*transect.place(crossing[crossed]), layers.levels[crossed]])
        forces = holding_forces(analysis, transect.direction, points, layers.tension(crossing)[crossed])
        return replace(analysis, reinforcement=forces)
