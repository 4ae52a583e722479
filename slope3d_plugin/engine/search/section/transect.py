"""The site along a line, and circles on it: many at once for screening, or one by the ordinary path."""

from __future__ import annotations

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.fields import Points, Surface
from ...methods.batch import Batch
from ...site.description import Site
from ...site.sampling import sample_soil
from ...surfaces.ellipsoid import above_floor
from .reinforcement import Reinforcement, crossings

_STATIONS = 4096

FLATTEST_ARC = np.radians(3.0)


class Transect:
    """The site along a straight line, for slides that move from `start` toward `end`."""

    def __init__(
        self, site: Site, start: Array, end: Array, floor: Surface | None = None, load_width: float | None = None
    ) -> None:
        self.site, self.start, self.end, self.floor, self.load_width = site, start, end, floor, load_width
        self.length = float(np.hypot(*(end - start)))
        self.direction = (end - start) / self.length
        self.step = self.length / _STATIONS
        self.station = (np.arange(_STATIONS) + 0.5) * self.step
        x, y = self.place(self.station)
        if np.isnan(site.ground(x, y)).any():
            where = int(np.argmax(np.isnan(site.ground(x, y))))
            raise InputError("The section runs off the DEM, or over its NoData. Shorten it.", (x[where], y[where]))
        self.soil = sample_soil(site, Points(x, y))
        self.ground = self.soil.ground
        self.bottom = None if floor is None else np.nan_to_num(floor(x, y), nan=-np.inf)
        self.carried = None
        if site.loads:
            forces = np.zeros((2, _STATIONS))
            for load in site.loads:
                if load_width is None and load.is_spread(self.direction):
                    raise InputError(
                        "LOADS has points, or lines that run with the section. Give LOAD_WIDTH, the width of slope "
                        "over which they are spread."
                    )
                station, size = load.along(start, self.direction, (0.0, self.length), load_width or 1.0)
                amount = np.bincount(self.index(station), size, _STATIONS)
                forces += np.outer([-load.vector[2], load.vector[:2] @ self.direction], amount)
            self.carried = np.cumsum(forces, axis=1)

    def reversed(self) -> Transect:
        return Transect(self.site, self.end, self.start, self.floor, self.load_width)

    def above(self, level: float) -> Transect:
        """The same line, for circles that stay above a level too."""
        floor = above_floor(lambda x, y: np.full(x.shape, level), self.floor)
        return Transect(self.site, self.start, self.end, floor, self.load_width)

    def place(self, station: Array) -> tuple[Array, Array]:
        return self.start[0] + self.direction[0] * station, self.start[1] + self.direction[1] * station

    def index(self, station: Array) -> Array:
        return np.clip((station / self.step).astype(np.intp), 0, _STATIONS - 1)

    def ground_at(self, station: Array) -> Array:
        return np.interp(station, self.station, self.ground)

    def geometry(self, trials: Array) -> tuple[Array, Array, Array, Array]:
        """Centre's station and elevation, radius, and the chord's dip (radians), for rows of trials."""
        entry, leave, half = trials.T
        high, low = self.ground_at(entry), self.ground_at(leave)
        dip = np.arctan2(high - low, leave - entry)
        radius = 0.5 * np.hypot(leave - entry, high - low) / np.sin(half)
        return entry + radius * np.sin(dip + half), high + radius * np.cos(dip + half), radius, dip

    def screen(
        self, trials: Array, kernel: str, slices: int, least_depth: float, layers: Reinforcement | None
    ) -> Array:
        """FS of rows of trials; infinite for those that are not admissible."""
        entry, leave, half = trials.T
        fs = np.full(len(trials), np.inf)
        sound = (entry >= 0) & (leave <= self.length) & (leave - entry > 20 * self.step) & (half >= FLATTEST_ARC)
        centre, level, radius, dip = self.geometry(trials[sound])
        upright = np.abs(dip) + half[sound] < np.radians(89.5)
        sound[sound] = upright
        centre, level, radius, dip, half = (
            each[:, None] for each in (centre[upright], level[upright], radius[upright], dip[upright], half[sound])
        )
        if not sound.any():
            return fs
        edges = centre - radius * np.sin(dip + half * np.linspace(1, -1, slices + 1))
        angle = dip + half * np.linspace(1 - 1 / slices, 1 / slices - 1, slices)
        sine, cosine = np.sin(angle), np.cos(angle)
        index, base, width = self.index(centre - radius * sine), level - radius * cosine, np.diff(edges, axis=1)
        soil = self.soil.take(index)
        depth = soil.ground - base
        admissible = (depth.min(axis=1) > -self.step) & (depth.max(axis=1) >= max(least_depth, 4 * self.step))
        if self.bottom is not None:
            admissible &= (base >= self.bottom[index]).all(axis=1)
        batch = Batch(width, base, 1 / cosine, soil, level)
        down = along = None
        if batch.pond.any():
            down, along = batch.pond, batch.pond * np.diff(self.ground_at(edges), axis=1) / width
        if self.carried is not None:
            loads = np.diff(self.carried[:, self.index(edges)], axis=2) / width
            down, along = (loads[0], loads[1]) if down is None else (down + loads[0], along + loads[1])
        held: Array | float = 0.0
        if layers is not None:
            arm, crossing = crossings(centre, level, radius**2, layers.levels)
            tension = np.where((crossing >= edges[:, :1]) & (crossing <= edges[:, -1:]), layers.tension(crossing), 0.0)
            held = (tension * {"bishop": arm, "hovland": arm / radius, "janbu": 1.0}[kernel]).sum(axis=1)
        fs[sound] = np.where(admissible, batch.fs(kernel, sine / cosine, down, along, held), np.inf)
        return fs
