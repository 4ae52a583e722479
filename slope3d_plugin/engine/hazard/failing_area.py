"""How the area that has failed grows through a storm."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array
from ..groundwater.storm import Storm

_NEARLY_ALL = 0.999  # of the last area
_AFTERWARD = 1.1  # of the storm's length


class FailingArea:
    """Takes the hour at which each cell first fails, tile by tile."""

    def __init__(self, storm: Storm, until: float | None, cell: float) -> None:
        self._storm, self._every, self._cell = storm, storm.times(until), cell
        self._counts = np.zeros(self._every.size, np.int64)

    def add(self, hours: Array) -> None:
        steps = np.searchsorted(self._every, hours[np.isfinite(hours)])
        self._counts += np.bincount(np.minimum(steps, self._every.size - 1), minlength=self._every.size)

    @property
    def curve(self) -> tuple[Array, Array, Array]:
        """Hours, the rain so far (mm), and the area (m²). It ends once the storm is over and nothing more fails."""
        area = np.cumsum(self._counts) * self._cell**2
        last = max(
            np.searchsorted(area, _NEARLY_ALL * area[-1]),
            np.searchsorted(self._every, _AFTERWARD * self._storm.duration),
        )
        hours = self._every[: last + 1]
        return hours, self._storm.fallen(hours), area[: last + 1]
