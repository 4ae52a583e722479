"""What a section is drawn with."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array
from ...limits import PIEZOMETRIC_LINES

GROUND, WATER, FLOOR, SLIP, WEAK, DRAWDOWN = "ground", "water", "floor", "slip", "weak", "drawdown"
PIEZOMETRIC = tuple(f"piezometric {number}" for number in range(1, PIEZOMETRIC_LINES + 1))
BASE, CONTACT, REGION, LABEL = "base", "contact", "region", "label"


class Piece(NamedTuple):
    """`shapes` are rows of station and elevation (m): a line, a region's rings, or a label's point.

    `material` is an index into the table, for a base, a region or a label. `name` is what messages call it.
    """

    role: str
    name: str
    shapes: list[Array]
    material: int = -1

    @property
    def points(self) -> Array:
        return self.shapes[0]

    def is_closed(self, tolerance: float) -> bool:
        points = self.points
        return len(points) > 3 and np.hypot(*(points[0] - points[-1])) < min(tolerance, 0.1 * np.ptp(points[:, 0]))


def at(point: Array) -> str:
    return f"station {point[0]:,.2f} m, elevation {point[1]:,.2f} m"
