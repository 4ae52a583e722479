"""The site down a set of verticals: its strata, its water, and the weight above any level."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np

from ..errors import sure
from ..geometry.arrays import TINY, Array, choose
from .description import Site
from .heads import HeadsAt
from .seepage import SeepageAt
from .strata import Stratum
from .strength.drawdown import D_FIELD

_GAUSS_POINT = 1 / math.sqrt(3)
# A stratum's value `water` is one of these, or the number of a piezometric surface from 1.
FROM_TABLE, FROM_NOWHERE, FROM_HEADS = 0, -1, -2
NO_WATER = np.float32(-1e6)  # a level below any ground


class Band(NamedTuple):
    top: Array
    bottom: Array
    unit_weight: Array


class Lowered(NamedTuple):
    """The water table that a drawdown will leave, and its `flow`."""

    level: Array
    flow: Array | None


@dataclass(frozen=True, eq=False)
class SoilProfiles:
    """The verticals may have any shape, such as trials by columns. Elevations broadcast against them."""

    site: Site
    ground: Array
    bottoms: tuple[Array, ...]  # of every stratum but the lowest, never above the one before
    strata: tuple[Stratum, ...]
    water: Array | None  # the elevation of the water table
    fresh: Array | None = None  # where an old slip surface has been carried on
    flow: Array | None = None  # cos² of the water table's slope, if the water flows parallel to it
    piezometric: tuple[Array, ...] = ()
    heads: HeadsAt | SeepageAt | None = None
    weak: Array | None = None  # the elevation of the weak surface; far above the ground where there is none
    lowered: Lowered | None = None
    soaked: Array | None = None  # after a drawdown: the level up to which soil that does not drain is still saturated

    @cached_property
    def pond_pressure(self) -> Array:
        """Pressure of the water that stands on the ground (kPa)."""
        if self.water is None or not np.any(self.water > self.ground):
            return np.zeros(())
        return self.site.water_unit_weight * np.maximum(self.water - self.ground, 0.0)

    @property
    def varies(self) -> bool:
        """Whether there is more than one soil, or a weak surface in it."""
        return bool(self.boundaries) or any(values.ndim for values in self.strata[0].values.values())

    @property
    def boundaries(self) -> tuple[Array, ...]:
        """What a slip surface may follow: the contacts, and last any weak surface."""
        return self.bottoms if self.weak is None else (*self.bottoms, self.weak)

    @property
    def water_levels(self) -> list[Array]:
        """The water table, the piezometric surfaces and the free surface of the heads: those that there are."""
        free = [] if self.heads is None else [self.heads.free_surface + self.heads.rise]
        return [*([] if self.water is None else [self.water]), *self.piezometric, *free]

    def water_level(self, source: Array) -> Array:
        """The level below which a material is saturated, given where its water comes from."""
        level = np.asarray(NO_WATER) if self.water is None else self.water
        if self.site.has_plain_water:
            return level
        others = {FROM_NOWHERE: np.asarray(NO_WATER), **dict(enumerate(self.piezometric, 1))}
        others |= {} if self.heads is None else {FROM_HEADS: self.water_levels[-1]}
        for number, other in others.items():
            level = np.where(source == number, other, level) if np.any(source == number) else level
        return level

    @property
    def first_water(self) -> Array:
        """The level from which a drawdown starts. Beside given heads, the table may be only the pond."""
        if self.heads is None or self.site.has_seepage:
            return sure(self.water)
        return self.heads.free_surface if self.water is None else np.maximum(self.water, self.heads.free_surface)

    def _saturated_to(self, stratum: Stratum) -> Array:
        level = self.water_level(stratum.values["water"])
        if self.soaked is None or D_FIELD.name not in stratum.values:
            return level
        return np.where(np.isfinite(stratum.values[D_FIELD.name]), np.maximum(level, self.soaked), level)

    def _extra_when_wet(self, stratum: Stratum) -> Array | None:
        """How much heavier a stratum is below its water, if at all."""
        if self.water is None and self.heads is None and not self.piezometric:
            return None
        extra = stratum.values["sat_unit_weight"] - stratum.values["unit_weight"]
        return extra if np.any(extra) else None

    def _bands(self, z: Array) -> list[Band]:
        """The bands between the ground and `z` whose weights add up."""
        bands = []
        top = self.ground
        for bottom, stratum in zip((*self.bottoms, None), self.strata):
            low = np.minimum(z if bottom is None else np.maximum(bottom, z), top)
            bands.append(Band(top, low, stratum.values["unit_weight"]))
            if (extra := self._extra_when_wet(stratum)) is not None:
                bands.append(Band(np.clip(self._saturated_to(stratum), low, top), low, extra))
            top = low
        return bands

    def overburden(self, z: Array) -> Array:
        """Total vertical stress from the soil above `z` (kPa)."""
        first, *others = ((top - low) * weight for top, low, weight in self._bands(z))
        return sum(others, first)

    def centroid(self, z: Array) -> Array:
        """Elevation of the centre of gravity of the soil above `z`."""
        if not self.bottoms and self._extra_when_wet(self.strata[0]) is None:
            return 0.5 * (self.ground + z)
        moment = sum(weight * (top - low) * (0.5 * (top + low) - z) for top, low, weight in self._bands(z))
        return z + moment / np.maximum(self.overburden(z), TINY)

    def stratum_at(self, z: Array) -> Array:
        """The number of the stratum that holds `z`, from 0 at the top."""
        return sum((z < bottom for bottom in self.bottoms), np.zeros((), dtype=np.int16))

    def pick(self, name: str, number: Array) -> Array:
        """A property of the strata with the given numbers; NaN where a stratum does not have it."""
        return choose([stratum.values.get(name, np.asarray(np.nan)) for stratum in self.strata], number)

    def material(self, number: Array) -> Array:
        """The index into the site's materials of the strata with the given numbers."""
        return choose([stratum.material for stratum in self.strata], number)

    def top_of(self, number: Array) -> Array:
        """The top of the material of the strata with those numbers. A lens within it does not begin it anew."""
        tops, own = (self.ground, *self.bottoms), self.material(number)
        found = choose(tops, number)
        for upper, lower, stratum in zip(tops, self.bottoms, self.strata):
            found = np.where((stratum.material == own) & (upper > lower), np.maximum(found, upper), found)
        return found

    def quadrature(self, z: Array, pieces: int = 1) -> tuple[Array, Array]:
        """Levels and weights that integrate stresses exactly from `z` up to the ground. A curve needs more `pieces`."""
        inner = [z + (self.ground - z) * (number / pieces) for number in range(1, pieces)]
        breaks = [self.ground, z, *inner, *self.bottoms, *self.water_levels]
        levels = np.sort(np.clip(np.broadcast_arrays(*breaks), np.minimum(z, self.ground), self.ground), axis=0)
        middle, half = 0.5 * (levels[1:] + levels[:-1]), 0.5 * np.diff(levels, axis=0)
        offset = half * _GAUSS_POINT
        return np.concatenate([middle - offset, middle + offset]), np.concatenate([half, half])

    def take(self, index: Array) -> SoilProfiles:
        """The profiles at some of the points."""
        return self.mapped(lambda values: values if values.ndim == 0 else values[index])

    def mapped(self, change: Callable[[Array], Array]) -> SoilProfiles:
        """A copy with a function applied to every array."""

        def optional(values: Array | None) -> Array | None:
            return None if values is None else change(values)

        return SoilProfiles(
            self.site,
            change(self.ground),
            tuple(map(change, self.bottoms)),
            tuple(stratum.mapped(change) for stratum in self.strata),
            optional(self.water),
            optional(self.fresh),
            optional(self.flow),
            tuple(map(change, self.piezometric)),
            None if self.heads is None else self.heads.mapped(change),
            optional(self.weak),
            self.lowered and Lowered(change(self.lowered.level), optional(self.lowered.flow)),
            optional(self.soaked),
        )
