"""The nearest place on a set of lines, for very many points at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import require
from .arrays import TINY, Array, cache_blocks
from .polygons import edges, subdivide

_FEW_SEGMENTS = 24  # so many are all tried, which is quicker than asking a tree
_PIECES, _CANDIDATES = 400, 4


class Nearest(NamedTuple):
    """`offset` is the distance, positive to the right of the line. `x` and `y` are the place on it."""

    offset: Array
    x: Array
    y: Array


class Lines:
    def __init__(self, lines: list[Array]) -> None:
        lines = [line[:, :2] for line in lines]
        start, end = edges(lines)
        self._tree = None
        if len(start) > _FEW_SEGMENTS:
            # Among pieces of like length, the nearest has one of the nearest middles.
            start, end = subdivide(lines, float(np.hypot(*(end - start).T).sum()) / _PIECES)
            self._tree = require("scipy.spatial").cKDTree(0.5 * (start + end))
        has_length = (start != end).any(axis=1)
        self._start, self._step = start[has_length], (end - start)[has_length]

    def nearest(self, x: Array, y: Array) -> Nearest:
        x, y = np.broadcast_arrays(x, y)
        flat_x, flat_y, found = x.ravel(), y.ravel(), np.empty((3, x.size))
        for block in cache_blocks(x.size):
            found[:, block] = self._nearest(flat_x[block], flat_y[block])
        return Nearest(*found.reshape(3, *x.shape))

    def _nearest(self, x: Array, y: Array) -> Array:
        candidates = np.arange(len(self._start))[:, None]
        if self._tree is not None:
            candidates = self._tree.query(np.nan_to_num(np.column_stack([x, y])), _CANDIDATES)[1].T
        best = np.full((3, x.size), np.nan)
        for number in candidates:
            (start_x, start_y), (step_x, step_y) = self._start[number].T, self._step[number].T
            east, north = x - start_x, y - start_y
            share = np.clip((east * step_x + north * step_y) / np.maximum(step_x**2 + step_y**2, TINY), 0.0, 1.0)
            distance = np.hypot(east - share * step_x, north - share * step_y)
            offset = np.copysign(distance, east * step_y - north * step_x)
            rival = np.array([offset, start_x + share * step_x, start_y + share * step_y])
            best = np.where(np.abs(best[0]) <= distance, best, rival)
        return best
