"""The values that a study is to try meet the same rules as the site's own, taken together."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...geometry.arrays import Array
from ..description import Site
from ..materials import PROPERTIES
from .levels import is_near_ground
from .values import doubtful_values


def listed_warnings(site: Site, ground: Array, quantity: str, listed: Sequence[float]) -> list[str]:
    """A range may start from zero or run to an extreme, so only a doubt about all the other values counts."""
    values = np.array([each for each in listed if each])
    if values.size and quantity == "water_depth" and is_near_ground(values, np.median(ground)):
        return ["VALUES are about the ground's elevation. If they are levels, give depths below the ground."]
    if not values.size or quantity not in PROPERTIES:
        return []
    doubts = doubtful_values(PROPERTIES[quantity], values, site.water_unit_weight)
    return [f"VALUES go up to {values.max():g}, {reason}." for doubtful, reason in doubts if doubtful.all()]
