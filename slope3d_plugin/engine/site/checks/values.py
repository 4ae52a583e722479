"""Values that are possible, but more likely in another unit. A number, a table and a raster meet the same rules."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np

from ...geometry.arrays import Array
from ..description import Site
from ..loads import LOAD_MEASURES
from ..materials import RU_FIELD, SAT_UNIT_WEIGHT_FIELD, UNIT_WEIGHT_FIELD
from ..soil_at import SoilAt
from ..strength.barton_bandis import JCS_FIELD
from ..strength.bedding import BEDDING_COHESION_FIELD, BEDDING_FRICTION_FIELD
from ..strength.hoek_brown import UCS_FIELD
from ..strength.mohr_coulomb import COHESION_FIELD, FRICTION_FIELD
from ..strength.undrained import SU_FIELD
from ..table_field import TableField
from ..units import PRESSURE, WATER_UNIT_WEIGHT, WEIGHT_DENSITY
from .survey import Survey

_WATER = WATER_UNIT_WEIGHT  # stresses are judged against the unit weight of water, so that any consistent units pass
_LIGHTEST, _HEAVIEST = 0.33, 4.0  # times water
_RADIANS, _STEEPEST = math.pi / 2, 65.0  # degrees
_SLIGHT_COHESION = 0.1  # kPa
_TOKEN_COHESION, _ONE_PSF = 0.002, PRESSURE.factors["psf"]  # up to the first, or just the second, stands for zero
# A cohesion is taken for Pa if it is above 1,000 kPa and this many times the weight of the ground that could fall.
_HIGH_COHESION, _OVER_WEIGHT = 1000.0, 5.0
_ROCK_FRICTION, _ROCK_WEIGHT = 35.0, 2.25  # degrees, and times water: with either, so high a cohesion may be true
_HARD_ROCK = math.tan(math.radians(42))  # with more friction it may be true even at the ground
_STRAY, _STRAY_EFFECT = 0.02, 1.15  # so small a share of the cells should not raise the mean by this factor
ROCK_STRENGTHS, WEAKEST_ROCK = (UCS_FIELD, JCS_FIELD), 400.0  # kPa; and no rock is stronger than so many MPa
_BYTE_LIMIT = 255
_HIGHEST_RU = 0.7
_HEAVIEST_LOADS = {"polygon": 2000.0, "line": 20_000.0, "point": 100_000.0}
_NOTABLE = 0.01  # of the area: less is a few stray cells
_MOST_MATERIALS = 100


def value_warnings(survey: Survey) -> Iterator[str]:
    site = survey.site
    of_materials: list[str] = []
    for material in site.materials[:_MOST_MATERIALS]:
        given = {declared: survey.points.sample(value) for declared, value in material.given().items()}
        for declared, values in given.items():
            source = getattr(material.value(declared.name), "label", None)
            subject = source or f"The {declared.name.replace('_', ' ')} of '{material.name}'"
            yield from _doubts(survey, declared, values, subject)
        of_materials += _cohesion_doubts(survey, material.name, given)
        if np.mean(given.get(SAT_UNIT_WEIGHT_FIELD, np.inf) < given[UNIT_WEIGHT_FIELD]) > _NOTABLE:
            yield (
                f"The saturated unit weight of '{material.name}' is below its unit weight. Give the total, not the "
                "buoyant one."
            )
    for declared, value, key in site.own_properties():
        yield from _doubts(survey, declared, np.asarray(value), key)
    yield from of_materials or _cohesion_on_base(survey)
    yield from _heavy_loads(site)


def _cohesion_doubts(survey: Survey, name: str, given: Mapping[TableField, Array]) -> Iterator[str]:
    """A search avoids a soil that is far too strong, so this is judged wherever it lies, and not on the base."""
    if COHESION_FIELD not in given:
        return
    cohesion, water = np.broadcast_to(given[COHESION_FIELD], survey.area.shape), survey.site.water_unit_weight
    is_soil = (given[FRICTION_FIELD] < _ROCK_FRICTION) & (given[UNIT_WEIGHT_FIELD] < _ROCK_WEIGHT * water)
    too_strong = is_soil & (cohesion > _highest_cohesion(survey))
    if survey.share(too_strong) > _NOTABLE:
        yield _in_pascals(survey, f"The cohesion of '{name}'", cohesion, too_strong)
    elif given[COHESION_FIELD].ndim:
        usual = np.nanquantile(cohesion, 1 - _STRAY)
        stray = (cohesion > usual) & (np.nanmean(cohesion) > _STRAY_EFFECT * np.nanmean(np.minimum(cohesion, usual)))
        if (stray := stray | (cohesion == _BYTE_LIMIT)).any() and not stray.all():
            yield (
                f"The cohesion of '{name}' reaches {cohesion[stray].max():,.0f} kPa on {survey.extent(stray)}, far "
                "above the rest. If that marks missing data, declare it as NoData and fill the gap."
            )


def _doubts(survey: Survey, declared: TableField, values: Array, subject: str) -> Iterator[str]:
    for doubtful, reason in doubtful_values(declared, values, survey.site.water_unit_weight):
        if values.ndim and survey.share(doubtful) > _NOTABLE:
            amount = f"{np.median(values[doubtful]):.4g} {declared.unit}".strip()
            yield f"{subject} is about {amount} on {survey.extent(doubtful)}, {reason}."
        elif not values.ndim and doubtful:
            yield f"{subject} is {f'{values:g} {declared.unit}'.strip()}, {reason}."


def doubtful_values(declared: TableField, values: Array, water: float) -> Iterator[tuple[Array, str]]:
    """Which values are in doubt, and why."""
    if declared.measure is WEIGHT_DENSITY:
        against = "" if math.isclose(water, _WATER, rel_tol=0.1) else f" beside a WATER_UNIT_WEIGHT of {water:g}"
        unusual = f"which is unusual for soil or rock{against}. Check the unit"
        yield values <= _LIGHTEST * water, f"{unusual}: 1.9 g/cm³ or t/m³ is 18.6 kN/m³"
        yield values >= _HEAVIEST * water, f"{unusual}: 120 pcf is 18.9 kN/m³"
    elif declared in (FRICTION_FIELD, BEDDING_FRICTION_FIELD):
        yield (values > 0) & (values < _RADIANS), "which looks like radians or tan φ. Give degrees"
        yield values > _STEEPEST, "which is above that of any soil or rock. Check that it is the friction angle"
    elif declared in ROCK_STRENGTHS:
        yield values < WEAKEST_ROCK, "which is weaker than any rock. If it is in MPa, multiply it by 1,000"
    elif declared in (COHESION_FIELD, BEDDING_COHESION_FIELD, SU_FIELD):
        kilopascals = values * _WATER / water
        slight = (kilopascals > _TOKEN_COHESION) & (kilopascals < _SLIGHT_COHESION)
        slight &= ~np.isclose(values, _ONE_PSF, rtol=0.01)
        yield slight, "which is next to nothing. If it is in MPa, multiply it by 1,000"
    elif declared is RU_FIELD:
        yield values > _HIGHEST_RU, "far above the 0.5 of water at the ground. It is not the soil's saturated share"


def _highest_cohesion(survey: Survey) -> float:
    ground = survey.soil.ground
    height = float(np.max(ground) - np.min(ground if survey.base is None else survey.base))
    return survey.site.water_unit_weight * max(_HIGH_COHESION / _WATER, _OVER_WEIGHT * 2 * height)


def _in_pascals(survey: Survey, subject: str, cohesion: Array, doubtful: Array) -> str:
    return (
        f"{subject} is about {np.median(cohesion[doubtful]):,.0f} kPa on {survey.extent(doubtful)}, far more than "
        "such a slope could need. If it is in Pa, divide it by 1,000."
    )


def _cohesion_on_base(survey: Survey) -> Iterator[str]:
    """Judged on the slip surface, or else at the ground: bedrock below may be as strong as it likes."""
    level = survey.soil.ground - 1e-6 if survey.base is None else survey.base
    envelope = SoilAt.level(survey.soil, level).slip_strength().line
    cohesion = np.broadcast_to(envelope.cohesion, level.shape)
    doubtful = (cohesion > _highest_cohesion(survey)) & (envelope.tan_friction < _HARD_ROCK)
    if survey.share(doubtful) > 0.5:
        yield _in_pascals(survey, "The cohesion", cohesion, doubtful)


def _heavy_loads(site: Site) -> Iterator[str]:
    for kind, limit in _HEAVIEST_LOADS.items():
        sizes = [abs(load.magnitude) for load in site.loads if load.kind == kind]
        if sizes and max(sizes) > limit * site.water_unit_weight / _WATER:
            unit = LOAD_MEASURES[kind].unit
            yield (
                f"A {kind} of LOADS, or a surcharge, is {max(sizes):,.0f} {unit}, which is unusually heavy. If it is "
                f"in {unit.removeprefix('k')}, divide it by 1,000."
            )
