"""The site sampled at points: strata, water and stresses down each vertical. Layers are resolved here only."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Callable

import numpy as np

from ..geometry.arrays import Array
from .description import Site


@dataclass(frozen=True, eq=False)
class Stratum:
    """One stratum's properties: each a single number, or one value per point."""

    material: Array  # index into the site's materials
    cohesion: Array
    friction: Array
    unit_weight: Array
    sat_unit_weight: Array
    ru: Array


@dataclass(frozen=True, eq=False)
class SoilProfiles:
    """Vertical profiles. Elevations passed to its methods broadcast against the points."""

    site: Site
    ground: Array
    bottoms: tuple[Array, ...]  # of every stratum but the lowest, never above the one before
    strata: tuple[Stratum, ...]
    water: Array | None  # piezometric elevation

    @cached_property
    def pond_pressure(self) -> Array:
        """Pressure of the water that stands on the ground (kPa)."""
        if self.water is None or not np.any(self.water > self.ground):
            return np.zeros(())
        return self.site.water_unit_weight * np.maximum(self.water - self.ground, 0.0)

    @property
    def uses_ru(self) -> bool:
        return any(np.any(stratum.ru) for stratum in self.strata)

    def _heavier_when_wet(self, stratum: Stratum) -> bool:
        return self.water is not None and bool(np.any(stratum.sat_unit_weight != stratum.unit_weight))

    def _bands(self, z: Array) -> list[tuple[Array, Array, Array]]:
        """Top, bottom and unit weight of the bands between the ground and `z` whose weights add up."""
        bands = []
        top = self.ground
        for bottom, stratum in zip((*self.bottoms, None), self.strata):
            low = np.minimum(z if bottom is None else np.maximum(bottom, z), top)
            bands.append((top, low, stratum.unit_weight))
            if self.water is not None and self._heavier_when_wet(stratum):
                bands.append((np.clip(self.water, low, top), low, stratum.sat_unit_weight - stratum.unit_weight))
            top = low
        return bands

    def overburden(self, z: Array) -> Array:
        """Total vertical stress from the soil above `z` (kPa)."""
        first, *others = ((top - low) * weight for top, low, weight in self._bands(z))
        return sum(others, first)

    def centroid(self, z: Array) -> Array:
        """Elevation of the centre of gravity of the soil above `z`."""
        if not self.bottoms and not self._heavier_when_wet(self.strata[0]):
            return 0.5 * (self.ground + z)
        bands = self._bands(z)
        moment = sum(weight * (top - low) * (0.5 * (top + low) - z) for top, low, weight in bands)
        return z + moment / np.maximum(self.overburden(z), 1e-30)

    def stratum_at(self, z: Array) -> Array:
        """The number of the stratum that holds `z`, from 0 at the top."""
        return sum((z < bottom for bottom in self.bottoms), np.zeros((), dtype=np.int16))

    def weakest_near(self, z: Array, reach: Array) -> Array:
        """Like `stratum_at`, but the weakest of the strata within `reach` above or below `z`."""
        number = self.stratum_at(z)
        if not self.bottoms:
            return number
        above, below = self.stratum_at(np.minimum(z + reach, self.ground - 1e-9)), self.stratum_at(z - reach)
        if np.array_equal(above, below):
            return number
        stress = self.overburden(z)
        strength = self.strength(number, stress)
        for other, (top, bottom) in enumerate(zip((self.ground, *self.bottoms), (*self.bottoms, -np.inf))):
            rival = self.strength(np.asarray(other), stress)
            weaker = (above <= other) & (other <= below) & (top > bottom) & (rival < strength)
            number, strength = np.where(weaker, other, number), np.where(weaker, rival, strength)
        return number

    def strength(self, number: Array, stress: Array) -> Array:
        """Shear strength of the given strata under a normal stress (kPa)."""
        return self.pick("cohesion", number) + stress * self.tan_friction(number)

    def pick(self, quantity: str, number: Array) -> Array:
        """A property of the strata with the given numbers."""
        return choose([getattr(stratum, quantity) for stratum in self.strata], number)

    def tan_friction(self, number: Array) -> Array:
        return choose([np.tan(np.radians(stratum.friction)) for stratum in self.strata], number)

    def slip_strength(self, number: Array) -> tuple[Array, Array]:
        """Cohesion and tan φ on a slip surface that runs in the given strata."""
        cohesion, friction = self.site.slip_cohesion, self.site.slip_friction
        return (
            self.pick("cohesion", number) if cohesion is None else np.asarray(cohesion),
            self.tan_friction(number) if friction is None else np.asarray(np.tan(np.radians(friction))),
        )

    def pore_pressure(self, z: Array, number: Array) -> Array:
        """Pore pressure at `z`, which lies in the given strata (kPa); never negative."""
        if self.water is not None:
            pressure = self.water - z
            pressure *= self.site.water_unit_weight
            return np.maximum(pressure, 0.0, out=pressure)
        return self.pick("ru", number) * self.overburden(z) if self.uses_ru else np.zeros(())

    def water_thrust(self, z: Array) -> tuple[Array, Array]:
        """Water force (kN/m) on a vertical face from `z` up to the ground, and its moment about `z`.

        Both keep their sign where `z` lies just above the ground, so that the pressures on a body's
        cells and rim add up to its buoyancy exactly.
        """
        height = self.ground - z
        if self.water is None:
            force = 0.5 * self.pore_pressure(z, self.stratum_at(z)) * height
            return force, force * height / 3
        low, high = np.maximum(self.water - z, 0.0), np.maximum(self.water - self.ground, 0.0)
        force = self.site.water_unit_weight * (low**2 - high**2) / 2
        return force, self.site.water_unit_weight * ((low**3 - high**3) / 6 - high**2 * height / 2)

    def quadrature(self, z: Array) -> tuple[Array, Array]:
        """Levels and weights that integrate stresses exactly from `z` up to the ground."""
        breaks = [self.ground, z, *self.bottoms, *([] if self.water is None else [self.water])]
        levels = np.sort(np.clip(np.broadcast_arrays(*breaks), np.minimum(z, self.ground), self.ground), axis=0)
        middle, half = 0.5 * (levels[1:] + levels[:-1]), 0.5 * np.diff(levels, axis=0)
        return np.concatenate([middle - half / np.sqrt(3), middle + half / np.sqrt(3)]), np.concatenate([half, half])

    def take(self, index: Array) -> SoilProfiles:
        """The profiles at some of the points."""
        return self.mapped(lambda values: values if values.ndim == 0 else values[index])

    def mapped(self, some: Callable[[Array], Array]) -> SoilProfiles:
        """A copy with a function applied to every array."""
        strata = tuple(Stratum(*(some(getattr(each, field.name)) for field in fields(each))) for each in self.strata)
        water = None if self.water is None else some(self.water)
        return replace(
            self, ground=some(self.ground), bottoms=tuple(map(some, self.bottoms)), strata=strata, water=water
        )


def choose(options: list[Array], number: Array) -> Array:
    chosen = options[0]
    for other, values in enumerate(options[1:], start=1):
        chosen = np.where(number == other, values, chosen)
    return np.asarray(chosen)
