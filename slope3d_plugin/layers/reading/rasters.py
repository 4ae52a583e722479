"""Raster layers as fields of the engine. Only the window that is asked for is read, and nothing is warped."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Callable

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Bounds, Grid, bounds_of
from ...engine.geometry.interpolation import interpolate, nearest, within
from ...engine.progress import checkpoint
from ..bands import read_band
from ..compat import gdal_errors
from ..frame import Crs, Frame, known, near_longitude

# Values that programs write for NoData and then fail to declare.
SENTINELS = (-9999.0, -32768.0, -32767.0, -99999.0, -999999.0, 32767.0, 65535.0)
_BLOCK = 2048
_REACH = 500_000.0
_CHUNK = 500_000


@dataclass(frozen=True)
class RasterSource:
    """What QGIS knows of a layer, copied on the main thread so that another can read the file."""

    key: str
    name: str
    path: str
    crs: Crs
    extent: Bounds
    no_data: tuple[tuple[float, float], ...]

    @property
    def files(self) -> list[str]:
        """All that it is read from: also a virtual raster's tiles, or the GeoPackage that holds it."""
        with suppress(OSError), gdal_errors():
            return [self.path, *(gdal.OpenEx(self.path, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR).GetFileList() or ())]
        return [self.path]

    @classmethod
    def of(cls, key: str, layer: QgsRasterLayer) -> RasterSource:
        if layer.providerType() != "gdal":
            raise InputError(f"{key} '{layer.name()}' is not a raster file. Export it as GeoTIFF, and use that.")
        box = layer.extent()
        ranges = tuple((each.min(), each.max()) for each in layer.dataProvider().userNoDataValues(1))
        return cls(
            key,
            layer.name(),
            layer.source(),
            known(layer.crs()),
            (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()),
            ranges,
        )


class RasterField:
    """The first band at any local point, times `factor`: bilinear if `smooth`, else the nearest cell's value."""

    def __init__(
        self,
        source: RasterSource,
        frame: Frame,
        warn: Callable[[str], None],
        factor: float = 1.0,
        *,
        smooth: bool = True,
    ) -> None:
        self.source, self.frame, self.factor, self.smooth, self._warn = source, frame, factor, smooth, warn
        self.label = f"{source.key} '{source.name}'"
        try:
            with gdal_errors():
                self._dataset = gdal.OpenEx(source.path, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
                self._band = self._dataset.GetRasterBand(1)
                transform = self._dataset.GetGeoTransform(can_return_null=True)
        except OSError as error:
            raise InputError(f"{self.label} cannot be read: {error}") from error
        if transform is None:
            raise InputError(f"{self.label} has no cell size or position. Georeference it first.")
        self.shape = self._dataset.RasterYSize, self._dataset.RasterXSize
        self._corner = np.array([transform[0], transform[3]])
        self._axes = np.array([[transform[1], transform[2]], [transform[4], transform[5]]])
        bands = [self._dataset.GetRasterBand(number + 1) for number in range(1, self._dataset.RasterCount)]
        self._alpha = next((band for band in bands if band.GetColorInterpretation() == gdal.GCI_AlphaBand), None)
        if len(bands) > (self._alpha is not None):
            warn(f"{self.label} has {len(bands) + 1} bands; the first is used.")
        self.band_unit = self._band.GetUnitType()
        self._window = (0, 0, np.zeros((0, 0)))
        self._cropped = False
        self.grid, self.aligned = self._local_grid()

    def place(self, row: Array, col: Array) -> tuple[Array, Array]:
        """Local x and y of pixel centres."""
        x, y = (
            corner + axis[0] * (col + 0.5) + axis[1] * (row + 0.5) for corner, axis in zip(self._corner, self._axes)
        )
        return self.frame.to_local(x, y, self.source.crs)

    def position(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Fractional row and column of local points."""
        if self.aligned:
            return self.grid.position(x, y)
        east, north = self.frame.from_local(x, y, self.source.crs)
        if self.source.crs.isGeographic():
            east = near_longitude(east, 0.5 * (self.source.extent[0] + self.source.extent[2]))
        east, north = east - self._corner[0], north - self._corner[1]
        col, row = (axis[0] * east + axis[1] * north - 0.5 for axis in np.linalg.inv(self._axes))
        return row, col

    def _local_grid(self) -> tuple[Grid, bool]:
        """A north-up grid of square cells over the raster, and whether those are the raster's own."""
        self.aligned = False
        rows, cols = self.shape
        row, col = (
            float(np.clip(each[0], 0, size - 1)) for each, size in zip(self.position(*self.frame.focus), self.shape)
        )
        x, y = self.place(row + np.array([0, 0, 1]), col + np.array([0, 1, 0]))
        steps = np.array([x[1:] - x[0], y[1:] - y[0]])
        cell = float(np.hypot(*steps).min())
        if self.frame.is_direct(self.source.crs) and not self.frame.turn:
            width = self._axes[0, 0]
            if width > 0 and np.allclose(
                self._axes, [[width, 0], [0, -width]], rtol=0, atol=1e-4 * width / max(rows, cols)
            ):
                corner = self.frame.from_own_crs(*self._corner)
                return Grid(float(corner[0]), float(corner[1]), float(width * self.frame.unit), rows, cols), True
        # A raster of a whole continent is only wanted near the site, where the frame is true.
        reach = _REACH / cell
        self._cropped = max(row, col, rows - 1 - row, cols - 1 - col) > reach
        row_edges = np.linspace(max(row - reach, -0.5), min(row + reach, rows - 0.5), 9)
        col_edges = np.linspace(max(col - reach, -0.5), min(col + reach, cols - 0.5), 9)
        west, south, east, north = bounds_of(
            np.column_stack(self.place(*(each.ravel() for each in np.meshgrid(row_edges, col_edges))))
        )
        return Grid(
            west, north, cell, math.ceil((north - south) / cell - 1e-6), math.ceil((east - west) / cell - 1e-6)
        ), False

    def warn_if_cropped(self) -> None:
        """For tools that would take the whole raster."""
        if self._cropped:
            self._warn(
                f"Only the middle of {self.label} is analysed, about {_REACH / 1000:.0f} km each way, because no one "
                "projection is true to scale beyond that. Clip it into parts."
            )

    def covers(self, x: Array, y: Array) -> Array:
        return within(self.shape, *self.position(x, y))

    def read(self, row: int, col: int, rows: int, cols: int) -> Array:
        """A window of pixels as Float64, with every kind of NoData as NaN, and scale and offset applied."""
        checkpoint()
        band = self._band
        try:
            with gdal_errors():
                raw = read_band(band, col, row, cols, rows)
                missing = ~(np.abs(raw.astype(float)) < 1e30)
                if band.GetMaskFlags() != gdal.GMF_ALL_VALID:
                    missing |= read_band(band.GetMaskBand(), col, row, cols, rows) == 0
                if self._alpha is not None:
                    missing |= read_band(self._alpha, col, row, cols, rows) == 0
        except OSError as error:
            raise InputError(f"{self.label} cannot be read: {error}") from error
        values = raw.astype(float)
        declared = band.GetNoDataValue()
        for low, high in (*self.source.no_data, *([] if declared is None else [(declared, declared)])):
            if not (math.isnan(low) and math.isnan(high)):
                slack = 1e-7 * abs(low) if low == high and math.isfinite(low) else 0.0
                missing |= ~((values < low - slack) | (values > high + slack))
        scale, offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
        # Packed integers may use their whole range, so only the negative values are suspect there.
        for sentinel in SENTINELS if scale == 1 else SENTINELS[1:2]:
            found = (values == sentinel) & ~missing
            if found.any():
                self._warn(
                    f"{self.label} holds {sentinel:g}, which it does not declare as NoData. It is taken as NoData."
                )
                missing |= found
        values[missing] = np.nan
        return (values * scale + offset) * self.factor

    def at_pixels(self, row: Array, col: Array, *, smooth: bool) -> Array:
        """Values at fractional positions, given as flat arrays."""
        inside = within(self.shape, row, col)
        if not inside.all():
            values = np.full(row.shape, np.nan)
            values[inside] = self.at_pixels(row[inside], col[inside], smooth=smooth) if inside.any() else np.nan
            return values
        top, left = max(int(row.min()) - 1, 0), max(int(col.min()) - 1, 0)
        bottom, right = min(int(row.max()) + 3, self.shape[0]), min(int(col.max()) + 3, self.shape[1])
        if (bottom - top) * (right - left) > (_BLOCK + 8) ** 2:
            block = row.astype(np.intp) // _BLOCK * self.shape[1] + col.astype(np.intp) // _BLOCK
            order = np.argsort(block, kind="stable")
            values = np.empty(row.shape)
            for part in np.split(order, np.flatnonzero(np.diff(block[order])) + 1):
                values[part] = self.at_pixels(row[part], col[part], smooth=smooth)
            return values
        first_row, first_col, window = self._window
        if (
            top < first_row
            or left < first_col
            or bottom > first_row + window.shape[0]
            or right > first_col + window.shape[1]
        ):
            first_row, first_col = max(top - 16, 0), max(left - 16, 0)
            window = self.read(
                first_row,
                first_col,
                min(bottom + 16, self.shape[0]) - first_row,
                min(right + 16, self.shape[1]) - first_col,
            )
            self._window = first_row, first_col, window
        return (interpolate if smooth else nearest)(window, row - first_row, col - first_col)

    def __call__(self, x: Array, y: Array) -> Array:
        x, y = np.broadcast_arrays(x, y)
        values = np.empty(x.size)
        flat_x, flat_y = x.ravel(), y.ravel()
        for start in range(0, x.size, _CHUNK):
            checkpoint()
            part = slice(start, start + _CHUNK)
            values[part] = self.at_pixels(*self.position(flat_x[part], flat_y[part]), smooth=self.smooth)
        return values.reshape(x.shape)

    def sample_window(self, size: int = 64) -> Array:
        """A few raw pixels near the site, to judge the raster by."""
        row, col = (
            int(np.clip(each[0] - size / 2, 0, max(count - size, 0)))
            for each, count in zip(self.position(*self.frame.focus), self.shape)
        )
        return self.read(row, col, min(size, self.shape[0]), min(size, self.shape[1])) / self.factor
