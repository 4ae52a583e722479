"""Changing one quantity of an analysis without building its geometry again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..analysis.slide import Slide
from ..analysis.solving import Analysis
from ..errors import InputError, sure
from ..geometry.arrays import Array
from ..site.description import Site
from ..site.materials import PROPERTIES
from ..site.soil_profiles import SoilProfiles
from ..site.strata import Stratum

QUANTITIES = {
    "water_depth": ("Water depth", "m"),
    "cohesion": ("Cohesion", "kPa"),
    "friction": ("Friction angle", "°"),
    "unit_weight": ("Unit weight", "kN/m³"),
    "kh": ("Seismic coefficient KH", ""),
    "water_level": ("Water level", "m"),
}


@dataclass(frozen=True)
class Change:
    """`new` gives a quantity's new values from its old ones.

    `material` is an index into the site's materials. If it is None, a strength is that of the slip surface, if
    `on_slip`, and otherwise every material changes.
    """

    quantity: str
    new: Callable[[Array], Array]
    material: int | None = None
    on_slip: bool = False


def axis_label(quantity: str) -> str:
    label, unit = QUANTITIES[quantity]
    return f"{label} ({unit})" if unit else label


def material_index(site: Site, name: str | None, quantity: str) -> int | None:
    """The material whose `quantity` is to change, by its name in any case."""
    if name is None or quantity not in PROPERTIES:
        return None
    found = [number for number, each in enumerate(site.materials) if each.name.casefold() == name.casefold()]
    if len(found) != 1:
        names = ", ".join(f"'{each.name}'" for each in site.materials[:20])
        raise InputError(f"MATERIAL is '{name}', which must name exactly one of the materials: {names}.")
    if getattr(site, f"slip_{quantity}", None) is not None:
        raise InputError(
            f"SLIP_{quantity.upper()} overrides the {quantity} of MATERIAL on the slip surface. Leave one of them out."
        )
    return found[0]


def own_values(analysis: Analysis, quantity: str, material: int | None = None) -> Array:
    """A soil property of one material, or its values along the slip surface."""
    sampled = analysis.sampled
    site = sampled.soil.site
    own = getattr(site, f"slip_{quantity}", None) if material is None else site.materials[material].value(quantity)
    return np.asarray(sampled.soil.pick(quantity, sampled.stratum) if own is None or callable(own) else own)


def setting(quantity: str, value: float, material: int | None = None) -> Change:
    """Set a quantity. A strength is that of the whole slip surface, unless a material is named."""
    on_slip = material is None and quantity in ("cohesion", "friction")
    return Change(quantity, lambda _: np.asarray(value, dtype=float), material, on_slip)


def with_water_depth(slide: Slide, depth: float) -> Slide:
    """The same body with water at this depth, in place of any other."""
    materials = [replace(material, ru=None) for material in slide.site.materials]
    return Slide(replace(slide.site, materials=materials, water_table=None, water_depth=depth, ru=None), slide.body)


def changed(analysis: Analysis, changes: Sequence[Change]) -> Analysis:
    """The same geometry, with the changes made in the body, on its rim and in its sides."""

    def apply(soil: SoilProfiles) -> SoilProfiles:
        for change in changes:
            soil = _apply(soil, change)
        return soil

    sampled, sides = analysis.sampled, analysis.sides
    wet = any(change.quantity not in ("cohesion", "friction", "kh") for change in changes)
    rim_soil = apply(sampled.rim_soil) if wet and sampled.rim_soil is not None else sampled.rim_soil
    sampled = replace(sampled, soil=apply(sampled.soil), rim_soil=rim_soil)
    return replace(analysis, sampled=sampled, sides=sides and replace(sides, soil=apply(sides.soil)))


def _apply(soil: SoilProfiles, change: Change) -> SoilProfiles:
    quantity = change.quantity
    if quantity == "kh" or change.on_slip:
        name = "kh" if quantity == "kh" else f"slip_{quantity}"
        return replace(soil, site=replace(soil.site, **{name: float(change.new(getattr(soil.site, name)))}))  # type: ignore[arg-type]
    if quantity == "water_depth":
        return replace(soil, water=soil.ground - change.new(soil.ground))
    if quantity == "water_level":
        ponded, water = sure(soil.water) > soil.ground, change.new(sure(soil.water))
        # A pond spreads to its new level. Above that, groundwater seeps out rather than standing on the slope.
        pond_level = np.where(ponded, water, -np.inf).max(initial=-np.inf)
        return replace(soil, water=np.minimum(water, np.maximum(soil.ground, pond_level)))
    return replace(soil, strata=tuple(_changed_stratum(stratum, change) for stratum in soil.strata))


def _changed_stratum(stratum: Stratum, change: Change) -> Stratum:
    old = stratum.values.get(change.quantity)
    if old is None:
        return stratum
    new = change.new(old)
    if change.material is not None:
        new = np.where(stratum.material == change.material, new, old)
    values = {**stratum.values, change.quantity: np.asarray(new)}
    if change.quantity == "unit_weight":
        values["sat_unit_weight"] = np.asarray(new + (stratum.values["sat_unit_weight"] - old))
    return replace(stratum, values=values)
