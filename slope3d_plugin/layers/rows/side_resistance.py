"""A body's side faces, and its FS by each model of their force."""

from __future__ import annotations

from ...engine.studies.side_resistance import SideStudy
from ..frame import Frame
from ..wkb import line_geometry
from ..writing.output_table import Table


def side_variant_rows(found: SideStudy) -> Table:
    table = Table()
    for each in found.variants:
        table.add(
            k=each.k,
            mode=each.mode,
            side_force=each.side_force,
            fs=each.result.fs,
            ratio=each.ratio,
            status=each.result.status,
        )
    return table


def side_face_rows(frame: Frame, found: SideStudy) -> Table:
    faces = found.faces
    x, y, z = faces.centroids
    east, north = frame.from_local(x, y)
    shapes = [line_geometry(frame, [foot]) for foot in faces.feet]
    return Table().add_shapes(
        shapes, side=faces.sides, area=faces.areas, force=faces.forces, centroid_x=east, centroid_y=north, centroid_z=z
    )
