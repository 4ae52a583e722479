"""A site after earthworks. All else describes the ground as it was, so the works are applied last."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..errors import require
from ..geometry.arrays import Array, nearest_known
from ..geometry.fields import Below, Field, Points, Raster, Steps, Surface, is_exact, on_grid
from ..geometry.grid import Bounds, Grid, bounds_of, grown
from ..geometry.polygons import neighbourhood
from .description import Site
from .materials import Material

_FLOOD_CELLS = 100_000
_PONDED = 0.01  # m: water that stood deeper on the old ground is a lake, and stays one


class Stage(NamedTuple):
    """One step of the works: the new `ground`, NaN where it stays as it was, and what is put where it rises."""

    ground: Any  # a raster
    fill: Material | None


@dataclass(frozen=True, eq=False)
class Reshaped:
    """The ground after a stage. `before` has a grid and an extent, as a DEM does."""

    before: Any
    change: Surface
    may_rise: bool

    @property
    def grid(self) -> Grid:
        return self.before.grid  # type: ignore[no-any-return]

    @property
    def is_exact(self) -> bool:
        return is_exact(self.before)

    def covers(self, x: Array, y: Array) -> Array:
        return self.before.covers(x, y)  # type: ignore[no-any-return]

    def __call__(self, x: Array, y: Array) -> Array:
        old, new = self.before(x, y), self.change(x, y)
        return np.where(np.isnan(new + old), old, new if self.may_rise else np.minimum(new, old))


@dataclass(frozen=True, eq=False)
class Drained:
    """A water table that a cut has opened. It seeps from the new face, and only a pond beside the cut fills it."""

    water: Field
    before: Surface
    after: Surface
    works: Bounds

    def __call__(self, x: Array, y: Array) -> Array:
        level, ground = Points(x, y).sample(self.water), self.after(x, y)
        drained = np.where(level > self.before(x, y) + _PONDED, level, np.minimum(level, ground))
        if self._flood is None:
            return drained
        flood = self._flood(x, y)
        return np.where(flood > ground, flood, drained)

    @cached_property
    def _flood(self) -> Surface | None:
        """The level of the pond that reaches each part of the cuts; None if no pond does."""
        west, south, east, north = self.works
        cell = math.sqrt((east - west) * (north - south) / _FLOOD_CELLS)
        grid, ndimage = Grid.covering(grown(self.works, 2 * cell), cell), require("scipy.ndimage")
        water, before, after = (on_grid(each, grid) for each in (self.water, self.before, self.after))
        pond = water > np.maximum(before + _PONDED, after)
        if not pond.any():
            return None
        level = water[nearest_known(~pond)]
        labels, _ = ndimage.label(pond | (neighbourhood(after < before) & (after < level)))
        flooded = np.isin(labels, np.unique(labels[pond]))
        return Steps(Raster(grid, np.where(neighbourhood(flooded & ~pond), level, np.nan)))


def grounds(natural: Surface, changes: Sequence[tuple[Surface, bool]]) -> list[Surface]:
    """The ground before the works and after each stage, given each one's new ground and whether it has fill."""
    found = [natural]
    for change, has_fill in changes:
        found.append(Reshaped(found[-1], change, has_fill))
    return found


def with_earthworks(site: Site, stages: Sequence[Stage]) -> Site:
    """Each fill is a new stratum on the ground that it found. A cut needs no more: bases are cut off by the ground."""
    if not stages:
        return site
    levels = grounds(site.ground, [(stage.ground, stage.fill is not None) for stage in stages])
    materials, bases = list(site.materials), list(site.layer_bases)
    zones = list(site.zones or range(len(materials)))
    for stage, before in zip(stages, levels):
        if stage.fill is not None:
            materials += [] if stage.fill in materials else [stage.fill]
            bases.insert(0, before)
            zones.insert(0, materials.index(stage.fill))
    water = site.water_table if site.water_depth is None else Below(site.ground, site.water_depth)
    works = bounds_of(np.reshape([stage.ground.grid.bounds for stage in stages], (-1, 2)))
    return replace(
        site,
        ground=levels[-1],
        materials=materials,
        layer_bases=bases,
        zones=zones,
        water_table=None if water is None else Drained(water, site.ground, levels[-1], works),
        water_depth=None,
        fills=len(bases) - len(site.layer_bases),
    )
