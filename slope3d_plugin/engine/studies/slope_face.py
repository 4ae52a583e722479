"""The height of the slope that a circle lies in."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..search.section.circle import Circle

_MIDDLE = 0.4  # of the relief, above and below its middle: the part that gives the face's steepness
_LOWER_BENCH = 0.1  # of the height: a further fall beyond the toe that belongs to the same slope


def slope_height(circle: Circle) -> float:
    """H: the relief of the ground above the circle."""
    return float(np.ptp(circle.transect.ground_at(np.linspace(circle.entry, circle.exit, 500))))


@dataclass(frozen=True)
class Face:
    """A slope's face: its own height, and the level of its toe or of the lowest bench's below it (m)."""

    height: float
    foot: float

    @classmethod
    def around(cls, circle: Circle) -> Face:
        """The face that a circle lies in. It ends where the ground goes on less than half as steeply."""
        station, ground = circle.transect.station, circle.transect.ground
        under = (station >= circle.entry) & (station <= circle.exit)
        low, relief = ground[under].min(), np.ptp(ground[under])
        between = np.flatnonzero(under & (np.abs(ground - low - 0.5 * relief) <= _MIDDLE * relief))
        middle = int(between[between.size // 2] if between.size else np.argmax(under))
        tilted = ground + station * _MIDDLE * relief / (max(between.size, 1) * circle.transect.step)
        crest, toe = int(np.argmax(tilted[: middle + 1])), middle + int(np.argmin(tilted[middle:]))
        # A DEM rounds both corners off.
        margin = 1 + (toe - crest) // 10
        height = ground[max(crest - margin, 0) : crest + 1].max() - ground[toe : toe + margin + 1].min()
        while (fall := np.maximum.accumulate(tilted[toe:]) - tilted[toe:]).max() > _LOWER_BENCH * height:
            toe += int(np.argmax(fall))
        return cls(float(height), float(ground[toe : toe + margin + 1].min()))
