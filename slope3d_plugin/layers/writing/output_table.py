"""Rows of output layers, and how they reach a sink."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsGeometry, QgsWkbTypes

from ...engine.progress import checkpoint
from ..compat import make_field

GEOMETRY_TYPES = {
    "none": QgsWkbTypes.Type.NoGeometry,
    "point": QgsWkbTypes.Type.PointZ,
    "line": QgsWkbTypes.Type.MultiLineStringZ,
    "polygon": QgsWkbTypes.Type.MultiPolygon,
    "facet": QgsWkbTypes.Type.MultiPolygonZ,
}
_MESSAGES = ("status", "warnings")


@dataclass
class Table:
    """Rows of an output layer, in blocks of columns. A block's single values apply to all of its rows."""

    blocks: list[tuple[Mapping[str, Any], Any, int]] = field(default_factory=list)

    def add(self, geometry: QgsGeometry | None = None, **values: Any) -> Table:
        self.blocks.append((values, None if geometry is None else lambda _: [geometry], 1))
        return self

    def add_many(self, count: int, geometries: Any = None, **values: Any) -> Table:
        """`geometries` makes those of a slice of the rows, so that they need not all be in memory."""
        self.blocks.append((values, geometries, count))
        return self

    def add_shapes(self, shapes: list[QgsGeometry], **values: Any) -> Table:
        """One row for each of geometries that are already made."""
        return self.add_many(len(shapes), shapes.__getitem__, **values)

    def extend(self, other: Table, **first: Any) -> None:
        self.blocks += [({**first, **values}, geometries, count) for values, geometries, count in other.blocks]

    def with_messages(self, change: Callable[[str], str]) -> Table:
        """A copy with a function applied to each status and warning."""

        def changed(value: Any) -> Any:
            return change(value) if isinstance(value, str) else list(map(change, value))

        return Table(
            [
                ({name: changed(each) if name in _MESSAGES else each for name, each in values.items()}, shapes, count)
                for values, shapes, count in self.blocks
            ]
        )

    def fields(self) -> dict[str, type]:
        kinds: dict[str, type | None] = {}
        for values, _, _ in sorted(self.blocks, key=lambda block: -len(block[0])):
            for name, value in values.items():
                sample = (
                    next((each for each in value if each is not None), None)
                    if isinstance(value, (list, np.ndarray))
                    else value
                )
                kind = (
                    None
                    if sample is None
                    else str
                    if isinstance(sample, str)
                    else int
                    if isinstance(sample, (int, np.integer))
                    else float
                )
                kinds[name] = kind if kinds.get(name) in (None, int) and kind is not None else kinds.get(name)
        return {name: kind or float for name, kind in kinds.items()}

    def features(self, fields: QgsFields, *, spreadsheet: bool) -> Iterator[list[QgsFeature]]:
        names = fields.names()
        for values, geometries, count in self.blocks:
            for start in range(0, count, 5000):
                checkpoint()
                part = slice(start, min(start + 5000, count))
                columns = [_cells(values.get(name), part, spreadsheet) for name in names]
                shapes = None if geometries is None else geometries(part)
                batch = []
                for number, attributes in enumerate(zip(*columns)):
                    feature = QgsFeature(fields)
                    feature.setAttributes(list(attributes))
                    if shapes is not None:
                        feature.setGeometry(shapes[number])
                    batch.append(feature)
                yield batch

    def qgs_fields(self) -> QgsFields:
        fields = QgsFields()
        for name, kind in self.fields().items():
            fields.append(make_field(name, kind))
        return fields


def _cells(value: Any, part: slice, spreadsheet: bool) -> list[Any]:
    cells = value[part] if isinstance(value, (list, np.ndarray)) else [value] * (part.stop - part.start)
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f" and np.isfinite(cells).all():
        return list(cells.tolist())
    cells = [each.item() if isinstance(each, np.generic) else each for each in cells]
    cells = [None if isinstance(each, float) and not np.isfinite(each) else each for each in cells]
    if spreadsheet:
        # A spreadsheet would run text that starts like a formula.
        return [
            f"'{each}" if isinstance(each, str) and each.startswith(("=", "+", "-", "@", "\t", "\r")) else each
            for each in cells
        ]
    return cells


def fill_sink(sink: Any, table: Table, fields: QgsFields, destination: str) -> dict[int, QgsFeature]:
    """Returns the last row of each batch, by its number from 1, to check the file against."""
    written, count = {}, 0
    for batch in table.features(fields, spreadsheet=destination.lower().endswith((".csv", ".tsv"))):
        if not sink.addFeatures(batch):
            raise OSError(sink.lastError() or "the features were refused")
        count += len(batch)
        written[count] = batch[-1]
    if hasattr(sink, "flushBuffer") and not sink.flushBuffer():
        raise OSError(sink.lastError() or "the features were refused")
    return written
