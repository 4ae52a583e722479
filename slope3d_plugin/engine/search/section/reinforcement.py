"""Horizontal layers that hold a body where a circle crosses them."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from ...analysis.solving import Analysis
from ...body.forces import Forces
from ...geometry.arrays import Array
from ...methods import METHODS


class Reinforcement(Protocol):
    """Horizontal layers that hold a body where its slip surface crosses them."""

    @property
    def levels(self) -> Array:
        """Each layer's elevation."""

    def tension(self, crossing: Array) -> Array:
        """The force (kN/m) of each layer, given the stations at which they are crossed as the last axis."""


def crossings(centre: Array | float, level: Array | float, radius_squared: Array, levels: Array) -> tuple[Array, Array]:
    """How far each layer lies below the centre, and the station at which the circle's head side crosses it."""
    arm = level - levels
    square = radius_squared - arm**2
    return arm, np.where((square > 0) & (arm > 0), centre - np.sqrt(np.abs(square)), -np.inf)


def holding_forces(analysis: Analysis, azimuth_vector: Array, points: Array, tension: Array) -> Forces:
    """The layers' forces at rows of x, y, z on the slip surface.

    They are horizontal. Methods without forces between columns take only their part along the base, T·cos α.
    """
    bases = analysis.sampled.bases
    column = bases.nearest(points[0], points[1])
    vector = np.outer([-azimuth_vector[0], -azimuth_vector[1], 0.0], tension)
    if METHODS[analysis.method].independent:
        fall = -(bases.slope_x[column] * azimuth_vector[0] + bases.slope_y[column] * azimuth_vector[1])
        vector[2] = tension * fall
        vector /= 1 + fall**2
    return Forces(column, points, vector)
