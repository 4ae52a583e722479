"""Meshes as the text files that CAD programs and QGIS open."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..engine.surfaces.mesh import Mesh


def obj_text(meshes: Sequence[Mesh]) -> str:
    """Wavefront OBJ, with z upward. Each body is one closed object."""
    lines, first = [], 1
    for number, mesh in enumerate(meshes, 1):
        lines += [f"o body_{number}", *(f"v {x:.4f} {y:.4f} {z:.4f}" for x, y, z in mesh.points.tolist())]
        for part, faces in mesh.parts.items():
            lines += [f"g body_{number}_{part}", *(f"f {a} {b} {c}" for a, b, c in (faces + first).tolist())]
        first += len(mesh.points)
    return "\n".join(lines) + "\n"


def slip_2dm_text(meshes: Sequence[Mesh]) -> str:
    """The slip surfaces in the 2DM format, which QGIS opens as a mesh layer."""
    points, faces = np.zeros((0, 3)), np.zeros((0, 3), np.intp)
    for mesh in meshes:
        used, numbers = np.unique(mesh.parts["slip"][:, ::-1], return_inverse=True)
        points, faces = np.vstack([points, mesh.points[used]]), np.vstack([faces, numbers.reshape(-1, 3) + len(points)])
    elements = (f"E3T {number} {a} {b} {c} 1" for number, (a, b, c) in enumerate((faces + 1).tolist(), 1))
    nodes = (f"ND {number} {x:.9f} {y:.9f} {z:.4f}" for number, (x, y, z) in enumerate(points.tolist(), 1))
    return "\n".join(["MESH2D", *elements, *nodes]) + "\n"
