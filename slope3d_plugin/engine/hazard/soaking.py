"""What a site must have for rain to soak into it, and the doubts about that."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..errors import InputError, sure
from ..geometry.arrays import Array
from ..groundwater.infiltration import MM_AN_HOUR
from ..groundwater.storm import Storm
from ..site.description import Site
from ..site.materials import DIFFUSIVITY_FIELD, PERMEABILITY_FIELDS, TABLE
from ..site.soil_profiles import SoilProfiles
from ..site.table_field import TableField
from ..site.units import VELOCITY
from .cover import Cover, Layers

STEADY_FIELD = TableField("steady_infiltration", "Before the storm", VELOCITY, low=0.0, high=0.01)
SOAKING_FIELDS = (PERMEABILITY_FIELDS[0], DIFFUSIVITY_FIELD, STEADY_FIELD)
_UNDERFOOT = 1e-6  # m
_NOTABLE = 0.05  # of the area
_NEXT_TO_NONE = 0.01  # of the rain
_LEAST_DIFFUSION = 1.0  # m: diffusivity over permeability. Less would store more water than the soil has room for


def soaking_of(soil: SoilProfiles, given: Layers) -> tuple[Array, Array, Array]:
    """The vertical permeability, the diffusivity and the steady infiltration, of the soil at the ground.

    A raster that is `given` replaces the materials' values, and a number fills their blanks.
    """
    top = soil.stratum_at(soil.ground - _UNDERFOOT)

    def value(name: str) -> Array:
        own, other = soil.pick(name, top), given.get(name, np.asarray(np.nan))
        if name == PERMEABILITY_FIELDS[0].name:
            own = own * np.nan_to_num(soil.pick(PERMEABILITY_FIELDS[1].name, top), nan=1.0)
        return other if other.ndim else np.where(np.isnan(own), other, own)

    permeability, diffusivity, steady = (value(each.name) for each in SOAKING_FIELDS)
    for declared, values in zip(SOAKING_FIELDS, (permeability, diffusivity, steady)):
        declared.check_raster(values)
    return permeability, diffusivity, steady


def check_water(site: Site) -> None:
    """A storm starts from a water table, and from no other kind of water."""
    others = {
        "RU, or the field ru of MATERIALS": site.has_ru,
        "PIEZOMETRIC_SURFACES": site.piezometric_surfaces,
        "HEADS_3D": site.heads_3d is not None and not site.has_seepage,
        "the field water of MATERIALS": any(each.water not in (None, TABLE) for each in site.materials),
    }
    for name in (name for name, is_given in others.items() if is_given):
        raise InputError(f"A storm cannot start from {name}. Leave that out, and give WATER_DEPTH or WATER_TABLE.")


def soaking_warnings(cover: Cover, storm: Storm) -> Iterator[str]:
    """Refuses a property that the soil at the ground lacks."""
    survey, site = cover.survey, cover.site
    if not survey.area.size:
        return
    given = {name: survey.points.sample(each) for name, each in cover.others.items()}
    permeability, diffusivity, steady = found = soaking_of(survey.soil, given)
    for declared, values in zip(SOAKING_FIELDS, found):
        if declared.name not in given and np.isnan(values).any():
            key = declared.name.upper()
            raise InputError(f"The soil has no {declared.name}. Give {key}, {key}_RASTER, or that field in MATERIALS.")
    yield from _of_water(site)
    soil = survey.soil
    top, base = (soil.stratum_at(each) for each in (soil.ground - _UNDERFOOT, sure(survey.base) + _UNDERFOOT))
    if survey.share(layered := np.broadcast_to(top != base, survey.area.shape)) > _NOTABLE:
        yield (
            f"The planes pass through more than one stratum on {survey.extent(layered)}. Each has its own strength, "
            "but the rain soaks through all as it does through the top one."
        )
    if np.any(steady >= permeability):
        yield (
            "STEADY_INFILTRATION is not below the permeability, so no pressure builds up, and FS is too high. Check it."
        )
    if np.any(diffusivity < _LEAST_DIFFUSION * permeability):
        yield (
            "The diffusivity is below the permeability, so the heads rise too slowly. It is usually 10 to 500 times "
            "that."
        )
    if not storm.rain.any():
        yield "STORM has no rain."
    elif 0 < np.nan_to_num(permeability).max() < _NEXT_TO_NONE * storm.rain.max() * MM_AN_HOUR:
        yield "The permeability is under a hundredth of the heaviest rain, so nearly all of that runs off. Check it."


def _of_water(site: Site) -> Iterator[str]:
    if not site.has_water_level:
        yield "No water is given, so the table starts at the base of the soil. Give WATER_DEPTH if it is higher."
    if site.has_seepage:
        yield "The storm starts from the water table of the seepage in SITE. The other heads of that are not used."
    if any(each.value("phi_b") for each in site.materials):
        yield "The field phi_b of MATERIALS is not used: suction is ignored in a storm."
