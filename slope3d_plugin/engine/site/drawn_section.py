"""A cross-section as its exact lines, and the surfaces that they sweep along an alignment."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..geometry.azimuths import azimuth_of
from ..geometry.fields import Surface
from ..geometry.grid import Bounds, Grid
from ..geometry.polygons import extent
from .alignment import ON_LINE, Alignment
from .loads import PERMANENT, Load
from .supports.support import Support
from .supports.typed import TypedSupport

_CELLS_ALONG = 300  # of the grid on which the 3D searches and maps see a section
_ALIKE, _MOST_LINES = 0.02, 6  # the mean difference in level (m) between two sections that count as one
Levels = Callable[[Array], Array]  # elevations at stations


@dataclass(frozen=True, eq=False)
class Polyline:
    """Rows of station and elevation, from left to right. A station that repeats is a vertical face."""

    points: Array

    @property
    def span(self) -> tuple[float, float]:
        return float(self.points[0, 0]), float(self.points[-1, 0])

    def __call__(self, station: Array) -> Array:
        """Beyond its ends it carries on level."""
        return np.interp(station, *self.points.T)


@dataclass(frozen=True, eq=False)
class Arc:
    """The lower half of a circle, between two stations. It runs along the `floor` where it would pass below."""

    station: float
    z: float
    radius: float
    span: tuple[float, float]
    floor: Polyline | None = None

    def __call__(self, station: Array) -> Array:
        z = self.z - np.sqrt(np.maximum(self.radius**2 - (station - self.station) ** 2, 0.0))
        return z if self.floor is None else np.maximum(z, self.floor(station))


class SectionLoad(NamedTuple):
    """A pressure (kPa) between two stations, or a line load (kN/m) if they are the same.

    `plunge` is below the horizontal, toward rising stations; beyond 90° it points the other way.
    """

    first: float
    last: float
    magnitude: float
    plunge: float = 90.0
    action: str = PERMANENT

    def swept(self, alignment: Alignment) -> list[Load]:
        return [replace(each, action=self.action) for each in self._swept(alignment)]

    def _swept(self, alignment: Alignment) -> list[Load]:
        if self.first != self.last:
            return [Load("polygon", alignment.strip(self.first, self.last), self.magnitude)]
        line = alignment.parallel(self.first)
        if self.plunge == 90:
            return [Load("line", [line], self.magnitude)]
        turn, plunge = (90, self.plunge) if abs(self.plunge) < 90 else (270, 180 - self.plunge % 360)
        return [
            Load("line", [np.array([start, end])], self.magnitude, (azimuth_of(*(end - start)) + turn) % 360, plunge)
            for start, end in zip(line, line[1:])
            if np.any(start != end)
        ]


@dataclass(frozen=True, eq=False)
class DrawnSection:
    """`strata` are the names of materials from the top down, and may repeat. All but the last have one of `bases`.

    `lines` may hold `water`, `drawdown`, `weak`, `floor` and `slip`.
    """

    ground: Polyline
    strata: Sequence[str] = ()
    bases: Sequence[Polyline] = ()
    lines: Mapping[str, Polyline | Arc] = field(default_factory=dict)
    loads: Sequence[SectionLoad] = ()
    piezometric: Sequence[Polyline] = ()
    supports: Sequence[TypedSupport] = ()

    @property
    def span(self) -> tuple[float, float]:
        return self.ground.span


@dataclass(frozen=True, eq=False)
class Sweep:
    """A section in its place."""

    section: DrawnSection
    alignment: Alignment

    @cached_property
    def bounds(self) -> Bounds:
        return extent(self.alignment.strip(*self.section.span))

    @cached_property
    def grid(self) -> Grid:
        """Its cells end where the section does, if that runs east or north."""
        west, south, east, north = self.bounds
        cell = (self.section.span[1] - self.section.span[0]) / _CELLS_ALONG
        rows, cols = (max(math.floor(size / cell + 1e-6), 1) for size in (north - south, east - west))
        return Grid(0.5 * (west + east - cols * cell), 0.5 * (north + south + rows * cell), cell, rows, cols)

    def surface(self, line: Polyline | Arc, label: str, *, carried_on: bool = True) -> Swept:
        """A line is `carried_on` to the ends of the ground, or else has no value beyond its own."""
        return Swept(self, line, self.section.span if carried_on else line.span, label)

    def distinct_lines(self, ground: Surface) -> list[Array]:
        """The ends of the middle section, and of those on which earthworks have left the `ground` most unlike it."""
        lines = [self.alignment.across(*self.section.span, share) for share in (0.5, *np.linspace(0.01, 0.99, 99))]
        profiles = np.nan_to_num([ground(*np.linspace(start, end, _CELLS_ALONG).T) for start, end in lines])
        chosen: list[int] = []
        unlike = np.full(len(lines), np.inf)
        while unlike.max() > _ALIKE and len(chosen) < _MOST_LINES:
            chosen.append(int(np.argmax(unlike)))
            unlike = np.minimum(unlike, np.abs(profiles - profiles[chosen[-1]]).mean(axis=1))
        return [lines[number] for number in chosen]

    def loads(self) -> list[Load]:
        return [load for each in self.section.loads for load in each.swept(self.alignment)]

    def support(self, typed: TypedSupport, ground: Surface) -> Support:
        """On the `ground` as any earthworks have left it."""
        return typed.swept(self.alignment, self.section.span, ground)


@dataclass(frozen=True, eq=False)
class Swept:
    """One line of a section as a surface."""

    sweep: Sweep
    levels: Levels
    span: tuple[float, float]
    label: str
    is_exact = True

    @property
    def grid(self) -> Grid:
        return self.sweep.grid

    def __call__(self, x: Array, y: Array) -> Array:
        station = self.sweep.alignment.station_at(x, y)
        return np.where(self._spans(station), self.levels(station), np.nan)

    def covers(self, x: Array, y: Array) -> Array:
        return self._spans(self.sweep.alignment.station_at(x, y))

    def _spans(self, station: Array) -> Array:
        return (station >= self.span[0] - ON_LINE) & (station <= self.span[1] + ON_LINE)
