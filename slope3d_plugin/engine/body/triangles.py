"""The body as vertical prisms on triangles, as the paper on perturbations models it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, require
from ..geometry.arrays import Array
from ..geometry.fields import Points
from ..geometry.polygons import contains, straighten, subdivide
from ..geometry.triangulation import plane_slopes
from .bases import Bases, Rim
from .shape import Body

_NODES = 20_000


@dataclass(frozen=True, eq=False)
class Triangles:
    """`corners` is triangles × 3 × (x, y, z of the base). `neighbours` is -1 on the body's edge."""

    corners: Array
    neighbours: Array
    bases: Bases
    rim: Rim


def triangulate_body(body: Body) -> Triangles:
    """Join a lattice of points on the slip surface and points along the body's edge."""
    spatial = require("scipy.spatial")
    sheet, cell = body.slip, body.grid.cell
    stride = math.ceil(math.sqrt(sheet.z.size / _NODES))
    spacing = stride * cell
    rings = body.boundary
    if rings is not body.outline:
        rings = [straighten(ring, 0.5 * cell) for ring in rings]
    edge, _ = subdivide(rings, spacing)
    row, col = np.divmod(sheet.index, body.grid.cols)
    inner = np.column_stack(sheet.centres)[(row % stride == 0) & (col % stride == 0)]
    inner = inner[spatial.cKDTree(edge).query(inner)[0] > 0.7 * spacing]
    nodes = np.vstack([edge, inner])
    z = sheet(*nodes.T)
    nodes = np.column_stack([nodes, np.fmin(z, body.ground(*nodes.T))])[np.isfinite(z)]
    mesh = spatial.Delaunay(nodes[:, :2] - nodes[:, :2].mean(axis=0))

    corners = nodes[mesh.simplices]
    centre = corners.mean(axis=1)
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    solid = np.abs(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) > 1e-3 * spacing**2
    keep = solid & contains(rings, *centre[:, :2].T) & (body.ground(*centre[:, :2].T) > centre[:, 2])
    if keep.sum() < 4:
        raise InputError("The body is too small for triangles. Set PRISMS to cells, or a smaller CELL_SIZE.")
    renumbered = np.append(np.where(keep, np.cumsum(keep) - 1, -1), -1)
    corners, centre, neighbours = corners[keep], centre[keep], renumbered[mesh.neighbors[keep]]
    area, slope_x, slope_y = plane_slopes(corners)
    bases = Bases(Points(*centre[:, :2].T), centre[:, 2], slope_x, slope_y, np.abs(area), np.sqrt(np.abs(area)))

    column, opposite = np.nonzero(neighbours < 0)
    start, end = corners[column, (opposite + 1) % 3], corners[column, (opposite + 2) % 3]
    middle, step = 0.5 * (start + end), (end - start) * np.sign(area[column, None])
    rim = Rim(column, Points(*middle[:, :2].T), middle[:, 2], np.array([step[:, 1], -step[:, 0]]))
    return Triangles(corners, neighbours, bases, rim)
