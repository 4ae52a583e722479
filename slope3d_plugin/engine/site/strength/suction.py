"""The strength that suction adds above the water, after Fredlund."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...geometry.arrays import Array
from ..table_field import UNSET, TableField
from ..units import ANGLE, PRESSURE
from .mixed import Strength
from .model import Values

FIELDS = (
    TableField("phi_b", "The angle φb at which suction adds strength. Blank is none", ANGLE, (), 0.0, 60.0),
    TableField("suction_max", "The greatest suction. Blank is no limit", PRESSURE, (), 0.0, 1e5, blank=UNSET),
)


def with_suction(own: Strength, values: Values, suction: Array, factor: float) -> Strength:
    """Cohesion grows by min(suction, its limit)·tan φb, over a partial factor."""
    added = np.nan_to_num(np.minimum(suction, values["suction_max"]) * np.tan(np.radians(values["phi_b"])))
    return replace(own, line=own.line._replace(cohesion=own.line.cohesion + added / factor))


def problem(values: Mapping[str, Any]) -> str:
    return "" if "phi_b" in values else "has suction_max, but no phi_b. Give phi_b, or leave both blank"
