"""A trial in 3D: a bowl that just fills a box in plan.

The bowl is a tilted plane plus four walls: a head, a toe and two sides. Each wall rises as a power of the distance from
the bowl's apex, and they are blended into corners that are round or nearly square. So one formula gives spoons,
ellipsoids, wedges and flat-bottomed trays, and all are concave upward. A wall is as high as it must be to reach the
ground all along its side of the box, so no body ends in a buried face.
"""

from __future__ import annotations

from enum import IntEnum
from typing import Callable, NamedTuple

import numpy as np

from ...geometry.arrays import Array
from ...geometry.azimuths import along_across, turned

Ground = Callable[[Array, Array], Array]


class Gene(IntEnum):
    """The columns of a row of genes. Lengths are in m from the origin X, Y, along and to the right of AZIMUTH."""

    X = 0
    Y = 1
    AZIMUTH = 2  # radians
    HEAD = 3
    TOE = 4
    LEFT = 5
    RIGHT = 6
    APEX_ALONG = 7  # the logit of its share of the way across the box
    APEX_ACROSS = 8
    LEVEL = 9  # of the plane, at the origin
    RISE_ALONG = 10
    RISE_ACROSS = 11
    HEAD_POWER = 12  # the logarithm of how far a wall's power is above the least that is concave
    TOE_POWER = 13
    LEFT_POWER = 14
    RIGHT_POWER = 15
    ROUNDNESS = 16  # the logarithm of the power to which the sum of two walls is raised
    SINK = 17  # how far the walls begin below the plane, which then is a floor


POWERS = slice(Gene.HEAD_POWER, Gene.RIGHT_POWER + 1)
_POWER_RANGE, _ROUNDNESS_RANGE, _APEX_RANGE = (-4.0, 3.3), (-1.9, 1.6), (-3.0, 3.0)
_NEGLIGIBLE, _IMMENSE = -40.0, 80.0  # logarithms: in Float32 less would be slow, and more would overflow
_LEAST = 1e-12
_CLOSING_ROUNDS = 2


def with_ranges(genes: Array) -> Array:
    """With the genes that have a range held within it."""
    genes = genes.copy()
    apex = slice(Gene.APEX_ALONG, Gene.APEX_ACROSS + 1)
    for columns, limits in ((POWERS, _POWER_RANGE), (Gene.ROUNDNESS, _ROUNDNESS_RANGE), (apex, _APEX_RANGE)):
        genes[..., columns] = np.clip(genes[..., columns], *limits)
    return genes


def sizes(genes: Array) -> tuple[Array, Array]:
    """The length and the width of each box."""
    return genes[..., Gene.TOE] - genes[..., Gene.HEAD], genes[..., Gene.RIGHT] - genes[..., Gene.LEFT]


def headings(genes: Array) -> tuple[Array, Array]:
    """The east and north parts of a unit step along each box."""
    return np.sin(genes[..., Gene.AZIMUTH]), np.cos(genes[..., Gene.AZIMUTH])


def centred(genes: Array) -> Array:
    """One trial, with its origin moved to the middle of its box."""
    genes = with_ranges(genes)
    along, across = genes[[Gene.HEAD, Gene.TOE]].mean(), genes[[Gene.LEFT, Gene.RIGHT]].mean()
    genes[[Gene.X, Gene.Y]] += along_across(along, across, np.degrees(genes[Gene.AZIMUTH]))
    genes[Gene.LEVEL] += along * genes[Gene.RISE_ALONG] + across * genes[Gene.RISE_ACROSS]
    genes[[Gene.HEAD, Gene.TOE, Gene.LEFT, Gene.RIGHT]] -= along, along, across, across
    return genes


def corners(genes: Array) -> Array:
    """Rows of x and y, of one trial's box."""
    along, across = genes[[Gene.HEAD, Gene.TOE, Gene.TOE, Gene.HEAD]], np.repeat(genes[[Gene.LEFT, Gene.RIGHT]], 2)
    return genes[[Gene.X, Gene.Y]] + np.column_stack(along_across(along, across, np.degrees(genes[Gene.AZIMUTH])))


class _Axis(NamedTuple):
    """The two walls that face each other along one axis of the box."""

    first: Array
    last: Array
    apex: Array
    powers: tuple[Array, Array]

    def at(self, shares: Array) -> Array:
        return self.first + shares * (self.last - self.first)

    def profile(self, place: Array) -> Array:
        """From 0 at the apex to 1 at either end."""
        before = place < self.apex
        way = (place - self.apex) / (np.where(before, self.first, self.last) - self.apex)
        return np.exp(np.maximum(np.where(before, *self.powers) * np.log(np.maximum(way, _LEAST)), _NEGLIGIBLE))

    def height(self, place: Array, walls: Array) -> Array:
        return np.where(place < self.apex, walls[:, :1], walls[:, 1:]) * self.profile(place)


class Bowls:
    """Arrays are trials by places along the box by places across it. Walls meet the ground at `shares` of a side."""

    def __init__(self, genes: Array, ground: Ground, shares: Array) -> None:
        self._genes = genes = with_ranges(genes).T[:, :, None, None]
        self.east, self.north = np.sin(genes[Gene.AZIMUTH]), np.cos(genes[Gene.AZIMUTH])
        self._outer = np.exp(genes[Gene.ROUNDNESS])
        excess = np.exp(genes[POWERS])
        # So the sides keep their slope as a box widens.
        excess[2:] *= (genes[Gene.RIGHT] - genes[Gene.LEFT]) / (genes[Gene.TOE] - genes[Gene.HEAD])
        powers = (np.maximum(self._outer, 1) + excess) / self._outer
        self.along, self.across = (
            _Axis(first, last, first + (last - first) / (1 + np.exp(-apex)), (own[0], own[1]))
            for first, last, apex, own in (
                (genes[Gene.HEAD], genes[Gene.TOE], genes[Gene.APEX_ALONG], powers[:2]),
                (genes[Gene.LEFT], genes[Gene.RIGHT], genes[Gene.APEX_ACROSS], powers[2:]),
            )
        )
        self._ends, self._sides = self._closing_walls(ground, shares)

    def turned(self, along: Array, across: Array) -> tuple[Array, Array]:
        """East and north parts of a vector. Applied twice, it gives the same again."""
        return turned(along, across, self.east, self.north)

    def place(self, along: Array, across: Array) -> tuple[Array, Array]:
        x, y = self._genes[Gene.X] + along * self.east, self._genes[Gene.Y] + along * self.north
        return x + across * self.north, y - across * self.east

    def offsets(self, x: Array, y: Array) -> tuple[Array, Array]:
        return self.turned(x - self._genes[Gene.X], y - self._genes[Gene.Y])

    @property
    def plane_rises(self) -> tuple[Array, Array]:
        return self._genes[Gene.RISE_ALONG], self._genes[Gene.RISE_ACROSS]

    def plane(self, along: Array, across: Array) -> Array:
        return self._genes[Gene.LEVEL] + along * self.plane_rises[0] + across * self.plane_rises[1]

    def _foot(self, along: Array, across: Array) -> Array:
        return self.plane(along, across) - np.abs(self._genes[Gene.SINK])

    def level(self, along: Array, across: Array) -> Array:
        summed = self.along.height(along, self._ends) + self.across.height(across, self._sides)
        return self._foot(along, across) + np.exp(self._outer * np.log(summed + _LEAST))

    def holds(self, along: Array, across: Array) -> Array:
        within = (along >= self.along.first) & (along <= self.along.last)
        return within & (across >= self.across.first) & (across <= self.across.last)

    def _closing_walls(self, ground: Ground, shares: Array) -> tuple[Array, Array]:
        """The two end walls and the two side walls, each before it is raised to the outer power.

        In a corner, a wall need only make up what its neighbour lacks. The ends fall and the sides rise from one round
        to the next, so all four reach the ground after any.
        """
        both = np.array([[0], [1]], shares.dtype)
        along, across = self.along.at(shares), self.across.at(shares)

        def needed(along: Array, across: Array) -> Array:
            height = ground(*self.place(along, across)) - self._foot(along, across)
            return np.exp(np.clip(np.log(np.fmax(height, _LEAST)) / self._outer, _NEGLIGIBLE, _IMMENSE))

        on_ends, on_sides = needed(self.along.at(both), across), needed(along, self.across.at(both))
        sides = np.zeros((len(on_ends), 2, 1), shares.dtype)
        for _ in range(_CLOSING_ROUNDS):
            ends = np.maximum(on_ends - self.across.height(across, sides), 0).max(axis=2, keepdims=True)
            sides = np.maximum(on_sides - self.along.height(along, ends), 0).max(axis=2, keepdims=True)
        return ends, sides
