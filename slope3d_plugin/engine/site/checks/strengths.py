"""Fields of materials that have nothing to act on, or that act in a way which is hardly meant."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..materials import DRY, Material
from ..soil_at import SoilAt
from ..strength import MOHR_COULOMB
from ..water import suction
from .survey import Survey

_HIGH_SUCTION = 100.0  # kPa: beyond about this, air enters most soils and φb falls
_NOTABLE = 0.01  # of the area
_MOST_MATERIALS = 100
_BOTH = ("cohesion", "friction")


def strength_warnings(survey: Survey) -> Iterator[str]:
    for number, material in enumerate(survey.site.materials[:_MOST_MATERIALS]):
        yield from _of_suction(survey, material, number)
        yield from _of_gradient(material)
        yield from _of_loading(survey, material)
        yield from _of_bedding(survey, material)


def _of_suction(survey: Survey, material: Material, number: int) -> Iterator[str]:
    if "phi_b" not in material.others:
        return
    site, soil, name = survey.site, survey.soil, f"'{material.name}'"
    if material.water == DRY or not (site.has_water_level or site.heads_3d or isinstance(material.water, int)):
        yield f"The phi_b of {name} has no effect: suction is measured from its water level, and it has none."
    elif "suction_max" not in material.others:
        place = SoilAt.level(soil, soil.ground - 1e-6 if survey.base is None else survey.base)
        sucked = suction(soil, place.z, place.stratum) * (place.material == number)
        if survey.share(sucked > _HIGH_SUCTION) > _NOTABLE:
            yield (
                f"Suction in {name} reaches {sucked.max():,.0f} kPa, and all of it counts as strength. Few soils keep "
                "so much, or keep it in rain. Give suction_max."
            )
    if material.model == MOHR_COULOMB and np.any(material.others["phi_b"] > survey.points.sample(material.friction)):
        yield f"The phi_b of {name} is above its friction angle, which no soil's is. Check both."


def _of_gradient(material: Material) -> Iterator[str]:
    if "su_gradient" in material.others and not {"su", "su_ratio", "su_min"} & set(material.others):
        yield f"'{material.name}' has su_gradient and no su, so it has no strength at its datum. To confirm, give su 0."


def _of_loading(survey: Survey, material: Material) -> Iterator[str]:
    site, name = survey.site, f"'{material.name}'"
    if material.others.get("b_bar") and not (site.fills or site.loads):
        yield (
            f"The b_bar of {name} has no effect: the site has no loads and no new fill. A stratum counts as new fill "
            "only if Earthworks placed it."
        )
    if material.others.get("su_ratio") and site.fills and "b_bar" not in material.others:
        yield (
            f"{name} has su_ratio and no b_bar, so it is taken to have consolidated under the new fill, and to have "
            "gained strength by it. For the end of construction give b_bar 1; to confirm this, give 0."
        )


def _of_bedding(survey: Survey, material: Material) -> Iterator[str]:
    sample = survey.points.sample
    if material.is_bedded and material.model == MOHR_COULOMB:
        gains = [np.mean(sample(material.value(f"bedding_{name}")) - sample(material.value(name))) for name in _BOTH]
        if np.min(gains) >= 0 < np.max(gains):
            yield f"The beds of '{material.name}' are stronger than the material, so they raise FS. Check both."
