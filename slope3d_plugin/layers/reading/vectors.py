"""Vector layers as features in the local frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Bounds
from ...engine.geometry.polygons import Rings
from ...engine.progress import checkpoint
from ...engine.site.table_field import TableField
from ..compat import plain
from ..frame import Crs, Frame, known
from ..wkb import decode, rings_of
from .header import Header, cell_text
from .row import Row
from .table_fields import NAME_FIELD


@dataclass(frozen=True, eq=False)
class Feature:
    """`parts` are in local metres, with z as the layer has it. `problem` says why the geometry is unusable."""

    name: str
    kind: str
    parts: list[list[Array]]
    row: Row
    problem: str

    @property
    def checked_parts(self) -> list[list[Array]]:
        if self.problem:
            raise InputError(self.problem)
        return self.parts

    @property
    def shapes(self) -> list[Array]:
        """Its rings, lines or points."""
        return self.rings if self.kind == "polygon" else [part[0] for part in self.checked_parts]

    @property
    def rings(self) -> Rings:
        return rings_of(self.checked_parts)

    @property
    def line(self) -> Array:
        """Its parts as one polyline, each joined on at its nearer end."""
        line, *others = self.shapes
        while others:
            ends = np.array([[other[0, :2], other[-1, :2]] for other in others])
            gaps = np.linalg.norm(ends[:, :, None] - line[[0, -1], :2], axis=3)
            number, own_end, line_end = np.unravel_index(np.argmin(gaps), gaps.shape)
            other = others.pop(number)[:: 1 if own_end == 0 else -1]
            line = np.vstack([line, other] if line_end else [other[::-1], line])
        return line


@dataclass(frozen=True, eq=False)
class VectorSource:
    """A layer's features, made ready on the main thread to be read from another.

    `fields` are the names that it has, and `declared` the fields that its parameter looks for.
    """

    key: str
    name: str
    path: str
    table: str
    crs: Crs
    fields: list[str]
    extent: Bounds | None
    has_polygons: bool
    partial: bool
    features: Any
    declared: tuple[TableField, ...] = ()

    @classmethod
    def of(
        cls,
        key: str,
        layer: QgsVectorLayer | None,
        source: QgsProcessingFeatureSource | None = None,
        *,
        partial: bool = False,
    ) -> VectorSource:
        """From a layer, or from the Processing source that may select some of its features."""
        either = sure(layer if source is None else source)
        uri = {} if layer is None else QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        box = either.sourceExtent()
        corners = (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
        spatial = either.wkbType() != QgsWkbTypes.Type.NoGeometry and not box.isNull() and np.isfinite(corners).all()
        return cls(
            key,
            either.sourceName(),
            plain(uri.get("path")) or "",
            plain(uri.get("layerName")) or "",
            known(either.sourceCrs()),
            either.fields().names(),
            corners if spatial and corners[0] <= corners[2] else None,
            QgsWkbTypes.geometryType(either.wkbType()) == QgsWkbTypes.GeometryType.PolygonGeometry,
            partial or bool(layer is not None and layer.subsetString()),
            QgsVectorLayerFeatureSource(layer) if source is None else source,
        )

    @classmethod
    def of_text(cls, key: str, path: str) -> VectorSource | None:
        """A table in a text file that QGIS itself cannot open, if that is what the path names."""
        source = cls(key, Path(path).stem, path, "", Crs(), [], None, False, False, None)
        return source if source.is_text else None

    @property
    def files(self) -> list[str]:
        return [self.path]

    @property
    def is_text(self) -> bool:
        return Path(self.path).suffix.lower() in (".csv", ".tsv", ".txt") and Path(self.path).is_file()

    def raw(self, limit: int) -> list[Any]:
        """The features as QGIS has them. Invalid geometry is judged here, not by the Processing setting."""
        request = QgsFeatureRequest().setLimit(limit + 1)
        if isinstance(self.features, QgsProcessingFeatureSource):
            iterator = self.features.getFeatures(
                request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            )
        else:
            iterator = self.features.getFeatures(request)
        found = []
        for feature in iterator:
            checkpoint()
            found.append(feature)
        if len(found) > limit:
            raise InputError(f"{self.key} has more than {limit:,} features, which is the limit. Select fewer.")
        return found

    def read(
        self, frame: Frame, kinds: Sequence[str], limit: int, chosen: Mapping[str, str] | None = None
    ) -> list[Feature]:
        """Every feature, with its attributes matched to the declared fields. An empty layer is refused."""
        header = Header(self.key, self.fields, [*self.declared, NAME_FIELD], chosen=chosen, length_unit=frame.z_unit)
        features = []
        for number, feature in enumerate(self.raw(limit), start=1):
            checkpoint()
            cells = [plain(value) for value in feature.attributes()]
            name = Row(header, cells, "").text("name") or cell_text(feature.id() if feature.id() > 0 else number)
            geometry = feature.geometry()
            kind, parts = decode(geometry)
            problem = ""
            if not parts or not all(np.isfinite(line[:, :2]).all() for part in parts for line in part):
                parts, problem = [], f"Feature {name} of {self.key} has no geometry. Draw it, or delete it."
            elif kind not in kinds:
                problem = (
                    f"Feature {name} of {self.key} is a {kind}. Give a layer of {' or '.join(k + 's' for k in kinds)}."
                )
            elif kind == "polygon" and not geometry.isGeosValid():
                problem = f"Feature {name} of {self.key} is not a valid polygon. Mend it with Fix geometries."
            features.append(Feature(name, kind, parts, Row(header, cells, f"feature {name}"), problem))
        if not features:
            raise InputError(
                f"{self.key} '{self.name}' is empty: it has no features. Add or select some, or leave it out."
            )
        lines = [line for feature in features for part in feature.parts for line in part]
        if lines:
            every = np.vstack(lines)
            moved = np.column_stack(frame.to_local(every[:, 0], every[:, 1], self.crs))
            for line, end in zip(lines, np.cumsum([len(line) for line in lines]).tolist()):
                line[:, :2] = moved[end - len(line) : end]
        return features
