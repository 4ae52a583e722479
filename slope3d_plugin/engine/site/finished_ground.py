"""A site after earthworks. All else describes the ground as it was, so the works are applied last."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..geometry.fields import Below, Field, Points, Surface, is_exact
from ..geometry.grid import Grid
from .description import Site
from .materials import Material

_PONDED = 0.01  # m: water that stood deeper on the old ground is a lake, and stays one


class Stage(NamedTuple):
    """One step of the works: the new `ground`, NaN where it stays as it was, and what is put where it rises."""

    ground: Surface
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
    """A water table that a cut has opened: it seeps from the new face, and does not fill the hole."""

    water: Field
    before: Surface
    after: Surface

    def __call__(self, x: Array, y: Array) -> Array:
        level = Points(x, y).sample(self.water)
        return np.where(level > self.before(x, y) + _PONDED, level, np.minimum(level, self.after(x, y)))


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
    return replace(
        site,
        ground=levels[-1],
        materials=materials,
        layer_bases=bases,
        zones=zones,
        water_table=None if water is None else Drained(water, site.ground, levels[-1]),
        water_depth=None,
        fills=len(bases) - len(site.layer_bases),
    )
