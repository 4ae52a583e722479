"""A body's mesh as polygons with Z, which QGIS's 3D view shows."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...engine.surfaces.mesh import Mesh
from ..frame import Frame
from ..wkb import triangles_geometry
from ..writing.output_table import Table


def mesh_rows(frame: Frame, meshes: Mapping[str, Mesh]) -> Table:
    """One row for each part of each body."""
    table = Table()
    for name, mesh in meshes.items():
        points = on_map(frame, mesh, for_cad=False).points
        for part, faces in mesh.parts.items():
            if len(faces):
                table.add(triangles_geometry(points[faces]), body=name, part=part, triangles=len(faces))
    return table


def on_map(frame: Frame, mesh: Mesh, *, for_cad: bool) -> Mesh:
    """In the DEM's CRS. CAD needs one unit for all three axes, so there degrees stay local metres."""
    x, y, z = mesh.points.T
    if for_cad and frame.crs != frame.home:
        return mesh
    return mesh._replace(
        points=np.column_stack([*frame.from_local(x, y), z / (frame.unit if for_cad else frame.z_unit)])
    )
