"""The materials that earthworks add to a site."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import chain, count

from ...engine.errors import InputError
from ...engine.files.material_entry import MaterialEntry
from ...engine.site.zones import plain_name
from .held import held_materials
from .inputs import Inputs
from .materials import REQUIRED, material_entries

_NEW_NAME, _SINGLE_NAME = "Fill", "soil"


def add_fills(inputs: Inputs) -> str | None:
    """Put the run's own materials among those of its site, which then stands as MATERIALS. Returns the name of FILL."""
    site = inputs["SITE"]
    if inputs["MATERIALS"] is not None and inputs["MATERIALS"].has_polygons:
        raise InputError("MATERIALS holds zones, but here it lists fills. Give a table without polygons.")
    added = {plain_name(each.name): each for each in material_entries(inputs)}
    earlier = [plain_name(each.name) for each in (*site.file.materials, *site.file.spare_materials)]
    typed = _typed_fill(inputs, [*earlier, *added, *([] if site.file.materials else [_SINGLE_NAME])])
    materials, spares = (
        [_renewed(inputs, each, added.get(plain_name(each.name), each)) for each in some]
        for some in (site.file.materials, site.file.spare_materials)
    )
    spares += [*(entry for name, entry in added.items() if name not in earlier), *filter(None, [typed])]
    site.file = replace(site.file, materials=materials, spare_materials=spares)
    site.beside["MATERIALS"] = inputs["MATERIALS"]
    inputs.values["MATERIALS"] = held_materials(materials, "the site file", site.crs) if materials else None
    site.inherited.add("MATERIALS")
    return inputs["FILL"] if typed is None else typed.name


def _typed_fill(inputs: Inputs, taken: Collection[str]) -> MaterialEntry | None:
    typed = {name: inputs[f"FILL_{name.upper()}"] for name in REQUIRED}
    missing = [name for name, value in typed.items() if value is None]
    if len(missing) == len(typed):
        return None
    if missing:
        raise InputError(
            f"FILL_{missing[0].upper()} is missing. A new fill needs its cohesion, friction and unit weight."
        )
    names = chain([_NEW_NAME], (f"{_NEW_NAME} {number}" for number in count(2)))
    name = inputs["FILL"] or next(each for each in names if plain_name(each) not in taken)
    if plain_name(name) in taken:
        raise InputError(
            f"FILL is '{name}', which is a material already. Give a new name, or leave out FILL_COHESION, "
            "FILL_FRICTION and FILL_UNIT_WEIGHT."
        )
    return MaterialEntry({"name": name, **typed})


def _renewed(inputs: Inputs, old: MaterialEntry, new: MaterialEntry) -> MaterialEntry:
    """It keeps its place and its water."""
    if new.values != old.values:
        inputs.warn(
            f"The row '{new.name}' of MATERIALS differs from that material of SITE, and replaces it throughout."
        )
    return replace(old, values={key: old.values[key] for key in ("layer", "ru") if key in old.values} | new.values)
