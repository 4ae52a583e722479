"""A patch's trials, back in the site's coordinates."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...geometry.arrays import Array
from ...geometry.azimuths import azimuth_of
from ...geometry.grid import Grid
from ...surfaces.ellipsoid import Ellipsoid
from .trials import Trials

_SOUTH_TO_NORTH = np.array([1.0, -1.0])


@dataclass(frozen=True, eq=False)
class PlacedTrials:
    patch: Grid
    trials: Trials

    def to_site(self, points: Array) -> Array:
        """From the patch's x and y, which are the first two along the last axis."""
        origin = self.patch.centre(np.zeros(()), np.zeros(()))
        return np.array(origin) + points[..., :2] * _SOUTH_TO_NORTH

    @cached_property
    def anchors(self) -> Array:
        return self.to_site(self.trials.anchor)

    @cached_property
    def corners(self) -> Array:
        """The north-west and the south-east corner of each window."""
        return self.to_site(self.trials.window.reshape(-1, 2, 2))

    def ellipsoid(self, number: int) -> Ellipsoid:
        centre, radius = self.trials.centre[number], float(self.trials.radius[number])
        x, y = self.to_site(centre).tolist()
        east, south = self.trials.heading[number].tolist()
        end_length = radius * float(self.trials.aspect[number])
        return Ellipsoid(x, y, float(centre[2]), radius, end_length, azimuth=azimuth_of(east, -south))
