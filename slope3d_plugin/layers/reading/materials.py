"""The MATERIALS table: strata from the top down, or zones in plan."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ...engine.files.material_entry import MaterialEntry
from ...engine.geometry.fields import Field
from ...engine.places import quoted
from ...engine.site.material_fields import DEVIATION_FIELDS
from ...engine.site.materials import Material
from ...engine.site.strength import MOHR_COULOMB
from ...engine.site.zones import plain_name, zones_by_stratum
from .inputs import Inputs
from .material_row import deviations_of, material_of
from .notices import Notices
from .row import Row
from .vectors import Feature

REQUIRED = ("cohesion", "friction", "unit_weight")
_STRATUM_NUMBER = re.compile(r"([0-9]{1,5})([.,]0*)?")


@dataclass(frozen=True, eq=False)
class Materials:
    """`deviations` maps a material and a quantity to its standard deviation."""

    materials: list[Material]
    zones: list[Field]
    deviations: dict[tuple[Material, str], float]


def material_entries(inputs: Inputs) -> list[MaterialEntry]:
    """MATERIALS as a site file holds it."""
    if inputs["MATERIALS"] is None:
        return []
    rows, features = _rows(inputs)
    entries = []
    for number, (row, feature) in enumerate(zip_longest(rows, features)):
        material = material_of(row, number, inputs)
        values: dict[str, Any] = {
            "name": material.name,
            "model": None if material.model == MOHR_COULOMB else material.model,
        }
        values |= material.stated()
        values |= {DEVIATION_FIELDS[name].name: value for name, value in deviations_of(row, material).items()}
        values |= {"layer": row.optional("layer")} if feature else {}
        rings = [np.column_stack(inputs.frame.from_local(*ring.T)) for ring in feature.rings] if feature else None
        entries.append(MaterialEntry({name: value for name, value in values.items() if value is not None}, rings))
    return entries


def _rows(inputs: Inputs) -> tuple[list[Row], list[Feature]]:
    """The rows in their order, and their features if they are zones."""
    if inputs["MATERIALS"].has_polygons:
        features = inputs.features("MATERIALS", ("polygon",))
        return [feature.row for feature in features], features
    return _as_in_site(_in_order(inputs.table("MATERIALS"), inputs), inputs), []


def _as_in_site(rows: list[Row], inputs: Inputs) -> list[Row]:
    """A table with the very names of the site's materials means those strata, in whatever order it lists them."""
    site, by_name = inputs["SITE"], {plain_name(row.text("name")): row for row in rows}
    if site is None or site.strata or "LAYER_BASES" not in site.inherited or len(by_name) < len(rows):
        return rows
    names = [plain_name(each.name) for each in site.file.materials]
    if sorted(names) != sorted(by_name) or names == list(by_name):
        return rows
    inputs.warn("MATERIALS lists the materials of SITE in another order. They are matched by name, not by their order.")
    return [by_name[name] for name in names]


def read_materials(inputs: Inputs, strata: int) -> Materials:
    """`strata` is the number of strata that the layer bases make, which zones are shared among."""
    rows, features = _rows(inputs)
    materials = [material_of(row, number, inputs) for number, row in enumerate(rows)]
    deviations = {
        (material, name): deviation
        for material, row in zip(materials, rows)
        for name, deviation in deviations_of(row, material).items()
    }
    if deviations and "SAMPLES" not in inputs.values:
        names = sorted({DEVIATION_FIELDS[name].name for _, name in deviations})
        inputs.note(f"Fields of MATERIALS that only a probability uses: {quoted(names)}.")
    return Materials(materials, _zones(features, strata) if features else [], deviations)


def spare_materials(inputs: Inputs, present: Sequence[Material]) -> Materials:
    """The materials of SITE that a fill or a stratum may name, unless one of those `present` has taken the name."""
    site, taken = inputs["SITE"], {plain_name(each.name) for each in present}
    entries = [] if site is None else [*site.file.materials, *site.file.spare_materials]
    spares = {each.material(): each for each in entries if plain_name(each.name) not in taken}
    deviations = {
        (material, name): entry.values[declared.name]
        for material, entry in spares.items()
        for name, declared in DEVIATION_FIELDS.items()
        if entry.values.get(declared.name)
    }
    return Materials(list(spares), [], deviations)


def _zones(features: Sequence[Feature], strata: int) -> list[Field]:
    layers = [feature.row.optional("layer") for feature in features]
    polygons = [feature.rings for feature in features]
    return zones_by_stratum(polygons, layers, strata, lambda index: features[index].row.where("layer"))


def _in_order(rows: list[Row], notices: Notices) -> list[Row]:
    """By their field `layer`, if that numbers every row differently."""
    order = [_STRATUM_NUMBER.fullmatch(row.text("layer")) for row in rows]
    numbered = {int(found[1]): row for found, row in zip(order, rows) if found}
    if len(numbered) == len(rows):
        return [numbered[number] for number in sorted(numbered)]
    if any(row.text("layer") for row in rows):
        notices.warn(
            "Field 'layer' of MATERIALS is not used, because it does not give each row a whole number of its own. The "
            "rows are taken in their order, from the top down."
        )
    return rows
