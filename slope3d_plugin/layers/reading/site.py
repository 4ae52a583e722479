"""From the site's parameters to the engine's Site."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...engine.errors import InputError
from ...engine.geometry.fields import Below, Field, Surface
from ...engine.places import quoted
from ...engine.site.description import HYDROSTATIC, Site
from ...engine.site.finished_ground import Stage, with_earthworks
from ...engine.site.materials import Material, water_of_one_material
from ...engine.site.units import WATER_UNIT_WEIGHT
from ...engine.site.zones import material_named, named_strata
from .heads import read_heads
from .inputs import Inputs
from .loads import read_loads
from .materials import REQUIRED, Materials, read_materials, spare_materials
from .seepage import with_stored_seepage
from .supports import with_supports

_PIEZOMETRIC = "PIEZOMETRIC_SURFACES"
_STAND_INS = {"cohesion": 0.0, "friction": 0.0, "unit_weight": 20.0}


@dataclass(frozen=True, eq=False)
class SiteData:
    """`deviations` maps a material's index and a quantity to its standard deviation."""

    site: Site
    deviations: dict[tuple[int, str], float]
    stand_ins: tuple[str, ...]  # quantities that were not given, and that the analysis does not use
    natural: Site  # before any earthworks
    stages: list[Stage]
    every_material: list[Material]  # with those that no stratum has


def read_site(
    inputs: Inputs,
    unneeded: Collection[str] = (),
    ground: Surface | None = None,
    strata: Sequence[str] = (),
    bases: Sequence[Surface] = (),
    *,
    with_seepage: bool = True,
) -> SiteData:
    """`unneeded` quantities may be left out. A builder gives the `ground`, or `strata` by name and `bases`."""
    soil_of = inputs["SITE"] if "MATERIALS" in inputs.values else None  # some tools need only the ground
    bases, strata = list(bases) or inputs.surfaces("LAYER_BASES"), strata or (soil_of.strata if soil_of else ())
    stand_ins: list[str] = []
    if inputs["MATERIALS"] is None:
        table = _without_table(inputs, len(bases), unneeded, stand_ins)
    else:
        table = _from_table(inputs, bases, is_named=bool(strata))
    spare = spare_materials(inputs, table.materials)
    every = [*table.materials, *spare.materials]
    stages = [Stage(new, fill and material_named(every, fill, "The fill of SITE")) for new, fill in inputs.stages]  # type: ignore[arg-type]
    materials, zones = _strata(inputs, table, every, strata, stages)
    natural = _site(inputs, ground or inputs.dem, materials, bases, zones)
    site, deviations = with_earthworks(natural, stages), table.deviations | spare.deviations
    if with_seepage:
        site = drawn_down(inputs, with_stored_seepage(inputs, site))
    site = with_supports(inputs, site)
    if soil_of is not None:
        _check_still_wet(inputs, site)
    by_index = {
        (index, name): value
        for index, material in enumerate(site.materials)
        for (owner, name), value in deviations.items()
        if owner is material
    }
    return SiteData(site, by_index, tuple(stand_ins), natural, stages, every)


def drawn_down(inputs: Inputs, site: Site) -> Site:
    table = next(iter(inputs.surfaces("DRAWDOWN_TABLE")), None)
    return site if table is None else replace(site, drawdown_table=table)


def _check_still_wet(inputs: Inputs, site: Site) -> None:
    """Other materials than the file's may have taken its only water with them."""
    if "MATERIALS" in inputs["SITE"].inherited or site.has_water_level or site.ru is not None:
        return
    was_wet = any(each.values.get("ru") for each in inputs["SITE"].file.materials)
    if was_wet and not any(each.ru is not None for each in site.materials):
        inputs.warn("The materials of SITE have ru, and those that replace them have none, so the slope is now dry.")


def _site(inputs: Inputs, ground: Surface, materials: list[Material], bases: list[Any], zones: list[Field]) -> Site:
    return Site(
        ground,
        materials,
        [_of_kind(inputs, base, "LAYER_KIND") for base in bases],
        zones,
        _read_level(inputs, "WATER_TABLE", "WATER_KIND"),
        inputs["WATER_DEPTH"],
        inputs["RU"],
        inputs["WATER_UNIT_WEIGHT"] or WATER_UNIT_WEIGHT,
        inputs["KH"] or 0.0,
        inputs["KV"] or 0.0,
        read_loads(inputs),
        inputs["SLIP_COHESION"],
        inputs["SLIP_FRICTION"],
        explored=inputs.explored,
        explored_depth=inputs["SITE"].file.explored_depth if inputs.explored else None,
        water_flow=inputs["WATER_FLOW"] or HYDROSTATIC,
        piezometric_surfaces=[_of_kind(inputs, each, "PIEZOMETRIC_KIND") for each in inputs.surfaces(_PIEZOMETRIC)],
        heads_3d=read_heads(inputs),
        crack_depth=inputs["CRACK_DEPTH"],
        crack_water=inputs["CRACK_WATER"] or 0.0,
        **_weak_surface(inputs),
    )


def _weak_surface(inputs: Inputs) -> dict[str, Any]:
    surface = _read_level(inputs, "WEAK_SURFACE", "WEAK_KIND")
    strength = {name: inputs[name.upper()] for name in ("weak_cohesion", "weak_friction")}
    return {} if surface is None else {"weak_surface": surface, **strength}


def _strata(
    inputs: Inputs, table: Materials, every: list[Material], names: Sequence[str], stages: Sequence[Stage]
) -> tuple[list[Material], list[Field]]:
    """The materials of the natural ground, and its zones. A table may have rows for the fills too."""
    fills = [stage.fill for stage in stages]
    if not names:
        is_longer = not table.zones and len(table.materials) > len(inputs.sources("LAYER_BASES")) + 1
        return [each for each in table.materials if not (is_longer and each in fills)], table.zones
    if table.zones:
        raise InputError("MATERIALS holds zones, but the strata name their materials. Give a table with those names.")
    materials, zones = named_strata(every, names)
    if inputs["SITE"] is not None and "MATERIALS" not in inputs["SITE"].inherited:
        if kept := [each.name for each in materials if each not in table.materials]:
            inputs.warn(f"MATERIALS has no row named {quoted(kept)}, so the values in SITE stay. Check the names.")
        if idle := [each.name for each in table.materials if each not in (*materials, *fills)]:
            inputs.warn(f"These rows of MATERIALS are not used, as no stratum of SITE has them: {quoted(idle)}.")
    return materials, zones


def _without_table(inputs: Inputs, bases: int, unneeded: Collection[str], stand_ins: list[str]) -> Materials:
    if bases and set(REQUIRED) - set(unneeded):
        raise InputError("LAYER_BASES needs MATERIALS, a table with one row for each stratum.")
    single = _single_material(inputs, unneeded, stand_ins)
    strata = [replace(single, name=f"stratum {number + 1}") for number in range(bases + 1)]
    return Materials(strata if bases else [single], [], {})


def _from_table(inputs: Inputs, bases: list[Any], *, is_named: bool) -> Materials:
    keys = [key for name in (*REQUIRED, "sat_unit_weight") for key in (name.upper(), f"{name.upper()}_RASTER")]
    both = [key for key in keys if inputs[key] is not None]
    if both:
        raise InputError(
            f"Both MATERIALS and {', '.join(both)} are given. Keep either the table or the single material."
        )
    table = read_materials(inputs, len(bases) + 1)
    if not (table.zones or is_named) and len(bases) == len(table.materials):
        inputs.warn(
            f"The last of LAYER_BASES, '{bases.pop().source.name}', is not used: the lowest stratum has no bottom."
        )
    return table


def _of_kind(inputs: Inputs, raster: Surface, kind_key: str) -> Surface:
    """A raster of elevations or of depths, as elevations."""
    return Below(inputs.dem, raster) if inputs[kind_key] == "depth" else raster


def _read_level(inputs: Inputs, key: str, kind_key: str) -> Surface | None:
    return next((_of_kind(inputs, each, kind_key) for each in inputs.surfaces(key)), None)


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
    water = water_of_one_material(len(inputs.sources(_PIEZOMETRIC)))
    return Material.of(values | {"sat_unit_weight": inputs["SAT_UNIT_WEIGHT"], "water": water}, "soil")
