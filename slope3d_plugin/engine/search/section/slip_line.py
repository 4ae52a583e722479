"""A slip surface on a transect, and its way into the ordinary path."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...analysis.solving import Analysis
from ...body.sections import Sections, assemble
from ...body.slicing import Probed, Slicer
from ...body.supported import crossed_by_section
from ...geometry.arrays import Array
from ...geometry.azimuths import along_across, azimuth_of
from ...geometry.fields import Raster
from ...geometry.grid import Grid, bounds_of
from ...methods.result import Options
from .transect import Transect

SLICES = 400
_VERTICES = 200
_STRIP_LENGTH, _STRIP_HALF_WIDTH = 800, 10  # cells
_BACK_FROM_FACE = np.linspace(0, 1, 21)  # steps of the transect


class SlipLine(ABC):
    """It runs from the station `entry` to `exit`. `noun` is what messages call it."""

    noun = "surface"
    may_follow = False  # whether it can run along a contact
    transect: Transect
    entry: float
    exit: float

    @abstractmethod
    def elevation(self, station: Array) -> Array: ...

    @abstractmethod
    def rise(self, station: Array) -> Array: ...

    @property
    @abstractmethod
    def half_angle(self) -> float:
        """How much it bulges: half the angle that it subtends, or that an arc as deep would (radians)."""

    @cached_property
    def head(self) -> float:
        """The station at which the body begins."""
        return self.entry

    @property
    def azimuth(self) -> float:
        return azimuth_of(*self.transect.direction)

    def depth(self, station: Array) -> Array:
        """0 off the body."""
        depth = np.maximum(self.transect.ground_at(station) - self.elevation(station), 0.0)
        return depth * ((station >= self.head) & (station <= self.exit))

    @cached_property
    def greatest_depth(self) -> float:
        return float(self.depth(np.linspace(self.head, self.exit, SLICES)).max())

    def vertices(self) -> tuple[Array, Array]:
        """Stations and elevations from head to exit. Under a tension crack, the first is the crack's foot."""
        station = np.linspace(self.head, self.exit, _VERTICES)
        return station, self.elevation(station)

    def strip(self) -> Raster:
        """The line swept a few cells to either side, as a slip raster."""
        transect, cell = self.transect, (self.exit - self.head) / _STRIP_LENGTH
        ends = np.column_stack(transect.place(np.array([self.head, self.exit])))
        grid = Grid.covering(bounds_of(ends, _STRIP_HALF_WIDTH * cell), cell, tuple(ends[0]))
        x, y = grid.centres()
        station, across = along_across(x - transect.start[0], y - transect.start[1], self.azimuth)
        within = (station >= self.head) & (station <= self.exit) & (np.abs(across) <= _STRIP_HALF_WIDTH * cell)
        return Raster(grid, np.where(within, self.elevation(station), np.nan))

    def _end_in_ground(self) -> float:
        """The transect spreads a vertical face over one step, so a line that ends on it may end in the air."""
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
            return Probed(self.elevation(station), self.rise(station), transect.soil_at(station))

        slicer = Slicer(runs, probe, may_follow=self.may_follow)
        slices = slicer.slices(SLICES, slicer.load_edges(transect.site.loads, origin, direction))
        station, half = slices.station, 0.5 * slices.length
        # The chord's slope, not the tangent's, keeps the length of a slice at a near-vertical end.
        rise = (self.elevation(station + half) - self.elevation(station - half)) / slices.length
        z = np.minimum(self.elevation(station), transect.site.ground(*transect.place(station)))
        return assemble(origin, direction, runs, slices, z, rise)

    def analysis(self, method: str, options: Options) -> Analysis:
        """The ordinary path, one metre wide."""
        sampled = self.section.sampled(self.transect.site, self.transect.load_width or 1.0)
        analysis = Analysis(method, replace(options, azimuth=self.azimuth, sides=None), sampled)
        if not self.transect.site.supports:
            return analysis
        return analysis.supported(crossed_by_section(self.transect.strands, self.section), self.azimuth, per_metre=True)
