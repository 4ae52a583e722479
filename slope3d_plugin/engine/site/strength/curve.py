"""An envelope through measured points."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...geometry.arrays import Array
from ..table_field import TableField
from ..units import PRESSURE
from .model import Envelope, Values

ENVELOPE_FIELD = TableField(
    "envelope",
    "Pairs of σ′ and τ, such as 0 5; 100 60; 300 140",
    PRESSURE,
    low=-1e6,
    high=1e6,
    required=True,
    is_pairs=True,
)
FIELDS = (ENVELOPE_FIELD,)
_STEEPEST = np.tan(np.radians(89.0))
_ROUNDING = 0.01  # of the first strength


def tangent(values: Values, stress: Array) -> Envelope:
    """Straight from point to point. The first and the last piece carry on beyond their ends."""
    normal, shear = values["envelope"].T
    slope = np.diff(shear) / np.diff(normal)
    piece = np.searchsorted(normal[1:-1], stress)
    return Envelope((shear[:-1] - normal[:-1] * slope)[piece], slope[piece])


def problem(values: Mapping[str, Any]) -> str:
    if len(values["envelope"]) < 2:
        return "has an envelope of one point. Give at least two pairs of σ′ and τ, such as 0 5; 100 60"
    normal, shear = np.transpose(values["envelope"])
    faults = {
        "whose σ′ does not rise after {}. List the pairs by rising σ′, with σ′ first in each": np.diff(normal) <= 0,
        "that falls after {}. Strength cannot fall as σ′ rises: correct that τ": np.diff(shear) < 0,
        "that is nearly vertical after {}. Check the unit of τ": np.diff(shear) > _STEEPEST * np.diff(normal),
        "with a negative τ at {}. Give no strength below 0": shear[:-1] < 0,
    }
    for fault, pieces in faults.items():
        if pieces.any():
            return "has an envelope " + fault.format(f"σ′ = {normal[np.argmax(pieces)]:g} kPa")
    if tangent({"envelope": np.column_stack([normal, shear])}, np.zeros(())).cohesion < -_ROUNDING * shear[0]:
        return "has an envelope that would be negative at σ′ = 0. Begin it with the pair 0 0"
    return ""
