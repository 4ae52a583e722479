"""The columns of many trial bodies at once, for searches."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ..geometry.arrays import TINY, Array, row_dot
from ..site.drawdown import Consolidation, after_drawdown, before_drawdown
from ..site.soil_at import SoilAt
from ..site.soil_profiles import SoilProfiles
from ..site.water import crack_thrust, water_thrust


class TrialColumns:
    """Arrays of trials by columns. A column outside its body has no `area`, so forces are per unit of plan area."""

    def __init__(
        self,
        sheared: SoilAt,
        area: Array,
        secant: Array,
        staged: Callable[[SoilProfiles], SoilProfiles] = lambda soil: soil,
    ) -> None:
        self._staged = staged
        self.sheared, self.soil, self.base, self.area, self.secant = sheared, sheared.profiles, sheared.z, area, secant
        self.weight, self.strength = sheared.overburden, sheared.slip_strength()
        self.pore_pressure, self.pond, self._common = sheared.pore_pressure, self.soil.pond_pressure, np.zeros(())
        if self.pond.any():
            # Pressure that is the same all round a body has no effect, but would magnify the sums' errors.
            self._common = np.where(area > 0, self.pond, self.pond.max()).min(axis=1, keepdims=True)
            self.pond, self.pore_pressure = self.pond - self._common, self.pore_pressure - self._common

    def in_stages(self) -> list[TrialColumns]:
        """Before and after any drawdown; or else just these."""
        if self.soil.lowered is None:
            return [self]
        return [
            TrialColumns(replace(self.sheared, profiles=each(self.soil)), self.area, self.secant, each)
            for each in (before_drawdown, after_drawdown)
        ]

    def consolidate(self, consolidation: Consolidation) -> None:
        self.strength = replace(self.sheared, consolidation=consolidation).slip_strength()

    def total(self, per_area: Array) -> Array:
        """Each trial's sum of a force per unit of plan area."""
        return row_dot(self.area, per_area)

    def carry(self, load: Array) -> None:
        """Let the pore water take its share of the loads' downward stress."""
        if self.soil.site.has_b_bar:
            self.pore_pressure = self.pore_pressure + (self.sheared.b_bar * np.maximum(load, 0)).astype(load.dtype)

    @property
    def enters_impenetrable(self) -> Array:
        if not self.soil.site.has_impenetrable:
            return np.asarray(False)
        return np.asarray((self.sheared.blocked * self.area > 0).any(axis=1))

    def push_on_crack(self, soil: SoilProfiles, foot: Array, width: Array) -> tuple[Array, Array]:
        """All water's push on the faces of cracks, shared among the columns by weight, and the level of its line.

        The arrays are trials by faces, and `width` is across the slide.
        """
        soil, height = self._staged(soil), soil.ground - foot
        (ground_force, ground_moment), (own_force, own_moment) = water_thrust(soil, foot), crack_thrust(soil, foot)
        force = (ground_force + own_force - self._common * height) * width
        moment = (ground_moment + own_moment - self._common * height**2 / 2) * width + force * foot
        total = force.sum(axis=1, keepdims=True)
        level = moment.sum(axis=1, keepdims=True) / np.where(np.abs(total) > TINY, total, 1)
        share = total / np.maximum(self.total(self.weight), TINY)[:, None]
        return (share * self.weight).astype(self.area.dtype), level.astype(self.area.dtype)
