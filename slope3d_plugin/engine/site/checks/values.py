"""Values that are possible, but more likely in another unit. A number, a table and a raster meet the same rules."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...geometry.arrays import Array
from ..description import Site
from ..loads import LOAD_MEASURES
from ..materials import RU_FIELD, SAT_UNIT_WEIGHT_FIELD, UNIT_WEIGHT_FIELD
from ..soil_at import SoilAt
from ..strength.mohr_coulomb import COHESION_FIELD, FRICTION_FIELD
from ..table_field import TableField
from ..units import PRESSURE, WEIGHT_DENSITY
from .survey import Survey

_WATER = 9.81  # stresses are judged against the unit weight of water, so that any consistent units pass
_LIGHTEST, _HEAVIEST = 0.5, 4.0  # times water
_RADIANS, _STEEPEST = math.pi / 2, 65.0  # degrees
_SLIGHT_COHESION = 0.1  # kPa
_TOKEN_COHESION, _ONE_PSF = 0.002, PRESSURE.factors["psf"]  # up to the first, or just the second, stands for zero
# A cohesion is taken for Pa if it is above 1,000 kPa and this many times the weight of the ground that could fall.
_HIGH_COHESION, _OVER_WEIGHT = 1000.0, 5.0
_HIGHEST_RU = 0.7
_HEAVIEST_LOADS = {"polygon": 2000.0, "line": 20_000.0, "point": 100_000.0}
_NOTABLE = 0.01  # of the area: less is a few stray cells
_MOST_MATERIALS = 100


def value_warnings(survey: Survey) -> Iterator[str]:
    site = survey.site
    for material in site.materials[:_MOST_MATERIALS]:
        given = {declared: survey.points.sample(value) for declared, value in material.given().items()}
        for declared, values in given.items():
            source = getattr(material.value(declared.name), "label", None)
            subject = source or f"The {declared.name.replace('_', ' ')} of '{material.name}'"
            yield from _doubts(survey, declared, values, subject)
        if np.mean(given.get(SAT_UNIT_WEIGHT_FIELD, np.inf) < given[UNIT_WEIGHT_FIELD]) > _NOTABLE:
            yield (
                f"The saturated unit weight of '{material.name}' is below its unit weight. Give the total, not the "
                "buoyant one."
            )
    for declared, value, key in site.own_properties():
        yield from _doubts(survey, declared, np.asarray(value), key)
    yield from _cohesion_in_pascals(survey)
    yield from _heavy_loads(site)


def _doubts(survey: Survey, declared: TableField, values: Array, subject: str) -> Iterator[str]:
    for doubtful, reason in _rules(declared, values, survey.site.water_unit_weight):
        if values.ndim and survey.share(doubtful) > _NOTABLE:
            amount = f"{np.median(values[doubtful]):.4g} {declared.unit}".strip()
            yield f"{subject} is about {amount} on {survey.extent(doubtful)}, {reason}."
        elif not values.ndim and doubtful:
            yield f"{subject} is {f'{values:g} {declared.unit}'.strip()}, {reason}."


def _rules(declared: TableField, values: Array, water: float) -> Iterator[tuple[Array, str]]:
    """Which values are in doubt, and why."""
    if declared.measure is WEIGHT_DENSITY:
        unusual = "which is unusual for soil or rock. Check its unit"
        against = "" if math.isclose(water, _WATER, rel_tol=0.1) else ", and WATER_UNIT_WEIGHT"
        yield values <= _LIGHTEST * water, f"{unusual}{against}: 1.9 g/cm³ or t/m³ is 18.6 kN/m³"
        yield values >= _HEAVIEST * water, f"{unusual}{against}: 120 pcf is 18.9 kN/m³"
    elif declared is FRICTION_FIELD:
        yield (values > 0) & (values < _RADIANS), "which looks like radians or tan φ. Give degrees"
        yield values > _STEEPEST, "which is above that of any soil or rock. Check that it is the friction angle"
    elif declared is COHESION_FIELD:
        kilopascals = values * _WATER / water
        slight = (kilopascals > _TOKEN_COHESION) & (kilopascals < _SLIGHT_COHESION)
        slight &= ~np.isclose(values, _ONE_PSF, rtol=0.01)
        yield slight, "which is next to nothing. If it is in MPa, multiply it by 1,000"
    elif declared is RU_FIELD:
        yield values > _HIGHEST_RU, "far above the 0.5 of water at the ground. It is not the soil's saturated share"


def _cohesion_in_pascals(survey: Survey) -> Iterator[str]:
    """Judged on the slip surface, or else at the ground: bedrock below may be as strong as it likes."""
    soil, water = survey.soil, survey.site.water_unit_weight
    level = soil.ground - 1e-6 if survey.base is None else survey.base
    cohesion = np.broadcast_to(SoilAt.level(soil, level).slip_envelope().cohesion, level.shape)
    height = float(np.max(soil.ground) - np.min(level))
    doubtful = cohesion > water * max(_HIGH_COHESION / _WATER, _OVER_WEIGHT * 2 * height)
    if survey.share(doubtful) > 0.5:
        yield (
            f"The cohesion is about {np.median(cohesion[doubtful]):,.0f} kPa on {survey.extent(doubtful)}, far more "
            f"than a slope {height:.3g} m high could need. If it is in Pa, divide it by 1,000."
        )


def _heavy_loads(site: Site) -> Iterator[str]:
    for kind, limit in _HEAVIEST_LOADS.items():
        sizes = [abs(load.magnitude) for load in site.loads if load.kind == kind]
        if sizes and max(sizes) > limit * site.water_unit_weight / _WATER:
            unit = LOAD_MEASURES[kind].unit
            yield (
                f"LOADS has a {kind} of {max(sizes):,.0f} {unit}, which is unusually heavy. If it is in "
                f"{unit.removeprefix('k')}, divide it by 1,000."
            )
