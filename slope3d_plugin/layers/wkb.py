"""Geometries as arrays of coordinates, and back, by way of WKB."""

from __future__ import annotations

import struct

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ..engine.geometry.arrays import Array
from ..engine.geometry.polygons import Rings, parts, polygon
from .frame import Frame

KINDS = {1: "point", 2: "line", 3: "polygon"}


def decode(geometry: QgsGeometry) -> tuple[str, list[list[Array]]]:
    """The kind of a geometry, and each part's rings or line as rows of x, y, z. z is NaN where there is none."""
    if geometry.isNull() or geometry.isEmpty():
        return "", []
    if QgsWkbTypes.isCurvedType(geometry.wkbType()):
        geometry = QgsGeometry(geometry.constGet().segmentize())
    found: list[tuple[int, list[Array]]] = []
    _read(bytes(geometry.asWkb()), 0, found)
    code = max((each for each, _ in found), default=0)
    return KINDS.get(code, ""), [part for each, part in found if each == code and part and len(part[0])]


def _read(data: bytes, offset: int, found: list[tuple[int, list[Array]]]) -> int:
    (code,) = struct.unpack_from("<I", data, offset + 1)
    offset += 5
    family, kind = (1, code & 0xFF) if code & 0x80000000 else divmod(code, 1000)
    has_z, width = family in (1, 3), 2 + (family > 0) + (family == 3)

    def count() -> int:
        nonlocal offset
        offset += 4
        return int(struct.unpack_from("<I", data, offset - 4)[0])

    def points(number: int) -> Array:
        nonlocal offset
        values = np.frombuffer(data, "<f8", number * width, offset).reshape(number, width)
        offset += values.nbytes
        result = np.full((number, 3), np.nan)
        result[:, : 2 + has_z] = values[:, : 2 + has_z]
        return result

    if kind in (1, 2):
        found.append((kind, [points(1 if kind == 1 else count())]))
    elif kind in (3, 17):
        found.append((3, [points(count()) for _ in range(count())]))
    else:
        for _ in range(count()):
            offset = _read(data, offset, found)
    return offset


def rings_of(polygons: list[list[Array]]) -> Rings:
    return [ring for part in polygons for ring in polygon(*part)]


def _geometry(data: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(data)
    return geometry


def _home(frame: Frame, points: Array) -> Array:
    columns = [*frame.from_local(points[:, 0], points[:, 1]), *(points[:, 2:].T / frame.z_unit)]
    return np.column_stack(columns).astype("<f8")


def _sequence(frame: Frame, points: Array) -> bytes:
    return struct.pack("<I", len(points)) + _home(frame, points).tobytes()


def point_geometries(frame: Frame, points: Array) -> list[QgsGeometry]:
    """A point with Z for each row of local x, y and z."""
    return [_geometry(struct.pack("<BI", 1, 1001) + row.tobytes()) for row in _home(frame, points)]


def line_geometry(frame: Frame, lines: list[Array]) -> QgsGeometry:
    """A multi-line with Z."""
    return _geometry(
        struct.pack("<BII", 1, 1005, len(lines))
        + b"".join(struct.pack("<BI", 1, 1002) + _sequence(frame, line) for line in lines)
    )


def polygon_geometry(frame: Frame, rings: Rings) -> QgsGeometry:
    """A multi-polygon; with Z if the rings have it."""
    family = 1000 if rings and rings[0].shape[1] > 2 else 0
    grouped = [rings] if len(rings) == 1 else parts(rings)
    data = b"".join(
        struct.pack("<BII", 1, family + 3, len(part)) + b"".join(_sequence(frame, ring) for ring in part)
        for part in grouped
    )
    return _geometry(struct.pack("<BII", 1, family + 6, len(grouped)) + data)


def clipped(geometry: QgsGeometry, boundary: QgsGeometry) -> QgsGeometry:
    """The polygons that two geometries share."""
    shared = geometry.intersection(boundary)
    if QgsWkbTypes.flatType(shared.wkbType()) == QgsWkbTypes.Type.GeometryCollection:
        shared.convertGeometryCollectionToSubclass(QgsWkbTypes.GeometryType.PolygonGeometry)
    if shared.isEmpty() or shared.type() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return QgsGeometry()
    shared.convertToMultiType()
    return shared


def triangle_geometry(frame: Frame, corners: Array) -> QgsGeometry:
    return polygon_geometry(frame, [np.vstack([corners, corners[:1]])])
