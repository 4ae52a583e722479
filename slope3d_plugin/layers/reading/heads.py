"""HEADS_3D: heads or pore pressures at points in the ground."""

from __future__ import annotations

import numpy as np

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import bounds_of, overlap
from ...engine.limits import HEAD_POINTS
from ...engine.progress import steps
from ...engine.site.head_points import HEAD_FIELDS, head_field
from ...engine.site.heads import HeadField
from ...engine.site.units import WATER_UNIT_WEIGHT
from .heights import heights_of
from .inputs import Inputs
from .marks import is_likely_mark
from .row import Row
from .table_fields import ELEVATION_FIELD

HEAD_POINT_FIELDS = (*HEAD_FIELDS, ELEVATION_FIELD)
_SAME_HEAD = 0.1  # m
_MOSTLY = 0.9  # of the points


def read_heads(inputs: Inputs) -> HeadField | None:
    if inputs["HEADS_3D"] is None:
        return None
    points, heads = read_head_points(inputs)
    if overlap(bounds_of(points, inputs.dem.grid.cell), inputs.dem.grid.bounds) is None:
        raise InputError("HEADS_3D does not overlap DEM. Check that both have the right CRS, and cover the site.")
    if np.mean(points[:, 2] > inputs.dem(points[:, 0], points[:, 1])) > _MOSTLY:
        inputs.warn("The points of HEADS_3D lie above the ground. Their Z must be the elevation of each reading.")
    if np.mean(heads < points[:, 2]) > _MOSTLY:
        inputs.warn(
            "Nearly all heads in HEADS_3D are below their points, so the ground is dry. A head is a level. If they "
            "are heights of water above the points, add each point's elevation."
        )
    return head_field(points, heads)


def read_head_points(inputs: Inputs) -> tuple[Array, Array]:
    """Rows of x, y and z, and the head at each (m)."""
    return sure(read_named_heads(inputs, "HEADS_3D"))[1:]


def read_named_heads(inputs: Inputs, key: str) -> tuple[list[str], Array, Array] | None:
    """The same, after each point's name; None if the key was left out."""
    features = inputs.features(key, ("point",), HEAD_POINTS)
    if not features:
        return None
    header = features[0].row.header
    if not any(each.name in header.index for each in HEAD_FIELDS):
        header.require(*(each.name for each in HEAD_FIELDS))
    heights, water = heights_of(inputs, features), inputs["WATER_UNIT_WEIGHT"] or WATER_UNIT_WEIGHT
    heights.refuse(inputs, is_likely_mark(heights.points[:, 3]))
    rows = [feature.row for feature in features for parts in feature.parts for _ in parts]
    heads = [_head(row, z, water) for row, z in steps(list(zip(rows, heights.points[:, 2].tolist())))]
    return heights.names, heights.points[:, :3], np.array(heads)


def _head(row: Row, z: float, water_unit_weight: float) -> float:
    head, pressure = row.optional("head"), row.optional("pressure")
    if head is not None and is_likely_mark(sure(row.written("head"))[0]):
        raise InputError(f"{row.where('head')} is {row.text('head')}, which marks a missing value. Remove that point.")
    by_pressure = None if pressure is None else z + pressure / water_unit_weight
    if head is None and by_pressure is None:
        raise InputError(
            f"{row.header.key}, {row.label}, has neither a head nor a pressure. Give one, or remove that point."
        )
    if head is not None and by_pressure is not None and abs(head - by_pressure) > _SAME_HEAD:
        raise InputError(
            f"{row.header.key}, {row.label}, has a head of {head:g} m, but its pressure gives {by_pressure:.2f} m. "
            "Keep only the right field."
        )
    return sure(by_pressure) if head is None else head
