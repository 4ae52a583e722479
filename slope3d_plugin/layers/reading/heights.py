"""Elevations of features, from a field or from their Z values."""

from __future__ import annotations

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ..frame import Frame
from .rasters import SENTINELS
from .vectors import Feature


def with_heights(feature: Feature, frame: Frame) -> list[Array]:
    """A feature's points or lines as rows of x, y and z in metres.

    A named field wins. Otherwise Z does, unless it is absent, or all zero as a drawing program leaves it.
    """
    shapes, header = [part for parts in feature.checked_parts for part in parts], feature.row.header
    z = np.concatenate([shape[:, 2] for shape in shapes])
    named = "elevation" in header.chosen
    if named or np.isnan(z).any() or (not z.any() and "elevation" in header.index):
        if not named and "elevation" not in header.index:
            raise InputError(
                f"Feature {feature.name} of {header.key} has no elevation: no Z values, and no field named elevation."
            )
        level = feature.row.number("elevation")
        found = [np.column_stack([shape[:, :2], np.full(len(shape), level)]) for shape in shapes]
        z = np.array([level / frame.z_unit])
    else:
        found = [shape * [1.0, 1.0, frame.z_unit] for shape in shapes]
    if z.min() <= SENTINELS[0] + 1e-6:
        raise InputError(
            f"Feature {feature.name} of {header.key} has the elevation {z.min():g}, which stands for NoData. Correct "
            "or remove it."
        )
    return found
