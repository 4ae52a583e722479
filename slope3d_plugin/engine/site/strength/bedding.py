"""Beds or joints that weaken a material where a slip runs nearly parallel to them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...geometry.arrays import Array
from ..table_field import TableField
from ..units import ANGLE
from .mixed import Strength
from .model import Envelope, Values
from .mohr_coulomb import COHESION_FIELD, FRICTION_FIELD

_OWN: dict[str, Any] = {"aliases": (), "required": False}
BEDDING_COHESION_FIELD = replace(COHESION_FIELD, name="bedding_cohesion", meaning="Cohesion along the beds", **_OWN)
BEDDING_FRICTION_FIELD = replace(FRICTION_FIELD, name="bedding_friction", meaning="Friction angle along them", **_OWN)
FIELDS = (
    TableField("bedding_dip", "The dip of the beds", ANGLE, low=0.0, high=90.0),
    TableField("bedding_direction", "The azimuth toward which they dip", ANGLE, ("bedding dip direction",), -360, 720),
    BEDDING_COHESION_FIELD,
    BEDDING_FRICTION_FIELD,
    TableField("bedding_a", "Up to this angle from the beds, their strength holds", ANGLE, (), 0.0, 90.0, blank=5.0),
    TableField("bedding_b", "From this angle on, the material's holds", ANGLE, (), 0.0, 90.0, blank=30.0),
)
BEDDED = "bedded"  # among a stratum's values: 1 where its material has beds
_SHARPEST = 1e-3  # degrees, between a and b


class Normal(NamedTuple):
    """A vector of any length at right angles to the sheared surface, to either side of it."""

    east: Array | float
    north: Array | float
    up: Array | float = -1.0  # with which the other two are a surface's slopes


def strength_of_beds(values: Values) -> Envelope:
    return Envelope(values["bedding_cohesion"], np.tan(np.radians(values["bedding_friction"])))


def bedded(own: Strength, beds: Envelope, values: Values, normal: Normal) -> Strength:
    """c and tan φ pass linearly from the beds' to the material's, as the true angle to the beds goes from a to b."""
    dip, direction = np.radians(values["bedding_dip"]), np.radians(values["bedding_direction"])
    east, north, up = normal
    aligned = np.sin(dip) * (east * np.sin(direction) + north * np.cos(direction)) + up * np.cos(dip)
    angle = np.degrees(np.arccos(np.minimum(np.abs(aligned) / np.sqrt(east**2 + north**2 + up**2), 1)))
    beyond = (angle - values["bedding_a"]) / np.maximum(values["bedding_b"] - values["bedding_a"], _SHARPEST)
    share = np.where(values[BEDDED] > 0, np.clip(1 - beyond, 0, 1), 0)
    return own.blended(share, beds)


def problem(values: Mapping[str, Any]) -> str:
    if missing := [each.name for each in FIELDS if each.blank is None and each.name not in values]:
        return f"has bedding, but no {' or '.join(missing)}. Give its dip, direction, cohesion and friction together"
    first, last = (values.get(each.name, each.blank) for each in FIELDS[-2:])
    return f"has a bedding_a of {first:g}°, above its bedding_b of {last:g}°. Lower it" if first > last else ""
