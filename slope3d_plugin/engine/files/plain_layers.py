"""The layers of a site file, read without QGIS: GeoTIFFs, ASCII grids, and loads, supports and heads in GeoPackages."""

from __future__ import annotations

import math
import sqlite3
import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..geometry.grid import Grid
from ..geometry.wkb_parts import parts_of, rings_of
from ..site.head_points import HEAD_FIELDS
from ..site.loads import LOAD_FIELDS, Load
from ..site.supports.fields import SUPPORT_FIELDS
from ..site.supports.support import Support
from ..site.table_field import TableField
from ..site.units import LENGTH
from . import geotiff
from .geotiff import StoredRaster
from .named_layer import NamedLayer
from .site_file import WithoutQgis

_LOWEST, _HIGHEST = -9998.0, 1e30  # beyond these lie only marks for missing data
_GEOGRAPHIC, _METRE, _WEB_MERCATOR = 2, 9001, 3857
_ROW_NUMBERS = ("fid", "id", "ogc_fid", "objectid")
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)  # before a GeoPackage's WKB, by the code in its flags
_GRID_HEADER_LINES = 7
_Feature = tuple[str, list[list[Array]], dict[str, Any]]  # its kind, its parts and its values


class PlainLayers:
    """`known` is what QGIS found when the site was defined. Without it, the layers must state nothing but metres."""

    def __init__(self, known: WithoutQgis | None) -> None:
        self.known, self.units = known, known or WithoutQgis()
        self._crs: dict[int, str] = {}

    def raster(self, layer: NamedLayer, *, length: bool = True) -> Raster:
        with _reading(layer, "save it as a plain GeoTIFF") as path:
            stored = _read_ascii_grid(path) if path.suffix.lower() == ".asc" else geotiff.read_geotiff(path)
            if not math.isclose(*stored.cell, rel_tol=1e-6):
                raise ValueError("its cells are not square")
            if self.known is None:
                self._check_metres(stored, layer, length=length)
        plan, values = self.units.plan_unit, stored.values
        values = np.where((values > _LOWEST) & (values < _HIGHEST), values, np.nan)
        grid = Grid(stored.west * plan, stored.north * plan, stored.cell[0] * plan, *values.shape)
        return Raster(grid, values * self.units.height_unit if length else values)

    def _check_metres(self, stored: StoredRaster, layer: NamedLayer, *, length: bool) -> None:
        keys = stored.keys
        if keys.get(geotiff.MODEL_KEY) == _GEOGRAPHIC or keys.get(geotiff.CRS_KEY) == _WEB_MERCATOR or layer.crs:
            raise ValueError("its CRS may not be true to scale")
        units = {keys.get(key, _METRE) for key in (geotiff.PLAN_UNIT_KEY, geotiff.HEIGHT_UNIT_KEY)}
        is_metres = not stored.unit or (length and LENGTH.spellings.get(stored.unit.lower()) == 1)
        if units != {_METRE} or geotiff.HEIGHT_CRS_KEY in keys or not is_metres:
            raise ValueError("it states a unit of its own, which Define a site would record")
        self._check_crs(keys.get(geotiff.CRS_KEY, 0), layer)

    def _check_crs(self, code: int, layer: NamedLayer) -> None:
        if code > 0:
            self._crs[code] = layer.path.name
        if len(self._crs) > 1:
            raise ValueError(f"it has another CRS than {next(iter(self._crs.values()))}")

    def loads(self, layer: NamedLayer) -> list[Load]:
        with self._features(layer, LOAD_FIELDS) as features:
            return [Load(kind, self._shapes(kind, parts), **values) for kind, parts, values in features]

    def supports(self, layer: NamedLayer) -> list[Support]:
        lengths = [each.name for each in SUPPORT_FIELDS if each.measure is LENGTH]
        with self._features(layer, SUPPORT_FIELDS) as features:
            return [
                Support(
                    values.pop("name", str(number)),
                    kind,
                    self._shapes(kind, parts),
                    values | {name: values[name] * self.units.height_unit for name in lengths if name in values},
                )
                for number, (kind, parts, values) in enumerate(features, 1)
            ]

    def _shapes(self, kind: str, parts: list[list[Array]]) -> list[Array]:
        shapes = rings_of(parts) if kind == "polygon" else [part[0] for part in parts]
        return [shape[:, :2] * self.units.plan_unit for shape in shapes]

    def heads(self, layer: NamedLayer, water_unit_weight: float) -> tuple[Array, Array]:
        """Rows of x, y and z, and the head at each (m)."""
        plan, height = self.units.plan_unit, self.units.height_unit
        with self._features(layer, HEAD_FIELDS) as features:
            rows = [
                (*part[0][0], numbers.get("head", np.nan) * height, numbers.get("pressure", np.nan))
                for _, parts, numbers in features
                for part in parts
            ]
            x, y, z, head, pressure = np.array(rows).T
            head = np.where(np.isnan(head), z * height + pressure / water_unit_weight, head)
            if np.isnan(z + head).any():
                raise ValueError("a point has no Z, or neither head nor pressure")
        return np.column_stack([x * plan, y * plan, z * height]), head

    @contextmanager
    def _features(self, layer: NamedLayer, fields: Sequence[TableField]) -> Iterator[list[_Feature]]:
        """A ValueError within is reported as a fault of the layer."""
        remedy = "define the site with COPY_LAYERS"
        with _reading(layer, remedy) as path, closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as file:
            file.execute("PRAGMA trusted_schema = OFF")
            tables = file.execute("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns").fetchall()
            ((table, geometry, code),) = [each for each in tables if layer.layer in ("", each[0])]
            if self.known is None:
                self._check_crs(code, layer)
            cursor = file.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))  # nosec
            names = [each[0].lower() for each in cursor.description]
            yield [_feature(dict(zip(names, row)), geometry.lower(), fields) for row in cursor]


def _may_matter(name: str, value: Any) -> bool:
    """Whether a field of another name could be one that only QGIS knows by that name."""
    return (isinstance(value, (int, float)) and name not in _ROW_NUMBERS) or "unit" in name


def _feature(row: dict[str, Any], geometry: str, fields: Sequence[TableField]) -> _Feature:
    def is_plain(value: Any, declared: TableField) -> bool:
        if declared.is_text:
            return isinstance(value, str) and value in (declared.options or [value])
        return isinstance(value, (int, float)) and declared.low <= value <= declared.high

    blob, given = (
        row.pop(geometry),
        {each: value for each in fields if (value := row.pop(each.name, None)) not in (None, "")},
    )
    others = [name for name, value in row.items() if _may_matter(name, value)]
    lacking = [each for each in fields if each.required and each not in given]
    if others or lacking or not all(is_plain(value, each) for each, value in given.items()):
        raise ValueError(f"its fields are not just plain values named {', '.join(each.name for each in fields)}")
    if not isinstance(blob, bytes):
        raise ValueError("a feature has no geometry")
    return (
        *parts_of(blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :]),
        {each.name: value for each, value in given.items()},
    )


@contextmanager
def _reading(layer: NamedLayer, remedy: str) -> Iterator[Path]:
    path = layer.existing()
    try:
        yield path.absolute()
    except InputError:
        raise
    except (ValueError, OSError, LookupError, struct.error, zlib.error, sqlite3.Error) as error:
        reason = str(error) if str(error).startswith(("it ", "its ", "a ")) else "it is damaged, or in another format"
        raise InputError(
            f"{layer.where} names {path.name}, which cannot be read without QGIS: {reason}. Use QGIS, or {remedy}."
        ) from error


def _read_ascii_grid(path: Path) -> StoredRaster:
    lines = path.read_text(encoding="latin-1").splitlines()
    pairs = [line.lower().split() for line in lines[:_GRID_HEADER_LINES] if line.strip()[:1].isalpha()]
    header = {key: float(value) for key, value in pairs}
    values = np.array(" ".join(lines[len(pairs) :]).split(), dtype=float).reshape(int(header["nrows"]), -1)
    values[values == header.get("nodata_value")] = np.nan
    cell = header["cellsize"]
    west, south = (
        header[f"{a}llcorner"] if f"{a}llcorner" in header else header[f"{a}llcenter"] - cell / 2 for a in "xy"
    )
    projection = path.with_suffix(".prj").read_text("latin-1").lower() if path.with_suffix(".prj").is_file() else ""
    is_metres = not projection or (
        "proj" in projection and not any(w in projection for w in ("foot", "feet", "geographic"))
    )
    keys = {} if is_metres and "mercator_aux" not in projection else {geotiff.MODEL_KEY: _GEOGRAPHIC}
    return StoredRaster(values, west, south + cell * len(values), (cell, cell), keys=keys)
