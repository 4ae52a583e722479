"""The materials that earthworks add to a site."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from ...engine.errors import InputError
from ...engine.files.material_entry import MaterialEntry
from ...engine.site.zones import plain_name
from .held import held_materials
from .inputs import Inputs
from .materials import REQUIRED, material_entries

_NEW_NAME = "Fill"


def add_fills(inputs: Inputs) -> str | None:
    """Put the run's own materials among those of its site, which then stands as MATERIALS. Returns the name of FILL."""
    site, name = inputs["SITE"], inputs["FILL"]
    if inputs["MATERIALS"] is not None and inputs["MATERIALS"].has_polygons:
        raise InputError(
            "MATERIALS holds zones, but here it lists fills. Give a table, or change the site with Define a site."
        )
    added = {plain_name(each.name): each for each in material_entries(inputs)}
    typed = {each: inputs[f"FILL_{each.upper()}"] for each in REQUIRED}
    earlier = [plain_name(each.name) for each in (*site.file.materials, *site.file.spare_materials)]
    if any(value is not None for value in typed.values()):
        for missing in (each for each, value in typed.items() if value is None):
            raise InputError(
                f"FILL_{missing.upper()} is missing. A new fill needs its cohesion, friction and unit weight."
            )
        name = name or next(
            each for n in count(1) if plain_name(each := f"{_NEW_NAME} {n}".removesuffix(" 1")) not in earlier
        )
        if plain_name(name) in (*earlier, *added, *(() if site.file.materials else ("soil",))):
            raise InputError(
                f"FILL is '{name}', which is a material already. Give a new name, or leave out FILL_COHESION, "
                "FILL_FRICTION and FILL_UNIT_WEIGHT."
            )
        added[plain_name(name)] = MaterialEntry({"name": name, **typed})

    def renewed(entry: MaterialEntry) -> MaterialEntry:
        new = added.get(plain_name(entry.name), entry)
        if new.values != entry.values:
            inputs.warn(
                f"The row '{new.name}' of MATERIALS differs from that material of SITE, and replaces it throughout."
            )
        return replace(
            entry, values={key: entry.values[key] for key in ("layer", "ru") if key in entry.values} | new.values
        )

    materials, spares = ([renewed(each) for each in some] for some in (site.file.materials, site.file.spare_materials))
    spares += [entry for key, entry in added.items() if key not in earlier]
    site.file = replace(site.file, materials=materials, spare_materials=spares)
    inputs.values["MATERIALS"] = held_materials(materials, "the site file", site.crs) if materials else None
    site.inherited.add("MATERIALS")
    return name  # type: ignore[no-any-return]
