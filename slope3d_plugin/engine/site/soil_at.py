"""Stress and strength at one level on each vertical. A body, a batch of trials, a side and a map all ask here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable

import numpy as np

from ..geometry.arrays import Array, choose
from .drawdown import Consolidation
from .factors import Factors
from .soil_profiles import SoilProfiles
from .strength.bedding import BEDDED, Normal, bedded, strength_of_beds
from .strength.mixed import Strength
from .strength.model import NO_STRENGTH, Envelope
from .strength.suction import with_suction
from .water import excess_pressure, pore_pressure, suction, table_pressure

_NONE = NO_STRENGTH.cohesion
_NO_COHESION = 1e-4  # kPa


@dataclass(frozen=True, eq=False)
class SoilAt:
    """The soil at the elevations `z`, which lie in the strata numbered `stratum`. Stresses are in kPa.

    Where a base crosses a contact, `parts` has its share in each stratum, by which their strengths are weighed.
    `normal` is that of the sheared surface; without it, bedding is left out. `on_weak` is where that surface runs
    on the site's weak one. With a `consolidation`, the water has just been drawn down.
    """

    profiles: SoilProfiles
    z: Array
    stratum: Array
    parts: Sequence[Array] = ()
    normal: Normal | None = None
    on_weak: Array | None = None
    consolidation: Consolidation | None = None

    @classmethod
    def level(cls, profiles: SoilProfiles, z: Array, normal: Normal | None = None) -> SoilAt:
        return cls(profiles, z, profiles.stratum_at(z), normal=normal)

    def within(self, number: int) -> SoilAt:
        """The same places, as if they all lay in one stratum."""
        if not self.profiles.bottoms:
            return self
        return SoilAt(self.profiles, self.z, np.asarray(number), normal=self.normal)

    @property
    def overburden(self) -> Array:
        return self.profiles.overburden(self.z)

    @property
    def top(self) -> Array:
        return self.profiles.top_of(self.stratum)

    @cached_property
    def pore_pressure(self) -> Array:
        """Without what loads add to it. That is `b_bar` times their stress."""
        if self.parts and not self.profiles.site.has_plain_water:
            return self._mixed(lambda number: self.within(number).pore_pressure)
        return pore_pressure(self.profiles, self.z, self.stratum)

    @property
    def table_pressure(self) -> Array:
        """What the water table, at rest, or ru would give alone."""
        return table_pressure(self.profiles, self.z, self.stratum)

    @property
    def excess_pressure(self) -> Array:
        """What other heads and new fill add to the water table's own."""
        return excess_pressure(self.profiles, self.z, self.stratum, self.pore_pressure)

    @property
    def b_bar(self) -> Array:
        return self._mixed(lambda number: np.nan_to_num(self.profiles.strata[number].values.get("b_bar", _NONE)))

    @property
    def vertical_stress(self) -> Array:
        """Effective, and never negative."""
        return np.maximum(self.overburden + self.profiles.pond_pressure - self.pore_pressure, 0.0)

    @property
    def material(self) -> Array:
        """An index into the site's `base_names`."""
        own = self.profiles.material(self.stratum)
        return own if self.on_weak is None else np.where(self.on_weak, len(self.profiles.site.materials), own)

    @property
    def is_cohesionless(self) -> Array:
        """Where a slip without any normal stress would have next to no strength."""
        return self.slip_strength().at(np.zeros(np.shape(self.z))) < _NO_COHESION

    @property
    def friction(self) -> Array:
        """tan φ on a slip surface, under the vertical stress."""
        return self.slip_strength().tangent(self.vertical_stress).tan_friction

    @property
    def blocked(self) -> Array:
        """The share of each place that lies in an impenetrable material."""
        share = self._mixed(lambda number: self.profiles.strata[number].is_impenetrable)
        return share if self.on_weak is None else share * (1 - self.on_weak)

    def _mixed(self, in_stratum: Callable[[int], Array]) -> Array:
        options = [in_stratum(number) for number in range(len(self.profiles.strata))]
        return sum(map(np.multiply, options, self.parts), _NONE) if self.parts else choose(options, self.stratum)

    def strength_in(self, number: int) -> Strength:
        """As if all places lay in one stratum."""
        stratum, place = self.profiles.strata[number], self.within(number)
        factors = self.profiles.site.factors
        found = factors.strength(stratum.strength(place))
        if self.normal is not None and BEDDED in stratum.values:
            found = bedded(found, factors.line(strength_of_beds(stratum.values)), stratum.values, self.normal)
        if "phi_b" in stratum.values:
            found = with_suction(
                found, stratum.values, suction(self.profiles, self.z, place.stratum), factors.on_friction
            )
        return found if self.consolidation is None else self.consolidation.strength(found, stratum.values, factors)

    def strength(self) -> Strength:
        """That of the soil itself."""
        by_stratum = [self.strength_in(number) for number in range(len(self.profiles.strata))]
        cohesions, frictions = zip(*(each.line for each in by_stratum))
        line = Envelope(self._mixed(cohesions.__getitem__), self._mixed(frictions.__getitem__))
        curves = [
            curve
            for number, each in enumerate(by_stratum)
            if each.curves
            for curve in each.shares_of_curves(self.parts[number] if self.parts else self.stratum == number)
        ]
        return Strength(line, tuple(curves))

    def slip_strength(self) -> Strength:
        """On a slip surface: the soil's, unless the site gives that surface, or a weak one under it, its own."""
        site, found, fresh = self.profiles.site, self.strength(), self.profiles.fresh
        if site.slip_cohesion is not None or site.slip_friction is not None:
            on_slip = _given(site.slip_cohesion, site.slip_friction, found.line, site.factors)
            found = replace(found, line=on_slip, curves=()) if fresh is None else found.blended(~fresh, on_slip)
        if self.on_weak is not None:
            on_weak = _given(site.weak_cohesion, site.weak_friction, NO_STRENGTH, site.factors)
            found = found.blended(self.on_weak, on_weak)
        return found


def _given(cohesion: float | None, friction: float | None, own: Envelope, factors: Factors) -> Envelope:
    """`own` has been factored already."""
    tan_friction = own.tan_friction if friction is None else np.asarray(np.tan(np.radians(friction)))
    given = factors.line(Envelope(np.asarray(cohesion or 0.0, dtype=float), tan_friction))
    return Envelope(
        own.cohesion if cohesion is None else given.cohesion,
        own.tan_friction if friction is None else given.tan_friction,
    )
