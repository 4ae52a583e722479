"""A site file, read and checked. No layer that it names is opened here."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..geometry.polygons import Rings
from ..site.description import SITE_NUMBERS, WATER_FLOWS
from ..site.materials import PROPERTIES
from ..site.table_field import TableField
from ..site.units import HEIGHT_UNITS, LENGTH
from ..site.zones import index_named
from .entry import Entry
from .material_entry import MaterialEntry, read_rings
from .named_layer import NamedLayer
from .section_entry import PlacedSection, read_section

FORMAT, FORMAT_VERSION = "slope3d site", 1
KINDS = ("elevation", "depth")
# These are the keys of the parameters, in lower case.
ONE_MATERIAL = ("cohesion", "friction", "unit_weight", "sat_unit_weight")
PROPERTY_RASTERS = ("cohesion_raster", "friction_raster", "unit_weight_raster")
NUMBERS = {**{name: PROPERTIES[name] for name in (*ONE_MATERIAL, "ru")}, **SITE_NUMBERS}
KIND_KEYS = {
    "layer_bases": "layer_kind",
    "water_table": "water_kind",
    "floor": "floor_kind",
    "piezometric_surfaces": "piezometric_kind",
    "weak_surface": "weak_kind",
}
CHOICES = {**dict.fromkeys(KIND_KEYS.values(), KINDS), "water_flow": WATER_FLOWS, "z_unit": ("auto", *HEIGHT_UNITS)}
RASTERS = ("dem", "water_table", "drawdown_table", "floor", "weak_surface", *PROPERTY_RASTERS)
SINGLE_LAYERS = (*RASTERS, "heads_3d")
LAYER_LISTS = ("layer_bases", "piezometric_surfaces", "loads", "supports")
_OWN = (
    "materials",
    "spare_materials",
    "strata",
    "section",
    "earthworks",
    "explored",
    "explored_depth",
    "seepage",
    "without_qgis",
)
KEYS = ("format", "version", "title", "crs", *SINGLE_LAYERS, *LAYER_LISTS, *NUMBERS, *CHOICES, *_OWN)
# At most one of each group may be given.
_RIVALS = (
    ("water_table", "water_depth", "ru", "section.water"),
    *(("seepage", key) for key in ("water_depth", "ru", "heads_3d")),
    ("drawdown_table", "section.drawdown"),
    ("layer_bases", "section.strata"),
    ("strata", "section.strata"),
    ("floor", "section.floor"),
    ("water_kind", "section.water"),
    ("layer_kind", "section.strata"),
    ("floor_kind", "section.floor"),
    *((key, "section.weak") for key in ("weak_surface", "weak_kind")),
    *((key, "section.piezometric") for key in ("piezometric_surfaces", "piezometric_kind")),
    *(("materials", key) for key in (*ONE_MATERIAL, *PROPERTY_RASTERS)),
)
_UNIT = TableField("unit", "", LENGTH, low=1e-3, high=10.0)


class NamedStage(NamedTuple):
    ground: NamedLayer
    fill: str | None


class WithoutQgis(NamedTuple):
    """What QGIS found of the layers and plain Python cannot: their metres per unit, or why they need QGIS."""

    plan_unit: float = 1.0
    height_unit: float = 1.0
    obstacle: str = ""


@dataclass(frozen=True, eq=False)
class SiteFile:
    """`given` holds the numbers, choices, layers and lists of layers by key. `strata` names materials, if needed."""

    path: Path
    title: str = ""
    crs: str = ""
    given: dict[str, Any] = field(default_factory=dict)
    materials: list[MaterialEntry] = field(default_factory=list)
    spare_materials: list[MaterialEntry] = field(default_factory=list)
    strata: list[str] = field(default_factory=list)
    section: PlacedSection | None = None
    earthworks: list[NamedStage] = field(default_factory=list)
    explored: Rings | None = None
    explored_depth: float | None = None
    without_qgis: WithoutQgis | None = None
    seepage: NamedLayer | None = None

    @property
    def layers(self) -> list[NamedLayer]:
        """Every layer that it names."""
        values = [each for value in self.given.values() for each in (value if isinstance(value, list) else [value])]
        values += [self.seepage, *(each.ground for each in self.earthworks)]
        return [each for each in values if isinstance(each, NamedLayer)]


def read_site_file(path: Path, key: str = "the site file") -> SiteFile:
    root = Entry.load(path, f"{key} '{path.name}'")
    _check_version(root)
    members, folder = root.members(KEYS), Path(os.path.realpath(path)).parent
    section = read_section(members["section"]) if "section" in members else None
    if section is None and "dem" not in members:
        root.refuse("has no ground. Give dem or section.")
    _check_rivals(root)

    def listed(name: str) -> list[Entry]:
        return members[name].items() if name in members else []

    given: dict[str, Any] = {name: members[name].number(NUMBERS[name]) for name in NUMBERS if name in members}
    given |= {name: members[name].text(CHOICES[name]) for name in CHOICES if name in members}
    given |= {name: NamedLayer.read(members[name], folder) for name in SINGLE_LAYERS if name in members}
    given |= {name: [NamedLayer.read(each, folder) for each in listed(name)] for name in LAYER_LISTS if listed(name)}
    found = SiteFile(
        path,
        title=members["title"].text() if "title" in members else "",
        crs=members["crs"].text() if "crs" in members else "",
        given=given,
        materials=[MaterialEntry.read(each) for each in listed("materials")],
        spare_materials=[MaterialEntry.read(each) for each in listed("spare_materials")],
        strata=[each.text() for each in listed("strata")] or list(section.section.strata if section else ()),
        section=section,
        earthworks=[_stage(each, folder) for each in listed("earthworks")],
        explored=read_rings(members["explored"]) if "explored" in members else None,
        explored_depth=members["explored_depth"].number() if "explored_depth" in members else None,
        without_qgis=_without_qgis(members["without_qgis"]) if "without_qgis" in members else None,
        seepage=NamedLayer.read(members["seepage"], folder) if "seepage" in members else None,
    )
    _check_materials(root, found)
    return found


def _check_version(root: Entry) -> None:
    """First of all, because a later version may have keys that this one does not know."""
    if not isinstance(root.value, dict) or root.value.get("format") != FORMAT:
        root.refuse(f'is not a site file: it lacks "format": "{FORMAT}". Make one with Define a site.')
    version = Entry(root.value.get("version"), root.source, "version")
    if version.number() > FORMAT_VERSION:
        version.refuse(f"is {version.value}, but this Slope3D reads up to version {FORMAT_VERSION}. Update Slope3D.")
    if version.value != FORMAT_VERSION:
        version.expect(str(FORMAT_VERSION))


def _check_rivals(root: Entry) -> None:
    section = {f"section.{key}": value for key, value in (root.value.get("section") or {}).items()}
    present = {key for key, value in {**root.value, **section}.items() if value not in (None, [])}
    for group in _RIVALS:
        if len(both := [key for key in group if key in present]) > 1:
            root.refuse(f"has both {both[0]} and {both[1]}. Keep one of them.")


def _check_materials(root: Entry, site: SiteFile) -> None:
    zoned = [each.rings is not None for each in site.materials]
    if any(zoned) and (site.strata or not all(zoned)):
        root.refuse("has materials with a zone. Give every material one, and no strata by name.")
    bases = len(site.given.get("layer_bases", ()))
    if root.value.get("strata") and len(site.strata) != bases + 1:
        root.refuse(f"has {len(site.strata)} strata and {bases} layer_bases. Give a base for all but the lowest.")
    names = [each.name for each in (*site.materials, *site.spare_materials)]
    place = "strata[{}]" if root.value.get("strata") else "section.strata[{}].material"
    for number, name in enumerate(site.strata, 1):
        index_named(names, name, Entry(name, root.source, place.format(number)).where)


def _stage(entry: Entry, folder: Path) -> NamedStage:
    members = entry.members(("ground", "fill"), ["ground"])
    return NamedStage(NamedLayer.read(members["ground"], folder), members["fill"].text() if "fill" in members else None)


def _without_qgis(entry: Entry) -> WithoutQgis:
    members = entry.members(WithoutQgis._fields)
    values: dict[str, Any] = {key: e.text() if key == "obstacle" else e.number(_UNIT) for key, e in members.items()}
    return WithoutQgis(**values)
