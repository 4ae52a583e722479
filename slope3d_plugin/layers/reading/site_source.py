"""A site file as the value of SITE, and the layers that it names."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsProviderRegistry, QgsVectorLayer

from ...engine.errors import InputError
from ...engine.files.named_layer import NamedLayer
from ...engine.files.site_file import SiteFile
from ...engine.geometry.polygons import Rings
from ...engine.site.loads import LOAD_FIELDS
from ...engine.site.supports.fields import SUPPORT_FIELDS
from ..frame import Crs
from .heads import HEAD_POINT_FIELDS
from .held import HeldSection, held_materials
from .rasters import RasterSource
from .vectors import VectorSource

_VECTOR_FIELDS = {"LOADS": LOAD_FIELDS, "SUPPORTS": SUPPORT_FIELDS, "HEADS_3D": HEAD_POINT_FIELDS}
_CODE = re.compile(r"[A-Za-z_]+:\w+(\+\d+)?")


@dataclass(eq=False)
class SiteSource:
    """`inherited` are the keys whose values come from it, and `notes` say what of it is replaced or not used.

    `strata` and `explored` are the file's, unless a key beside it has replaced what they describe.
    """

    file: SiteFile
    strata: list[str] = field(default_factory=list)
    explored: Rings | None = None
    stages: list[tuple[RasterSource, str | None]] = field(default_factory=list)
    inherited: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    beside: dict[str, Any] = field(default_factory=dict)  # the site keys that were given with it
    has_seepage: bool = False  # unless other water has replaced it
    key = "SITE"

    @property
    def name(self) -> str:
        return f"{self.file.title} ({self.file.path.name})" if self.file.title else self.file.path.name

    @property
    def files(self) -> list[str]:
        """No output may take the place of any of these, whether the run uses it or not."""
        return [str(path) for path in (self.file.path, *(layer.path for layer in self.file.layers))]

    @cached_property
    def crs(self) -> Crs:
        return _crs(self.file.crs, f"In SITE '{self.file.path.name}', crs")

    @cached_property
    def section(self) -> HeldSection | None:
        return None if self.file.section is None else HeldSection(self.file.section, self.crs)

    def offers(self) -> dict[str, Callable[[], Any]]:
        """How to get each value that it has, by key. A layer is opened only if it is asked for."""
        held = {} if self.section is None else self.section.values()
        if self.file.materials:
            held["MATERIALS"] = held_materials(self.file.materials, "the site file", self.crs)
        keys = dict.fromkeys([*(name.upper() for name in self.file.given), *held])
        return {key: partial(self._value, key, held.get(key)) for key in keys}

    def _value(self, key: str, held: Any) -> Any:
        given = self.file.given.get(key.lower())
        if isinstance(given, list):
            return [*(_open(key, each) for each in given), *(held or ())]
        return held if given is None else _open(key, given) if isinstance(given, NamedLayer) else given

    def open_stages(self) -> None:
        self.stages = [(open_raster("SITE", ground), fill) for ground, fill in self.file.earthworks]


def _crs(text: str, where: str) -> Crs:
    crs = Crs(text) if _CODE.fullmatch(text) else Crs.fromWkt(text)
    if text and not crs.isValid():
        raise InputError(f"{where} is no known CRS. Give a code such as EPSG:32632, or WKT.")
    return crs


def crs_text(crs: Crs) -> str:
    """A code, unless that would mean nothing on another machine."""
    if not crs.isValid():
        return ""
    is_shared = crs.authid() and not crs.authid().startswith("USER")
    return str(crs.authid() if is_shared else crs.toWkt(Crs.WktVariant.WKT_PREFERRED))


def _assigned_crs(opened: Any, named: NamedLayer, kind: str) -> Crs:
    """That of a layer or a provider, unless the site file gives another."""
    if opened is None or not opened.isValid():
        raise InputError(f"{named.where} names {named.path}, which cannot be opened as {kind}. Check the file.")
    return _crs(named.crs, f"{named.where}.crs") if named.crs else opened.crs()


def open_raster(key: str, named: NamedLayer) -> RasterSource:
    """Not as a layer, which would scan the cells for its colours, and write what it found beside the file."""
    path = named.existing()
    provider = QgsProviderRegistry.instance().createProvider(
        "gdal", f"GPKG:{path}:{named.layer}" if named.layer else str(path)
    )
    if provider is not None:
        # From a worker thread, word of its end reaches PyQt late, and would void the next one at the same address.
        provider.destroyed.disconnect()
    return RasterSource.of_provider(key, path.stem, _assigned_crs(provider, named, "a raster"), provider)


def _open(key: str, named: NamedLayer) -> RasterSource | VectorSource:
    return _open_vector(key, named) if key in _VECTOR_FIELDS else open_raster(key, named)


def _open_vector(key: str, named: NamedLayer) -> VectorSource:
    path: Path = named.existing()
    # A style may hold expressions and forms, which are code.
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(f"{path}|layername={named.layer}" if named.layer else str(path), path.stem, "ogr", options)
    layer.setCrs(_assigned_crs(layer, named, "a vector layer"))
    return replace(VectorSource.of(key, layer), declared=_VECTOR_FIELDS[key])
