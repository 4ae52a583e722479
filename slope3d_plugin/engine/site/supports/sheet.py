"""Geosynthetics: level sheets in tension, which the soil grips on both faces."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array
from .model import Along, Limits, SupportType, Values, or_unlimited

_CLEARANCE = 0.005  # how far above and below a sheet its soil is sampled (m)


def _strength_of_faces(along: Along) -> Array:
    """Each face grips its own soil."""
    (upper, stress), (lower, _) = along.soil(_CLEARANCE), along.soil(-_CLEARANCE)
    return upper.at(stress) + lower.at(stress)


def _limits(values: Values, along: Along) -> Limits:
    factors, interaction = along.factors, values["interaction"]
    grip = values["bond"] / factors.on_bond
    if not np.isnan(interaction).all():
        grip = np.fmin(grip, interaction * _strength_of_faces(along) / factors.support)
    has_grip = ~np.isnan(np.fmin(values["bond"], interaction))
    return Limits(
        capacity=values["capacity"] / factors.on_supports,
        grip=np.nan_to_num(grip),
        pulls_out=has_grip,
        bonded=np.full(has_grip.shape, np.inf),
        plate=np.where(has_grip, or_unlimited(values["plate"]) / factors.on_supports, np.inf),
    )


SHEET = SupportType(
    _limits,
    ("elevation", "capacity"),
    ("interaction", "bond", "plate", "acts"),
    ("capacity", "pull-out", "facing and grip"),
    128,
    is_sheet=True,
)
