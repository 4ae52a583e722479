"""From the site's parameters to the engine's Site."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.fields import Field, Surface
from ...engine.geometry.grid import grown, overlap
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
    _check_order(inputs, bases)
    site = Site(
        ground or inputs.dem,
        table.materials,
        bases,
        table.zones,
        inputs.raster("WATER_TABLE"),
        inputs["WATER_DEPTH"],
        inputs["RU"],
        inputs["WATER_UNIT_WEIGHT"] or 9.81,
        inputs["KH"] or 0.0,
        inputs["KV"] or 0.0,
        read_loads(inputs),
        inputs["SLIP_COHESION"],
        inputs["SLIP_FRICTION"],
    )
    _check_weights(inputs, site)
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


def _check_weights(inputs: Inputs, site: Site) -> None:
    for material in site.materials[:100]:
        weight, saturated = material.unit_weight, material.sat_unit_weight
        if not callable(weight) and not 0.5 < weight / site.water_unit_weight < 4:
            inputs.warn(
                f"The unit weight of '{material.name}' is {weight:g} kN/m³, which is unusual for soil or rock. Check "
                "its unit."
            )
        if not callable(weight) and isinstance(saturated, float) and saturated < weight:
            inputs.warn(
                f"The saturated unit weight of '{material.name}' is below its unit weight. Give the total, not the "
                "buoyant one."
            )


def _check_order(inputs: Inputs, bases: list[RasterField]) -> None:
    """The dialog lists rasters by name, so it is easy to give them from the bottom up."""
    for upper, lower in zip(bases, bases[1:]):
        x, y = inputs.frame.focus
        near = grown((x[0], y[0], x[0], y[0]), 100 * inputs.dem.grid.cell)
        shared = overlap(upper.grid.bounds, lower.grid.bounds)
        west, south, east, north = (shared and overlap(shared, near)) or near
        x, y = np.meshgrid(np.linspace(west, east, 20), np.linspace(south, north, 20))
        gap = upper(x, y) - lower(x, y)
        if np.sum(gap < 0) > np.sum(gap >= 0):
            inputs.warn(
                f"LAYER_BASES seem to be out of order: '{lower.source.name}' lies mostly above '{upper.source.name}', "
                "so its stratum is absent there. Give them from the top down."
            )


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
