"""Geometries as arrays of coordinates, and back, by way of WKB."""

from __future__ import annotations

import struct

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ..engine.geometry.arrays import Array
from ..engine.geometry.polygons import Rings, parts
from ..engine.geometry.wkb_parts import parts_of
from .frame import Frame


def decode(geometry: QgsGeometry) -> tuple[str, list[list[Array]]]:
    """As `parts_of`, with any curves turned into segments."""
    if geometry.isNull() or geometry.isEmpty():
        return "", []
    if QgsWkbTypes.isCurvedType(geometry.wkbType()):
        geometry = QgsGeometry(geometry.constGet().segmentize())
    return parts_of(bytes(geometry.asWkb()))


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


def plan_geometries(frame: Frame, kind: str, shapes: list[Array]) -> list[QgsGeometry]:
    """Of a feature without levels: a geometry for each of its points, or one for its lines or rings."""
    level = [np.column_stack([shape, np.zeros(len(shape))]) for shape in shapes]
    if kind == "point":
        return point_geometries(frame, np.vstack(level))
    return [polygon_geometry(frame, shapes) if kind == "polygon" else line_geometry(frame, level)]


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


def triangles_geometry(corners: Array) -> QgsGeometry:
    """Triangles by corners by x, y and z, already in the map's coordinates, as one MultiPolygonZ."""
    head = np.frombuffer(struct.pack("<BIII", 1, 1003, 1, 4), np.uint8)
    rings = np.ascontiguousarray(corners[:, [0, 1, 2, 0]], "<f8").reshape(len(corners), -1).view(np.uint8)
    return _geometry(
        struct.pack("<BII", 1, 1006, len(corners)) + np.hstack([np.tile(head, (len(rings), 1)), rings]).tobytes()
    )
