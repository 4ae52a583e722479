"""The added force against FS, and the triangular prisms."""

from __future__ import annotations

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.errors import sure
from ...engine.methods.result import Result
from ...engine.studies.added_force import AddedForce
from ..frame import Frame
from ..wkb import triangle_geometry
from ..writing.output_table import Table


def added_force_rows(force: AddedForce) -> Table:
    return Table().add_many(len(force.fs), fs=force.fs, force=force.force)


def prism_rows(frame: Frame, slide: Slide, result: Result) -> Table:
    """As the paper lists them. A neighbour of 0 is the body's edge."""
    mesh, columns = slide.triangles, sure(result.columns)
    bases = columns.bases
    x, y = frame.from_local(bases.points.x, bases.points.y)
    return Table().add_many(
        len(bases),
        lambda part: [triangle_geometry(frame, corners) for corners in mesh.corners[part]],
        number=np.arange(1, len(bases) + 1),
        **{f"neighbour{side + 1}": mesh.neighbours[:, side] + 1 for side in range(3)},
        x=x,
        y=y,
        z=columns.centroid_z,
        nx=-bases.slope_x / bases.secant,
        ny=-bases.slope_y / bases.secant,
        nz=1 / bases.secant,
        base_area=bases.true_area,
        plan_area=bases.area,
        soil=np.array(slide.site.base_names, dtype=object)[columns.material],
    )
