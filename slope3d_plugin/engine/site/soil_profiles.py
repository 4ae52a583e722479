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
from .strata import Stratum

_GAUSS_POINT = 1 / math.sqrt(3)


class Band(NamedTuple):
    top: Array
    bottom: Array
    unit_weight: Array


@dataclass(frozen=True, eq=False)
class SoilProfiles:
    """The verticals may have any shape, such as trials by columns. Elevations broadcast against them."""

    site: Site
    ground: Array
    bottoms: tuple[Array, ...]  # of every stratum but the lowest, never above the one before
    strata: tuple[Stratum, ...]
    water: Array | None  # piezometric elevation
    fresh: Array | None = None  # where an old slip surface has been carried on

    @cached_property
    def pond_pressure(self) -> Array:
        """Pressure of the water that stands on the ground (kPa)."""
        if self.water is None or not np.any(self.water > self.ground):
            return np.zeros(())
        return self.site.water_unit_weight * np.maximum(self.water - self.ground, 0.0)

    @property
    def varies(self) -> bool:
        """Whether there is more than one soil."""
        return bool(self.bottoms) or any(values.ndim for values in self.strata[0].values.values())

    def _extra_when_wet(self, stratum: Stratum) -> Array | None:
        """How much heavier a stratum is below the water table, if at all."""
        if self.water is None:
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
                bands.append(Band(np.clip(sure(self.water), low, top), low, extra))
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

    def quadrature(self, z: Array) -> tuple[Array, Array]:
        """Levels and weights that integrate stresses exactly from `z` up to the ground."""
        breaks = [self.ground, z, *self.bottoms, *([] if self.water is None else [self.water])]
        levels = np.sort(np.clip(np.broadcast_arrays(*breaks), np.minimum(z, self.ground), self.ground), axis=0)
        middle, half = 0.5 * (levels[1:] + levels[:-1]), 0.5 * np.diff(levels, axis=0)
        offset = half * _GAUSS_POINT
        return np.concatenate([middle - offset, middle + offset]), np.concatenate([half, half])

    def take(self, index: Array) -> SoilProfiles:
        """The profiles at some of the points."""
        return self.mapped(lambda values: values if values.ndim == 0 else values[index])

    def mapped(self, change: Callable[[Array], Array]) -> SoilProfiles:
        """A copy with a function applied to every array."""
        return SoilProfiles(
            self.site,
            change(self.ground),
            tuple(map(change, self.bottoms)),
            tuple(stratum.mapped(change) for stratum in self.strata),
            None if self.water is None else change(self.water),
            None if self.fresh is None else change(self.fresh),
        )
