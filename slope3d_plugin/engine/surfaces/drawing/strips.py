"""A drawing cut into vertical strips at every vertex. Within a strip each edge is straight, and none cross."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...geometry.arrays import Array, expand
from ...geometry.polygons import edges

_NARROWEST = 1e-6  # m


class Trapezoids(NamedTuple):
    """In order of strip, and then from the top down. `top` and `bottom` have rows of the left and the right level."""

    strip: Array
    owner: Array
    top: Array
    bottom: Array

    def take(self, index: Array) -> Trapezoids:
        return Trapezoids(*(each[index] for each in self))

    @property
    def is_highest(self) -> Array:
        return np.diff(self.strip, prepend=-1) > 0

    @property
    def is_lowest(self) -> Array:
        return np.diff(self.strip, append=-1) != 0


def rings_in(shape: Any) -> list[Array]:
    """Those of a shapely polygon."""
    return [np.array(ring.coords)[:, :2] for ring in (shape.exterior, *shape.interiors)]


def polygons_in(shape: Any) -> list[Any]:
    return [each for each in getattr(shape, "geoms", [shape]) if each.geom_type == "Polygon" and not each.is_empty]


class Strips:
    def __init__(self, polygons: Sequence[Any]) -> None:
        self._rings = [rings_in(each) for each in polygons]
        stations = np.unique(np.concatenate([ring[:, 0] for rings in self._rings for ring in rings]))
        stations = stations[np.append(True, np.diff(stations) > _NARROWEST)]
        self.ends = np.column_stack([stations[:-1], stations[1:]])
        self.middle, self.width = self.ends.mean(axis=1), np.diff(stations)

    def crossings(self, lines: list[Array]) -> tuple[Array, Array]:
        """The strip of each crossing and its two levels, in order of strip and then from the top down."""
        start, end = edges(lines)
        first, last = (np.searchsorted(self.middle, pick(start[:, 0], end[:, 0])) for pick in (np.minimum, np.maximum))
        edge, number = expand(last - first)
        strip, step = first[edge] + number, (end - start)[edge]
        share = np.clip((self.ends[strip] - start[edge, :1]) / step[:, :1], 0.0, 1.0)
        levels = start[edge, 1:] + share * step[:, 1:]
        order = np.lexsort((-levels.sum(axis=1), strip))
        return strip[order], levels[order]

    def trapezoids(self) -> Trapezoids:
        """The parts of the polygons, each with its polygon's number as its owner."""
        parts = []
        for owner, rings in enumerate(self._rings):
            strip, levels = self.crossings(rings)
            parts.append((strip[::2], np.full(strip.size // 2, owner), levels[::2], levels[1::2]))
        found = Trapezoids(*map(np.concatenate, zip(*parts)))
        return found.take(np.lexsort((-(found.top + found.bottom).sum(axis=1), found.strip)))

    def line(self, strip: Array, levels: Array) -> Array:
        """Points through the two levels of each of some strips."""
        return np.column_stack([self.ends[strip].ravel(), levels.ravel()])
