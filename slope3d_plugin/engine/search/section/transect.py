"""The site along a straight line."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...body.crack_stations import CrackStations, crack_stations
from ...body.supported import strands_on
from ...errors import InputError, sure
from ...geometry.arrays import Array, clipped
from ...geometry.fields import Points, Surface
from ...site.checks import site_warnings
from ...site.checks.survey import Survey, floor_level
from ...site.description import Site
from ...site.sampling import sample_soil
from ...site.soil_profiles import SoilProfiles
from ...site.supports.strands import Strands

_STATIONS = 4096
_CRACK_HALVINGS = 5
_FEW_STEPS, _MERGED = 3, 4
FACE_FALL = 2.75  # ground that falls more steeply than this, 70°, is a face


class Arcs(NamedTuple):
    """The station and elevation of each circle's centre, its radius, and the dip of its chord (radians)."""

    station: Array
    z: Array
    radius: Array
    dip: Array


class Located(NamedTuple):
    """Some places, each as the station before it and the share of the way to the next."""

    before: Array
    share: Array

    def on(self, levels: Array, row: Array | None = None) -> Array:
        """The level there of a surface that is known at the stations, or of a `row` of several."""
        before, flat = self.before if row is None else self.before + row * _STATIONS, levels.ravel()
        first = flat.take(before)
        return first + self.share * (flat[1:].take(before) - first)


class Transect:
    """For slides that move from `start` toward `end`. The site is sampled once, at many close stations."""

    def __init__(
        self, site: Site, start: Array, end: Array, floor: Surface | None = None, load_width: float | None = None
    ) -> None:
        self.site, self.start, self.end, self.floor, self.load_width = site, start, end, floor, load_width
        self.length = float(np.hypot(*(end - start)))
        self.direction = (end - start) / self.length
        self.step = self.length / _STATIONS
        self.station = (np.arange(_STATIONS) + 0.5) * self.step
        x, y = self.place(self.station)
        off_data = np.flatnonzero(np.isnan(site.ground(x, y)))
        if off_data.size:
            where = x[off_data[0]], y[off_data[0]]
            raise InputError("The section runs off the DEM, or over its NoData. Shorten it.", where)
        self.soil = sample_soil(site, Points(x, y))
        self.ground = self.soil.ground
        self.bottom = None if floor is None else floor(x, y)  # NaN where there is none
        self.carried = self._carried() if site.loads else None

    def _carried(self) -> Array:
        """Rows of the downward and the forward load (kN/m), summed from the start to each station."""
        forces = np.zeros((2, _STATIONS))
        for load in self.site.loads:
            if self.load_width is None and load.is_spread(self.direction):
                raise InputError(
                    "LOADS has points, or lines that run with the section. Give LOAD_WIDTH, the width of slope "
                    "over which they are spread."
                )
            station, size = load.along(self.start, self.direction, (0.0, self.length), self.load_width or 1.0)
            amount = np.bincount(self.index(station), size, _STATIONS)
            forces += np.outer([-load.vector[2], load.vector[:2] @ self.direction], amount)
        return np.cumsum(forces, axis=1)

    @cached_property
    def strands(self) -> list[Strands]:
        """The supports, for each metre of width."""
        band = None if self.load_width is None else (-0.5 * self.load_width, 0.5 * self.load_width)
        return strands_on(self.site, np.array([self.start, self.direction]), band)

    @cached_property
    def screened_strands(self) -> list[Strands]:
        """The same with the station as x, and with one for all that nearly coincide."""
        axes = np.array([[*self.direction, 0], [0, 0, 0], [0, 0, 1]]).T
        origin = np.append(self.start, 0)
        own = (replace(each, head=(each.head - origin) @ axes, span=each.span @ axes) for each in self.strands)
        return [each.merged(_MERGED * self.step) for each in own]

    def with_site(self, site: Site) -> Transect:
        return Transect(site, self.start, self.end, self.floor, self.load_width)

    @property
    def is_pushed(self) -> bool:
        """Whether anything but its weight can drive a body."""
        return bool(self.site.loads or self.site.kh)

    @property
    def may_slide_back(self) -> bool:
        """Whether a body could move toward the start."""
        return self.is_pushed or bool(np.any(self.ground > np.minimum.accumulate(self.ground) + self.step))

    def reversed(self) -> Transect:
        return Transect(self.site, self.end, self.start, self.floor, self.load_width)

    def part(self, first: float, last: float) -> Transect:
        """The line between two stations. What is doubtful about the site is still said of the whole line."""
        start, end = (np.array(self.place(np.clip(each, 0, self.length))) for each in (first, last))
        part = Transect(self.site, start, end, self.floor, self.load_width)
        part.warnings = self.warnings
        return part

    def place(self, station: Array) -> tuple[Array, Array]:
        return self.start[0] + self.direction[0] * station, self.start[1] + self.direction[1] * station

    def index(self, station: Array) -> Array:
        return clipped((station / self.step).astype(np.intp), 0, _STATIONS - 1)

    def ground_at(self, station: Array) -> Array:
        return np.interp(station, self.station, self.ground)

    def located(self, station: Array) -> Located:
        """It is quicker than `np.interp`, which searches, and serves any number of surfaces."""
        position = station / self.step - 0.5
        before = np.minimum(np.maximum(position.astype(np.intp), 0), _STATIONS - 2)
        return Located(before, position - before)

    def level_at(self, levels: Array, station: Array) -> Array:
        return self.located(station).on(levels)

    def mean_ground(self, edges: Array, middles: Located) -> Array:
        """Between each station and the next, so that a slice which holds a face has its true weight."""
        area = self.level_at(self._area_to_end, edges - 0.5 * self.step)
        width = np.diff(edges)
        return np.where(width < _FEW_STEPS * self.step, middles.on(self.ground), np.diff(area) / width)

    @cached_property
    def _area_to_end(self) -> Array:
        """Under the ground, from the start to the far end of each step."""
        return np.cumsum(self.ground) * self.step

    @cached_property
    def path(self) -> Array:
        """The distance along the ground to each station."""
        return np.cumsum(np.hypot(self.step, np.diff(self.ground, prepend=self.ground[0]))) - self.step

    @cached_property
    def on_face(self) -> Array:
        """Whether the ground falls as a face from each station to the next."""
        return -np.diff(self.ground) > FACE_FALL * self.step

    @cached_property
    def contacts(self) -> list[Array]:
        """The strata's bottoms. One that comes out on a face keeps its level, and does not fall with it."""
        return [
            np.where(np.append(False, self.on_face) & (each == self.ground), np.maximum(each, np.roll(each, 1)), each)
            for each in self.soil.bottoms
        ]

    def soil_at(self, station: Array) -> SoilProfiles:
        """The site at any stations. Its contacts are interpolated, as a circle may pass within millimetres of one."""
        ground, *bottoms = map(self.located(station).on, (self.ground, *self.contacts))
        cut_off = tuple(np.minimum(each, ground) for each in bottoms)
        return replace(self.soil.take(self.index(station)), ground=ground, bottoms=cut_off)

    def cracks(self, arcs: Arcs, entry: Array, leave: Array, probes: int) -> CrackStations:
        """Where the site's tension crack cuts each arc."""
        centre, z, radius = (each[:, None] for each in arcs[:3])

        def depth_at(station: Array) -> Array:
            drop = np.sqrt(np.maximum(radius**2 - (station - centre) ** 2, 0.0))
            return self.level_at(self.ground, station) - (z - drop)

        return crack_stations(depth_at, entry, leave, sure(self.site.crack_depth), probes, _CRACK_HALVINGS)

    @cached_property
    def warnings(self) -> list[str]:
        points = Points(*self.place(self.station))
        return site_warnings(Survey(self.site, points, "the section", others=floor_level(self.floor)))

    def arcs(self, trials: Array) -> Arcs:
        """The circles of rows of entry station, exit station and half angle."""
        entry, leave, half = trials.T
        high, low = self.ground_at(entry), self.ground_at(leave)
        dip = np.arctan2(high - low, leave - entry)
        radius = 0.5 * np.hypot(leave - entry, high - low) / np.sin(half)
        return Arcs(entry + radius * np.sin(dip + half), high + radius * np.cos(dip + half), radius, dip)
