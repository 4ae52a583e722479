"""What a slip might run along: the bottom or the top of a weak stratum, the weak surface, or the beds."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import FLOAT32_ROUNDING, TINY, Array, nearest_known, scattered
from ...site.soil_at import SoilAt
from ...site.soil_profiles import SoilProfiles

# Ratios of the strength above a contact to that below it, which hold on at least a small share of it.
_WEAKER, _STRONGER, _SOMEWHERE = 0.97, 1.25, 0.03
_WEAKEST_AT_TOP = 0.95  # strength over total stress at the top of a stratum, against that lower down
_MOST_CONTACTS, _WITH_WEAK_SURFACE, _MOST_BEDS = 12, 2, 4
# A guide lies this share of its depth above a contact, and within the lowest quarter of its stratum.
_CLEARANCE, _CLEAR_OF_WEAKER, _OF_THICKNESS = 0.002, 0.03, 0.25
_FITTED_POINTS = 2000
_DEEP = 1e4  # m below the ground, where a guide has no effect
STEEPEST_STEP = math.tan(math.radians(70))


class Floor(NamedTuple):
    """The level below which no trial goes, and where that is the site's weak surface."""

    z: Array
    is_weak: Array


class Mesh(NamedTuple):
    """How flat arrays of points lie: in a row or a grid of that `shape`, a `step` apart (m).

    No floor rises along it more steeply than `rise`. The site has data where it is `known`.
    """

    shape: tuple[int, ...]
    step: float
    known: Array
    rise: float = STEEPEST_STEP


@dataclass(frozen=True)
class Guide:
    """A slip runs at the bottom of the stratum numbered `contact`, or on the weak surface, whichever is higher.

    It `stays_clear` of a weaker stratum below that, to find the slips that do without it, or runs just `under` the
    contact. `beds` are the east and north slopes of bedding, along which a trial has a plane of its own.
    """

    contact: int | None = None
    stays_clear: bool = False
    under: bool = False
    on_weak: bool = False
    beds: tuple[float, float] | None = None

    def floor(self, soil: SoilProfiles, given: Array | None, mesh: Mesh, beyond: Array | None = None) -> Floor | None:
        """With the `given` floor. Where the guide is absent, it has the levels `beyond`, or carries on."""
        nowhere = np.full(soil.ground.shape, np.nan)
        levels = [] if given is None else [given + _CLEARANCE * (soil.ground - given) + _rounding(given)]
        if self.contact is not None:
            clearance = _CLEAR_OF_WEAKER if self.stays_clear else _CLEARANCE
            own = _under_contact(soil, self.contact) if self.under else _above_contact(soil, self.contact, clearance)
            levels.append(_carried_on(own, mesh, beyond))
        z = _without_steps(np.fmax.reduce(levels), soil.ground, mesh) if levels else nowhere
        if not self.on_weak or soil.weak is None:
            return None if np.isnan(z).all() else Floor(z, np.zeros(z.shape, dtype=bool))
        own = np.where(soil.weak < soil.ground + _DEEP, soil.weak, np.nan)
        z = np.fmax(z, _carried_on(own, mesh, beyond))
        return None if np.isnan(z).all() else Floor(z, z == own)


def guides_in(soil: SoilProfiles) -> list[Guide]:
    """Those that are worth trying at some points of a site. The first is none at all."""
    ratios = [strength_ratios(soil, number) for number in range(len(soil.bottoms))]
    weaker = sorted((low, number) for number, (low, _) in enumerate(ratios) if low < _WEAKER)
    guides = [Guide(number) for _, number in weaker]
    over_weaker = [number for number, (_, high) in enumerate(ratios) if high > _STRONGER]
    guides += [Guide(number, under=True) for number in over_weaker if _is_weakest_at_top(soil, number)]
    guides += [Guide(number, True) for number in over_weaker if ratios[number][0] >= _WEAKER]
    guides = guides[:_MOST_CONTACTS]
    if soil.weak is not None and np.any(soil.weak < soil.ground):
        guides += [Guide(on_weak=True), *(Guide(number, on_weak=True) for _, number in weaker[:_WITH_WEAK_SURFACE])]
    return [Guide(), *guides, *(Guide(beds=each) for each in _beds(soil)[:_MOST_BEDS])]


def strength_ratios(soil: SoilProfiles, contact: int) -> tuple[float, float]:
    """The strength just above a contact over that just below: a low and a high ratio; NaN if it is absent."""
    level = _above_contact(soil, contact, _CLEARANCE)
    present = np.flatnonzero(np.isfinite(level))
    if not present.size:
        return math.nan, math.nan
    some = soil.take(present := present[scattered(present.size, _FITTED_POINTS)])
    bottom = some.bottoms[contact]
    above, below = (_strength(SoilAt.level(some, z)) for z in (level[present], bottom - _rounding(bottom)))
    low, high = np.quantile(above / below, [_SOMEWHERE, 1 - _SOMEWHERE])
    return float(low), float(high)


def _is_weakest_at_top(soil: SoilProfiles, contact: int) -> bool:
    """Whether the stratum under a contact gains strength faster than weight, as artesian sand and some clays do."""
    level = _under_contact(soil, contact)
    present = np.flatnonzero(np.isfinite(level))
    some = soil.take(present := present[scattered(present.size, _FITTED_POINTS)])
    top, bottom = level[present], (*some.bottoms, -np.inf)[contact + 1]
    places = (SoilAt.level(some, z) for z in (top, top - np.minimum(0.5 * (top - bottom), some.ground - top)))
    at_top, lower = (_strength(each) / (each.overburden + TINY) for each in places)
    return np.count_nonzero(at_top < _WEAKEST_AT_TOP * lower) > _SOMEWHERE * present.size


def _strength(place: SoilAt) -> Array:
    return np.maximum(place.strength().at(place.vertical_stress), 0) + place.blocked / TINY + TINY


def _rounding(z: Array) -> Array:
    return FLOAT32_ROUNDING * np.abs(z) + 1e-6


def _above_contact(soil: SoilProfiles, number: int, clearance: float) -> Array:
    """NaN where the stratum is absent."""
    top, bottom = (soil.ground, *soil.bottoms)[number], soil.bottoms[number]
    level = bottom + np.minimum(clearance * (soil.ground - bottom), _OF_THICKNESS * (top - bottom))
    return np.where(top > bottom + _rounding(bottom), level, np.nan)


def _under_contact(soil: SoilProfiles, number: int) -> Array:
    """NaN where the stratum below it is absent, or lies bare."""
    top, bottom = soil.bottoms[number], (*soil.bottoms, -np.inf)[number + 1]
    level = top - np.minimum(_CLEARANCE * (soil.ground - top) + _rounding(top), _OF_THICKNESS * (top - bottom))
    return np.where((top > bottom + _rounding(top)) & (top < soil.ground - _rounding(top)), level, np.nan)


def _beds(soil: SoilProfiles) -> list[tuple[float, float]]:
    found = []
    for material in (each for each in soil.site.materials if each.is_bedded):
        dip, direction = (math.radians(material.value(name)) for name in ("bedding_dip", "bedding_direction"))
        fall = min(math.tan(dip), STEEPEST_STEP)
        found.append((-fall * math.sin(direction), -fall * math.cos(direction)))
    return list(dict.fromkeys(found))


def _carried_on(level: Array, mesh: Mesh, beyond: Array | None) -> Array:
    """Gaps take the nearest level, carried on along the plane that fits them all."""
    gaps = np.isnan(level) | ~mesh.known
    if beyond is not None:
        return np.where(gaps, beyond, level)
    if gaps.all() or not gaps.any():
        return np.where(gaps, np.nan, level)
    places = np.indices(mesh.shape).reshape(len(mesh.shape), -1)
    some = np.flatnonzero(~gaps)
    some = some[scattered(some.size, _FITTED_POINTS)]
    offsets = places[:, some] - places[:, some].mean(axis=1, keepdims=True)
    slopes = np.linalg.lstsq(offsets.T, level[some] - level[some].mean(), rcond=None)[0]
    nearest = np.reshape(nearest_known(gaps.reshape(mesh.shape)), places.shape)
    return (level[np.ravel_multi_index(tuple(nearest), mesh.shape)] + slopes @ (places - nearest)).astype(level.dtype)


def _without_steps(level: Array, ground: Array, mesh: Mesh) -> Array:
    """A ramp is banked against each step, because a vertical face would resist nothing."""
    if np.isnan(level).all():
        return level
    ramped = np.where(np.isnan(level), np.nanmin(ground) - _DEEP, level).reshape(mesh.shape).astype(float)
    for axis, size in enumerate(mesh.shape):
        distance = mesh.step * np.arange(size).reshape(-1, *[1] * (len(mesh.shape) - axis - 1))
        falling = np.maximum.accumulate(ramped + STEEPEST_STEP * distance, axis) - STEEPEST_STEP * distance
        rising = np.flip(np.maximum.accumulate(np.flip(ramped - mesh.rise * distance, axis), axis), axis)
        ramped = np.maximum(falling, rising + mesh.rise * distance)
    return ramped.ravel().astype(level.dtype)
