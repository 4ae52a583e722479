"""A power curve, for rockfill and for fissured clay under low stress."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.arrays import Array
from ..table_field import TableField
from ..units import PRESSURE, RATIO
from .model import LEAST_STRESS, Envelope, Values
from .mohr_coulomb import COHESION_FIELD

POWER_A_FIELD = TableField(
    "power_a", "The factor a of a power curve, for stresses in kPa", RATIO, low=0.0, high=1e4, required=True
)
FIELDS = (
    POWER_A_FIELD,
    TableField("power_b", "Its exponent b", RATIO, low=0.1, high=1.0, required=True),
    TableField("power_d", "Its shift d of the normal stress", PRESSURE, low=0.0, high=1e6, blank=0.0),
    replace(COHESION_FIELD, required=False, blank=0.0),
)


def tangent(values: Values, stress: Array) -> Envelope:
    """τ = c + a·(σ′ + d)^b."""
    shifted = np.maximum(stress + values["power_d"], LEAST_STRESS)
    gained = values["power_a"] * shifted ** values["power_b"]
    slope = values["power_b"] * gained / shifted
    return Envelope.through(shifted - values["power_d"], values["cohesion"] + gained, slope)
