"""A slip surface from a longitudinal profile and one cross-section, with its lowest point on the profile."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError, refuse_where, require
from ..geometry.arrays import Array
from ..geometry.fields import Surface, on_grid
from ..geometry.polygons import extent, stations
from ..geometry.terrain import Terrain
from .bumps import bump_warnings, pit_warnings, without_bumps
from .slip_raster import SlipSurface, part_at, rasterise
from .sweep import CrossSection, station_offset

_ABOVE_GROUND = (
    "PROFILE is nowhere below the ground. Check its Z values, and that PROFILE_KIND says whether they are elevations "
    "or depths."
)


@dataclass(frozen=True, eq=False)
class Profile:
    """The slide's axis from head to toe, with the slip surface's elevation and depth at close stations."""

    line: Array
    points: Array
    station: Array
    z: Array
    depth: Array
    deepest: float  # but for bumps in the ground

    @classmethod
    def build(cls, ground: Surface, line: Array, kind: str, max_depth: float | None = None) -> Profile:
        """`line` has rows of x, y and an elevation or a depth, by `kind`.

        With `max_depth`, the third column is ignored and the profile is a parabola that deep between its ends.
        """
        line = line[np.append(True, np.diff(stations(line)) > 0)]
        if len(line) < 2:
            raise InputError("PROFILE has no length. Draw it from the head of the slide to its toe.")
        ends = ground(*line[[0, -1], :2].T)
        line = line[::-1] if ends[1] > ends[0] else line
        distance = stations(line)
        station = np.union1d(distance, np.linspace(0, distance[-1], 1000))
        x, y, value = (np.interp(station, distance, column) for column in line.T)
        top = ground(x, y)
        refuse_where(np.isnan(top), x, y, "PROFILE runs off the DEM, or over its NoData. Keep it on the DEM.")
        if max_depth is not None:
            share = station / station[-1]
            chord, sag = top[0] + share * (top[-1] - top[0]), 4 * share * (1 - share)
            z = chord - sag * np.min((max_depth - without_bumps(top - chord, max_depth))[1:-1] / sag[1:-1])
        else:
            z = value if kind == "elevation" else top - value
        if not (top - z).max() > 1e-6 * station[-1]:
            raise InputError(_ABOVE_GROUND)
        return cls(
            line,
            np.column_stack([x, y]),
            station,
            z,
            top - z,
            max_depth or float(without_bumps(top - z, (top - z).max()).max()),
        )

    @property
    def length(self) -> float:
        return float(self.station[-1])

    def elevation(self, station: Array) -> Array:
        """Beyond an end that reaches the ground the profile goes on at its last slope; beyond a buried end it stops."""
        reach, step = 0.5 * self.length, 0.02 * self.length
        inner = np.interp([step, self.length - step], self.station, self.z)
        outer = self.z[[0, -1]] + (self.z[[0, -1]] - inner) * reach / step
        outer[self.depth[[0, -1]] > 0.05 * self.depth.max()] = np.nan
        places = np.concatenate([[-reach], self.station, [self.length + reach]])
        return np.interp(station, places, np.concatenate([outer[:1], self.z, outer[1:]]), np.nan, np.nan)


def profile_surface(
    terrain: Terrain, profile: Profile, section: CrossSection, volume: float | None = None, cell: float | None = None
) -> tuple[SlipSurface, float]:
    """The slip surface, and how far it was lowered (m) to hold `volume`."""

    def lowered(drop: float) -> Surface:
        def surface(x: Array, y: Array) -> Array:
            station, offset = station_offset(profile.line, x, y)
            return (
                profile.elevation(station)
                + section.rise(np.where(np.abs(offset) < 2 * section.width, offset, np.nan))
                - drop
            )

        return surface

    bounds = extent([profile.line], max(2 * section.width, 0.5 * profile.length))
    seeds = profile.points[profile.depth > 0.5 * profile.deepest]
    drop = 0.0 if volume is None else _drop_for(terrain, profile, section, lowered(0.0), seeds, volume)
    built = rasterise(terrain, lowered(drop), bounds, _ABOVE_GROUND, cell=cell, seeds=seeds)
    for _ in range(12):
        if volume is None or abs(built.volume / volume - 1) < 5e-4:
            break
        drop += (volume - built.volume) / float(built.bodies[0].bases.area.sum())
        built = rasterise(terrain, lowered(drop), bounds, _ABOVE_GROUND, cell=built.raster.grid.cell, seeds=seeds)
    if volume is not None and abs(built.volume / volume - 1) > 5e-3:
        raise InputError(
            f"TARGET_VOLUME cannot be met: near it the body joins another, and jumps to {built.volume:,.0f} m³. "
            "Change WIDTH, or the profile."
        )
    body = built.bodies[0]
    x, y = profile.points.T
    body.notes += bump_warnings(x, y, profile.depth, profile.deepest)
    body.notes += pit_warnings(terrain.ground, profile.points[[0, -1]], profile.length, profile.deepest)
    if (body.ground(body.rim.points.x, body.rim.points.y) - body.rim.z > 0.25 * body.depth.max()).any():
        body.notes.append("The surface does not reach the ground all round: the body has vertical faces there.")
    return built, drop


def _drop_for(
    terrain: Terrain, profile: Profile, section: CrossSection, surface: Surface, seeds: Array, volume: float
) -> float:
    grid = terrain.rough(extent([profile.line], max(2 * section.width, 0.5 * profile.length)), 500)
    depth = np.nan_to_num(on_grid(terrain.ground, grid) - on_grid(surface, grid), nan=-np.inf)

    def held(drop: float) -> float:
        return float((depth + drop)[part_at(depth + drop > 0, grid, seeds)].sum()) * grid.cell**2

    # Much deeper than this, the body has nothing in common with the profile that was drawn.
    lowest = 2 * max(profile.deepest, section.height)
    if held(lowest) < volume:
        raise InputError(
            f"TARGET_VOLUME is {volume:,.0f} m³, but this surface holds {held(0.0):,.0f} m³, and at most "
            f"{held(lowest):,.0f} m³ when lowered by {lowest:.3g} m. Widen the section, or lengthen PROFILE."
        )
    return float(require("scipy.optimize").brentq(lambda drop: held(drop) - volume, -depth.max(), lowest, rtol=1e-6))
