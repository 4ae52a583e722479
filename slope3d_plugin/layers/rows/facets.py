"""The facets of a ground model, cut to its boundary."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry

from ...engine.geometry.arrays import Array
from ...engine.geometry.polygons import Rings
from ...engine.geometry.triangulation import plane_slopes
from ...engine.geometry.wkb_parts import rings_of
from ...engine.progress import steps
from ...engine.surfaces.ground_model import GroundModel
from ..frame import Frame
from ..wkb import clipped, decode, polygon_geometry, triangle_geometry
from ..writing.output_table import Table


def facet_rows(frame: Frame, model: GroundModel, types: Array, boundary: Rings | None) -> Table:
    corners, (area, dip, direction) = model.corners, model.facets()
    shapes = [triangle_geometry(frame, each) for each in steps(corners)]
    if boundary is not None:
        shapes, shares = _cut(frame, shapes, corners, polygon_geometry(frame, boundary))
        area = area * shares
    keep = np.flatnonzero([not shape.isEmpty() for shape in shapes])
    return Table().add_shapes(
        [shapes[number] for number in keep],
        facet=keep + 1,
        dip=dip[keep],
        dip_direction=direction[keep],
        area=area[keep],
        type=types[keep],
    )


def _cut(frame: Frame, shapes: list[QgsGeometry], corners: Array, edge: QgsGeometry) -> tuple[list[QgsGeometry], Array]:
    """What is left of each facet within the edge, and its share of the facet's area."""
    prepared = QgsGeometry.createGeometryEngine(edge.constGet())
    prepared.prepareGeometry()
    parts, shares = list(shapes), np.ones(len(shapes))
    for number, whole in enumerate(steps(shapes)):
        if not prepared.contains(whole.constGet()):
            parts[number] = _on_plane(frame, clipped(whole, edge), corners[number])
            shares[number] = max(parts[number].area(), 0.0) / whole.area()
    return parts, shares


def _on_plane(frame: Frame, shape: QgsGeometry, corners: Array) -> QgsGeometry:
    """A clipped facet with every vertex back on the facet's plane."""
    if shape.isEmpty():
        return shape
    _, slope_x, slope_y = plane_slopes(corners[None])
    rings = [np.column_stack(frame.to_local(ring[:, 0], ring[:, 1], frame.home)) for ring in rings_of(decode(shape)[1])]
    return polygon_geometry(
        frame,
        [np.column_stack([ring, corners[0, 2] + (ring - corners[0, :2]) @ [slope_x[0], slope_y[0]]]) for ring in rings],
    )
