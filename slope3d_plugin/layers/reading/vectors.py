"""Vector layers as features in the local frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Bounds
from ...engine.geometry.polygons import Rings
from ...engine.geometry.wkb_parts import rings_of
from ...engine.limits import QUOTED_PROBLEMS
from ...engine.places import quoted
from ...engine.progress import checkpoint
from ...engine.site.table_field import TableField
from ..compat import crs_with_heights, plain
from ..frame import Crs, Frame, spatial_reference
from ..wkb import decode
from .header import Header, cell_text
from .notices import Notices
from .numbers import decimal_mark
from .row import Row
from .source import Source, Statement
from .spreadsheets import is_filler
from .stated_units import stated_by_crs
from .table_fields import NAME_FIELD
from .vector_files import VectorFile

_NO_GEOMETRY = "has no geometry. Draw it, or delete it. Load a table of x and y with Add Delimited Text Layer."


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
class VectorSource(Source):
    """A layer's features, made ready on the main thread to be read from another.

    `fields` are the names that it has, with their aliases, and `declared` the fields that its parameter looks for.
    It is `altered` if QGIS shows anything other than its file holds.
    """

    file: VectorFile
    fields: dict[str, str]
    extent: Bounds | None = None
    has_polygons: bool = False
    altered: bool = False
    reordered: bool = False
    features: Any = None
    declared: tuple[TableField, ...] = ()
    has_geometry: bool = False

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
        try:
            box = either.sourceExtent()
        except Exception as error:  # QGIS throws no more than this for a coordinate such as inf.
            raise InputError(
                f"QGIS cannot find the extent of {key}. Check that its coordinates are numbers."
            ) from error
        corners = (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
        spatial = either.wkbType() != QgsWkbTypes.Type.NoGeometry and not box.isNull() and np.isfinite(corners).all()
        reordered = partial or (layer is not None and layer.isModified())
        return cls(
            key,
            either.sourceName(),
            Crs(either.sourceCrs() if layer is None else crs_with_heights(layer)),
            VectorFile() if layer is None else VectorFile.of(layer),
            {each.name(): each.alias() for each in either.fields()},
            corners if spatial and corners[0] <= corners[2] else None,
            QgsWkbTypes.geometryType(either.wkbType()) == QgsWkbTypes.GeometryType.PolygonGeometry,
            reordered or (layer is not None and _shows_more_or_less(layer)),
            reordered,
            QgsVectorLayerFeatureSource(layer) if source is None else source,
            has_geometry=either.wkbType() != QgsWkbTypes.Type.NoGeometry,
        )

    @classmethod
    def of_text(cls, key: str, path: str) -> VectorSource | None:
        """A table in a text file that QGIS itself cannot open, if that is what the path names."""
        file = VectorFile(path)
        return cls(key, Path(path).stem, Crs(), file, {}) if file.is_text else None

    @property
    def path(self) -> str:
        return self.file.path

    @property
    def table(self) -> str:
        return self.file.table if isinstance(self.file.table, str) else ""

    @property
    def files(self) -> list[str]:
        return [self.path]

    @property
    def statements(self) -> list[Statement]:
        """QGIS 3.22 drops the vertical part of some CRSs, so the file is asked too."""
        own = self.file.own
        return stated_by_crs(self.label, spatial_reference(self.full_crs), own and own.reference)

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
        if self.reordered:
            # QGIS gives a selection in any order, and unsaved rows first. Those count down from -1.
            found.sort(key=lambda feature: (feature.id() < 0, abs(feature.id())))
        self.file.check_row_lengths(self.key)
        return found

    def name_other_layers(self, notices: Notices) -> None:
        """The user may not know which layer of a file is taken, if they chose none."""
        others = self.file.others
        said = f"{self.key} is read from '{sure(self.file.own).name}' in {Path(self.path).name}" if others else ""
        unused = f"Its other layers are not used for it: {quoted([each.name for each in others])}."
        if self.file.table is None and any(each.has_geometry for each in others):
            notices.warn(f"{said}, because that is the first. {unused} To choose, load the layer in QGIS.")
        elif others:
            notices.note(f"{said}. {unused}")

    def read(self, frame: Frame, header: Header, kinds: Sequence[str], limit: int, notices: Notices) -> list[Feature]:
        """Every feature, with its attributes under `header`. An empty layer is refused."""
        found = [(each, [plain(value) for value in each.attributes()]) for each in self.raw(limit)]
        if header.index.keys() - {NAME_FIELD.name}:
            header.decimal = self.file.decimal or decimal_mark(cells for _, cells in found)
        self._name_discarded(header, notices)
        features: list[Feature] = []
        for number, (feature, cells) in enumerate(found, start=1):
            checkpoint()
            row = Row(header, cells, "")
            is_filled = feature.hasGeometry() or not self.file.is_text
            if is_filled or not (is_filler(row) or (not features and row.take_as_units())):
                name = row.text("name") or cell_text(feature.id() if feature.id() > 0 else number)
                features.append(_feature(name, feature.geometry(), replace(row, label=f"feature {name}"), kinds))
        if not features:
            raise InputError(f"{self.label} is empty: it has no features. Add or select some, or leave it out.")
        lines = [line for feature in features for part in feature.parts for line in part]
        if lines:
            every = np.vstack(lines)
            moved = np.column_stack(frame.to_local(every[:, 0], every[:, 1], self.crs))
            for line, end in zip(lines, np.cumsum([len(line) for line in lines]).tolist()):
                line[:, :2] = moved[end - len(line) : end]
        return features

    def _name_discarded(self, header: Header, notices: Notices) -> None:
        rows = [Row(header, cells, "") for cells in self.file.discarded_rows(list(self.fields))]
        lost = [row for number, row in enumerate(rows) if not (is_filler(row) or (not number and row.take_as_units()))]
        if lost:
            lines = [" ".join(filter(None, map(cell_text, row.cells))) for row in lost]
            notices.warn(
                f"QGIS cannot read the coordinates in {len(lost):,} rows of {self.label}, and they are not used: "
                f"{quoted(lines, QUOTED_PROBLEMS)}. Correct them, or the layer's delimiter and decimal mark."
            )


def _shows_more_or_less(layer: QgsVectorLayer) -> bool:
    """Whether a layer has a filter, a join, a virtual field or an alias."""
    fields = layer.fields()
    added = fields.count() != layer.dataProvider().fields().count()
    return bool(layer.subsetString() or added or any(each.alias() for each in fields))


def _feature(name: str, geometry: QgsGeometry, row: Row, kinds: Sequence[str]) -> Feature:
    kind, parts = decode(geometry)
    problem = ""
    if not parts or not all(np.isfinite(line[:, :2]).all() for part in parts for line in part):
        parts, problem = [], _NO_GEOMETRY
    elif kind not in kinds:
        problem = f"is a {kind}. Give a layer of {' or '.join(each + 's' for each in kinds)}."
    elif kind == "polygon" and not geometry.isGeosValid():
        problem = "is not a valid polygon. Mend it with Fix geometries."
    return Feature(name, kind, parts, row, problem and f"Feature {name} of {row.header.key} {problem}")
