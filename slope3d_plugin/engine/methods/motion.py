"""The rigid motion in which the forces on a body do their work: a shift, or a turn about a fitted axis."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import dot, scattered
from .resolved import Resolved

_FITTED_COLUMNS = 50_000


class Motion(NamedTuple):
    """The velocity of the centre of gravity along the slide and upward, and the spin."""

    along: float
    up: float
    spin: float


SHIFT = Motion(1.0, 0.0, 0.0)


def fit_motion(resolved: Resolved) -> tuple[Motion, float]:
    """The rigid motion that runs most nearly along the base, and the RMS sine of its angle to it.

    It is exact for a surface of revolution about an axis across the slide, and a shift for a plane.
    """
    some = scattered(len(resolved.columns), _FITTED_COLUMNS)
    s, z, tan_alpha, weight = (
        each[some] for each in (resolved.s, resolved.z, resolved.tan_alpha, resolved.columns.weight)
    )
    weight = weight / weight.sum()
    # Two quadratic forms in the motion: the mean square of its part normal to the base, and of its speed.
    normal_parts = (tan_alpha, np.ones(some.size), s - z * tan_alpha)
    projected = weight / resolved.bases.secant[some] ** 2
    weighted = [projected * part for part in normal_parts]
    normal = np.array([[dot(first, second) for second in normal_parts] for first in weighted])
    depth, ahead = dot(weight, z), dot(weight, s)
    inertia = dot(weight * s, s) + dot(weight * z, z)
    # The slight excess keeps the form positive for a body of one column.
    speed = np.array([[1, 0, -depth], [0, 1, ahead], [-depth, ahead, inertia * (1 + 1e-9) + 1e-12]])
    whiten = np.linalg.inv(np.linalg.cholesky(speed))
    values, vectors = np.linalg.eigh(whiten @ normal @ whiten.T)
    motion = whiten.T @ vectors[:, 0]
    motion *= math.copysign(1.0, motion[0] - motion[2] * depth)
    return Motion(*motion.tolist()), math.sqrt(max(values[0], 0.0))
