"""How wide and long bodies are. Over a floor, they must spread out to hold their volume."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array

# The longest body, in cube roots of its volume; and over a floor, in roots of its plan area. It bounds how far a tile
# must read beyond its own ground.
_LONGEST, _LONGEST_FLAT = 4.6, 1.5
_BREADTH_FLAT = 0.44  # in roots of the plan area: as a cube root is to a cap
_THIN = 0.25  # of a cube root of the volume
_MOST_BREADTHS = 30  # in a body's length
_PERCENTILES, _THINNEST = (3, 50, 80), 0.2  # m


class SoilDepth(NamedTuple):
    """Over an area's floor (m), where the soil is thin, usual and thick."""

    thin: float = math.inf
    usual: float = math.inf
    thick: float = math.inf

    @classmethod
    def of(cls, thickness: Array) -> SoilDepth:
        """NaN is where there is no floor."""
        thickness = np.sort(np.where(np.isnan(thickness), np.inf, thickness)[~(thickness <= 0)])
        if not thickness.size:
            return cls()
        return cls(*(max(float(thickness[thickness.size * each // 100]), _THINNEST) for each in _PERCENTILES))

    def is_thin_for(self, volume: float) -> bool:
        """Whether bodies of this volume are sheets, whose depth the floor sets."""
        return bool(self.thick < _THIN * volume ** (1 / 3))

    def breadth(self, volume: float) -> float:
        """About half the radius in plan of the most compact bodies."""
        return float(max(volume ** (1 / 3), _BREADTH_FLAT * math.sqrt(volume / self.thick)))

    def longest(self, volumes: tuple[float, float]) -> float:
        """The smallest bodies must fit in the thin soil, and the largest in the usual."""
        low, high = volumes
        flat = _LONGEST_FLAT * math.sqrt(max(low / self.thin, high / self.usual))
        return float(max(_LONGEST * high ** (1 / 3), min(flat, _MOST_BREADTHS * self.breadth(low))))
