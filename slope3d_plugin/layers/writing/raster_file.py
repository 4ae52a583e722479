"""Writing rasters, block by block."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterFileWriter

from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Grid
from ...engine.progress import checkpoint
from ..bands import read_band, write_band
from ..compat import gdal_errors
from ..frame import Crs, Frame, unit_name

NO_DATA = -9999.0
_TIFF_OPTIONS = [
    "TILED=YES",
    "SPARSE_OK=TRUE",
    "BIGTIFF=IF_SAFER",
    "COMPRESS=DEFLATE",
    "ZLEVEL=1",
    "BLOCKXSIZE=128",
    "BLOCKYSIZE=128",
]


class RasterWriter:
    """Writes blocks of a grid. `factor` converts from the engine's metres."""

    def __init__(self, dataset: gdal.Dataset, factor: float) -> None:
        self._band, self._factor = dataset.GetRasterBand(1), factor
        self._band.SetNoDataValue(NO_DATA)

    def write(self, row: int, col: int, values: Array, *, keep_lower: bool = False) -> None:
        checkpoint()
        values = values / self._factor
        if keep_lower:
            before = read_band(self._band, col, row, values.shape[1], values.shape[0])
            values = np.fmin(values, np.where(before == NO_DATA, np.nan, before))
        write_band(self._band, col, row, np.where(np.isnan(values), NO_DATA, values))


@contextmanager
def raster_file(
    path: Path, frame: Frame, grid: Grid, factor: float = 1.0, *, double: bool = False
) -> Iterator[RasterWriter]:
    """A raster in the frame's CRS, in the format that its suffix names. A `double` one holds lengths."""
    name = _driver_name(path)
    # Only a GeoTIFF can be written block by block, so any other format is a copy of one.
    first = path if name == "GTiff" else path.with_name(path.name + ".first.tif")
    kind = gdal.GDT_Float64 if double else gdal.GDT_Float32
    with gdal_errors():
        dataset = gdal.GetDriverByName("GTiff").Create(str(first), grid.cols, grid.rows, 1, kind, _TIFF_OPTIONS)
        dataset.SetGeoTransform(_geo_transform(frame, grid))
        if frame.crs.isValid():
            dataset.SetProjection(frame.crs.toWkt(Crs.WktVariant.WKT_PREFERRED_GDAL))
        if double:
            dataset.GetRasterBand(1).SetUnitType(unit_name(factor))
        writer = RasterWriter(dataset, factor)
        try:
            yield writer
            dataset.FlushCache()
            if first != path:
                # GeoPackage holds no doubles.
                gdal.Translate(
                    str(path), dataset, format=name, outputType=gdal.GDT_Float32 if name == "GPKG" else gdal.GDT_Unknown
                )
                _check_copy(path, dataset)
        finally:
            del writer._band, dataset
    if first != path:
        for leftover in path.parent.glob("*.first.tif*"):
            leftover.unlink()


def _driver_name(path: Path) -> str:
    name = (
        QgsRasterFileWriter.driverForExtension(path.suffix.lstrip("."))
        if path.suffix.lower() not in ("", ".tif", ".tiff")
        else "GTiff"
    )
    driver = gdal.GetDriverByName(name) if name and name != "VRT" else None
    if driver is None:
        raise OSError(f"'{path.suffix}' is no raster format that holds data; use .tif")
    return name


def _geo_transform(frame: Frame, grid: Grid) -> list[float]:
    x, y = frame.to_own_crs(grid.west + grid.cell * np.array([0, 1, 0]), grid.north - grid.cell * np.array([0, 0, 1]))
    size = grid.cell / frame.unit
    across, down = (
        ((x[1] - x[0], y[1] - y[0]), (x[2] - x[0], y[2] - y[0])) if frame.turn else ((size, 0.0), (0.0, -size))
    )
    return [x[0], across[0], down[0], y[0], across[1], down[1]]


def _check_copy(path: Path, original: gdal.Dataset) -> None:
    """GDAL silently rounds values to bytes, or drops a rotation, to suit a format."""
    copy = gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
    ours, theirs, shape = original.GetGeoTransform(), copy.GetGeoTransform(), (copy.RasterXSize, copy.RasterYSize)
    kind = copy.GetRasterBand(1).DataType
    del copy  # An open file could not be removed on Windows.
    if kind not in (gdal.GDT_Float32, gdal.GDT_Float64):
        raise OSError(f"'{path.suffix}' holds no decimal numbers; use .tif")
    drift = np.abs(np.subtract(ours, theirs)).reshape(2, 3) @ [1, *shape]
    if shape != (original.RasterXSize, original.RasterYSize) or drift.max() > 0.01 * np.hypot(ours[1], ours[4]):
        raise OSError(f"'{path.suffix}' cannot hold this grid, which is turned to the DEM's north; use .tif")


def union_grid(grids: Sequence[Grid]) -> Grid:
    """The grid that holds several on one lattice."""
    boxes = np.array([grid.bounds for grid in grids])
    bounds = (boxes[:, 0].min(), boxes[:, 1].min(), boxes[:, 2].max(), boxes[:, 3].max())
    return Grid.covering(bounds, grids[0].cell, (grids[0].west, grids[0].north), 10**11)
