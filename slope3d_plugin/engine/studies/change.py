"""Changing one quantity of an analysis without building its geometry again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ..analysis.slide import Slide
from ..analysis.solving import Analysis
from ..errors import InputError
from ..geometry.arrays import Array, dot
from ..site.description import Site
from ..site.materials import PROPERTIES, Material
from ..site.soil_profiles import SoilProfiles
from ..site.strata import Stratum
from ..site.table_field import UNSET
from .quantities import OF_SITE, SUPPORT_FORCE, Scales

SLIP_STRENGTHS = ("cohesion", "friction")
_ON_FACES = ("water_depth", "water_level", "unit_weight", "b_bar", "crack_water")  # what the water's thrust depends on
_NEEDS = {"weak_cohesion": "weak_surface", "weak_friction": "weak_surface", "crack_water": "crack_depth"}


@dataclass(frozen=True)
class Change:
    """`new` gives a quantity's new values from its old ones.

    `material` is an index into the site's materials. If it is None, a strength is that of the slip surface, if
    `on_slip`, and otherwise every material that has the quantity changes. Either way a weak surface's changes too.
    """

    quantity: str
    new: Callable[[Array], Array]
    material: int | None = None
    on_slip: bool = False


def material_index(site: Site, name: str | None, quantity: str) -> int | None:
    """The material whose `quantity` is to change, by its name in any case. A quantity that nothing has is refused."""
    if quantity in _NEEDS and not getattr(site, _NEEDS[quantity]):
        raise InputError(f"{quantity} is to vary, but the site has no {_NEEDS[quantity].upper()}. Give one.")
    if quantity not in PROPERTIES:
        return None
    if name is None:
        if not has_quantity(site, quantity, None):
            _refuse_absent(quantity, "No material has a", site.materials)
        return None
    found = [number for number, each in enumerate(site.materials) if each.name.casefold() == name.casefold()]
    if len(found) != 1:
        names = ", ".join(f"'{each.name}'" for each in site.materials[:20])
        raise InputError(f"MATERIAL is '{name}', which must name exactly one of the materials: {names}.")
    if getattr(site, f"slip_{quantity}", None) is not None:
        raise InputError(
            f"SLIP_{quantity.upper()} overrides the {quantity} of MATERIAL on the slip surface. Leave one of them out."
        )
    if not has_quantity(site, quantity, found[0]):
        _refuse_absent(quantity, f"MATERIAL '{name}' has no", [site.materials[found[0]]])
    return found[0]


def has_quantity(site: Site, quantity: str, material: int | None) -> bool:
    if material is not None:
        return site.materials[material].number(quantity) is not None
    of_site = (getattr(site, f"{owner}_{quantity}", None) for owner in ("slip", "weak"))
    return any(each is not None for each in (*of_site, *(each.number(quantity) for each in site.materials)))


def _refuse_absent(quantity: str, subject: str, materials: Sequence[Material]) -> None:
    names = dict.fromkeys(declared.name for each in materials for declared in each.given())
    raise InputError(
        f"{subject} value for {quantity}, so that cannot vary. Give it one in MATERIALS, or choose one of "
        f"{', '.join(name for name in names if name not in ('sat_unit_weight', 'ru'))}."
    )


def own_values(analysis: Analysis, quantity: str, material: int | None = None) -> Array:
    """A number of the site or of one material, or a property's values along the slip surface."""
    sampled = analysis.sampled
    site, sheared = sampled.soil.site, sampled.sheared
    if quantity == SUPPORT_FORCE.name:
        return np.asarray(analysis.support_force)
    if quantity in OF_SITE:
        return np.asarray(getattr(site, quantity))
    own = getattr(site, f"slip_{quantity}", None) if material is None else site.materials[material].number(quantity)
    if own is not None and not callable(own):
        return np.asarray(own)
    values = sampled.soil.pick(quantity, sheared.stratum)
    if quantity in SLIP_STRENGTHS and sheared.on_weak is not None:
        values = np.where(sheared.on_weak, getattr(site, f"weak_{quantity}"), values)
    if np.any(values < UNSET):
        return values if np.all(values < UNSET) else values[values < UNSET]
    # The slip surface meets none of the materials that have it.
    numbers = [each.number(quantity) for each in site.materials]
    return np.array([each for each in numbers if each is not None and not callable(each)] or [0.0])


def scales_of(analysis: Analysis) -> Scales:
    soil, base = analysis.sampled.soil, analysis.sampled.bases.z
    overburden = soil.overburden(base)
    weight = dot(overburden, analysis.sampled.bases.area)
    return Scales(*map(float, ((soil.ground - base).max(), overburden.max(), base.min(), soil.ground.max(), weight)))


def is_on_slip(site: Site, quantity: str, material: int | None) -> bool:
    """Whether a strength that is set is that of the whole slip surface. Only c and φ can stand for all of it."""
    if material is not None or quantity not in SLIP_STRENGTHS:
        return False
    is_plain = all(each.is_plain or each.is_impenetrable for each in site.materials)
    return is_plain or getattr(site, f"slip_{quantity}") is not None


def setting(analysis: Analysis, quantity: str, value: float, material: int | None = None) -> Analysis:
    """The analysis with a quantity set to one value."""
    if quantity == SUPPORT_FORCE.name:
        return replace(analysis, support_force=value)
    on_slip = is_on_slip(analysis.sampled.soil.site, quantity, material)
    return changed(analysis, [Change(quantity, lambda _: np.asarray(value, dtype=float), material, on_slip)])


def with_water_depth(slide: Slide, depth: float) -> Slide:
    """The same body with a water table at this depth, in place of any other water but piezometric surfaces."""
    materials = [replace(material, ru=None) for material in slide.site.materials]
    site = replace(slide.site, materials=materials, water_table=None, water_depth=depth, ru=None, heads_3d=None)
    return Slide(site, slide.body)


def ready_to_vary(slide: Slide, quantity: str) -> Slide:
    """A change moves the water table, but cannot give it the slope or the materials that it did not have."""
    return with_water_depth(slide, 0.0) if quantity == "water_depth" and not slide.site.has_plain_water else slide


def changed(analysis: Analysis, changes: Sequence[Change]) -> Analysis:
    """The same geometry, with the changes made in the body, on its faces and in its sides."""

    def apply(holder: Any) -> Any:
        soil = holder.soil
        for change in changes:
            soil = _apply(soil, change)
        return replace(holder, soil=soil)

    sampled, sides = apply(analysis.sampled), analysis.sides
    if any(change.quantity in _ON_FACES for change in changes):
        sampled = replace(sampled, rim=sampled.rim and apply(sampled.rim), crack=sampled.crack and apply(sampled.crack))
    return replace(analysis, sampled=sampled, sides=sides and apply(sides))


def changed_landscape(soil: SoilProfiles, changes: Sequence[Change]) -> SoilProfiles:
    """For a map. Its ponds have many levels, so none spreads."""
    ponded = None if soil.water is None else soil.water > soil.ground
    for change in changes:
        soil = _apply(soil, change)
    if soil.water is None or ponded is None or not ponded.any():
        return soil
    return replace(soil, water=np.where(ponded, soil.water, np.minimum(soil.water, soil.ground)))


def _apply(soil: SoilProfiles, change: Change) -> SoilProfiles:
    quantity, site = change.quantity, soil.site
    if quantity == "water_depth":
        return replace(soil, water=soil.ground - change.new(soil.ground))
    if quantity == "water_level":
        return _with_water_level(soil, change.new)
    names = [quantity] if quantity in OF_SITE else [f"slip_{quantity}"] * change.on_slip
    if quantity in SLIP_STRENGTHS and change.material is None and site.weak_surface is not None:
        names.append(f"weak_{quantity}")
    if names:
        numbers: dict[str, Any] = {name: float(change.new(getattr(site, name))) for name in names}
        soil = replace(soil, site=replace(site, **numbers))
    if quantity in OF_SITE or change.on_slip:
        return soil
    return replace(soil, strata=tuple(_changed_stratum(stratum, change) for stratum in soil.strata))


def _with_water_level(soil: SoilProfiles, new: Callable[[Array], Array]) -> SoilProfiles:
    """The table and all other heads move together."""
    heads = soil.heads and soil.heads._replace(rise=np.asarray(new(soil.heads.rise)))
    soil = replace(soil, piezometric=tuple(map(new, soil.piezometric)), heads=heads)
    if soil.water is None:
        return soil
    ponded, water = soil.water > soil.ground, new(soil.water)
    # A pond spreads to its new level. Above that, groundwater seeps out rather than standing on the slope.
    pond_level = np.where(ponded, water, -np.inf).max(initial=-np.inf)
    return replace(soil, water=np.minimum(water, np.maximum(soil.ground, pond_level)))


def _changed_stratum(stratum: Stratum, change: Change) -> Stratum:
    old = stratum.values.get(change.quantity)
    if old is None:
        return stratum
    is_changed = old < UNSET if change.material is None else stratum.material == change.material
    new = change.new(old) if np.all(is_changed) else np.where(is_changed, change.new(old), old)
    values = {**stratum.values, change.quantity: np.asarray(new)}
    if change.quantity == "unit_weight":
        values["sat_unit_weight"] = np.asarray(new + (stratum.values["sat_unit_weight"] - old))
    return replace(stratum, values=values)
