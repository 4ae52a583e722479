"""How a site file comes to name each layer: by the file that it is, or by a copy that is saved beside the site."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsProcessingUtils

from ...engine.files.named_layer import can_be_named, relative_path
from ...engine.geometry.grid import Grid
from ...engine.progress import steps
from ..bands import write_band
from ..compat import gdal_errors
from ..frame import Crs, known, spatial_reference, unit_name, vertical_unit
from ..reading.rasters import RasterField, RasterSource
from ..reading.site_source import crs_text
from ..reading.source import Source
from ..reading.vectors import VectorSource
from .raster_file import TIFF_OPTIONS
from .scratch import check_room

_BLOCK = 1024
_LONGEST_ROLE = 40
_SINGLE = (gdal.GDT_Byte, gdal.GDT_Int16, gdal.GDT_UInt16, gdal.GDT_Float32)


def companion_name(site: Path, role: str, suffix: str) -> str:
    """Such as north.site.dem.tif, which is hardly the name of a file of the user's own."""
    words = re.sub(r"\W+", "_", role.lower()).strip("_")[:_LONGEST_ROLE]
    return f"{site.stem}.site.{words}{suffix}"


def as_it_is(source: RasterSource | VectorSource, site: Path) -> Any:
    """Its entry in the site file, or None if no lasting file holds the layer as QGIS shows it."""
    path = Path(source.path)
    if isinstance(source, RasterSource):
        is_plain = source.location == source.path and not (
            source.options or source.no_data or source.ignores_own_no_data
        )
        stored, layer = source.header.crs, ""
    else:
        own = source.file.own
        is_plain = (
            own is not None and not (source.altered or source.file.options) and source.file.location == source.path
        )
        stored, layer = own and own.reference, own.name if own and path.suffix.lower() != ".shp" else ""
    if not (is_plain and path.exists() and can_be_named(path) and "|" not in layer) or _is_temporary(path):
        return None
    extras = {"layer": layer, "crs": "" if _has_own_crs(source, stored) else crs_text(source.full_crs)}
    named = relative_path(path.absolute(), site.parent)
    return {"path": named, **extras} if any(extras.values()) else named


def _is_temporary(path: Path) -> bool:
    return Path(QgsProcessingUtils.tempFolder()).resolve() in path.resolve().parents


def _has_own_crs(source: Source, stored: osr.SpatialReference | None) -> bool:
    if stored is None:
        return not source.crs.isValid()
    heights = vertical_unit(spatial_reference(source.full_crs))
    same_heights = heights is None or math.isclose(heights, vertical_unit(stored) or 0.0)
    return bool(same_heights and known(Crs.fromWkt(stored.ExportToWkt())) == source.crs)


def copy_raster(field: RasterField, path: Path) -> None:
    """The first band as a GeoTIFF, with the NoData and the CRS that it has in QGIS. Raises OSError."""
    source, (rows, cols) = field.source, field.shape
    original = source.open()
    theirs = original.GetRasterBand(1)
    with gdal_errors():
        kind = gdal.GDT_Float32 if theirs.DataType in _SINGLE else gdal.GDT_Float64
        copy = gdal.GetDriverByName("GTiff").Create(str(path), cols, rows, 1, kind, TIFF_OPTIONS)
        copy.SetGeoTransform(original.GetGeoTransform())
        if source.crs.isValid():
            stored = source.header.crs
            copy.SetSpatialRef(stored if _has_own_crs(source, stored) else spatial_reference(source.full_crs))
        band = copy.GetRasterBand(1)
        band.SetNoDataValue(np.nan)
        band.SetScale(theirs.GetScale() or 1.0)
        band.SetOffset(theirs.GetOffset() or 0.0)
        if field.smooth and source.statements:
            band.SetUnitType(unit_name(field.factor))
        elif source.header.band_unit and not field.smooth:
            band.SetUnitType(source.header.band_unit)
        for row, col, block in steps(list(Grid(0.0, 0.0, 1.0, rows, cols).blocks(_BLOCK))):
            write_band(band, col, row, field.stored(row, col, *block.shape))
        del band, copy
    check_room(path.parent)
