"""The two laws by which water passes from one place to another, wet or partly dry.

In saturated ground both give conductance times the difference in head. No water leaves a place whose head is below
the link's sill, so the free surface, perched water and seepage faces need no rules of their own.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array

DRY = -1e6  # the head of a place that only takes water
_LOWEST_OPENING = 1e-6  # m
_AT_SILL = -1e-8  # m: a head that is at a sill but for rounding has the slope of one above it
_LEAST_SLOPE = 1e-5  # of a wet link's: that of one which is only just dry


class Links(NamedTuple):
    """Each joins the place `first` to `second`, through an opening of some `height` above its `sill`.

    A `conductance` is in m²/s. Where a link falls from `first`, its far end lies a `drop` lower. Water that is
    shallower than its `film` flows ever more slowly, so that a dry stratum does not seem to conduct.
    """

    first: Array
    second: Array
    conductance: Array
    sill: Array
    height: Array
    drop: Array
    film: Array

    @classmethod
    def of(cls, *values: Array | float, film: float = 0.0) -> Links:
        first, second, conductance, sill, height, drop, films = map(np.ravel, np.broadcast_arrays(*values, film))
        return cls(first, second, conductance, sill, np.maximum(height, _LOWEST_OPENING), drop, films)

    @classmethod
    def joined(cls, parts: Sequence[Links]) -> Links:
        none = cls.of(np.zeros(0, np.intp), 0, 0.0, 0.0, 0.0, 0.0)
        return cls(*map(np.concatenate, zip(none, *parts)))

    def take(self, chosen: Array) -> Links:
        return Links(*(each[chosen] for each in self))


class Flows(NamedTuple):
    """The flow of each link from its first place (m³/s); how fast that rises with the head there, and falls with the
    other.
    """

    flow: Array
    by_first: Array
    by_second: Array


def level_flows(links: Links, heads: Array) -> Flows:
    """q = C·(Φ₁ − Φ₂), where Φ integrates the wet share of the opening over the head. That is Dupuit's law."""
    (first, by_first), (second, by_second) = (_potential(links, heads[each]) for each in (links.first, links.second))
    return Flows(links.conductance * (first - second), links.conductance * by_first, links.conductance * by_second)


def _potential(links: Links, head: Array) -> tuple[Array, Array]:
    depth = head - links.sill
    within = np.clip(depth, 0, links.height)
    wet = within / links.height
    return 0.5 * wet * within + np.maximum(depth - links.height, 0), np.maximum(wet, _LEAST_SLOPE) * (depth > _AT_SILL)


def falling_flows(links: Links, heads: Array) -> Flows:
    """The difference in depth over the sill, and the fall to the water beyond, times the wet share of the opening."""
    above, beyond = heads[links.first] - links.sill, heads[links.second] - links.sill
    (first, by_first), (second, by_second) = _flowing_depth(links, above), _flowing_depth(links, beyond)
    wet, fall = np.minimum(first / links.height, 1), np.clip(-beyond, 0, links.drop)
    by_first *= 1 + (first < links.height) * fall / links.height
    by_second = np.where(beyond > _AT_SILL, by_second, wet * (beyond > -links.drop))
    return Flows(*(links.conductance * each for each in (first - second + wet * fall, by_first, by_second)))


def _flowing_depth(links: Links, depth: Array) -> tuple[Array, Array]:
    """d²/(d + film), and its slope."""
    wet = np.maximum(depth, 0)
    held = links.film / (wet + links.film + TINY)
    return wet * (1 - held), np.maximum(1 - held * held, _LEAST_SLOPE) * (depth > _AT_SILL)
