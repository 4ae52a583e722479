"""Small stand-ins for outputs. Written before the run, they show what a format holds, and which files it makes."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry

from ...engine.geometry.fields import Raster
from ...engine.geometry.grid import Grid
from ..frame import Frame
from .output_table import Table

# These hold anything, in one file.
SURE_TABLE, SURE_RASTER = ".gpkg", ".tif"
_SIDE = 16  # cells, or metres
_CELL = 100.0  # metres, so that a format may round the corners
_DECIMAL = 1.234
_SHAPES = {
    "point": "POINT Z ({0})",
    "line": "MULTILINESTRING Z (({0}, {1}))",
    "polygon": "MULTIPOLYGON Z ((({0}, {1}, {2}, {0})))",
    "facet": "MULTIPOLYGON Z ((({0}, {1}, {2}, {0})))",
}


def stand_in_raster() -> Raster:
    return Raster(Grid(0.0, 0.0, _CELL, _SIDE, _SIDE), _DECIMAL + np.arange(_SIDE**2).reshape(_SIDE, _SIDE))


def stand_in_table(frame: Frame, geometry: str) -> Table:
    shape = None
    if geometry in _SHAPES:
        x, y = frame.from_local(np.array([0.0, _SIDE, 0.0]), np.array([0.0, 0.0, _SIDE]))
        shape = QgsGeometry.fromWkt(_SHAPES[geometry].format(*(f"{east} {north} 0" for east, north in zip(x, y))))
        if geometry == "polygon":
            shape.get().dropZValue()
    return Table().add(shape, body="a", columns=1, fs=_DECIMAL)
