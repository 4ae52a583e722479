"""A body with its head cut off by a tension crack."""

from __future__ import annotations

import copy

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.azimuths import along_across
from ..geometry.fields import Points, Raster
from ..geometry.polygons import Rings, coverage, polygon, subdivide
from .crack_stations import CrackStations, crack_stations
from .sections import width_across
from .shape import Body, Crack

SHALLOWER_THAN_CRACK = (
    "The critical surface is only just as deep as CRACK_DEPTH. Shallower slips are not tried, and may have a lower FS: "
    "search without the crack too."
)
_MOST_LINES, _MOST_PROBES, _HALVINGS = 400, 500, 12
_CLEAR = 2  # cells behind a face that needs no cutting
# Where a crack runs nearly along the slide, it is more a flank than a head, and its water is given no more length.
_MOST_OBLIQUE = 3.0


def cracked(body: Body, crack_depth: float, azimuth: float) -> Body:
    """On each line along the slide, the soil is cut off up to where it is first as deep as the crack."""
    left, right = width_across(body, np.zeros(2), azimuth)
    count = int(np.clip((right - left) / body.grid.cell, 2, _MOST_LINES))
    spacing = (right - left) / count
    across = left + spacing * (np.arange(count) + 0.5)
    found = _stations(body, crack_depth, azimuth, across)
    if not found.is_deep.any():
        raise InputError(
            f"CRACK_DEPTH is {crack_depth:g} m, but the body is only {body.depth.max():.3g} m deep, so the crack would "
            "leave none of it. Give a shallower crack."
        )
    on_body = found.depth > 0
    found, across = CrackStations(*(each[on_body] for each in found)), across[on_body]
    limit = np.where(found.is_cut, found.station, found.station - _CLEAR * body.grid.cell)
    ahead = _ahead_of(body, azimuth, across, limit) if found.is_cut.any() else copy.copy(body)
    slant = (
        np.clip(np.gradient(found.station, across), -_MOST_OBLIQUE, _MOST_OBLIQUE) if across.size > 1 else 0 * across
    )
    x, y = along_across(found.station, across, azimuth)
    outward = spacing * np.array(along_across(-np.ones(across.size), slant, azimuth))
    ahead.crack = Crack(body, Points(x, y), body.ground(x, y) - found.depth, outward)
    return ahead


def _stations(body: Body, crack_depth: float, azimuth: float, across: Array) -> CrackStations:
    cell = body.grid.cell
    along = along_across(body.points.x, body.points.y, azimuth)[0]
    first, last = np.full(across.size, along.min() - 2 * cell), np.full(across.size, along.max() + 2 * cell)

    def depth_at(station: Array) -> Array:
        x, y = along_across(station, across[:, None], azimuth)
        return body.depth_at(x.ravel(), y.ravel()).reshape(station.shape)

    probes = int(min(2 * (last[0] - first[0]) / cell, _MOST_PROBES))
    return crack_stations(depth_at, first, last, crack_depth, probes, _HALVINGS)


def _ahead_of(body: Body, azimuth: float, across: Array, limit: Array) -> Body:
    """The body within its outline, or within its whole grid, with what lies behind the crack moved up to it."""

    def moved_up(x: Array, y: Array) -> tuple[Array, Array]:
        """How far each point lies behind the crack, and its place in the slide's frame."""
        along, offset = along_across(x, y, azimuth)
        return np.maximum(np.interp(offset, across, limit) - along, 0.0), np.array([along, offset])

    outline = []
    for ring in body.outline or _surround(body, azimuth):
        corners, _ = subdivide([ring], 0.5 * body.grid.cell)
        behind, (along, offset) = moved_up(*corners.T)
        moved = np.column_stack(along_across(along + behind, offset, azimuth))
        moved = moved[np.hypot(*(moved - np.roll(moved, 1, axis=0)).T) > 1e-6 * body.grid.cell]
        outline += [np.vstack([moved, moved[:1]])] if behind.min() == 0 else []
    values = np.full(body.grid.shape, np.nan)
    values[body.slip.mask] = np.where(moved_up(body.points.x, body.points.y)[0] > 0, np.nan, body.slip.z)
    ahead = Body(body.ground, Raster(body.grid, values), outline, coverage(outline, body.grid))
    ahead.notes, ahead.exact_slip, ahead.has_meant_sides = body.notes, body.exact_slip, body.has_meant_sides
    return ahead


def _surround(body: Body, azimuth: float) -> Rings:
    along, across = along_across(body.points.x, body.points.y, azimuth)
    margin = 2 * _CLEAR * body.grid.cell
    (head, toe), (left, right) = ((each.min() - margin, each.max() + margin) for each in (along, across))
    corners = np.array([[head, toe, toe, head], [left, left, right, right]])
    return polygon(np.column_stack(along_across(corners[0], corners[1], azimuth)))
