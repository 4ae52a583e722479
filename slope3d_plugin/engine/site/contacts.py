"""Which strata a slip surface shears, where it runs along a contact between two and where it crosses one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import FLOAT32_ROUNDING, Array, choose
from .soil_at import SoilAt
from .soil_profiles import SoilProfiles
from .strength.bedding import Normal

# A slip surface this near a contact that it follows, as a share of its depth, runs in the weaker stratum.
CONTACT = 1e-3
_ROUNDING = 1e-6  # of the depth: this near, the surface is on the contact whether it follows it or not
# Where a curved surface only touches a contact, under half of what lies within nine times the reach lies within the
# reach itself, and all of that is under a quarter of the surface. Where it follows one, either share is larger.
_WIDER, _MOSTLY, _LARGE = 9.0, 0.5, 0.25
# Two rasters of one surface differ between their cells' centres, so a slip on a contact may weave about it this far.
_WEAVING = 0.02
_FURTHER, _HUGGING, _SOME = 4.0, 0.7, 0.1
_KEPT_IN = 0.85
_BELOW_GROUND = 1e-9


class SlipContacts(NamedTuple):
    """How a slip surface meets the contacts. It is geometry alone, so it holds when a study changes the strengths.

    Where `reach` is above zero, a base lies on a contact and takes the weakest stratum that near. Elsewhere, `below`
    has for each contact the share of each base that lies under it. Without that, a base is judged at its centre.
    `on_weak` is where a base runs on the site's weak surface, or in a batch the share of it that does.
    """

    reach: Array | None = None
    below: Sequence[Array] = ()
    on_weak: Array | None = None

    @classmethod
    def following(
        cls, soil: SoilProfiles, z: Array, followed: Sequence[Array | float] | Array, below: Sequence[Array] = ()
    ) -> SlipContacts:
        """`followed` says for each of the soil's boundaries within what share of its depth the surface follows it."""
        reaches = [_within(soil, z, level, share) for level, share in zip(soil.boundaries, followed)]
        on_weak = None if soil.weak is None else reaches.pop() > 0
        if soil.site.has_impenetrable:
            reaches.append(_grazing(soil, z))
        return cls(reduce(np.maximum, reaches) if reaches else None, below, on_weak)

    def sheared(self, soil: SoilProfiles, z: Array, normal: Normal | None) -> SoilAt:
        if self.reach is None or not self.reach.any():
            return SoilAt(soil, z, soil.stratum_at(z), self._parts(soil), normal, self.on_weak)
        stratum = weakest_near(SoilAt.level(soil, z, normal), self.reach)
        parts = [np.where(self.reach > 0, stratum == number, part) for number, part in enumerate(self._parts(soil))]
        return SoilAt(soil, z, stratum, parts, normal, self.on_weak)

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
        reach, on_weak = (None if each is None else each[index] for each in (self.reach, self.on_weak))
        return SlipContacts(reach, [each[index] for each in self.below], on_weak)


def followed_contacts(soil: SoilProfiles, z: Array, area: Array, group: Array) -> Array:
    """Boundaries by points: within what share of its depth the surface runs along that one, or 0 if it does not.

    Each `group` is a surface of its own.
    """
    reach, band, whole = _reach(soil, z, CONTACT), _reach(soil, z, _WEAVING), np.bincount(group, area)

    def area_of(where: Array) -> Array:
        return np.bincount(group, area * where)

    in_seam = _in_thin_stratum(soil, z, band)
    followed = np.zeros((len(soil.boundaries), z.size))
    for number, bottom in enumerate(soil.boundaries):
        gap = np.abs(z - bottom)
        close, nearby, in_band, around = (
            area_of(gap <= limit) for limit in (reach, _WIDER * reach, band, _FURTHER * band)
        )
        follows = (close > _MOSTLY * nearby) | (nearby > _LARGE * whole)
        hugs = (in_band > _HUGGING * around) & (in_band > _SOME * whole)
        # Where a surface leaves the contact it passes through the band too, and as much lies in the next bands.
        strays = in_band - close > 2 * (around - in_band) / (_FURTHER - 1)
        sides = (area_of((gap <= band) & side) for side in (z >= bottom - reach, z <= bottom + reach))
        # A weak surface has no thickness, so a slip that keeps just to one side of it is on it too.
        crosses = (np.minimum(*sides) > _SOME * in_band) & (area_of((gap <= band) & in_seam) < _KEPT_IN * in_band)
        weaves = hugs & strays & (crosses | (bottom is soil.weak))
        followed[number] = np.where(weaves, _WEAVING, CONTACT * follows)[group]
    return followed


def _in_thin_stratum(soil: SoilProfiles, z: Array, thinnest: Array) -> Array:
    """A surface that keeps within a seam is near both its contacts, and yet weaves about neither."""
    pairs = zip(soil.bottoms, soil.bottoms[1:])
    return reduce(
        np.logical_or, ((z < top) & (z > low) & (top - low < thinnest) for top, low in pairs), np.asarray(False)
    )


def lies_on(soil: SoilProfiles, z: Array, level: Array) -> Array:
    return _within(soil, z, level, CONTACT) > 0


def _within(soil: SoilProfiles, z: Array, level: Array, share: Array | float) -> Array:
    """That share of the depth where the surface lies so near to a level, and otherwise 0."""
    limit = _reach(soil, z, np.maximum(share, _ROUNDING)).astype(z.dtype)
    return np.where(np.abs(z - level) <= limit, limit, 0)


def _grazing(soil: SoilProfiles, z: Array) -> Array:
    """A surface that only grazes an impenetrable stratum shears the one beside it."""
    reach = _reach(soil, z, _WEAVING).astype(z.dtype)
    above, below = (SoilAt.level(soil, level).blocked for level in (z + reach, z - reach))
    return reach * (above != below)


def _reach(soil: SoilProfiles, z: Array, share: Array | float) -> Array:
    return share * (soil.ground - z) + FLOAT32_ROUNDING * np.abs(z)


def weakest_near(place: SoilAt, reach: Array) -> Array:
    """The number of the weakest of the strata within `reach` above or below, each under its own effective stress."""
    soil, z, number = place.profiles, place.z, place.stratum
    above, below = soil.stratum_at(np.minimum(z + reach, soil.ground - _BELOW_GROUND)), soil.stratum_at(z - reach)
    if np.array_equal(above, below):
        return number
    total, strengths = place.overburden + soil.pond_pressure, []
    for other, stratum in enumerate(soil.strata):
        own = place.strength_in(other).at(np.maximum(total - place.within(other).pore_pressure, 0))
        strengths.append(np.where(stratum.is_impenetrable, np.inf, own) if soil.site.has_impenetrable else own)
    strength = choose(strengths, number)
    for other, (top, bottom) in enumerate(zip((soil.ground, *soil.bottoms), (*soil.bottoms, -np.inf))):
        weaker = (above <= other) & (other <= below) & (top > bottom) & (strengths[other] < strength)
        number, strength = np.where(weaker, other, number), np.where(weaker, strengths[other], strength)
    return number
