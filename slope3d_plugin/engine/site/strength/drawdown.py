"""Undrained strength after a rapid drawdown, by Duncan, Wright and Wong (USACE EM 1110-2-1902, appendix G)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...geometry.arrays import Array
from .model import LEAST_STRESS, Values
from .mohr_coulomb import COHESION_FIELD, FRICTION_FIELD

D_FIELD = replace(
    COHESION_FIELD,
    name="drawdown_d",
    meaning="For a soil that does not drain in a rapid drawdown: the intercept d of its envelope at Kc = 1",
    aliases=(),
    required=False,
    qualifiers=(),
)
PSI_FIELD = replace(
    FRICTION_FIELD,
    name="drawdown_psi",
    meaning="The angle ψ of that envelope",
    aliases=(),
    required=False,
    qualifiers=(),
)
FIELDS = (D_FIELD, PSI_FIELD)


def problem(values: Mapping[str, Any]) -> str:
    missing = [each.name for each in FIELDS if each.name not in values]
    return f"has no {missing[0]}. Give both drawdown_d and drawdown_psi, even if one is 0" if missing else ""


def undrained_strength(values: Values, normal: Array, shear: Array) -> Array:
    """τ = τ₁ + (τf − τ₁)·(K − 1)/(Kf − 1), from the effective stresses on the base before the drawdown (kPa).

    τ₁ is the envelope of d and ψ, and τf that of c′ and φ′. K is the ratio of the principal stresses, and Kf that at
    failure. Where either has a negative minor stress, the lower envelope holds.
    """
    cohesion, friction = values["cohesion"], np.radians(values["friction"])
    sine, cosine = np.sin(friction), np.cos(friction)
    isotropic = values[D_FIELD.name] + normal * np.tan(np.radians(values[PSI_FIELD.name]))
    at_failure = cohesion + normal * sine / cosine
    minor, minor_at_failure = normal + shear * (sine - 1) / cosine, (normal - cohesion * cosine) * (1 - sine)
    ratio = (normal + shear * (sine + 1) / cosine) / np.maximum(minor, LEAST_STRESS)
    ratio_at_failure = (normal + cohesion * cosine) * (1 + sine) / np.maximum(minor_at_failure, LEAST_STRESS)
    share = np.clip((ratio - 1) / np.maximum(ratio_at_failure - 1, LEAST_STRESS), 0, 1)
    is_compressed = np.minimum(minor, minor_at_failure) > LEAST_STRESS
    return np.where(is_compressed, isotropic + share * (at_failure - isotropic), np.minimum(isotropic, at_failure))
