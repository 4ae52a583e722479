"""Undrained strength that grows with depth, or with the stress that the clay has consolidated under (SHANSEP)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..table_field import UNSET, TableField
from ..units import LENGTH, PRESSURE, PRESSURE_GRADIENT, RATIO
from .model import NO_STRENGTH, Envelope, Place, Values

SU_FIELD = TableField(
    "su", "The undrained strength at the datum", PRESSURE, ("cu", "undrained strength"), 0.0, 1e6, blank=0.0
)
FIELDS = (
    SU_FIELD,
    TableField("su_gradient", "Its rise with depth below the datum", PRESSURE_GRADIENT, (), -1e3, 1e3, blank=0.0),
    TableField("su_datum", "An elevation. Blank is the material's top", LENGTH, (), -1e5, 1e5, blank=UNSET),
    TableField("su_ratio", "su over the vertical effective stress, at an OCR of 1", RATIO, (), 0.0, 3.0, blank=0.0),
    TableField("ocr", "The overconsolidation ratio", RATIO, (), 0.1, 100.0, blank=1.0),
    TableField("ocr_exponent", "The power m to which OCR is raised", RATIO, (), 0.0, 1.5, blank=0.8),
    TableField("su_min", "The least undrained strength", PRESSURE, (), 0.0, 1e6, blank=0.0),
    TableField("su_max", "The greatest undrained strength", PRESSURE, (), 0.0, 1e6, blank=UNSET),
)


def envelope(values: Values, place: Place) -> Envelope:
    """τ = su + gradient·(depth below the datum) + ratio·σ′v·OCR^m, within its limits. Above the datum, depth is 0."""
    strength = values["su"]
    if np.any(values["su_gradient"]):
        datum = np.where(values["su_datum"] < UNSET, values["su_datum"], place.top)
        strength = strength + values["su_gradient"] * np.maximum(datum - place.z, 0)
    if np.any(values["su_ratio"]):
        strength = strength + values["su_ratio"] * values["ocr"] ** values["ocr_exponent"] * place.vertical_stress
    return Envelope(np.minimum(np.maximum(strength, values["su_min"]), values["su_max"]), NO_STRENGTH.tan_friction)


def problem(values: Mapping[str, Any]) -> str:
    if not {"su", "su_gradient", "su_ratio"} & set(values):
        return "has no strength. Give su, su_gradient or su_ratio"
    for name, needed in (("su_datum", "su_gradient"), ("ocr", "su_ratio"), ("ocr_exponent", "su_ratio")):
        if name in values and needed not in values:
            return f"has {name}, which acts only through {needed}. Give that too, or leave {name} blank"
    if values.get("su_min", 0.0) > values.get("su_max", UNSET):
        return "has su_min above su_max. Swap them"
    return ""
