"""Writing a table to a file, and reading it back."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsFeature, QgsProcessingContext, QgsProcessingException, QgsProcessingUtils

from ...engine.progress import checkpoint
from ..compat import gdal_errors, plain
from ..frame import Crs
from .geopackage import PackageTable
from .output_table import GEOMETRY_TYPES, Table, fill_sink
from .scratch import check_room

_ROWS_PER_CHECKPOINT = 5000
_TOLERANCE = 1e-5  # formats of text round their numbers
_REORDERING = ("FlatGeobuf",)
_WRITE_ONLY = (".sql", ".ili")
_SHORTEST_NAME = 8  # letters of a field's name that even a shapefile keeps


def write_table_file(
    path: Path, table: Table, geometry: str, crs: Crs, context: QgsProcessingContext, place: PackageTable | None = None
) -> None:
    """In the format that the suffix names, or as the table `place` of a GeoPackage. Raises OSError if not whole."""
    fields, destination = table.qgs_fields(), str(path) if place is None else place.destination_in(path)
    try:
        sink, _ = QgsProcessingUtils.createFeatureSink(
            destination, context, fields, GEOMETRY_TYPES[geometry], crs, {"fileEncoding": "UTF-8"}
        )
    except QgsProcessingException as error:
        raise OSError(str(error).replace(str(path), path.name)) from error
    try:
        written = fill_sink(sink, table, fields, str(path))
    finally:
        del sink  # This closes the file.
        check_room(path.parent)  # Several of GDAL's drivers do not mention a full disk.
    if not path.exists():
        raise OSError(f"'{path.suffix}' is no format for this output; .gpkg and .csv hold any")
    if written and path.suffix.lower() not in _WRITE_ONLY:
        with gdal_errors():
            fault = _fault(path, place, written)
        if fault:
            raise OSError(f"read back from '{path.suffix}', {fault}; .gpkg and .csv hold any table")


def _fault(path: Path, place: PackageTable | None, written: Mapping[int, QgsFeature]) -> str:
    """Every row is counted, and those in `written` are compared. Returned, so that no traceback holds the file open."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
    # SpatiaLite does not list a table without geometry.
    name = path.stem if place is None else place.name
    layer = dataset.GetLayer(0) if place is None and dataset.GetLayerCount() else dataset.GetLayerByName(name)
    ordered, count = dataset.GetDriver().ShortName not in _REORDERING, 0
    spatial = layer is not None and layer.GetGeomType() != ogr.wkbNone
    for count, feature in enumerate(() if layer is None else layer, 1):
        if count % _ROWS_PER_CHECKPOINT == 0:
            checkpoint()
        if ordered and count in written and (fault := _difference(written[count], feature, spatial=spatial)):
            return f"row {count:,} {fault}"
    return "" if count == max(written) else f"it has {count:,} of its {max(written):,} rows"


def _difference(ours: QgsFeature, theirs: ogr.Feature, *, spatial: bool) -> str:
    if spatial and not ours.geometry().isEmpty() and theirs.GetGeometryRef() is None:
        return "has lost its geometry"
    cells = [(name.casefold(), value) for name, value in theirs.items().items()]
    for name, value in zip(ours.fields().names(), map(plain, ours.attributes())):
        if isinstance(value, (int, float)):
            start = name.casefold()[:_SHORTEST_NAME]
            if not any(_is_near(value, cell) for field, cell in cells if field.startswith(start)):
                return f"has lost its {name}"
    return ""


def _is_near(number: float, cell: Any) -> bool:
    try:
        return math.isclose(number, float(cell), rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    except (TypeError, ValueError):
        return False
