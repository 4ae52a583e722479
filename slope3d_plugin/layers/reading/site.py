"""From the site's parameters to the engine's Site."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from ...engine.errors import InputError
from ...engine.geometry.fields import Below, Field, Surface
from ...engine.site.description import Site
from ...engine.site.materials import Material
from .inputs import Inputs
from .loads import read_loads
from .materials import REQUIRED, Materials, read_materials
from .rasters import RasterField

_STAND_INS = {"cohesion": 0.0, "friction": 0.0, "unit_weight": 20.0}


@dataclass(frozen=True, eq=False)
class SiteData:
    site: Site
    deviations: dict[tuple[int, str], float]
    stand_ins: tuple[str, ...]  # quantities that were not given, and that the analysis does not use


def read_site(inputs: Inputs, unneeded: Collection[str] = (), ground: Surface | None = None) -> SiteData:
    """`unneeded` are the quantities that may be left out. `ground` replaces the DEM."""
    bases = inputs.rasters("LAYER_BASES")
    stand_ins: list[str] = []
    if inputs["MATERIALS"] is None:
        table = _without_table(inputs, len(bases), unneeded, stand_ins)
    else:
        table = _from_table(inputs, bases)
    site = Site(
        ground or inputs.dem,
        table.materials,
        [_of_kind(inputs, base, "LAYER_KIND") for base in bases],
        table.zones,
        _read_level(inputs, "WATER_TABLE", "WATER_KIND"),
        inputs["WATER_DEPTH"],
        inputs["RU"],
        inputs["WATER_UNIT_WEIGHT"] or 9.81,
        inputs["KH"] or 0.0,
        inputs["KV"] or 0.0,
        read_loads(inputs),
        inputs["SLIP_COHESION"],
        inputs["SLIP_FRICTION"],
    )
    return SiteData(site, table.deviations, tuple(stand_ins))


def _without_table(inputs: Inputs, bases: int, unneeded: Collection[str], stand_ins: list[str]) -> Materials:
    if bases and set(REQUIRED) - set(unneeded):
        raise InputError("LAYER_BASES needs MATERIALS, a table with one row for each stratum.")
    single = _single_material(inputs, unneeded, stand_ins)
    strata = [replace(single, name=f"stratum {number + 1}") for number in range(bases + 1)]
    return Materials(strata if bases else [single], [], {})


def _from_table(inputs: Inputs, bases: list[RasterField]) -> Materials:
    keys = [key for name in (*REQUIRED, "sat_unit_weight") for key in (name.upper(), f"{name.upper()}_RASTER")]
    both = [key for key in keys if inputs[key] is not None]
    if both:
        raise InputError(
            f"Both MATERIALS and {', '.join(both)} are given. Keep either the table or the single material."
        )
    table = read_materials(inputs, len(bases) + 1)
    if not table.zones and len(bases) == len(table.materials):
        inputs.warn(
            f"The last of LAYER_BASES, '{bases.pop().source.name}', is not used: the lowest stratum has no bottom."
        )
    return table


def _of_kind(inputs: Inputs, raster: RasterField, kind_key: str) -> Surface:
    """A raster of elevations or of depths, as elevations."""
    return Below(inputs.dem, raster) if inputs[kind_key] == "depth" else raster


def _read_level(inputs: Inputs, key: str, kind_key: str) -> Surface | None:
    raster = inputs.raster(key)
    return None if raster is None else _of_kind(inputs, raster, kind_key)


def read_floor(inputs: Inputs) -> Surface | None:
    return _read_level(inputs, "FLOOR", "FLOOR_KIND")


def _single_material(inputs: Inputs, unneeded: Collection[str], stand_ins: list[str]) -> Material:
    values: dict[str, Field] = {}
    for name in REQUIRED:
        key = name.upper()
        raster = inputs.raster(f"{key}_RASTER", length=False)
        value = inputs[key] if raster is None else raster
        if value is None and name not in unneeded:
            what = "The unit weight" if name == "unit_weight" else "Strength"
            raise InputError(
                f"{what} has no default, and {key} is missing. Give COHESION, FRICTION and UNIT_WEIGHT, or MATERIALS."
            )
        stand_ins += [name] if value is None else []
        values[name] = _STAND_INS[name] if value is None else value
    return Material(values["cohesion"], values["friction"], values["unit_weight"], inputs["SAT_UNIT_WEIGHT"])
