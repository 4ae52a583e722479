"""Columns seen along one slide direction.

s runs along the slide, t to its right and z up, from the centre of gravity. A moment is s·Fz − z·Fs.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from ..body.columns import Columns
from ..body.forces import Forces
from ..errors import NotDrivenError
from ..geometry.arrays import Array, dot
from ..geometry.azimuths import heading
from .along_slide import AlongSlide

# Driving forces below this share of the weight are rounding; they would give an FS in the tens of thousands.
NO_DRIVE = 1e-5


class Resolved(AlongSlide):
    """Angles, lever arms and external forces, each worked out on first use."""

    def __init__(self, columns: Columns, azimuth: float) -> None:
        self.columns = columns
        self.bases = columns.bases
        self.azimuth = azimuth % 360
        self.east, self.north = heading(azimuth)

    @cached_property
    def tan_alpha(self) -> Array:
        fall = self.bases.slope_x * -self.east
        fall -= self.bases.slope_y * self.north
        return fall

    @cached_property
    def tan_across(self) -> Array:
        """The base's fall to the right."""
        fall = self.bases.slope_y * self.east
        fall -= self.bases.slope_x * self.north
        return fall

    @cached_property
    def s(self) -> Array:
        centre, points = self.columns.centre, self.bases.points
        distance = points.x * self.east
        distance += points.y * self.north
        distance -= centre[0] * self.east + centre[1] * self.north
        return distance

    @cached_property
    def z(self) -> Array:
        return self.bases.z - self.columns.centre[2]

    @cached_property
    def down(self) -> Array:
        columns = self.columns
        force = columns.weight * (1 + columns.kv) if columns.kv else columns.weight
        return force if columns.applied is None else force - columns.applied[2]

    @cached_property
    def along(self) -> Array | None:
        columns, applied = self.columns, self.columns.applied
        if applied is None:
            return columns.kh * columns.weight if columns.kh else None
        return columns.kh * columns.weight + applied[0] * self.east + applied[1] * self.north

    @cached_property
    def across(self) -> Array | None:
        applied = self.columns.applied
        return None if applied is None else applied[0] * self.north - applied[1] * self.east

    @cached_property
    def total_along(self) -> float:
        return 0.0 if self.along is None else float(self.along.sum())

    @cached_property
    def total_across(self) -> float:
        return 0.0 if self.across is None else float(self.across.sum())

    @cached_property
    def moment(self) -> float:
        """Moment of the external forces. Weight and seismic forces have none about the centre of gravity."""
        moment = self.columns.applied_moment
        return float(moment[0] * self.north - moment[1] * self.east)

    @property
    def submerged_drive(self) -> float:
        """The total driving force; under a pond, with all water pressures replaced by buoyancy."""
        columns = self.columns
        if columns.pond is None:
            return float(self.driving.sum())
        dry = Resolved(replace(columns, pond=None, thrust=Forces.none()), self.azimuth)
        buoyancy = columns.water_unit_weight * (columns.ground - self.bases.z) * self.bases.area * (columns.pond[2] < 0)
        return float(dry.driving.sum()) - dot(buoyancy, self.sin_alpha)

    def check_driven(self, force: float) -> None:
        if not force > NO_DRIVE * self.columns.total_weight:
            raise NotDrivenError

    def unbalanced_across(self, vertical_reaction: Array) -> float:
        """Net force across the slide over the weight, given the vertical part of each base's normal force."""
        return (dot(vertical_reaction, self.tan_across) + self.total_across) / self.columns.total_weight


def is_planar(columns: Columns) -> bool:
    """Whether all bases lie within about half a degree of one plane."""
    bases, total = columns.bases, columns.total_weight
    scatter = 0.0
    for slope in (bases.slope_x, bases.slope_y):
        offset = slope - dot(columns.weight, slope) / total
        scatter += dot(columns.weight, offset * offset) / total
    return scatter < 1e-4
