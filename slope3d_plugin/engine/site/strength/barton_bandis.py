"""The strength of a rough joint in rock, after Barton and Bandis."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...geometry.arrays import Array
from ..table_field import TableField
from ..units import RATIO
from .hoek_brown import UCS_FIELD
from .model import LEAST_STRESS, Envelope, Values
from .mohr_coulomb import FRICTION_FIELD

JCS_FIELD = replace(UCS_FIELD, name="jcs", meaning="The compressive strength of the joint's walls", aliases=())
FIELDS = (
    FRICTION_FIELD,
    TableField("jrc", "The joint roughness coefficient", RATIO, low=0.0, high=20.0, required=True),
    JCS_FIELD,
)
_STEEPEST = math.radians(70)


def tangent(values: Values, stress: Array) -> Envelope:
    """τ = σ′·tan(φr + JRC·log10(JCS/σ′)). The angle is at most 70°, and the logarithm is never negative."""
    stress, roughness = np.maximum(stress, LEAST_STRESS), np.radians(values["jrc"])
    decades = np.log10(values["jcs"] / stress)
    angle = np.radians(values["friction"]) + roughness * np.maximum(decades, 0)
    secant_slope = np.tan(np.minimum(angle, _STEEPEST))
    flattening = (1 + secant_slope**2) * (roughness / math.log(10)) * ((decades > 0) & (angle < _STEEPEST))
    return Envelope(stress * flattening, secant_slope - flattening)
