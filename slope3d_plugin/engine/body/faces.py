"""Vertical faces of a body, with the site sampled on them, and the water that presses there."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..geometry.arrays import Array
from ..site.description import Site
from ..site.sampling import sample_soil
from ..site.soil_profiles import SoilProfiles
from .bases import Bases, Rim
from .forces import Forces


@dataclass(frozen=True, eq=False)
class Faces:
    rim: Rim
    soil: SoilProfiles

    @classmethod
    def of(cls, site: Site, rim: Rim | None) -> Faces | None:
        return None if rim is None else cls(rim, sample_soil(site, rim.points, strict=False))

    @property
    def height(self) -> Array:
        return self.soil.ground - self.rim.z

    def forces(self, thrust: Callable[[SoilProfiles, Array], tuple[Array, Array]]) -> Forces:
        """`thrust` gives the force on a metre of face, and its moment about the foot."""
        rim = self.rim
        force, moment = thrust(self.soil, rim.z)
        wet = np.flatnonzero(np.abs(force) > 0)
        force = force[wet]
        point = np.array([rim.points.x[wet], rim.points.y[wet], rim.z[wet] + moment[wet] / force])
        return Forces(rim.column[wet], point, np.vstack([-rim.outward[:, wet] * force, np.zeros(wet.size)]))

    def on(self, bases: Bases) -> Faces:
        """The same faces, carried by the nearest of other columns."""
        return replace(self, rim=replace(self.rim, column=bases.nearest(self.rim.points.x, self.rim.points.y)))
