"""A body as a closed mesh of triangles."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..body.shape import Body
from ..errors import InputError, require
from ..geometry.arrays import Array
from ..geometry.grid import Grid
from ..geometry.polygons import contains, extent, stations

_CLEAR_OF_EDGE = 0.5  # spacings
_CLOSED = 1e-3  # m: an edge that is no deeper has no side
_INWARD = 0.01  # spacings


class Mesh(NamedTuple):
    """`points` are rows of x, y and z. Each of its `parts` is rows of three of them, anticlockwise from outside."""

    points: Array
    parts: dict[str, Array]

    @property
    def volume(self) -> float:
        first, second, third = (self.points - self.points.mean(axis=0))[np.vstack(list(self.parts.values())).T]
        return float(np.sum(first * np.cross(second, third)) / 6)


def body_mesh(body: Body, triangles: int) -> Mesh:
    """With about so many on its slip surface, as many on its top, and any that its vertical sides need."""
    plan, faces = _plan_mesh(body, math.sqrt(2 * body.bases.area.sum() / triangles))
    top = body.ground(*plan.T)
    top = np.where(np.isnan(top), body.top[body.slip.member_at(*plan.T)], top)
    slip = np.fmin(body.base_at(*plan.T)[0], top)
    edges = _open_edges(faces)
    # Where the slip surface meets the ground, the two share their points.
    lower, rim = np.arange(len(plan)) + len(plan), np.unique(edges)
    closed = rim[top[rim] - slip[rim] < _CLOSED]
    lower[closed] = closed
    start, end = edges.T
    sides = np.vstack([np.column_stack([start, lower[start], end]), np.column_stack([end, lower[start], lower[end]])])
    sides = sides[(sides != np.roll(sides, 1, axis=1)).all(axis=1)]
    points = np.column_stack([np.vstack([plan, plan]), np.concatenate([top, slip])])
    return Mesh(points, {"slip": lower[faces[:, ::-1]], "top": faces, "sides": sides})


def _plan_mesh(body: Body, spacing: float) -> tuple[Array, Array]:
    """Rows of x and y along the body's edge and on a grid within it, and their anticlockwise triangles."""
    rings, spatial = body.boundary, require("scipy.spatial")
    edge = np.vstack([_resampled(ring, spacing) for ring in rings])
    inner = np.column_stack([np.ravel(each) for each in Grid.covering(extent(rings), spacing).centres()])
    inner = inner[contains(rings, *inner.T) & (spatial.cKDTree(edge).query(inner)[0] > _CLEAR_OF_EDGE * spacing)]
    if not len(inner):
        raise InputError("The body is too narrow for so few TRIANGLES. Give more.")
    plan = np.vstack([edge, inner])
    faces = spatial.Delaunay(plan - plan.mean(axis=0)).simplices
    (first_x, first_y), (second_x, second_y) = ((plan[faces[:, n]] - plan[faces[:, 0]]).T for n in (1, 2))
    area = first_x * second_y - first_y * second_x
    faces = np.where(area[:, None] < 0, faces[:, ::-1], faces)
    return plan, faces[contains(rings, *plan[faces].mean(axis=1).T) & (np.abs(area) > (_INWARD * spacing) ** 2)]


def _resampled(ring: Array, spacing: float) -> Array:
    """A ring of few corners keeps them all."""
    along = stations(ring[:, :2])
    even = np.linspace(0, along[-1], max(math.ceil(along[-1] / spacing), 3), endpoint=False)
    if len(ring) < even.size:
        even = np.union1d(along[:-1], even[np.abs(even[:, None] - along).min(axis=1) > _CLEAR_OF_EDGE * spacing])
    return np.column_stack([np.interp(even, along, each) for each in ring[:, :2].T])


def _open_edges(faces: Array) -> Array:
    """Rows of two points, for each edge that only one triangle has."""
    edges = np.column_stack([faces.ravel(), np.roll(faces, -1, axis=1).ravel()]).astype(np.int64)
    count = edges.max() + 1
    return edges[~np.isin(edges @ [count, 1], edges @ [1, count])]
