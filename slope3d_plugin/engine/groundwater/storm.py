"""A storm: periods of steady rain, one after the other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Array
from ..site.table_field import TableField
from ..site.units import HOURS, RAINFALL

STORM_FIELDS = (
    TableField(
        "hours",
        "How long the row's rain lasts; or the time at which it ends, as STORM_HOURS says",
        HOURS,
        ("duration", "time", "hour", "elapsed time"),
        0.0,
        1e5,
        required=True,
    ),
    TableField(
        "intensity",
        "Of the rain. With the unit mm, it is the amount that falls in the row's period",
        RAINFALL,
        ("rain", "rainfall", "rain intensity", "rainfall intensity", "rain rate", "rate", "precipitation"),
        0.0,
        2000.0,
        required=True,
        hint="fill a gap in the record with an estimate",
    ),
)
_STEPS = 96  # into which a storm is cut at least, to find when the heads peak
_LATER, _LATEST = 1.2, 2e4  # the ratio of one wait after the storm to the one before; and the longest, in hours


@dataclass(frozen=True, eq=False)
class Storm:
    """`edges` are hours from 0, and `rain` is in mm/h between each two."""

    edges: Array
    rain: Array

    @classmethod
    def of(cls, durations: Array, rain: Array) -> Storm:
        """Equal neighbours are joined, as each period costs time."""
        ends, rain = np.cumsum(durations)[durations > 0], rain[durations > 0]
        last = np.append(rain[1:] != rain[:-1], True)
        return cls(np.append(0.0, ends[last]), rain[last])

    @property
    def duration(self) -> float:
        return float(self.edges[-1])

    def fallen(self, hours: Array | float) -> Array:
        """The rain so far (mm)."""
        return np.asarray(np.interp(hours, self.edges, np.append(0.0, np.cumsum(self.rain * np.diff(self.edges)))))

    def times(self, until: float | None = None) -> Array:
        """The hours at which to look at the heads. Those at depth go on rising long after the rain."""
        step = self.duration / _STEPS
        waits = step * _LATER ** np.arange(np.log(_LATEST / step) / np.log(_LATER))
        every = np.concatenate([self.edges, np.arange(_STEPS) * step, self.duration + waits])
        every = np.unique(np.round(every, 9))
        return every if until is None else np.append(every[every < until], until)
