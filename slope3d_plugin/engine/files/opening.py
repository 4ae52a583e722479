"""From a site file to a Site, without QGIS."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..geometry.fields import Below, Field, Steps, Surface
from ..site.alignment import Alignment
from ..site.checks.supports import checked_supports
from ..site.description import SITE_NUMBERS, Site
from ..site.drawn_section import Sweep
from ..site.finished_ground import Stage, with_earthworks
from ..site.head_points import head_field
from ..site.heads import HeadField
from ..site.materials import Material, water_of_one_material
from ..site.supports.support import Supports
from ..site.units import WATER_UNIT_WEIGHT
from ..site.zones import material_named, named_strata, zones_by_stratum
from .material_entry import MaterialEntry
from .plain_layers import PlainLayers
from .seepage_file import read_seepage
from .site_file import KIND_KEYS, ONE_MATERIAL, SiteFile, read_site_file


def open_site(path: str | os.PathLike[str]) -> Site:
    """The site that a site file describes. x and y are those of its CRS, in metres."""
    file = read_site_file(Path(path))
    if file.without_qgis is not None and file.without_qgis.obstacle:
        raise InputError(f"The site file '{file.path.name}' opens only in QGIS: {file.without_qgis.obstacle}.")
    if file.without_qgis is None and file.given.get("z_unit", "auto") not in ("auto", "metres"):
        raise InputError(f"The site file '{file.path.name}' has a z_unit. Write it again with Define a site.")
    return _Opening(file).site()


def _top_down(entries: Sequence[MaterialEntry]) -> Sequence[MaterialEntry]:
    """Strata go by their `layer` if each has its own, as the rows of a table do."""
    layers = [each.values.get("layer") for each in entries if each.rings is None]
    is_numbered = None not in layers and len(set(layers)) == len(entries)
    return sorted(entries, key=lambda each: each.values["layer"]) if is_numbered else entries


class _Opening:
    def __init__(self, file: SiteFile) -> None:
        self.file, self.given, self.layers = file, file.given, PlainLayers(file.without_qgis)
        self.scale, placed = self.layers.units.plan_unit, file.section
        self.sweep = None
        if placed is not None:
            alignment = (
                placed.straight() if placed.line is None else Alignment(placed.line * self.scale, placed.station)
            )
            self.sweep = Sweep(placed.section, alignment)
        if "dem" in self.given or self.sweep is None:
            self.ground: Surface = self.layers.raster(self.given["dem"])
        else:
            self.ground = self.sweep.surface(self.sweep.section.ground, "The section's ground")

    def site(self) -> Site:
        section = None if self.sweep is None else self.sweep.section
        bases = self._levels("layer_bases", section.bases if section else ())
        loads = [load for layer in self.given.get("loads", ()) for load in self.layers.loads(layer)]
        loads += [] if self.sweep is None else self.sweep.loads()
        lines = section.lines if section else {}
        water, lowered, weak, floor = (
            next(iter(self._levels(key, [lines[name]] if name in lines else ())), None)
            for key, name in (
                ("water_table", "water"),
                ("drawdown_table", "drawdown"),
                ("weak_surface", "weak"),
                ("floor", "floor"),
            )
        )
        piezometric = self._levels("piezometric_surfaces", section.piezometric if section else ())
        listed = [each.material() for each in _top_down(self.file.materials)] or [self._one_material(len(piezometric))]
        every = [*listed, *(each.material() for each in self.file.spare_materials)]
        materials, zones = named_strata(every, self.file.strata) if self.file.strata else (listed, self._zones(bases))
        numbers = {name: self.given[name] for name in (*SITE_NUMBERS, "ru", "water_flow") if name in self.given}
        numbers |= {"explored_depth": self.file.explored_depth, "weak_surface": weak, "heads_3d": self._heads()}
        numbers["piezometric_surfaces"] = piezometric
        explored = self.file.explored and [ring * self.scale for ring in self.file.explored]
        stages = [
            Stage(self.layers.raster(ground), None if fill is None else material_named(every, fill, "A fill"))
            for ground, fill in self.file.earthworks
        ]
        natural = Site(self.ground, materials, bases, zones, water, loads=loads, explored=explored, **numbers)
        return self._supported(
            replace(self._wetted(with_earthworks(natural, stages)), drawdown_table=lowered, floor=floor)
        )

    def _wetted(self, site: Site) -> Site:
        if self.file.seepage is None:
            return site
        stored = read_seepage(self.file.seepage).moved(lambda points: points * self.scale)
        if stored.earthworks != len(self.file.earthworks):
            raise InputError(f"'{self.file.path.name}' has had earthworks since its seepage. Run Seepage on it again.")
        return site.with_seepage(stored.seepage)

    def _supported(self, site: Site) -> Site:
        supports = [each for layer in self.given.get("supports", ()) for each in self.layers.supports(layer)]
        if self.sweep is not None:
            supports += [self.sweep.support(each, site.ground) for each in self.sweep.section.supports]
        site = replace(site, supports=Supports(supports))
        checked_supports(site)
        return site

    def _levels(self, key: str, drawn: Sequence[Any]) -> list[Surface]:
        """The rasters of a key as elevations, or else the lines of the section that stand for them."""
        given = self.given.get(key, [])
        rasters: list[Surface] = [self.layers.raster(each) for each in (given if isinstance(given, list) else [given])]
        if self.sweep is not None and not rasters:
            return [self.sweep.surface(each, key.upper(), carried_on=key != "weak_surface") for each in drawn]
        return (
            [Below(self.ground, each) for each in rasters]
            if self.given.get(KIND_KEYS.get(key, "")) == "depth"
            else rasters
        )

    def _heads(self) -> HeadField | None:
        if "heads_3d" not in self.given:
            return None
        return head_field(
            *self.layers.heads(self.given["heads_3d"], self.given.get("water_unit_weight", WATER_UNIT_WEIGHT))
        )

    def _zones(self, bases: list[Surface]) -> list[Field]:
        polygons = [[ring * self.scale for ring in each.rings] for each in self.file.materials if each.rings]
        layers = [each.values.get("layer") for each in self.file.materials]
        if not polygons:
            return []
        return zones_by_stratum(polygons, layers, len(bases) + 1, lambda index: f"materials[{index + 1}].layer")

    def _one_material(self, piezometric_surfaces: int) -> Material:
        values = {name: self.given.get(name) for name in ONE_MATERIAL}
        for name in ONE_MATERIAL[:-1]:
            if f"{name}_raster" in self.given:
                values[name] = Steps(self.layers.raster(self.given[f"{name}_raster"], length=False))
            elif values[name] is None:
                raise InputError(f"The site file '{self.file.path.name}' has no {name}. Give it, or materials.")
        return Material.of(values | {"water": water_of_one_material(piezometric_surfaces)}, "soil")
