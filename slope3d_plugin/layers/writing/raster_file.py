"""Writing rasters, block by block."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Callable

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterFileWriter

from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Grid
from ...engine.progress import checkpoint
from ..bands import read_band, write_band
from ..compat import gdal_errors
from ..frame import Crs, Frame, unit_name
from .scratch import check_room
from .sidecars import sidecars

NO_DATA = -9999.0
TIFF_OPTIONS = [
    "TILED=YES",
    "SPARSE_OK=TRUE",
    "BIGTIFF=IF_SAFER",
    "COMPRESS=DEFLATE",
    "ZLEVEL=1",
    "BLOCKXSIZE=128",
    "BLOCKYSIZE=128",
]
_STRIP_CELLS = 2**22
_TOLERANCE = 1e-6  # a copy may hold single precision
Window = tuple[int, int, int, int]  # column, row, columns, rows


class RasterWriter:
    """A GeoTIFF in the frame's CRS, written block by block. `factor` converts from the engine's metres.

    A `double` one holds lengths. Every method raises OSError for a failure.
    """

    def __init__(self, path: Path, frame: Frame, grid: Grid, factor: float = 1.0, *, double: bool = False) -> None:
        self.path, self._factor = path, factor
        self._filled: dict[Window, int] = {}
        kind = gdal.GDT_Float64 if double else gdal.GDT_Float32
        transform = _geo_transform(frame, grid)
        with gdal_errors():
            self._dataset = gdal.GetDriverByName("GTiff").Create(str(path), grid.cols, grid.rows, 1, kind, TIFF_OPTIONS)
            self._dataset.SetGeoTransform(transform)
            if frame.crs.isValid():
                self._dataset.SetProjection(frame.raster_crs.toWkt(Crs.WktVariant.WKT_PREFERRED_GDAL))
            if double:
                self._dataset.GetRasterBand(1).SetUnitType(unit_name(factor))
            self._dataset.GetRasterBand(1).SetNoDataValue(NO_DATA)

    def write(self, row: int, col: int, values: Array, *, keep_lower: bool = False) -> None:
        checkpoint()
        values, (rows, cols) = values / self._factor, values.shape
        with self._writing():
            band = self._dataset.GetRasterBand(1)
            if keep_lower:
                before = read_band(band, col, row, cols, rows)
                values = np.fmin(values, np.where(before == NO_DATA, np.nan, before))
            values = np.where(np.isnan(values), NO_DATA, values)
            write_band(band, col, row, values)
        step = max(_STRIP_CELLS // cols, 1)
        for start in range(0, rows, step):
            strip = values[start : start + step]
            self._filled[col, row + start, cols, len(strip)] = np.count_nonzero(strip != NO_DATA)

    def close(self) -> None:
        # Not Close(), which crashes GDAL 3.10 on a full disk. Reading back finds what this does not raise.
        with self._writing():
            self._dataset = None

    @contextmanager
    def _writing(self) -> Iterator[None]:
        """GDAL's words for a full disk do not say so."""
        try:
            with gdal_errors():
                yield
        except OSError:
            check_room(self.path.parent)
            raise

    def finish(self) -> None:
        """Close the file, and read it back. A damaged tile fails its checksum, and a lost one is empty."""
        self.close()
        check_room(self.path.parent)
        with _reading(self.path) as read:
            if any(np.count_nonzero(read(window) != NO_DATA) < count for window, count in self._filled.items()):
                raise OSError("it does not read back as it was written")

    def convert_to(self, path: Path) -> None:
        """Replace the finished file by one in another format. Only a GeoTIFF can be written block by block."""
        if path == self.path:
            return
        name = _driver_name(path)
        # GeoPackage holds no doubles.
        kind = gdal.GDT_Float32 if name == "GPKG" else gdal.GDT_Unknown
        with self._writing():
            gdal.Translate(str(path), str(self.path), format=name, outputType=kind)
        check_room(path.parent)
        _check_layout(path, self.path)
        with _reading(self.path) as read, _reading(path) as read_copy:
            for window in self._filled:
                ours, theirs = read(window), read_copy(window)
                if not np.isclose(ours, theirs, _TOLERANCE, _TOLERANCE)[ours != NO_DATA].all():
                    raise OSError(f"read back from '{path.suffix}', its values have changed; use .tif")
        for leftover in (self.path, *sidecars(self.path)):
            leftover.unlink()


def is_geotiff(path: Path) -> bool:
    return path.suffix.lower() in ("", ".tif", ".tiff")


@contextmanager
def _reading(path: Path) -> Iterator[Callable[[Window], Array]]:
    def read(window: Window) -> Array:
        checkpoint()
        with gdal_errors():
            return read_band(dataset.GetRasterBand(1), *window)

    with gdal_errors():
        dataset = gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
    try:
        yield read
    finally:
        dataset = None  # An open file could not be removed on Windows.


def _driver_name(path: Path) -> str:
    name = QgsRasterFileWriter.driverForExtension(path.suffix.lstrip("."))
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


def _check_layout(path: Path, original: Path) -> None:
    """GDAL silently rounds values to bytes, or drops a rotation, to suit a format."""
    (ours, our_shape, _), (theirs, shape, kind) = _layout(original), _layout(path)
    if kind not in (gdal.GDT_Float32, gdal.GDT_Float64):
        raise OSError(f"'{path.suffix}' holds no decimal numbers; use .tif")
    drift = np.abs(np.subtract(ours, theirs)).reshape(2, 3) @ [1, *shape]
    if shape != our_shape or drift.max() > 0.01 * np.hypot(ours[1], ours[4]):
        raise OSError(f"'{path.suffix}' cannot hold this grid, which is turned to the DEM's north; use .tif")


def _layout(path: Path) -> tuple[Sequence[float], tuple[int, int], int]:
    with gdal_errors():
        dataset = gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
        return dataset.GetGeoTransform(), (dataset.RasterXSize, dataset.RasterYSize), dataset.GetRasterBand(1).DataType
