"""A site as Seepage takes it: with a permeability for each material, and with no water but its ponds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...engine.places import quoted
from ...engine.site.description import HYDROSTATIC
from ...engine.site.materials import PERMEABILITY_FIELDS, Material
from .inputs import Inputs
from .materials import REQUIRED
from .site import SiteData, read_site

OWN_WATER = ("ru", "water")  # the fields by which a material would not take the computed heads
_OTHER_WATER = ("WATER_DEPTH", "RU", "PIEZOMETRIC_SURFACES")


def permeable(inputs: Inputs, values: Mapping[str, Any]) -> dict[str, Any]:
    """A material's fields, with the run's permeability where it has none, and without water of its own."""
    given = {each.name: inputs[each.name.upper()] for each in PERMEABILITY_FIELDS if inputs[each.name.upper()]}
    own = {name: value for name, value in values.items() if name not in OWN_WATER and value is not None}
    return own | given if _replaces_own(inputs) else given | own


def _replaces_own(inputs: Inputs) -> bool:
    """As any key replaces the file's value, if there is no doubt whose it is."""
    site = inputs["SITE"]
    return (
        site is not None
        and "MATERIALS" in site.inherited
        and len([*site.file.materials, *site.file.spare_materials]) == 1
    )


def read_permeable_site(inputs: Inputs) -> SiteData:
    data = read_site(inputs, REQUIRED, with_seepage=False)
    site, given = data.site, [key for key in _OTHER_WATER if inputs[key] not in (None, [])]
    if own := [each.name for each in site.materials if each.ru or (each.water is not None and inputs["MATERIALS"])]:
        given.append(f"the fields ru and water of {quoted(own)}")
    if given:
        inputs.warn(
            f"The computed pore pressures take the place of {' and '.join(given)}. The new site is without that."
        )
    if inputs["WATER_TABLE"] is not None:
        inputs.note("Only the ponds of WATER_TABLE are used, where it is above the ground. The rest is computed.")
    if inputs["HEADS_3D"] is not None:
        inputs.note(
            "HEADS_3D is only compared with the computed heads, which take its place."
            if inputs["PIEZOMETERS"] is None
            else "HEADS_3D is not used: the computed heads take its place."
        )
    for each in () if _replaces_own(inputs) else PERMEABILITY_FIELDS:
        if inputs[each.name.upper()] is not None and all(m.value(each.name) is not None for m in site.materials):
            inputs.warn(f"{each.name.upper()} is not used: every material has its own. Change it in MATERIALS.")
    if data.stand_ins:
        inputs.warn("The site has no strength or weight. Each analysis will ask for what it lacks.")
    materials = [Material.of(permeable(inputs, each.stated()), each.name, each.model) for each in site.materials]
    dry: dict[str, Any] = {
        "water_depth": None,
        "ru": None,
        "heads_3d": None,
        "piezometric_surfaces": (),
        "drawdown_table": None,
    }
    table = None if inputs["WATER_TABLE"] is None else site.water_table
    return replace(data, site=replace(site, materials=materials, water_table=table, water_flow=HYDROSTATIC, **dry))
