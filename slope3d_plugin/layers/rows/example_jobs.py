"""The tables and vector layers of the manual's five jobs."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import QgsGeometry

from ...engine.geometry.arrays import Array
from ...engine.geometry.polygons import polygon
from ...engine.surfaces.jobs.data import JobData
from ..frame import Frame
from ..wkb import line_geometry, point_geometries, polygon_geometry
from ..writing.output_table import Table
from .example import Layer, placed_rows


def job_tables(frame: Frame, job: str, data: JobData) -> Iterator[tuple[str, Layer]]:
    """With the name of each file."""
    for name, rows in data.tables.items():
        yield f"{job}_{name}.csv", ("none", placed_rows(frame, rows))
    for name, layer in data.layers.items():
        table = Table()
        for shape, row in zip(layer.shapes, layer.rows):
            table.add(_geometry(frame, layer.kind, shape), **row)
        yield f"{job}_{name}.gpkg", (layer.kind, table)


def _geometry(frame: Frame, kind: str, shape: Array) -> QgsGeometry:
    if kind == "polygon":
        return polygon_geometry(frame, polygon(shape[:, :2]))
    return line_geometry(frame, [shape]) if kind == "line" else point_geometries(frame, shape)[0]
