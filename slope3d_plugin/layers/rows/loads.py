"""Loads as a layer that LOADS takes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.site.loads import Load
from ..frame import Frame
from ..wkb import line_geometry, point_geometries, polygon_geometry
from ..writing.output_table import Table


def load_rows(frame: Frame, loads: Sequence[Load]) -> Table:
    """The loads must be of one kind."""
    table = Table()
    for load in loads:
        level = [np.column_stack([shape, np.zeros(len(shape))]) for shape in load.shapes]
        if load.kind == "point":
            shapes = point_geometries(frame, np.vstack(level))
        else:
            shapes = [polygon_geometry(frame, load.shapes) if load.kind == "polygon" else line_geometry(frame, level)]
        table.add_shapes(shapes, magnitude=load.magnitude, azimuth=load.azimuth, plunge=load.plunge)
    return table
