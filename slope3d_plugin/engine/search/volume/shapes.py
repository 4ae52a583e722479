"""The shapes that a search tries, and the limits that keep them like real slides.

A trial starts as a cap: the part of a sphere below a plane that stands for the ground. Its `reach` is the radius of
its rim, and its `bulge` is its depth over that reach.
"""

from __future__ import annotations

import math

import numpy as np

from ...geometry.arrays import Array

# A cap that is flatter than this is a skin for the infinite slope, and one that bulges more is nearly a hemisphere.
FLATTEST, FULLEST = 0.045, 0.95
# An ellipsoid's semi-axis across the slide, over its radius.
NARROWEST, WIDEST = 0.4, 3.0
# The ground stays this share of the radius below the centre, so that the head dips at 88° at most.
STEEPEST_ENTRY = 0.035


def cap_reach(volume: Array | float, bulge: Array | float, thickness: Array | float) -> Array:
    """From V = π·h·(3a² + h²)/6, with the reach a and the depth h; or in soil thinner than h, V = π·t·a²·(1 − t/2h)."""
    whole = (2 * volume / (math.pi * bulge * (1 + bulge**2 / 3))) ** (1 / 3)
    thickness = np.minimum(thickness, bulge * whole)
    rim = thickness / (4 * bulge)
    return np.where(thickness < bulge * whole, rim + np.sqrt(rim**2 + volume / (math.pi * thickness)), whole)


def cap_sphere(middle: Array, normal: Array, reach: Array, bulge: Array | float) -> tuple[Array, Array]:
    """The centre and radius of each cap's sphere, from the middle of its rim and its plane's upward normal."""
    radius = reach * (1 + bulge**2) / (2 * bulge)
    return middle + normal * (radius - bulge * reach)[:, None], radius
