"""Where a body ends in a vertical face below the ground. No method gives such a face any resistance."""

from __future__ import annotations

import math

import numpy as np

from ..errors import require
from ..geometry.arrays import Array
from ..geometry.azimuths import heading
from ..geometry.polygons import subdivide
from ..places import near, percent
from .shape import Body

_TALL = 0.25  # of the body's greatest depth
# A base that is steeper than 60° at its edge is on its way to the ground, and only the grid cuts it short.
_HEADING_UP = math.tan(math.radians(60))
# A slab that is as deep all round is an idealisation, and its faces are meant. A face is out of the ordinary if it is
# this much taller than the lowest tenth of the edge.
_TALLER, _LOWEST = 1.5, 0.1
_SLAB = 0.5  # of the greatest depth: a body whose edge is lower is a bowl under new fill
_AT_EDGE = 2.0  # cells: a face further in is a step of the slip surface, which has a warning of its own
_FACING = math.cos(math.radians(50))
_NOTABLE = 0.03  # of the edge's length
_REMEDIES = {
    "toe": "The soil in front of it resists nothing, so FS is too low. If that is new fill, carry the slip surface "
    "through it to the ground",
    "head": "It acts as an open crack, and the soil behind it is no part of this FS. Extend SLIP_SURFACE to the "
    "ground, or give OUTLINE if the face is meant",
    "side": "It resists nothing, and the soil beyond it is no part of this FS. Extend SLIP_SURFACE to the ground, or "
    "give OUTLINE if the face is meant",
}


def buried_faces(body: Body, azimuth: float) -> list[str]:
    """A warning for the toe, the head and the sides. An outline may cut a crack and sides, but hardly a toe."""
    rim, bases = body.rim, body.bases
    # Beyond the DEM's edge the ground is NaN, which has a warning of its own.
    beyond = body.ground(rim.points.x + rim.outward[0] / 2, rim.points.y + rim.outward[1] / 2)
    height = np.nan_to_num(np.minimum(body.ground(rim.points.x, rim.points.y), beyond) - rim.z)
    is_tall = height > _TALL * body.depth.max()
    buried = is_tall & (np.hypot(bases.slope_x[rim.column], bases.slope_y[rim.column]) < _HEADING_UP)
    if not buried.any():
        return []
    normals, distance = _nearest_edges(body)
    at_edge = distance < _AT_EDGE * body.grid.cell
    lowest = float(np.quantile(height[at_edge], _LOWEST)) if at_edge.any() else 0.0
    is_slab = body.outline is not None or lowest > _SLAB * body.depth.max()
    buried &= at_edge & (height > _TALLER * lowest * is_slab)
    forward = normals @ heading(azimuth)
    parts = {"toe": forward > _FACING}
    if body.outline is None and not (body.has_meant_sides or body.is_strip):
        parts |= {"head": forward < -_FACING, "side": np.abs(forward) <= _FACING}
    return [
        f"The body's {name} ends in a buried vertical face up to {height[face].max():.1f} m high, along "
        f"{percent(face.mean())} of its edge, {near(rim.points.x, rim.points.y, face)}. {_REMEDIES[name]}."
        for name, facing in parts.items()
        if (face := buried & facing).mean() > _NOTABLE
    ]


def _nearest_edges(body: Body) -> tuple[Array, Array]:
    """For each face of the rim, the normal of the body's true edge, not of the cells' staircase, and its distance."""
    start, end = subdivide(body.edge, body.grid.cell)
    places = np.column_stack([body.rim.points.x, body.rim.points.y])
    distance, nearest = require("scipy.spatial").cKDTree(0.5 * (start + end)).query(places)
    step = (end - start)[nearest]
    return np.column_stack([step[:, 1], -step[:, 0]]) / np.hypot(*step.T)[:, None], distance
