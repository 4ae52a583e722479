"""Where supports leave a body, and the force of each there. One body and a batch of trials both ask here."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array, row_dot
from ..site.supports.strands import Strands

Gap = Callable[[Array], Array]  # at a share of the way along each strand: positive within the body
_OUTSIDE, _SHEER = 1e4, 0.01  # beyond its end a line rises so many metres, within this share of the slack


def nearest_shares(head: Array, span: Array, start: Array, point: Array) -> Array:
    """Where level strands pass nearest to points in plan. The last axis has x and y first."""
    head, span = head[..., :2], span[..., :2]
    return np.clip(row_dot(point - head, span) / (row_dot(span, span) + TINY), start, 1)


def exit_between(gap: Gap, shares: tuple[Array, Array], gaps: tuple[Array, Array], halvings: int) -> Array:
    """From a share within the body and one beyond it, with their `gaps`: the share at which each strand leaves."""
    (low, high), within, beyond = shares, np.maximum(gaps[0], 0), np.minimum(gaps[1], 0)
    for _ in range(halvings):
        middle = 0.5 * (low + high)
        found = gap(middle)
        is_within = found > 0
        low, high = np.where(is_within, middle, low), np.where(is_within, high, middle)
        within, beyond = np.where(is_within, found, within), np.where(is_within, beyond, found)
    return low + (high - low) * within / (within - beyond + TINY)


class Pulls(NamedTuple):
    """At some crossings: the force of one support, the number of the limit that sets it, and whether it is pushed.

    `vector` has rows of x, y and z of the force of all that a strand stands for.
    """

    each: Array
    limit: Array
    is_pushed: Array
    vector: Array


class BaseAt(NamedTuple):
    """The base at some crossings: the slide's `heading` as rows of east and north, its fall that way, and tan φ."""

    heading: Array
    fall: Array
    friction: Array


def pulls(strands: Strands, index: Array, share: Array, base: BaseAt, independent: bool, doubt: float = 0.0) -> Pulls:
    """A method whose columns are `independent` takes only the part of a sheet's force that lies along the base.

    Soil dilates as it shears, so the body moves off its base at φ, and pulls a bar until that is at right angles to
    this movement. There a bar's help has just fallen to nothing. Within `doubt` of that, it is taken to be pulled.
    """
    limits, axis = strands.limits(index, share), strands.lines(index)[1] / strands.length[index]
    (east, north), fall, secant = base.heading, base.fall, np.sqrt(1 + base.fall**2)
    against = np.array([*np.broadcast_arrays(-east, -north, fall)]) / secant
    along, pressing = (axis * against).sum(axis=0), -((axis[0] * east + axis[1] * north) * fall + axis[2]) / secant
    is_pushed = (along + pressing * base.friction < -doubt) & (not strands.model.shears)
    each = np.where(is_pushed, 0.0, limits.min(axis=0))
    way = against * along if independent and strands.model.is_sheet else axis
    way = np.where(strands.is_tangent[index], against, way)
    return Pulls(each, limits.argmin(axis=0), is_pushed, way * (each * strands.count[index]))


class SlipLines:
    """Slip surfaces on a section, as rows of stations and of elevations. Each reaches on by `slack` at its exit."""

    def __init__(self, station: Array, z: Array, slack: float) -> None:
        self._first, last = station[:, 0] - slack, station[:, -1] + slack
        self._stride = float((last - self._first).max()) + 2 * slack
        ends = np.column_stack([station[:, 0] - _SHEER * slack, station, last, last + _SHEER * slack])
        self._places = (ends - self._first[:, None] + self._stride * np.arange(len(z))[:, None]).ravel()
        self._z = np.column_stack([z[:, 0] + _OUTSIDE, z, z[:, -1], z[:, -1] + _OUTSIDE]).ravel()
        self._width, self._pieces = ends.shape[1], station.shape[1] - 1

    def _place(self, line: Array, station: Array) -> Array:
        return np.clip(station - self._first[line], 0, self._stride) + self._stride * line

    def level(self, line: Array, station: Array) -> Array:
        """Far above the ground beyond a line's ends."""
        return np.interp(self._place(line, station), self._places, self._z)

    def piece(self, line: Array, station: Array) -> Array:
        """The number of the piece, from one station to the next, that each place lies on or nearest to."""
        passed = np.searchsorted(self._places, self._place(line, station)) - line * self._width
        return np.clip(passed - 2, 0, self._pieces - 1)
