"""Which strata a slip surface shears, where it runs along a contact between two and where it crosses one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import FLOAT32_ROUNDING, Array
from .soil_at import SoilAt
from .soil_profiles import SoilProfiles

# A slip surface this near a contact that it follows, as a share of its depth, runs in the weaker stratum.
CONTACT = 1e-3
_ROUNDING = 1e-6  # of the depth: this near, the surface is on the contact whether it follows it or not
# Where a curved surface only touches a contact, under half of what lies within nine times the reach lies within the
# reach itself, and all of that is under a quarter of the surface. Where it follows one, either share is larger.
_WIDER, _MOSTLY, _LARGE = 9.0, 0.5, 0.25
# Two rasters of one surface differ between their cells' centres, so a slip on a contact may weave about it this far.
_WEAVING = 0.02
_FURTHER, _HUGGING, _SOME = 4.0, 0.7, 0.1
_BELOW_GROUND = 1e-9


class SlipContacts(NamedTuple):
    """How a slip surface meets the contacts. It is geometry alone, so it holds when a study changes the strengths.

    Where `reach` is above zero, a base lies on a contact and takes the weakest stratum that near. Elsewhere, `below`
    has for each contact the share of each base that lies under it. Without that, a base is judged at its centre.
    """

    reach: Array | None = None
    below: Sequence[Array] = ()

    def sheared(self, soil: SoilProfiles, z: Array) -> SoilAt:
        if self.reach is None or not self.reach.any():
            return SoilAt(soil, z, soil.stratum_at(z), self._parts(soil))
        stratum = weakest_near(soil, z, self.reach)
        parts = [np.where(self.reach > 0, stratum == number, part) for number, part in enumerate(self._parts(soil))]
        return SoilAt(soil, z, stratum, parts)

    def _parts(self, soil: SoilProfiles) -> list[Array]:
        """The share of each base in each stratum. One that is absent has none."""
        if not self.below:
            return []
        parts, left = [], np.ones((), self.below[0].dtype)
        for top, bottom, below in zip((soil.ground, *soil.bottoms), soil.bottoms, self.below):
            deeper = np.where(top > bottom, np.minimum(below, left), left)
            parts.append(left - deeper)
            left = deeper
        return [*parts, left]

    def take(self, index: Array) -> SlipContacts:
        return SlipContacts(None if self.reach is None else self.reach[index], [each[index] for each in self.below])


def followed_contacts(soil: SoilProfiles, z: Array, area: Array, group: Array) -> Array:
    """Contacts by points: within what share of its depth the surface runs along that contact, or 0 if it does not.

    Each `group` is a surface of its own.
    """
    reach, band, whole = _reach(soil, z, CONTACT), _reach(soil, z, _WEAVING), np.bincount(group, area)

    def area_of(where: Array) -> Array:
        return np.bincount(group, area * where)

    followed = np.zeros((len(soil.bottoms), z.size))
    for number, bottom in enumerate(soil.bottoms):
        gap = np.abs(z - bottom)
        close, nearby, in_band, around = (
            area_of(gap <= limit) for limit in (reach, _WIDER * reach, band, _FURTHER * band)
        )
        follows = (close > _MOSTLY * nearby) | (nearby > _LARGE * whole)
        hugs = (in_band > _HUGGING * around) & (in_band > _SOME * whole)
        # Where a surface leaves the contact it passes through the band too, and as much lies in the next bands.
        strays = in_band - close > 2 * (around - in_band) / (_FURTHER - 1)
        sides = (area_of((gap <= band) & side) for side in (z >= bottom - reach, z <= bottom + reach))
        weaves = hugs & strays & (np.minimum(*sides) > _SOME * in_band)
        followed[number] = np.where(weaves, _WEAVING, CONTACT * follows)[group]
    return followed


def contact_reach(soil: SoilProfiles, z: Array, followed: Iterable[Array | float]) -> Array:
    """`SlipContacts.reach`, given for each contact within what share of its depth the surface follows it."""
    reach = np.zeros_like(z)
    for bottom, share in zip(soil.bottoms, followed):
        limit = _reach(soil, z, np.maximum(share, _ROUNDING)).astype(z.dtype)
        reach = np.maximum(reach, np.where(np.abs(z - bottom) <= limit, limit, 0))
    return reach


def _reach(soil: SoilProfiles, z: Array, share: Array | float) -> Array:
    return share * (soil.ground - z) + FLOAT32_ROUNDING * np.abs(z)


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
