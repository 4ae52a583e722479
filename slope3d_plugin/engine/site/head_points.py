"""From heads at points, be they a few piezometers or another program's mesh, to a field.

Points that stand above one another are read down each vertical, and linearly between verticals at the same
elevation. A mesh without verticals is read linearly within its own triangles or tetrahedra.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError, refuse_where, require
from ..geometry.arrays import Array, scattered
from ..geometry.polygons import Rings, polygon
from ..places import near
from ..progress import checkpoint
from .heads import HeadField
from .table_field import TableField
from .units import LENGTH, PRESSURE

HEAD_FIELDS = (
    TableField("head", "The level to which water rises", LENGTH, ("total head", "piezometric level"), -1e5, 1e5),
    TableField("pressure", "Or the pore pressure", PRESSURE, ("pore pressure", "u", "pwp"), -1e6, 1e6),
)
_FLAT = 0.01  # points that spread less across than this share of their length lie on one section
_SAME_PLACE = 0.01  # m
_PIEZOMETERS, _SAME_NEST = 200, 0.02  # so few points are one nest if they are this near, as a share of their extent
# Even lines along each axis, by the number of axes in plan. Up to as many more pass through the points themselves.
_PLAN_LINES, _LEVELS = {0: 1, 1: 400, 2: 64}, {0: 500, 1: 200, 2: 48}
_MISFIT, _MISFIT_SHARE, _STRAYS = 0.1, 0.02, 0.02  # m; of the range of heads; of the points
_ENDLESS = 1e7  # m


def head_field(points: Array, heads: Array) -> HeadField:
    """`points` are rows of x, y and z. Heads on one vertical section hold all along the slope."""
    _refuse_rivals(points, heads)
    origin = points[:, :2].mean(axis=0)
    axes = np.linalg.eigh((points[:, :2] - origin).T @ (points[:, :2] - origin))[1].T[::-1]
    plan = (points[:, :2] - origin) @ axes.T
    nest = _nests(plan)
    places = np.column_stack([np.bincount(nest, each) / np.bincount(nest) for each in plan.T])
    length, width = np.ptp(places, axis=0)
    count = 0 if len(places) == 1 else 1 if len(places) == 2 or width < _FLAT * length else 2
    lines = [_lines(places[:, axis], _PLAN_LINES[count]) if axis < count else np.zeros(1) for axis in (0, 1)]
    levels = _lines(points[:, 2], _LEVELS[count])
    nodes = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, 2)[:, :count]
    if _stand_on_verticals(places, np.bincount(nest, points[:, 2]) / np.bincount(nest), len(points)):
        values = _across(places[:, :count], _down_each(nest, points[:, 2], heads, levels), nodes)
    else:
        values = _in_mesh(np.column_stack([plan[:, :count], points[:, 2]]), heads, nodes, levels)
    values = values.reshape(lines[0].size, lines[1].size, levels.size)
    field = HeadField(origin, axes, lines[0], lines[1], levels, values, _outline(places, count))
    return replace(field, doubts=_misfit(field, points, heads))


def _refuse_rivals(points: Array, heads: Array) -> None:
    place = np.unique(np.rint(points / _SAME_PLACE), axis=0, return_inverse=True)[1].ravel()
    differs = np.abs(heads - (np.bincount(place, heads) / np.bincount(place))[place]) > _MISFIT
    message = "HEADS_3D has different heads at one point. Keep one reading for each, such as the highest."
    refuse_where(differs, points[:, 0], points[:, 1], message)


def _nests(plan: Array) -> Array:
    """The number of each point's vertical."""
    if len(plan) > _PIEZOMETERS:
        return np.unique(np.rint(plan / _SAME_PLACE), axis=0, return_inverse=True)[1].ravel()
    gaps = np.hypot(*(plan[:, None] - plan).T)
    is_near = gaps <= max(_SAME_NEST * gaps.max(), _SAME_PLACE)
    # Each joins the first point that is near it, so that a row of close points does not chain into one.
    return np.unique(np.argmax(is_near, axis=1), return_inverse=True)[1]


def _lines(values: Array, count: int) -> Array:
    own = np.unique(np.round(values, 6))
    own = own[np.linspace(0, own.size - 1, min(own.size, count)).round().astype(np.intp)]
    return np.unique(np.round(np.concatenate([own, np.linspace(own[0], own[-1], count)]), 6))


def _stand_on_verticals(places: Array, z: Array, points: int) -> bool:
    """In a mesh without verticals, a point's neighbour in plan lies far above or below it."""
    if points <= _PIEZOMETERS or len(places) < 3:
        return True
    distance, nearest = require("scipy.spatial").cKDTree(places).query(places, 2)
    return bool(np.mean(np.abs(z - z[nearest[:, 1]]) > 2 * distance[:, 1]) < _STRAYS)


def _down_each(nest: Array, z: Array, heads: Array, levels: Array) -> Array:
    """Verticals by levels. Above and below its points, the water is at rest."""
    order = np.lexsort((z, nest))
    own = np.split(order, np.flatnonzero(np.diff(nest[order])) + 1)
    return np.array([np.interp(levels, z[each], heads[each]) for each in own])


def _across(places: Array, profiles: Array, nodes: Array) -> Array:
    """Linear between the verticals. A node beyond them takes the nearest that lies among them."""
    checkpoint()
    if not places.shape[1]:
        return profiles
    if places.shape[1] == 1:
        order = np.argsort(places[:, 0])
        return np.column_stack([np.interp(nodes[:, 0], places[order, 0], each[order]) for each in profiles.T])
    values = require("scipy.interpolate").LinearNDInterpolator(places, profiles)(nodes)
    return _filled(nodes, values, places, profiles)


def _in_mesh(points: Array, heads: Array, nodes: Array, levels: Array) -> Array:
    checkpoint()
    spatial = require("scipy.spatial")
    try:
        # The points of a regular mesh are joggled, or its flat tetrahedra would make the search crawl.
        mesh = spatial.Delaunay(points, qhull_options="QJ")
    except RuntimeError as error:
        raise InputError("The points of HEADS_3D fill no space. Give heads at several depths.") from error
    between, values = require("scipy.interpolate").LinearNDInterpolator(mesh, heads), []
    for node in nodes:
        checkpoint()
        profile = between(np.column_stack([np.tile(node, (levels.size, 1)), levels]))
        known = np.isfinite(profile)
        values.append(np.interp(levels, levels[known], profile[known]) if known.any() else profile)
    return _filled(nodes, np.array(values), nodes[:0], np.zeros((0, levels.size)))


def _filled(nodes: Array, values: Array, more_places: Array, more_values: Array) -> Array:
    known = np.isfinite(values[:, 0])
    places, profiles = np.vstack([nodes[known], more_places]), np.vstack([values[known], more_values])
    values[~known] = profiles[require("scipy.spatial").cKDTree(places).query(nodes[~known])[1]]
    return values


def _outline(places: Array, count: int) -> Rings:
    if count == 2:
        return polygon(places[require("scipy.spatial").ConvexHull(places).vertices])
    first, last = places[:, 0].min(), places[:, 0].max() + _SAME_PLACE
    return polygon(np.array([[first, -_ENDLESS], [last, -_ENDLESS], [last, _ENDLESS], [first, _ENDLESS]]))


def _misfit(field: HeadField, points: Array, heads: Array) -> tuple[str, ...]:
    some = scattered(len(points), 10_000)
    x, y, z = points[some].T
    error = np.abs(field.on_verticals(x, y).at(z) - heads[some])
    missed = error > max(_MISFIT, _MISFIT_SHARE * np.ptp(heads))
    if missed.mean() <= _STRAYS:
        return ()
    return (
        f"The heads that are used miss {missed.mean():.0%} of the points of HEADS_3D, by up to {error.max():.2g} m, "
        f"{near(x, y, missed)}, where they change too quickly. Give only the points around the slope.",
    )
