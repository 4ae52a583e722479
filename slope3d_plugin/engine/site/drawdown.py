"""The ground before and after a rapid drawdown, and what each stage of its analysis tells the next."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import sure
from ..geometry.arrays import Array
from .factors import Factors
from .soil_profiles import FROM_HEADS, FROM_TABLE, SoilProfiles
from .strata import Stratum
from .strength.drawdown import D_FIELD, undrained_strength
from .strength.mixed import Strength
from .strength.model import Envelope, Values


def before_drawdown(soil: SoilProfiles) -> SoilProfiles:
    """As it has consolidated, and so without any earthquake."""
    return replace(soil, site=soil.site.before_drawdown, lowered=None)


def after_drawdown(soil: SoilProfiles) -> SoilProfiles:
    """The lowered table takes the place of the first, and of any heads. Soil that does not drain stays as heavy."""

    def on_table(stratum: Stratum) -> Stratum:
        source = stratum.values["water"]
        return replace(stratum, values={**stratum.values, "water": np.where(source == FROM_HEADS, FROM_TABLE, source)})

    first, (level, flow) = soil.first_water, sure(soil.lowered)
    site, strata = soil.site.after_drawdown, tuple(map(on_table, soil.strata))
    water = np.minimum(level, first)
    return replace(soil, site=site, strata=strata, water=water, flow=flow, heads=None, lowered=None, soaked=first)


class Consolidation(NamedTuple):
    """From the first stage: the effective `stress` on each base (kPa), and the share of its strength that is used.

    With the second stage's `stress_after`, a base is drained wherever that leaves it weaker.
    """

    stress: Array
    mobilised: Array
    stress_after: Array | None = None

    @classmethod
    def of(cls, stress: Array, fs: Array) -> Consolidation:
        return cls(np.maximum(np.nan_to_num(stress), 0), (1 / np.maximum(fs, 1)).astype(stress.dtype))

    def checked_against(self, stress: Array) -> Consolidation:
        return self._replace(stress_after=np.maximum(np.nan_to_num(stress), 0))

    def strength(self, drained: Strength, values: Values, factors: Factors) -> Strength:
        """That of one stratum. Its `drained` strength has been factored already."""
        if D_FIELD.name not in values:
            return drained
        own = undrained_strength(values, self.stress, self.mobilised * drained.line.at(self.stress))
        undrained = factors.line(Envelope(own, np.zeros((), self.stress.dtype)))
        holds = np.isfinite(own)
        if self.stress_after is not None:
            holds &= undrained.cohesion < drained.line.at(self.stress_after)
        return replace(drained, line=undrained.where(holds, drained.line))
