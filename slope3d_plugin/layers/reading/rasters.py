"""Raster layers as fields of the engine. Only the window that is asked for is read, and nothing is warped."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsProviderRegistry, QgsRasterDataProvider, QgsRasterLayer

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Bounds, Grid, bounds_of
from ...engine.geometry.interpolation import interpolate, nearest, within
from ...engine.progress import checkpoint
from ..bands import read_band
from ..compat import crs_with_heights, gdal_errors, plain
from ..frame import Crs, Frame, near_longitude, spatial_reference
from .raster_marks import Content, RasterMarks
from .source import Source, Statement
from .stated_units import stated_by_crs, stated_by_old_prj, stated_by_text

_BLOCK = 2048
_REACH = 500_000.0
_CHUNK = 500_000


class RasterHeader(NamedTuple):
    files: list[str]
    band_unit: str
    crs: osr.SpatialReference | None


@dataclass(frozen=True, eq=False)
class RasterSource(Source):
    """What QGIS knows of a layer, copied on the main thread so that another can read the file."""

    path: str
    location: str  # GDAL's name for it, which may reach into an archive or name a subdataset
    options: tuple[str, ...]
    extent: Bounds
    no_data: tuple[tuple[float, float], ...]
    ignores_own_no_data: bool

    @classmethod
    def of(cls, key: str, layer: QgsRasterLayer) -> RasterSource:
        if layer.providerType() != "gdal":
            raise InputError(f"{key} '{layer.name()}' is not a raster file. Export it as GeoTIFF, and use that.")
        return cls.of_provider(key, layer.name(), crs_with_heights(layer), layer.dataProvider())

    @classmethod
    def of_provider(cls, key: str, name: str, crs: Crs, provider: QgsRasterDataProvider) -> RasterSource:
        box, registry = provider.extent(), QgsProviderRegistry.instance()
        parts = registry.decodeUri("gdal", provider.dataSourceUri())
        options = tuple(plain(parts.pop("openOptions", None)) or ())
        return cls(
            key,
            name,
            Crs(crs),
            parts["path"],
            registry.encodeUri("gdal", parts),
            options,
            (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()),
            tuple((each.min(), each.max()) for each in provider.userNoDataValues(1)),
            provider.sourceHasNoDataValue(1) and not provider.useSourceNoDataValue(1),
        )

    def open(self) -> gdal.Dataset:
        try:
            with gdal_errors():
                flags = gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR
                dataset = gdal.OpenEx(self.location, flags, open_options=list(self.options))
                dataset.GetRasterBand(1).GetUnitType()  # This fails for a file that holds only subdatasets.
        except OSError as error:
            raise InputError(f"{self.label} cannot be read: {error}") from error
        return dataset

    @cached_property
    def header(self) -> RasterHeader:
        """Read once, because opening a file costs as much as a small analysis."""
        dataset = self.open()
        band = dataset.GetRasterBand(1)
        items = {name.lower(): value for name, value in band.GetMetadata().items()}
        unit = str(band.GetUnitType() or items.get("units") or items.get("unit") or "")
        return RasterHeader(dataset.GetFileList() or [], unit, dataset.GetSpatialRef())

    @property
    def files(self) -> list[str]:
        """All that it is read from: also a virtual raster's tiles, or the GeoPackage that holds it."""
        with suppress(InputError):
            return [self.path, *self.header.files]
        return [self.path]

    @cached_property
    def statements(self) -> list[Statement]:
        """What it says of the unit of its lengths. QGIS 3.22 drops the vertical part of some CRSs."""
        files, band_unit, stored = self.header
        by_crs = stated_by_crs(self.label, spatial_reference(self.full_crs), stored)
        by_band = stated_by_text(f"The band of {self.label}", band_unit)
        # A GeoTIFF's band only repeats the file's CRS, which the user may have overruled in QGIS.
        is_echo = stored is not None and band_unit == stored.GetAttrValue("VERT_CS|UNIT")
        return [*([] if is_echo else by_band), *stated_by_old_prj(self.label, files), *by_crs]


class RasterField:
    """The first band at any local point, times `factor`: bilinear for lengths, else the nearest cell's value."""

    def __init__(
        self, source: RasterSource, frame: Frame, warn: Callable[[str], None], factor: float, content: Content
    ) -> None:
        self.source, self.frame, self.factor, self._warn = source, frame, factor, warn
        self.label, self.smooth, self._dataset = source.label, content.declared is None, source.open()
        self._band = self._dataset.GetRasterBand(1)
        transform = self._dataset.GetGeoTransform(can_return_null=True)
        if transform is None:
            raise InputError(f"{self.label} has no cell size or position. Georeference it first.")
        self.shape = self._dataset.RasterYSize, self._dataset.RasterXSize
        self._corner = np.array([transform[0], transform[3]])
        self._axes = np.array([[transform[1], transform[2]], [transform[4], transform[5]]])
        bands = [self._dataset.GetRasterBand(number + 1) for number in range(1, self._dataset.RasterCount)]
        self._alpha = next((band for band in bands if band.GetColorInterpretation() == gdal.GCI_AlphaBand), None)
        if len(bands) > (self._alpha is not None):
            warn(f"{self.label} has {len(bands) + 1} bands; the first is used.")
        self._window = (0, 0, np.zeros((0, 0)))
        self._cropped = False
        self.grid, self.aligned = self._local_grid()
        self._marks = RasterMarks(content, self.shape, self.grid.cell)
        self._named: set[tuple[float, int]] = set()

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
        values = self.stored(row, col, rows, cols)
        for finding in self._marks.remove(self, values, row, col):
            if finding[:2] not in self._named:
                self._named.add(finding[:2])
                place = self.frame.place(*np.ravel(self.place(np.array([finding.row]), np.array([finding.col]))))
                self._warn(finding.message(self.label, place, self.shape))
        return self.converted(values)

    def stored(self, row: int, col: int, rows: int, cols: int) -> Array:
        """A window as the file has it, with NaN for what the file or the user declares as NoData."""
        checkpoint()
        band, ignored = self._band, self.source.ignores_own_no_data
        try:
            with gdal_errors():
                values = read_band(band, col, row, cols, rows).astype(float)
                missing = ~(np.abs(values) < 1e30)
                if band.GetMaskFlags() not in (gdal.GMF_ALL_VALID, gdal.GMF_NODATA if ignored else None):
                    missing |= read_band(band.GetMaskBand(), col, row, cols, rows) == 0
                if self._alpha is not None:
                    missing |= read_band(self._alpha, col, row, cols, rows) == 0
        except OSError as error:
            raise InputError(f"{self.label} cannot be read: {error}") from error
        declared = None if ignored else band.GetNoDataValue()
        for low, high in (*self.source.no_data, *([] if declared is None else [(declared, declared)])):
            if not (math.isnan(low) and math.isnan(high)):
                slack = 1e-7 * abs(low) if low == high and math.isfinite(low) else 0.0
                missing |= ~((values < low - slack) | (values > high + slack))
        values[missing] = np.nan
        return values

    def converted(self, stored: Array) -> Array:
        return (stored * (self._band.GetScale() or 1.0) + (self._band.GetOffset() or 0.0)) * self.factor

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
