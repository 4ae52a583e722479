"""The file behind a vector layer, and what it holds that QGIS does not show."""

from __future__ import annotations

import csv
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal, ogr, osr
from qgis.core import QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QUrl, QUrlQuery

from ..compat import gdal_errors, plain
from .spreadsheets import decode_text, delimited_cells, too_many_cells

LARGEST_TEXT = 50_000_000
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_GEOMETRY_OPTIONS = ("xField", "yField", "zField", "mField", "wktField", "geomType")
_STYLE_TABLE = "layer_styles"


class Sibling(NamedTuple):
    """A layer or sheet of a file."""

    name: str
    has_geometry: bool
    reference: osr.SpatialReference | None


@dataclass(frozen=True, eq=False)
class VectorFile:
    """`location` is GDAL's name for it, and `table` the name or number of the layer, if the user chose one."""

    path: str = ""
    provider: str = ""
    source: str = ""
    location: str = ""
    table: str | int | None = None
    options: list[str] = field(default_factory=list)
    encoding: str = ""
    columns: int = 0
    is_only_layer: bool = False

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> VectorFile:
        decoded = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        parts = {name: plain(value) for name, value in decoded.items()}
        return cls(
            parts.get("path") or "",
            layer.providerType(),
            layer.source(),
            "".join(parts.get(name) or "" for name in ("vsiPrefix", "path", "vsiSuffix")),
            parts.get("layerName") or parts.get("layerId"),
            parts.get("openOptions") or [],
            layer.dataProvider().encoding(),
            layer.dataProvider().fields().count(),
            layer.dataProvider().subLayerCount() == 1,
        )

    @property
    def is_text(self) -> bool:
        return Path(self.path).suffix.lower() in _TEXT_SUFFIXES and Path(self.path).is_file()

    @cached_property
    def _layers(self) -> list[Sibling]:
        if self.provider != "ogr" or self.is_text or not Path(self.path).is_file():
            return []
        with suppress(OSError), gdal_errors():
            dataset = gdal.OpenEx(self.location, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR, open_options=self.options)
            layers = [dataset.GetLayer(number) for number in range(dataset.GetLayerCount())]
            return [Sibling(each.GetName(), each.GetGeomType() != ogr.wkbNone, each.GetSpatialRef()) for each in layers]
        return []

    @property
    def own(self) -> Sibling | None:
        """Without a choice, QGIS opens the first."""
        return next((each for n, each in enumerate(self._layers) if (self.table or 0) in (n, each.name)), None)

    @property
    def others(self) -> list[Sibling]:
        own = None if self.is_only_layer else self.own  # which saves opening the file again
        return [each for each in self._layers if own is not None and each.name not in (own.name, _STYLE_TABLE)]

    def open_other(self, name: str) -> QgsVectorLayer:
        return QgsVectorLayer(f"{self.location}|layername={name}", name, "ogr")

    def discarded_rows(self, names: list[str]) -> list[list[Any]]:
        """The rows of a delimited-text layer that QGIS leaves out, because it cannot read their geometry.

        Their cells begin with those of the fields `names`.
        """
        if self.provider != "delimitedtext":
            return []
        shown = self._reopened("subset")
        every = self._reopened("subset", *_GEOMETRY_OPTIONS, add="&geomType=none&detectTypes=no")
        if not (shown.isValid() and every.isValid()) or shown.featureCount() == every.featureCount():
            return []
        # A feature's id is its line in the file.
        lines, stored = {each.id() for each in shown.getFeatures()}, every.fields().names()
        rows = (dict(zip(stored, each.attributes())) for each in every.getFeatures() if each.id() not in lines)
        return [[plain(row.get(name)) for name in dict.fromkeys([*names, *stored])] for row in rows]

    def _reopened(self, *without: str, add: str = "") -> QgsVectorLayer:
        address, _, query = self.source.partition("?")
        kept = [each for each in query.split("&") if each.partition("=")[0] not in without]
        return QgsVectorLayer(f"{address}?{'&'.join(kept)}{add}", "", "delimitedtext")

    @property
    def decimal(self) -> str:
        """The decimal mark that the user set for a delimited-text layer."""
        if self.provider != "delimitedtext":
            return ""
        query = QUrlQuery(QUrl.fromEncoded(self.source.encode()))
        return str(query.queryItemValue("decimalPoint", QUrl.ComponentFormattingOption.FullyDecoded))

    def check_row_lengths(self, key: str) -> None:
        """GDAL drops the cells beyond the header, and so reads 312,5 in a file with commas as 312."""
        if self.provider != "ogr" or not self.is_text or Path(self.path).stat().st_size > LARGEST_TEXT:
            return
        with suppress(csv.Error):
            for cells in delimited_cells(decode_text(Path(self.path).read_bytes())[0]).values():
                if cells and len(cells[0]) == self.columns:
                    for line, row in enumerate(cells):
                        if any(map(str.strip, row[self.columns :])):
                            raise too_many_cells(key, line)
                    return
