"""An old slip surface that comes out under new fill must go on through that fill, or the fill would resist nothing."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..body.shape import Body
from ..errors import InputError, NoSolutionError, require
from ..geometry.arrays import Array
from ..geometry.azimuths import along_across, heading
from ..geometry.fields import Points, Raster, Steps, on_grid
from ..geometry.polygons import subdivide
from ..methods.result import Options
from ..places import near
from ..site.description import Site
from .slide import Slide

# Each way out: its rise in degrees, and how far above the base of the fill it stays, in heights of the fill.
# The first is taken if none has an FS. A fall of 60° is cut off by that base.
_WAYS = {
    **{f"rising at {angle}°": (angle, 0.03) for angle in (20, 0, 10, 30, 45)},
    "just above the base of the fill": (-60, 0.03),
    "in the old ground just below the fill": (-60, -0.03),
}
_SIDE_RISE = math.tan(math.radians(60))  # of the sides and the head
_STRETCH = 30.0  # across the slide, so that the nearest point of the edge is the one straight behind
_POINTS_PER_CELL = 8
_SLIGHT, _AT_GROUND = 0.01, 0.1  # of the body's depth: fill that matters, and an edge that reached the old ground
_FACING, _NOTABLE = 0.3, 0.02
_THINNEST = 0.01  # m
_MOST_CELLS = 4_000_000


class _Edge(NamedTuple):
    x: Array
    y: Array
    z: Array


def carried_through_fill(site: Site, body: Body, azimuth: float | None = None) -> Slide:
    """The body itself if no fill buries its edge. Otherwise the one of lowest FS among several ways out.

    A tension crack then cuts it, and faces `azimuth` if that is given.
    """
    if not site.fills:
        return Slide(site, body, azimuth)
    carried = _carried(replace(site, crack_depth=None), body)
    return Slide(replace(site, fresh=carried.site.fresh), carried.body, azimuth) if site.crack_depth else carried


def _carried(site: Site, body: Body) -> Slide:
    given = Slide(site, body)
    try:
        azimuth = given.direction(Options())
    except NoSolutionError:
        return given
    edge = _buried_edge(site, body, azimuth)
    if not edge.x.size:
        return given
    ways = _Ways(site, body, edge, azimuth)
    slides = {how: ways.slide(*way) for how, way in _WAYS.items()}
    how = min(slides, key=lambda each: _fs(slides[each], azimuth))
    slides[how].body.notes = [
        *body.notes,
        f"The slip surface ends under new fill, {near(edge.x, edge.y, np.ones(edge.x.size, dtype=bool))}. It is "
        f"carried on through the fill, {how}, which has the lowest Janbu FS of {len(slides)} ways tried. That part has "
        "the strength of the materials. Search the site too, as a new surface may pass above or below the fill. If the "
        "old surface is weaker than the soil, give it to that search as WEAK_SURFACE, with its strength.",
    ]
    return slides[how]


def _fs(slide: Slide, azimuth: float) -> float:
    try:
        return slide.solve("janbu", Options(azimuth)).fs or math.inf
    except InputError:
        # This way out enters an impenetrable material. Should they all, the analysis says so.
        return math.inf


def _fill_base(site: Site, points: Points) -> Array:
    return np.min([points.sample(each) for each in (site.ground, *site.layer_bases[: site.fills])], axis=0)


def _buried_edge(site: Site, body: Body, azimuth: float) -> _Edge:
    """The points at which the surface reaches the old ground, with fill above. Other faces under fill are noted."""
    start, end = subdivide(body.edge, body.grid.cell / _POINTS_PER_CELL)
    (x, y), step = (0.5 * (start + end)).T, end - start
    z, slope_x, slope_y = body.base_at(x, y)
    ground, old, deepest = site.ground(x, y), _fill_base(site, Points(x, y)), body.depth.max()
    by_grid = 2 * body.grid.cell * np.hypot(slope_x, slope_y)
    is_buried = (ground - old > _SLIGHT * deepest) & (ground - z > np.maximum(by_grid, _SLIGHT * deepest))
    is_toe = np.column_stack([step[:, 1], -step[:, 0]]) @ heading(azimuth) > _FACING * np.hypot(*step.T)
    # An outline's sides and crack are meant to be vertical.
    carried = (
        is_buried & (np.abs(old - z) < np.maximum(by_grid, _AT_GROUND * deepest)) & (is_toe | (body.outline is None))
    )
    if (left := is_buried & is_toe & ~carried).mean() > _NOTABLE:
        body.notes.append(
            f"The toe ends in a vertical face under new fill, {near(x, y, left)}. The fill in front of it resists "
            "nothing, so FS is too low. Give a slip surface that reaches the ground."
        )
    carried &= carried.mean() > _NOTABLE
    return _Edge(x[carried], y[carried], z[carried])


class _Ways:
    """The cells of fill around a body, each with its place ahead of and beside the buried edge."""

    def __init__(self, site: Site, body: Body, edge: _Edge, azimuth: float) -> None:
        own = body.grid
        margin = int(min(max(own.shape), max((math.sqrt(_MOST_CELLS) - max(own.shape)) / 2, min(own.shape) / 4)))
        self._site, self._grid = site, own.window(-margin, -margin, own.rows + 2 * margin, own.cols + 2 * margin)
        self._has_sides = body.has_meant_sides or body.outline is not None
        self._old = on_grid(body.slip.raster, self._grid)
        ground, base = (
            on_grid(site.ground, self._grid),
            _fill_base(site, Points.on(self._grid)).reshape(self._old.shape),
        )
        self._cells = np.isnan(self._old) & (ground > base)
        self._ground, self._base = ground[self._cells], base[self._cells]
        x, y = self._grid.centre(*np.nonzero(self._cells))
        tree = require("scipy.spatial").cKDTree
        distance, nearest = tree(np.column_stack(edge[:2])).query(np.column_stack([x, y]))
        self._steep = edge.z[nearest] + distance * _SIDE_RISE
        places, rim = (np.column_stack(along_across(*each, azimuth)) for each in ((x, y), edge[:2]))
        behind = tree(rim * [1, _STRETCH]).query(places * [1, _STRETCH])[1]
        self._start, (self._ahead, self._beside) = edge.z[behind], (places - rim[behind]).T

    def slide(self, angle: float, clearance: float) -> Slide:
        lowest = self._base + clearance * (self._ground - self._base)
        exit_level = np.maximum(self._start + self._ahead * math.tan(math.radians(angle)), lowest)
        forward = np.where(self._ahead >= 0, exit_level + np.abs(self._beside) * _SIDE_RISE, np.inf)
        level = np.maximum(np.minimum(forward, self._steep), lowest)
        values = self._old.copy()
        values[self._cells] = np.where(level < self._ground - _THINNEST, level, np.nan)
        labels, _ = require("scipy.ndimage").label(np.isfinite(values))
        joined = np.isin(labels, np.unique(labels[np.isfinite(self._old)]))
        body = Body(self._site.ground, Raster(self._grid, np.where(joined, values, np.nan)))
        body.has_meant_sides = self._has_sides
        return Slide(replace(self._site, fresh=Steps(Raster(self._grid, self._cells.astype(float)))), body)
