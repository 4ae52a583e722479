"""Heads as a layer that HEADS_3D takes."""

from __future__ import annotations

from ...engine.geometry.arrays import Array
from ..frame import Frame
from ..wkb import point_geometries
from ..writing.output_table import Table


def head_rows(frame: Frame, points: Array, heads: Array) -> Table:
    """Like the points' Z, the heads are in the DEM's unit."""
    return Table().add_many(len(points), lambda part: point_geometries(frame, points[part]), head=heads / frame.z_unit)
