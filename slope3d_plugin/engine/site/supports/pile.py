"""Piles in shear. Their force is their capacity, or what the soil puts on them before it flows between them."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array
from ..strength.model import Envelope
from .model import Along, Limits, SupportType, Values, or_unlimited

_LEAST_TAN_FRICTION = 1e-5  # at zero the equation has only a limit
_GREATEST_EXPONENT = 50.0


def flow_pressure(soil: Envelope, stress: Array, diameter: Array, spacing: Array) -> Array:
    """The force on each metre of a pile in a row (kN/m), after Ito and Matsui (1975), equation 13.

    `stress` is the effective vertical one, and `spacing` is from centre to centre.
    """
    tan, gap = np.maximum(soil.tan_friction, _LEAST_TAN_FRICTION), spacing - diameter
    root = tan + np.sqrt(1 + tan**2)  # of the passive coefficient
    passive = root**2
    power = root * tan + passive - 1
    arching = spacing * (spacing / gap) ** power
    exponent = diameter / gap * passive * tan * np.tan(np.pi / 8 + np.arctan(tan) / 4)
    squeezing = np.expm1(np.minimum(exponent, _GREATEST_EXPONENT))
    by_cohesion = arching * (squeezing - 2 * root * tan) / (passive * tan) + 2 * gap / root
    by_cohesion = by_cohesion + (arching - spacing) * (2 * tan + 2 * root + 1 / root) / power
    return soil.cohesion * by_cohesion + stress * (arching * (squeezing + 1) - gap) / passive


def _limits(values: Values, along: Along) -> Limits:
    flows, factors = ~np.isnan(values["diameter"]), along.factors
    grip = flow_pressure(*along.soil(), values["diameter"], values["spacing"]) if flows.any() else np.zeros(())
    return Limits(
        capacity=or_unlimited(values["capacity"]) / factors.on_supports,
        grip=np.nan_to_num(grip) / factors.support,
        pulls_out=np.zeros(flows.shape, dtype=bool),
        bonded=np.full(flows.shape, np.inf),
        plate=np.where(flows, 0.0, np.inf),
    )


PILE = SupportType(
    _limits, ("length",), ("spacing",), ("capacity", "", "flow of soil"), 64, ("capacity", "diameter"), shears=True
)
