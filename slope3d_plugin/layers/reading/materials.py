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
from ...engine.site.materials import PROPERTIES, Material
from ..compat import plain
from ..frame import Frame
from .tables import ANGLE, PRESSURE, UNIT_WEIGHT, Column, Row, table_rows, text_rows
from .vectors import VectorSource

REQUIRED = ("cohesion", "friction", "unit_weight")
COLUMNS = (
    Column("name", ("material", "soil", "stratum", "description"), text=True),
    Column("cohesion", ("c", "coh", "cohesion c", "effective cohesion", "c eff"), PRESSURE),
    Column(
        "friction",
        ("phi", "friction angle", "friction phi", "friction angle phi", "angle of friction", "phi eff"),
        ANGLE,
    ),
    Column("unit_weight", ("gamma", "weight", "unit weight gamma", "bulk unit weight", "density"), UNIT_WEIGHT),
    Column(
        "sat_unit_weight",
        ("gamma_sat", "saturated unit weight", "unit weight sat", "sat gamma", "sat weight"),
        UNIT_WEIGHT,
    ),
    Column("ru", ("pore pressure ratio",)),
    Column("layer"),
    Column("sd_cohesion", ("sd_c", "cohesion_sd"), PRESSURE),
    Column("sd_friction", ("sd_phi", "friction_sd"), ANGLE),
    Column("sd_unit_weight", ("sd_gamma",), UNIT_WEIGHT),
)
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
    values = {
        name: row.number(name) if name in REQUIRED else row.optional(name)
        for name in (*REQUIRED, "sat_unit_weight", "ru")
    }
    for name, value in values.items():
        if value is not None:
            PROPERTIES[name].check(value, row.where(name))
    return Material(**values, name=row.text("name") or f"material {number + 1}")  # type: ignore[arg-type]


def read_materials(source: VectorSource, frame: Frame, strata: int, warn: Callable[[str], None]) -> Materials:
    """`strata` is the number of strata that the layer bases make, which zones are shared among."""
    zones: list[Surface] = []
    if source.has_polygons:
        features = source.read(frame, ("polygon",), COLUMNS[1:], TABLE_ROWS)
        rows = [feature.row for feature in features]
        layers = [row.optional("layer") for row in rows]
        for row, layer in zip(rows, layers):
            if layer is not None and layer not in range(1, strata + 1):
                raise InputError(
                    f"{row.where('layer')} is {layer:g}, but LAYER_BASES makes strata 1 to {strata}, counted from the "
                    "top."
                )
        if strata > 1 and not any(layers):
            raise InputError(
                "MATERIALS holds zones, and LAYER_BASES is given. Add a field 'layer' with each zone's stratum, from "
                "1 at the top."
            )
        polygons = [(number, feature.rings) for number, feature in enumerate(features)]
        zones = [
            Zones([each for each, layer in zip(polygons, layers) if layer in (None, number + 1)])
            for number in range(strata)
        ]
    else:
        rows = _rows(source, warn)
        order = [row.text("layer") for row in rows]
        if all(each.isdecimal() and len(each) < 6 for each in order) and len(set(order)) == len(order):
            rows.sort(key=lambda row: int(row.text("layer")))
    deviations = {}
    for number, row in enumerate(rows):
        for name in REQUIRED:
            deviation = row.optional(f"sd_{name}")
            if deviation is not None and deviation < 0:
                raise InputError(
                    f"{row.where(f'sd_{name}')} is {deviation:g}. A standard deviation cannot be negative."
                )
            if deviation:
                deviations[number, name] = deviation
    return Materials([material_of(row, number) for number, row in enumerate(rows)], zones, deviations)


def _rows(source: VectorSource, warn: Callable[[str], None]) -> list[Row]:
    """Text files are read directly: QGIS guesses their encoding, delimiter and header from too little."""
    path = Path(source.path)
    if source.is_text and not source.partial:
        if path.stat().st_size > _LARGEST_FILE:
            raise InputError(f"MATERIALS is too large to be a table of materials: the limit is {TABLE_ROWS:,} rows.")
        return text_rows(source.key, path.read_bytes(), COLUMNS, REQUIRED, warn)
    cells = [[plain(value) for value in feature.attributes()] for feature in source.raw(TABLE_ROWS)]
    return table_rows(source.key, [source.fields, *cells], COLUMNS, REQUIRED)
