"""What each support does for one body, or for one section of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Callable

import numpy as np

from ..geometry.arrays import Array
from ..geometry.azimuths import along_across, heading
from ..geometry.grid import grown
from ..site.description import Site
from ..site.supports.layout import heads_on, heads_within, sheet_strips
from ..site.supports.strands import Strands, strands_of
from .bases import Bases
from .crossings import BaseAt, SlipLines, exit_between, nearest_shares, pulls
from .forces import Forces
from .sections import Sections
from .shape import Body

Inside = Callable[[Array, Array, Array], Array]  # whether points lie in the body, or above it
_PIECES, _STRIPS = 600, 200  # of a row and of a sheet, across a body
_HALVINGS, _EITHER_SIDE = 14, (np.array(0.5), np.array(-0.5))
_BESIDE_CONTACT = 2, 9  # columns that reach both sides of one: on a section, and in 3D
_ON_EDGE = 1e-3  # of a section's length
_BEYOND_BODY = 0.1  # of its size: a head so far off in plan may still reach it through the air


class State(IntEnum):
    """The first three are the limits that may set a support's force."""

    CAPACITY = 0
    BEYOND = 1
    WITHIN = 2
    PUSHED = 3
    TOO_SHORT = 4
    OFF_BODY = 5


@dataclass(frozen=True, eq=False)
class Crossed:
    """Strands with the share of its length at which each leaves a body; NaN if it does not."""

    strands: Strands
    share: Array
    is_on_body: Array


@dataclass(frozen=True, eq=False)
class Holding:
    """One row for each strand near a body. `point` is where it is crossed, `distance` from its head.

    `each` is the force of one support, or of one metre of a sheet; `vector` is that of all `count` of them. `column`
    has the columns that share it. On a section, counts and vectors are for each metre of width.
    """

    owner: Array
    element: Array
    count: Array
    head: Array
    tip: Array
    point: Array
    distance: Array
    state: Array
    each: Array
    vector: Array
    is_passive: Array
    column: Array
    is_per_metre: bool = False

    def take(self, index: Array) -> Holding:
        return replace(self, **{name: each[index] for name, each in vars(self).items() if name != "is_per_metre"})

    def moved_to(self, bases: Bases) -> Holding:
        """On other columns of the same body."""
        return replace(self, column=bases.nearest(*self.point[:, :2].T)[:, None])

    def forces(self, bases: Bases, *, passive: bool) -> Forces:
        own = self.take((self.is_passive == passive) & (self.each > 0))
        area = bases.area[own.column]
        vector = own.vector.T[:, :, None] * (area / area.sum(axis=1, keepdims=True))
        return Forces(own.column.ravel(), np.repeat(own.point.T, area.shape[1], axis=1), vector.reshape(3, -1))


def crossed_by_body(site: Site, body: Body, azimuth: float) -> list[Crossed]:
    west, south, east, north = body.grid.bounds
    size, supports = max(east - west, north - south), site.supports
    across = along_across(body.points.x, body.points.y, azimuth)[1]
    edges = np.linspace(across.min() - body.grid.cell, across.max() + body.grid.cell, _STRIPS + 1)
    strands = strands_of(
        site,
        heads_within(supports, site.ground, grown(body.grid.bounds, _BEYOND_BODY * size), size / _PIECES),
        sheet_strips(
            supports, np.array([(0, 0), heading(azimuth)]), 0.5 * (edges[1:] + edges[:-1]), edges[1] - edges[0]
        ),
    )

    def inside(x: Array, y: Array, z: Array) -> Array:
        found = body.contains(x, y)
        found[found] = z[found] > (body.exact_slip or body.slip)(x[found], y[found])
        return found

    return [_crossed(each, inside, body.bases) for each in strands]


def strands_on(site: Site, line: Array, band: tuple[float, float] | None) -> list[Strands]:
    """For each metre of a section's width. The arguments are as for `heads_on`."""
    heads = heads_on(site.supports, site.ground, line, band)
    return strands_of(site, heads, sheet_strips(site.supports, line, np.zeros(1), 1.0))


def crossed_by_section(strands: Sequence[Strands], section: Sections) -> list[Crossed]:
    """The strands lie in the section, which is a single one."""
    spans, bases, ends = section.spans(0), section.bases, section.rim.z.reshape(2, -1).T
    slack, lines = _ON_EDGE * float(bases.length.sum()), []
    for (first, last), (head_z, exit_z) in zip(spans, ends):
        own = (section.station > first) & (section.station < last)
        station, z = np.r_[first, section.station[own], last], np.r_[head_z, bases.z[own], exit_z]
        lines.append(SlipLines(station[None], z[None], slack))

    def inside(x: Array, y: Array, z: Array) -> Array:
        station = (np.column_stack([x, y]) - section.origin[0]) @ section.direction[0]
        return np.any([z > each.level(np.zeros(1, np.intp), station) for each in lines], axis=0)

    return [_crossed(each, inside, bases) for each in strands]


def _crossed(strands: Strands, inside: Inside, bases: Bases) -> Crossed:
    """A bar or a pile counts if its head is on the body. Each is crossed where it leaves that for the last time."""
    every, start = np.arange(len(strands)), strands.start
    tried = every if strands.model.is_sheet else every[inside(*strands.at(every, start))]
    lowest = np.array([each[np.argmin(bases.z)] for each in (bases.points.x, bases.points.y)])
    probes = start[tried, None] + (1 - start[tried, None]) * np.linspace(0, 1, strands.model.steps + 1)
    nearest = nearest_shares(strands.head[tried], strands.span[tried], start[tried], lowest)
    probes = np.sort(np.column_stack([probes, nearest]), axis=1)
    within = inside(*strands.at(np.repeat(tried, probes.shape[1]), probes.ravel())).reshape(probes.shape)
    leaves = within.any(axis=1) & ~within[:, -1]
    last, own = probes.shape[1] - 1 - np.argmax(within[leaves, ::-1], axis=1), tried[leaves]
    share, is_on_body = np.full(every.size, np.nan), np.isin(every, tried[within.any(axis=1)])
    bracket = probes[leaves, last], probes[leaves, last + 1]
    share[own] = exit_between(lambda each: inside(*strands.at(own, each)) - 0.5, bracket, _EITHER_SIDE, _HALVINGS)
    return Crossed(strands, share, is_on_body)


def holding_of(
    crossed: Sequence[Crossed], bases: Bases, friction: Array, azimuth: float, *, independent: bool, sharing: int
) -> Holding:
    """`friction` is each base's tan φ. A force is carried by the `sharing` columns that are nearest to it."""
    none, way = np.zeros(0), np.array(heading(azimuth))
    whole, rows = none.astype(np.intp), np.zeros((0, 3))
    parts = [(whole, whole, none, rows, rows, rows, none, whole, none, rows, none > 0, np.zeros((0, sharing), np.intp))]
    for strands, share, is_on_body in (vars(each).values() for each in crossed):
        every, is_crossed = np.arange(len(strands)), np.isfinite(share)
        share = np.where(is_crossed, share, strands.start)
        point = strands.at(every, share)
        column = _carriers(bases, friction, point, strands, sharing)
        fall = -(bases.slope_x[column[:, 0]] * way[0] + bases.slope_y[column[:, 0]] * way[1])
        each, limit, is_pushed, vector = pulls(
            strands, every, share, BaseAt(way, fall, friction[column[:, 0]]), independent
        )
        idle = np.where(is_on_body, State.TOO_SHORT, State.OFF_BODY)
        state = np.where(is_crossed, np.where(is_pushed, State.PUSHED, limit), idle)
        places = (
            strands.head,
            strands.head + strands.span,
            point.T,
            np.where(is_crossed, share * strands.length, np.nan),
        )
        forces = state, each * is_crossed, (vector * is_crossed).T, strands.is_passive, column
        parts.append((strands.owner, strands.element, strands.count, *places, *forces))
    arrays: list[Any] = [np.concatenate(each) for each in zip(*parts)]
    return Holding(*arrays)


def _carriers(bases: Bases, friction: Array, point: Array, strands: Strands, sharing: int) -> Array:
    """The columns that take each force. At a contact they lie on the safer side of it.

    A force along the base lifts its column, so that is the rougher side. A sheet, which is often laid on a contact,
    otherwise presses its column down, so that is the smoother.
    """
    beside = min(_BESIDE_CONTACT[bases.section is None], len(bases))
    nearest = bases.several_nearest(point[0], point[1], max(sharing, beside))
    if nearest.shape[1] == sharing:
        return nearest
    liking = np.where(strands.is_tangent, 1, -int(strands.model.is_sheet))
    first = np.argmax(liking[:, None] * friction[nearest].round(6), axis=1)
    return np.take_along_axis(nearest, (first[:, None] + np.arange(sharing)) % nearest.shape[1], axis=1)
