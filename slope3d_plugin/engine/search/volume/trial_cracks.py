"""Tension cracks in a batch of trials, found along a few lines through each."""

from __future__ import annotations

import numpy as np

from ...body.crack_stations import crack_stations
from ...geometry.arrays import Array
from .cut import Cut
from .trials import F32, Trials, first_and_last

_HALVINGS = 2


class TrialCracks:
    """`kept` is the share of each point of a lattice that lies ahead of the crack. The rest is trials by lines."""

    def __init__(self, cut: Cut, chosen: Array, trials: Trials, heading: Array, crack_depth: float) -> None:
        self._patch, self._trials, size = cut.patch, trials, cut.lattice.size
        self._east, self._south = heading[:, :1, None], heading[:, 1:, None]
        east, south = cut.east[chosen], cut.south[chosen]
        along, across = east * self._east + south * self._south, south * self._east - east * self._south
        is_body = cut.area[chosen].reshape(along.shape) > 0
        spacing = (trials.window[:, 2:] - trials.window[:, :2]).mean(axis=1)[:, None] / (size - 1)
        (head, toe), (left, right) = (_span(each, is_body, spacing) for each in (along, across))
        width = (right - left) / size
        self._across = (left + width * (np.arange(size, dtype=F32) + 0.5))[..., None]
        head, toe = (np.broadcast_to(each, (len(trials), size)) for each in (head, toe))
        found = crack_stations(self._depth_at, head, toe, crack_depth, size, _HALVINGS)

        self.index = self._patch.index(*self._places(found.station[..., None]))[..., 0]
        self.foot, self.width = self._patch.soil.ground[self.index] - found.depth, width * (found.depth > 0)
        self.is_deep = found.is_deep.any(axis=1)
        line = (across - left[..., None]) / width[..., None] - 0.5
        station = _between_lines(_carried_out(found.station, found.depth > 0), line)
        self.kept = np.clip((along - station) / spacing[..., None] + 0.5, 0, 1).reshape(len(trials), -1).astype(F32)

    def _offsets(self, station: Array) -> tuple[Array, Array]:
        return station * self._east - self._across * self._south, station * self._south + self._across * self._east

    def _places(self, station: Array) -> tuple[Array, Array]:
        east, south = self._offsets(station)
        return east + self._trials.centre[:, :1, None], south + self._trials.centre[:, 1:2, None]

    def _depth_at(self, station: Array) -> Array:
        trials, patch, (x, y) = self._trials, self._patch, self._places(station)
        drop_squared = trials.radius[:, None, None] ** 2 - trials.plan_distance(*self._offsets(station))
        base, index = trials.centre[:, 2:, None] - np.sqrt(np.maximum(drop_squared, 0)), patch.index(x, y)
        if patch.floor is not None:
            base = np.maximum(base, patch.floor.z[index])
        return np.where(drop_squared > 0, patch.soil.ground[index] - base, 0)


def _span(values: Array, is_body: Array, spacing: Array) -> tuple[Array, Array]:
    least = np.where(is_body, values, np.inf).min(axis=(1, 2))[:, None]
    greatest = np.where(is_body, values, -np.inf).max(axis=(1, 2))[:, None]
    return least - 0.5 * spacing, greatest + 0.5 * spacing


def _carried_out(station: Array, on_body: Array) -> Array:
    """A line that misses the body takes the station of the outermost one that does not."""
    first, last = first_and_last(on_body)
    return np.take_along_axis(station, np.clip(np.arange(on_body.shape[1]), first[:, None], last[:, None]), 1)


def _between_lines(station: Array, position: Array) -> Array:
    flat = np.clip(position.reshape(len(station), -1), 0, station.shape[1] - 1)
    before = np.minimum(flat.astype(np.intp), station.shape[1] - 2)
    first, second = (np.take_along_axis(station, each, 1) for each in (before, before + 1))
    return (first + (second - first) * (flat - before)).reshape(position.shape)
