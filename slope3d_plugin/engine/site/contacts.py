"""Which stratum a slip surface runs in where it lies on the contact between two."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array
from .soil_at import SoilAt
from .soil_profiles import SoilProfiles

# A slip surface this near a contact, as a share of its depth, follows that contact in the weaker stratum.
CONTACT = 1e-3
_BELOW_GROUND = 1e-9


def on_slip_surface(soil: SoilProfiles, z: Array, rounding: float = 0.0) -> SoilAt:
    """The soil that a slip surface shears. `rounding` is the relative error of its elevations."""
    if not soil.bottoms:
        return SoilAt.level(soil, z)
    reach = CONTACT * (soil.ground - z)
    return SoilAt(soil, z, weakest_near(soil, z, reach + rounding * np.abs(z) if rounding else reach))


def weakest_near(soil: SoilProfiles, z: Array, reach: Array) -> Array:
    """The number of the weakest of the strata within `reach` above or below `z`, judged under the overburden."""
    number = soil.stratum_at(z)
    above, below = soil.stratum_at(np.minimum(z + reach, soil.ground - _BELOW_GROUND)), soil.stratum_at(z - reach)
    if np.array_equal(above, below):
        return number
    stress, place = soil.overburden(z), SoilAt(soil, z, number)
    strength = place.envelope().at(stress)
    for other, (top, bottom) in enumerate(zip((soil.ground, *soil.bottoms), (*soil.bottoms, -np.inf))):
        rival = soil.strata[other].envelope(place).at(stress)
        weaker = (above <= other) & (other <= below) & (top > bottom) & (rival < strength)
        number, strength = np.where(weaker, other, number), np.where(weaker, rival, strength)
    return number
