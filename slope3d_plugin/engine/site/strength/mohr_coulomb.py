"""Mohr-Coulomb strength in effective stress."""

from __future__ import annotations

import numpy as np

from ..table_field import TableField
from ..units import ANGLE, PRESSURE
from .model import Envelope, Place, Values

_EFFECTIVE = ("effective", "eff", "drained", "prime")
COHESION_FIELD = TableField(
    "cohesion",
    "Effective cohesion c′, or the undrained strength if the friction angle is 0",
    PRESSURE,
    ("c", "coh", "cohesion c", "effective cohesion", "c eff"),
    low=0.0,
    high=1e6,
    required=True,
    qualifiers=_EFFECTIVE,
)
FRICTION_FIELD = TableField(
    "friction",
    "Effective friction angle φ′; for Barton-Bandis, the residual one",
    ANGLE,
    (
        "phi",
        "friction angle",
        "friction phi",
        "friction angle phi",
        "angle of friction",
        "phi eff",
        "angle of shearing resistance",
    ),
    low=0.0,
    high=89.0,
    required=True,
    qualifiers=(*_EFFECTIVE, "internal"),
)
FIELDS = (COHESION_FIELD, FRICTION_FIELD)


def envelope(values: Values, place: Place) -> Envelope:
    """τ = c′ + σ′·tan φ′, at any depth and stress."""
    return Envelope(values["cohesion"], np.tan(np.radians(values["friction"])))
