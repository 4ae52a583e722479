"""Supports in plan: rows cut into pieces and sheets into strips, within a box or on a section."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry.arrays import TINY, Array, expand, row_dot
from ...geometry.fields import Surface
from ...geometry.grid import Bounds
from ...geometry.polygons import chords
from ..loads import WITH_SECTION
from .support import Segments, Supports

LOOKED_BEHIND = 0.25  # of a bar's length: where the ground is compared, to find the way into the slope
_LEVEL = 1e-3  # m
_PIECES_ALONG_SECTION = 4  # for each spacing


class Layout(NamedTuple):
    """Each piece stands for a `quantity` of supports, or of metres of a sheet. `element` numbers the heads of a row.

    `place` is that of its head, and `toward` the way to its tip; both are rows of x and y. On a section, `toward` is
    only the part along that.
    """

    owner: Array
    element: Array
    place: Array
    toward: Array
    length: Array
    quantity: Array

    def take(self, index: Array) -> Layout:
        return Layout(*(each[index] for each in self))


def heads_within(supports: Supports, ground: Surface, bounds: Bounds | None, piece: Array | float) -> Layout:
    """Of bars and piles. A row is cut into pieces no longer than `piece`, which may be one for each segment."""
    segments, shares = supports.segments, np.array([0.0, 1.0])
    if bounds is not None:
        shares = _shares_within(segments.start, segments.end, np.reshape(bounds, (2, 2)))
    return _pieces(supports, ground, segments, np.broadcast_to(shares, (len(segments.owner), 2)), piece)


def heads_on(supports: Supports, ground: Surface, line: Array, band: tuple[float, float] | None) -> Layout:
    """For each metre of a section's width. `line` is rows of its origin and its direction.

    Points, and rows that run along the section, are spread over the `band` of offsets to its right.
    """
    (origin, direction), segments = line, supports.segments
    axes = np.array([direction, [direction[1], -direction[0]]])
    start, end = (segments.start - origin) @ axes.T, (segments.end - origin) @ axes.T
    along, across = (end - start).T
    is_cut = np.abs(across) > WITH_SECTION * np.abs(along)
    met = np.flatnonzero(is_cut & ((start[:, 1] <= 0) != (end[:, 1] <= 0)))
    cut = _heads(supports, ground, segments, met, -start[met, 1] / across[met], 1 / np.abs(across[met]))

    spacing = supports.numbers["spacing"][segments.owner]
    limits = _bands(supports, band, is_cut)
    shares = _shares_within(start[:, 1:], end[:, 1:], limits[..., None]) * ~is_cut[:, None] + [1, 0] * is_cut[:, None]
    spread = _pieces(supports, ground, segments, shares, spacing / _PIECES_ALONG_SECTION)
    width = supports.numbers["spacing"][spread.owner] if band is None else band[1] - band[0]
    both = Layout(*map(np.concatenate, zip(cut, spread._replace(quantity=spread.quantity / width))))
    place, toward = (np.outer(each @ direction, direction) for each in (both.place - origin, both.toward))
    return both._replace(place=origin + place, toward=toward)


def _bands(supports: Supports, band: tuple[float, float] | None, is_cut: Array) -> Array:
    """Rows of the least and the greatest offset for each segment. Without a band, a point stands for its spacing."""
    owner = supports.segments.owner
    if band is not None:
        return np.outer(band, np.ones(owner.size))
    spacing = supports.numbers["spacing"][owner]
    is_row = np.any(supports.segments.start != supports.segments.end, axis=1)
    if (lacking := np.flatnonzero(np.isnan(spacing))).size:
        raise InputError(
            f"The {supports[owner[lacking[0]]].label} is a point, which a section cannot cut. Give LOAD_WIDTH, the "
            "width of slope over which such supports are spread; or give each a spacing, or draw them as rows."
        )
    return np.outer([-0.5, 0.5], spacing * (is_cut | ~is_row))


def _shares_within(start: Array, end: Array, limits: Array) -> Array:
    """For each segment, the first and the last share of it within a box. The first is the greater if there is none."""
    step = end - start
    low, high = ((each - start) / np.where(step == 0, TINY, step) for each in limits)
    first, last = np.minimum(low, high).max(axis=1), np.maximum(low, high).min(axis=1)
    return np.column_stack([np.maximum(first, 0), np.minimum(last, 1)])


def _pieces(supports: Supports, ground: Surface, segments: Segments, shares: Array, piece: Array | float) -> Layout:
    first, last = shares.T
    lengths = np.hypot(*(segments.end - segments.start).T) * np.maximum(last - first, 0)
    counts = (np.fmax(np.ceil(lengths / piece), 1) * (last > first)).astype(np.intp)
    own, number = expand(counts)
    portion = (last - first)[own] / counts[own]
    return _heads(supports, ground, segments, own, first[own] + (number + 0.5) * portion, portion)


def _heads(supports: Supports, ground: Surface, segments: Segments, own: Array, share: Array, portion: Array) -> Layout:
    """At a `share` of the way along each of some segments, and standing for a `portion` of it."""
    owner, step = segments.owner[own], (segments.end - segments.start)[own]
    run, place = np.hypot(*step.T), segments.start[own] + share[:, None] * step
    spacing = np.where(run > 0, supports.numbers["spacing"][owner], 1.0)
    element = ((segments.begins[own] + share * run) // spacing).astype(np.intp)
    azimuth, length = np.radians(supports.numbers["azimuth"][owner]), supports.numbers["length"][owner]
    toward = np.column_stack([np.sin(azimuth), np.cos(azimuth)])
    if (blank := np.isnan(azimuth) & ~np.isnan(supports.numbers["plunge"][owner])).any():
        toward[blank] = _into_slope(ground, place[blank], step[blank], supports.sides[owner[blank]], length[blank])
    return Layout(owner, element, place, toward, length, np.where(run > 0, portion * run / spacing, 1.0))


def _into_slope(ground: Surface, place: Array, step: Array, side: Array, length: Array) -> Array:
    """At right angles to a row, or straight uphill from a point. NaN on level ground."""
    reach, here = LOOKED_BEHIND * length[:, None], ground(*place.T)

    def rise(way: Array) -> Array:
        ahead, behind = (ground(*(place + sign * reach * way).T) - here for sign in (1, -1))
        found = np.nan_to_num(ahead) - np.nan_to_num(behind)
        return found * (np.abs(found) > _LEVEL)

    right = step[:, ::-1] * [1, -1] / np.maximum(np.hypot(*step.T), TINY)[:, None]
    uphill = np.column_stack([rise(way) for way in np.eye(2)])
    toward = np.where(step.any(axis=1)[:, None], right * np.where(side, side, rise(right))[:, None], uphill)
    size = np.sqrt(row_dot(toward, toward))
    return toward / np.where(size > 0, size, np.nan)[:, None]


def sheet_strips(supports: Supports, line: Array, offsets: Array, width: float) -> Layout:
    """Of every sheet, at `offsets` to the right of a line along a slide. A strip's head is its lower end."""
    origin, direction = line
    found = [
        Layout(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros((0, 2)), np.zeros((0, 2)), np.zeros(0), np.zeros(0))
    ]
    for number, sheet in ((number, each) for number, each in enumerate(supports) if each.kind == "polygon"):
        strip, back, front = chords(sheet.shapes, origin, direction, offsets)
        place = origin + np.outer(front, direction) + np.outer(offsets[strip], [direction[1], -direction[0]])
        toward, count = np.tile(-direction, (strip.size, 1)), np.full(strip.size, width)
        found.append(Layout(np.full(strip.size, number), 0 * strip, place, toward, front - back, count))
    return Layout(*map(np.concatenate, zip(*found)))
