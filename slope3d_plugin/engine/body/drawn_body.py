"""The body above a slip surface that was drawn on a section."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry.fields import Raster, Surface, on_grid
from ..geometry.grid import Grid
from ..geometry.polygons import Rings, extent, polygon
from ..site.drawn_section import Swept
from .detection import find_bodies
from .shape import Body

_PROBES, _COLUMNS_ALONG = 10_000, 350
_MARGIN = 2  # cells
_MOST_OF_SWEEP = 0.8  # of its width, so that the body does not touch the ground's edge


def drawn_body(ground: Surface, slip: Swept, outline: Rings | None, cell: float | None) -> Body:
    """Without an outline, it is as wide as it is long, with vertical sides. Sections through it use the exact line."""
    first, last = _buried_span(ground, slip)
    cell = cell or (last - first) / _COLUMNS_ALONG
    # Where the line ends below the ground, the body ends in a crack.
    first, last = max(first - _MARGIN * cell, slip.span[0]), min(last + _MARGIN * cell, slip.span[1])
    alignment = slip.sweep.alignment
    start, end = alignment.across(first, last)
    width = min(last - first, _MOST_OF_SWEEP * alignment.length)
    aside = 0.5 * width * np.array([start[1] - end[1], end[0] - start[0]]) / (last - first)
    rings = outline or polygon(np.array([start - aside, end - aside, end + aside, start + aside]))
    grid = Grid.covering(extent(rings, _MARGIN * cell), cell, tuple(start))
    (body,) = find_bodies(ground, Raster(grid, np.array(on_grid(slip, grid))), rings)
    body.exact_slip = slip
    return body


def _buried_span(ground: Surface, slip: Swept) -> tuple[float, float]:
    """The first and last station of the largest part of the line that lies below the ground."""
    section = slip.sweep.section
    first, last = max(slip.span[0], section.span[0]), min(slip.span[1], section.span[1])
    depth = np.zeros(_PROBES)
    if first < last:
        ends = slip.sweep.alignment.across(first, last)
        x, y = np.linspace(ends[0], ends[1], _PROBES).T
        depth = np.nan_to_num(ground(x, y) - slip(x, y))
    if not (depth > 0).any():
        raise InputError("The slip surface of the section in SITE is nowhere below the ground. Check its elevations.")
    part = np.cumsum(depth <= 0)
    largest = np.flatnonzero((depth > 0) & (part == np.argmax(np.bincount(part, np.maximum(depth, 0)))))
    start, end = np.linspace(first, last, _PROBES)[largest[[0, -1]]]
    return float(start), float(end)
