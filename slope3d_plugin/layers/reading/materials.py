"""The MATERIALS table: strata from the top down, or zones in plan."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Surface
from ...engine.geometry.polygons import Rings, contains, extent
from ...engine.site.materials import COMMON_FIELDS, Material
from ...engine.site.strength import MOHR_COULOMB, STRENGTH_MODELS
from .inputs import Inputs
from .names import token
from .notices import Notices, quoted
from .row import Row
from .table_fields import DEVIATION_FIELDS
from .tables import read_table
from .vectors import Feature

REQUIRED = ("cohesion", "friction", "unit_weight")
_STRATUM_NUMBER = re.compile(r"([0-9]{1,5})([.,]0*)?")


@dataclass(frozen=True, eq=False)
class Materials:
    """`deviations` maps a material's index and a quantity to its standard deviation."""

    materials: list[Material]
    zones: list[Surface]
    deviations: dict[tuple[int, str], float]


@dataclass(frozen=True, eq=False)
class Zones:
    """The index of the material at each point, or -1. Where polygons overlap, the later one wins."""

    polygons: Sequence[tuple[int, Rings]]

    def __call__(self, x: Array, y: Array) -> Array:
        x, y = np.broadcast_arrays(x, y)
        index = np.full(x.shape, -1.0)
        for material, rings in self.polygons:
            west, south, east, north = extent(rings)
            near = (x >= west) & (x <= east) & (y >= south) & (y <= north)
            if near.any():
                index[near] = np.where(contains(rings, x[near], y[near]), material, index[near])
        return index


def material_of(row: Row, number: int) -> Material:
    model = _model_of(row)
    fields = (*STRENGTH_MODELS[model].fields, *COMMON_FIELDS)
    row.header.require(*(each.name for each in fields if each.required))
    values = {each.name: (row.number if each.required else row.optional)(each.name) for each in fields}
    return Material.of(values, row.text("name") or f"material {number + 1}", model)


def _model_of(row: Row) -> str:
    known = {token(key): key for key in STRENGTH_MODELS}
    model = token(row.text("model") or MOHR_COULOMB)
    if model not in known:
        raise InputError(f"{row.where('model')} is '{row.text('model')}'. Choose from {', '.join(STRENGTH_MODELS)}.")
    return known[model]


def read_materials(inputs: Inputs, strata: int) -> Materials:
    """`strata` is the number of strata that the layer bases make, which zones are shared among."""
    if inputs["MATERIALS"].has_polygons:
        features = inputs.features("MATERIALS", ("polygon",))
        rows, zones = [feature.row for feature in features], _zones(features, strata)
    else:
        rows, zones = read_table(inputs["MATERIALS"], inputs), []
        inputs.check_table(rows)
        rows = _in_order(rows, inputs)
    materials = [material_of(row, number) for number, row in enumerate(rows)]
    deviations = {
        (number, name): deviation
        for number, row in enumerate(rows)
        for name, declared in DEVIATION_FIELDS.items()
        if (deviation := row.optional(declared.name))
    }
    if deviations and "SAMPLES" not in inputs.values:
        names = sorted({DEVIATION_FIELDS[name].name for _, name in deviations})
        inputs.note(f"Fields of MATERIALS that only Probability of failure uses: {quoted(names)}.")
    return Materials(materials, zones, deviations)


def _zones(features: Sequence[Feature], strata: int) -> list[Surface]:
    layers = [feature.row.optional("layer") for feature in features]
    for feature, layer in zip(features, layers):
        if layer is not None and layer not in range(1, strata + 1):
            raise InputError(
                f"{feature.row.where('layer')} is {layer:g}, but LAYER_BASES makes strata 1 to {strata}, counted from "
                "the top."
            )
    if strata > 1 and not any(layers):
        raise InputError(
            "MATERIALS holds zones, and LAYER_BASES is given. Add a field 'layer', or 'layer_number', with each "
            "zone's stratum, from 1 at the top."
        )
    polygons = [(number, feature.rings) for number, feature in enumerate(features)]
    return [
        Zones([each for each, layer in zip(polygons, layers) if layer in (None, number + 1)])
        for number in range(strata)
    ]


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
