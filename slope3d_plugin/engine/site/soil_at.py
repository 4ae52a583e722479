"""Stress and strength at one level on each vertical. A body, a batch of trials, a side and a map all ask here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Array, choose
from .soil_profiles import SoilProfiles
from .strength.model import Envelope
from .water import pore_pressure

_NONE = np.zeros((), np.float32)


@dataclass(frozen=True, eq=False)
class SoilAt:
    """The soil at the elevations `z`, which lie in the strata numbered `stratum`. Stresses are in kPa.

    Where a base crosses a contact, `parts` has its share in each stratum, by which their strengths are weighed.
    """

    profiles: SoilProfiles
    z: Array
    stratum: Array
    parts: Sequence[Array] = ()

    @classmethod
    def level(cls, profiles: SoilProfiles, z: Array) -> SoilAt:
        return cls(profiles, z, profiles.stratum_at(z))

    @property
    def overburden(self) -> Array:
        return self.profiles.overburden(self.z)

    @cached_property
    def pore_pressure(self) -> Array:
        return pore_pressure(self.profiles, self.z, self.stratum)

    @property
    def vertical_stress(self) -> Array:
        """Effective, and never negative."""
        return np.maximum(self.overburden + self.profiles.pond_pressure - self.pore_pressure, 0.0)

    @property
    def material(self) -> Array:
        return self.profiles.material(self.stratum)

    def envelope(self) -> Envelope:
        """The strength of the soil itself."""
        by_stratum = [stratum.envelope(self) for stratum in self.profiles.strata]
        if self.parts:
            return Envelope(*(sum(map(np.multiply, options, self.parts), _NONE) for options in zip(*by_stratum)))
        return Envelope(*(choose(options, self.stratum) for options in zip(*by_stratum)))

    def slip_envelope(self) -> Envelope:
        """The strength on a slip surface: the soil's, unless the site gives the surface its own."""
        site, own, fresh = self.profiles.site, self.envelope(), self.profiles.fresh
        on_slip = Envelope(
            own.cohesion if site.slip_cohesion is None else np.asarray(site.slip_cohesion),
            own.tan_friction if site.slip_friction is None else np.asarray(np.tan(np.radians(site.slip_friction))),
        )
        return on_slip if fresh is None else Envelope(*(np.where(fresh, new, old) for new, old in zip(own, on_slip)))
