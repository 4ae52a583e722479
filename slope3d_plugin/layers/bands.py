"""Raster bands to and from arrays, as plain bytes.

GDAL's own bridge, `gdal_array`, is compiled against one numpy, and no longer loads once pip has installed another.
"""

from __future__ import annotations

import numpy as np
from osgeo import gdal

from ..engine.geometry.arrays import Array
from .compat import gdal_errors

_SAMPLE_SIDE = 500  # cells


def read_band(band: gdal.Band, col: int, row: int, cols: int, rows: int, most: int | None = None) -> Array:
    """A window's raw values as Float64, thinned to `most` cells each way if that is given."""
    shape = min(rows, most or rows), min(cols, most or cols)
    data = band.ReadRaster(col, row, cols, rows, shape[1], shape[0], gdal.GDT_Float64)
    if data is None:
        raise OSError(gdal.GetLastErrorMsg() or "its cells cannot be read")
    values = np.frombuffer(data, np.float64).reshape(shape)
    # Before GDAL 3.7, signed bytes are unsigned ones with a note.
    if band.DataType == gdal.GDT_Byte and band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE") == "SIGNEDBYTE":
        return values.astype(np.uint8).view(np.int8).astype(float)
    return values


def write_band(band: gdal.Band, col: int, row: int, values: Array) -> None:
    rows, cols = values.shape
    band.WriteRaster(col, row, cols, rows, np.asarray(values, np.float64).tobytes(), buf_type=gdal.GDT_Float64)


def value_range(path: str) -> tuple[float, float]:
    """The least and greatest value of a raster's first band, from a sample of its cells.

    QGIS's `bandStatistics` warns from 3.40 on, whichever of its forms Python asks for.
    """
    with gdal_errors():
        dataset = gdal.OpenEx(path, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
        band = dataset.GetRasterBand(1)
        values = read_band(band, 0, 0, band.XSize, band.YSize, _SAMPLE_SIDE)
        values = values[np.isfinite(values) & (values != band.GetNoDataValue())]
    return (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
