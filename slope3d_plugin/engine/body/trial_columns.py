"""The columns of many trial bodies at once, for searches."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array, row_dot
from ..site.contacts import SlipContacts
from ..site.soil_profiles import SoilProfiles


class TrialColumns:
    """Arrays of trials by columns. A column outside its body has no `area`, so forces are per unit of plan area."""

    def __init__(self, soil: SoilProfiles, base: Array, area: Array, secant: Array, contacts: SlipContacts) -> None:
        self.soil, self.base, self.area, self.secant = soil, base, area, secant
        sheared = contacts.sheared(soil, base)
        self.weight = sheared.overburden
        self.cohesion, self.tan_friction = (each.astype(area.dtype) for each in sheared.slip_envelope())
        self.pore_pressure, self.pond = sheared.pore_pressure, soil.pond_pressure
        if self.pond.any():
            # Pressure that is the same all round a body has no effect, but would magnify the sums' errors.
            common = np.where(area > 0, self.pond, self.pond.max()).min(axis=1, keepdims=True)
            self.pond, self.pore_pressure = self.pond - common, self.pore_pressure - common

    def total(self, per_area: Array) -> Array:
        """Each trial's sum of a force per unit of plan area."""
        return row_dot(self.area, per_area)
