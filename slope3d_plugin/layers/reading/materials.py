"""The MATERIALS table: strata from the top down, or zones in plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Surface
from ...engine.geometry.polygons import Rings, contains, extent
from ...engine.limits import TABLE_ROWS
from ...engine.site.materials import COMMON_FIELDS, Material
from ...engine.site.strength import MOHR_COULOMB, STRENGTH_MODELS
from ..compat import plain
from ..frame import Frame
from .header import token
from .row import Row
from .spreadsheets import table_rows, text_rows
from .table_fields import DEVIATION_FIELDS
from .vectors import Feature, VectorSource

REQUIRED = ("cohesion", "friction", "unit_weight")
_LARGEST_FILE = 50_000_000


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


def read_materials(source: VectorSource, frame: Frame, strata: int, warn: Callable[[str], None]) -> Materials:
    """`strata` is the number of strata that the layer bases make, which zones are shared among."""
    if source.has_polygons:
        features = source.read(frame, ("polygon",), TABLE_ROWS)
        rows, zones = [feature.row for feature in features], _zones(features, strata)
    else:
        rows, zones = _in_order(_rows(source, warn)), []
    materials = [material_of(row, number) for number, row in enumerate(rows)]
    deviations = {
        (number, name): deviation
        for number, row in enumerate(rows)
        for name, declared in DEVIATION_FIELDS.items()
        if (deviation := row.optional(declared.name))
    }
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
            "MATERIALS holds zones, and LAYER_BASES is given. Add a field 'layer' with each zone's stratum, from 1 at "
            "the top."
        )
    polygons = [(number, feature.rings) for number, feature in enumerate(features)]
    return [
        Zones([each for each, layer in zip(polygons, layers) if layer in (None, number + 1)])
        for number in range(strata)
    ]


def _in_order(rows: list[Row]) -> list[Row]:
    """By their field `layer`, if that numbers every row differently."""
    order = [row.text("layer") for row in rows]
    if all(each.isdecimal() and len(each) < 6 for each in order) and len(set(order)) == len(order):
        return sorted(rows, key=lambda row: int(row.text("layer")))
    return rows


def _rows(source: VectorSource, warn: Callable[[str], None]) -> list[Row]:
    """Text files are read directly: QGIS guesses their encoding, delimiter and header from too little."""
    path = Path(source.path)
    if source.is_text and not source.partial:
        if path.stat().st_size > _LARGEST_FILE:
            raise InputError(f"MATERIALS is too large to be a table of materials: the limit is {TABLE_ROWS:,} rows.")
        return text_rows(source.key, path.read_bytes(), source.declared, warn)
    cells = [[plain(value) for value in feature.attributes()] for feature in source.raw(TABLE_ROWS)]
    return table_rows(source.key, [source.fields, *cells], source.declared)
