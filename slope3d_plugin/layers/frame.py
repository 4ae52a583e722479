"""The frame in which the engine works: metres from a local origin, with y toward the DEM's grid north."""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsLineString,
)

from ..engine.errors import InputError
from ..engine.geometry.arrays import Array
from ..engine.geometry.interpolation import bilinear
from ..engine.site.units import HEIGHT_UNITS
from .compat import gdal_errors

# UTM stays within this over the whole range of its eastings; FS changes by about as much as the scale.
_SCALE_TOLERANCE = 0.004
_LATTICE = 100.0
_ORTHOMETRIC = 2005  # the code of a vertical datum's type
_WKT2 = "FORMAT=WKT2_2018"


def spatial_reference(crs: Crs) -> osr.SpatialReference:
    reference = osr.SpatialReference()
    # QGIS 3.22 keeps the code of a compound CRS, but leaves its vertical part out of the WKT.
    with suppress(OSError), gdal_errors():
        if crs.authid().startswith("EPSG:") and not reference.SetFromUserInput(crs.authid()) and reference.IsCompound():
            return reference
    if crs.isValid():
        reference.ImportFromWkt(crs.toWkt(Crs.WktVariant.WKT_PREFERRED_GDAL))
    return reference


def reproject(
    x: Array, y: Array, source: Crs, target: Crs, context: QgsCoordinateTransformContext
) -> tuple[Array, Array]:
    """Transform points as QGIS would, with the project's choice of datum transformations."""
    if not (source.isValid() and target.isValid() and np.size(x)) or source == target:
        return x, y
    line = QgsLineString(np.ravel(x).tolist(), np.ravel(y).tolist())
    try:
        line.transform(QgsCoordinateTransform(source, target, context))
        points = np.frombuffer(bytes(line.asWkb()), "<f8", offset=9).reshape(-1, 2)
    except QgsCsException:
        points = np.full((1, 2), np.nan)
    if not np.isfinite(points).all():
        raise InputError(
            f"Coordinates cannot be transformed from {describe(source)} to {describe(target)}. The layers do not "
            "overlap, or one has the wrong CRS."
        )
    return points[:, 0].reshape(np.shape(x)), points[:, 1].reshape(np.shape(x))


def near_longitude(east: Array, reference: float) -> Array:
    """Longitudes within 180° of a reference, as some data runs from 0° to 360°, or across the date line."""
    return east - 360 * np.round((east - reference) / 360)


def known(crs: Crs) -> Crs:
    """The horizontal part of a layer's CRS. GeoPackage stores the lack of one as an "undefined" CRS."""
    if not crs.isValid() or crs.description().lower().startswith("undefined"):
        return Crs()
    reference = spatial_reference(crs)
    if not reference.IsCompound():
        return Crs(crs)
    reference.StripVertical()
    return Crs.fromWkt(reference.ExportToWkt([_WKT2]))


def linear_unit(crs: Crs) -> float:
    """Metres per unit of a projected CRS; 1 for any other."""
    return float(spatial_reference(crs).GetLinearUnits() or 1.0) if crs.isValid() and not crs.isGeographic() else 1.0


def vertical_unit(reference: osr.SpatialReference) -> float | None:
    """Metres per unit of the vertical part of a CRS, if it has one."""
    return float(reference.GetTargetLinearUnits("VERT_CS")) if reference.IsCompound() else None


def unit_name(size: float) -> str:
    names = {"metres": HEIGHT_UNITS["metres"], "feet": HEIGHT_UNITS["feet"], "US survey feet": HEIGHT_UNITS["us_feet"]}
    return next(
        (name for name, each in names.items() if math.isclose(each, size, rel_tol=1e-7)), f"units of {size:g} m"
    )


def describe(crs: Crs) -> str:
    if not crs.isValid():
        return "no CRS"
    return f"{crs.authid()} ({crs.description()})" if crs.authid() else crs.description() or "a custom CRS"


class Frame:
    """`home` is the DEM's CRS. `crs` is the same, unless that is geographic or distorts lengths at `centre`.

    The frame is turned so that north stays the home CRS's grid north, and azimuths need no conversion.
    `full_home` is `home` with its vertical part. `z_unit` is in metres, and by default the unit of `home`.
    """

    def __init__(
        self,
        home: Crs,
        centre: tuple[float, float],
        context: QgsCoordinateTransformContext,
        z_unit: float | None = None,
    ) -> None:
        self.home, self.crs, self.context = home, home, context
        self.unit, self.turn, self._longitude = linear_unit(home), 0.0, 0.0
        self.origin = np.round(centre, -3)
        reference = spatial_reference(home) if home.isValid() else None
        self.z_unit, self.z_unit_is_set, self.full_home = z_unit or self.unit, False, home
        if reference is not None and (home.isGeographic() or reference.IsProjected()):
            self._localise(reference, np.array(centre))
        self.focus = self.to_local(np.array(centre[:1]), np.array(centre[1:]), home)

    def _localise(self, reference: osr.SpatialReference, centre: Array) -> None:
        geographic = reference.CloneGeogCS()
        try:
            place = reproject(centre[:1], centre[1:], self.home, Crs.fromWkt(geographic.ExportToWkt()), self.context)
        except InputError:
            if not self.home.isGeographic():
                return  # Site coordinates under a nominal CRS.
            raise
        east, north = (round(math.degrees(each[0] * geographic.GetAngularUnits()), 5) for each in place)
        if abs(north) > 90 or abs(east) > 360:
            raise InputError(
                f"The CRS is {describe(self.home)}, but the coordinates are not degrees. Assign the right CRS."
            )
        self._longitude = float(centre[0]) if self.home.isGeographic() else east
        local = osr.SpatialReference()
        local.SetProjCS(f"Local transverse Mercator at {north:g}, {east:g}")
        local.CopyGeogCSFrom(geographic)
        local.SetTM(north, east, 1.0, 0.0, 0.0)
        crs = Crs.fromWkt(local.ExportToWkt())
        step = 1e-4 if self.home.isGeographic() else 10.0
        x, y = reproject(
            centre[0] + step * np.array([0, 1, 0]), centre[1] + step * np.array([0, 0, 1]), self.home, crs, self.context
        )
        jacobian = np.array([x[1:] - x[0], y[1:] - y[0]]) / step
        if (
            self.home.isGeographic()
            or np.abs(np.linalg.svd(jacobian, compute_uv=False) / self.unit - 1).max() > _SCALE_TOLERANCE
        ):
            turn = math.atan2(jacobian[0, 1], jacobian[1, 1])
            self.crs, self.unit, self.origin = crs, 1.0, np.zeros(2)
            self.turn = turn if abs(turn) > 1e-5 else 0.0

    @property
    def summary(self) -> str:
        """The CRS and units assumed, in words."""
        where = f"Computed in {describe(self.crs)}, in {unit_name(self.unit)}"
        if self.crs != self.home:
            where += f", because {describe(self.home)} is not true to scale here"
        return f"{where}. Elevations in layers are taken as {unit_name(self.z_unit)}."

    @property
    def _has_own_heights(self) -> bool:
        """Whether the DEM's vertical CRS is true of what is written."""
        size = vertical_unit(spatial_reference(self.full_home))
        return size is not None and math.isclose(size, self.z_unit)

    @property
    def raster_crs(self) -> Crs:
        """For output rasters, whose band states the unit in any case."""
        return self.full_home if self.crs == self.home and self._has_own_heights else self.crs

    @property
    def home_with_heights(self) -> Crs:
        """For outputs with Z values, which can state their unit only in their CRS."""
        is_implied = not self.home.isValid() or math.isclose(self.z_unit, linear_unit(self.home))
        is_written_whole = self.full_home.toWkt(Crs.WktVariant.WKT_PREFERRED_GDAL).startswith("COMP")
        if self._has_own_heights and (is_implied or is_written_whole):
            return self.full_home
        if is_implied:
            return self.home
        name, vertical, compound = unit_name(self.z_unit), osr.SpatialReference(), osr.SpatialReference()
        vertical.SetVertCS(f"heights in {name}", "unknown", _ORTHOMETRIC)
        vertical.SetTargetLinearUnits("VERT_CS", name, self.z_unit)
        compound.SetCompoundCS(f"{self.home.description()} + heights in {name}", spatial_reference(self.home), vertical)
        return Crs.fromWkt(compound.ExportToWkt([_WKT2]))

    def is_direct(self, crs: Crs) -> bool:
        """Whether coordinates in `crs` differ from the frame's by an affine map only."""
        return not self.home.isValid() or self.crs == (crs if crs.isValid() else self.home)

    def from_own_crs(self, x: Array, y: Array) -> tuple[Array, Array]:
        x, y = (x - self.origin[0]) * self.unit, (y - self.origin[1]) * self.unit
        return _turned(x, y, self.turn)

    def to_own_crs(self, x: Array, y: Array) -> tuple[Array, Array]:
        x, y = _turned(x, y, -self.turn)
        return x / self.unit + self.origin[0], y / self.unit + self.origin[1]

    def to_local(self, x: Array, y: Array, crs: Crs) -> tuple[Array, Array]:
        """From a layer's coordinates. A layer without a CRS is taken to be in the home CRS."""
        if not self.is_direct(crs):
            x, y = reproject(*reproject(x, y, crs, self.home, self.context), self.home, self.crs, self.context)
        return self.from_own_crs(x, y)

    def from_local(self, x: Array, y: Array, crs: Crs | None = None) -> tuple[Array, Array]:
        """To a layer's coordinates, or to the home CRS."""
        crs = self.home if crs is None else crs
        if self.is_direct(crs):
            return self.to_own_crs(x, y)
        if np.size(x) > 2000:
            # Over 100 m a projection is linear to a fraction of a millimetre.
            left, low = np.floor(np.min(x) / _LATTICE), np.floor(np.min(y) / _LATTICE)
            cols, rows = int(np.max(x) / _LATTICE - left) + 2, int(np.max(y) / _LATTICE - low) + 2
            if rows * cols < np.size(x) / 2:
                east, north = np.meshgrid((left + np.arange(cols)) * _LATTICE, (low + np.arange(rows)) * _LATTICE)
                nodes = self._exact(east, north, crs)
                east, north = bilinear(
                    [np.ascontiguousarray(each) for each in nodes], y / _LATTICE - low, x / _LATTICE - left
                )
                return east, north
        return self._exact(x, y, crs)

    def _exact(self, x: Array, y: Array, crs: Crs) -> tuple[Array, Array]:
        x, y = reproject(
            *reproject(*self.to_own_crs(x, y), self.crs, self.home, self.context), self.home, crs, self.context
        )
        return near_longitude(x, self._longitude) if crs.isGeographic() else x, y

    def point_from_local(self, x: float, y: float) -> tuple[float, float]:
        east, north = self.from_local(np.array([x]), np.array([y]))
        return float(east[0]), float(north[0])

    def place(self, x: float, y: float) -> str:
        """A local point in the home CRS, for messages."""
        east, north = self.point_from_local(x, y)
        digits = 6 if self.home.isGeographic() else 1
        return f"{east:.{digits}f}, {north:.{digits}f}"


def _turned(x: Array, y: Array, angle: float) -> tuple[Array, Array]:
    if not angle:
        return x, y
    return x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)
