"""A record of the ground's acceleration, and the rigid block that it moves (Newmark, 1965)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array, expand
from ...site.table_field import TableField
from ...site.units import ACCELERATION, GRAVITY, SECONDS

RECORD_FIELDS = (
    TableField("time", "From any start", SECONDS, ("t", "seconds"), required=True),
    TableField("acceleration", "Horizontal", ACCELERATION, ("a", "acc", "accel", "ag"), required=True),
)
CENTIMETRES = 100.0
_STEP, _MOST_STEPS = 0.001, 1_000_000  # s; finer steps change a displacement by under a part in a thousand
_COARSE, _GAP = 0.025, 3.0  # s; and a step over the usual one
_STRONG, _STRONGEST, _FAINT = 1.2, 3.0, 0.005  # g
_LONGEST = 3600.0  # s


def _integral(time: Array, values: Array) -> Array:
    return np.append(0.0, np.cumsum(np.diff(time) * 0.5 * (values[1:] + values[:-1])))


@dataclass(frozen=True, eq=False)
class Record:
    """In s and g. It runs straight between its points, which need not be evenly spaced."""

    time: Array
    acceleration: Array

    def __post_init__(self) -> None:
        if (back := np.flatnonzero(np.diff(self.time) < 0)).size:
            before, after = self.time[back[0] : back[0] + 2]
            raise InputError(f"The time of RECORD goes back from {before:g} to {after:g} s. Give time first, in order.")
        if not 0 < np.ptp(self.time) < _LONGEST:
            raise InputError(f"RECORD lasts {np.ptp(self.time):g} s. Give two or more times, in seconds.")
        if self.pga > _STRONGEST:
            raise InputError(
                f"RECORD peaks at {self.pga:.4g} g, which no earthquake does. Set RECORD_UNIT to its unit."
            )

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def measures(self) -> dict[str, float]:
        """As the regressions take them."""
        speed = CENTIMETRES * GRAVITY * _integral(self.time, self.acceleration)
        arias = 0.5 * math.pi * GRAVITY * _integral(self.time, self.acceleration**2)[-1]
        return {"pga": self.pga, "pgv": float(np.abs(speed).max()), "arias": float(arias)}

    @cached_property
    def fine(self) -> tuple[Array, Array]:
        """Time and acceleration at short steps."""
        steps = np.diff(self.time)
        counts = np.maximum(np.ceil(steps / max(_STEP, steps.sum() / _MOST_STEPS)), 1).astype(np.intp)
        owner, number = expand(counts)
        share = number / counts[owner]
        time, acceleration = (
            np.append(each[owner] + share * np.diff(each)[owner], each[-1]) for each in (self.time, self.acceleration)
        )
        return time, acceleration

    def sliding(self, ky: float, polarity: int) -> Array:
        """How far a block has slid (cm), at the fine times. The last includes its run after the record's end.

        Its speed is the integral of a − ky, less the lowest value that that has had: so it never slides uphill.
        """
        time, acceleration = self.fine
        free = GRAVITY * _integral(time, polarity * acceleration - ky)
        speed = free - np.minimum.accumulate(free)
        distance = _integral(time, speed)
        distance[-1] += speed[-1] ** 2 / (2 * GRAVITY * ky)
        return CENTIMETRES * distance

    def warnings(self) -> Iterator[str]:
        steps = np.diff(self.time)
        usual = float(np.median(steps))
        if usual > _COARSE:
            yield (
                f"The steps of RECORD are {usual:.3g} s long, so it may lack its peaks. It is taken as straight "
                "between them."
            )
        elif steps.max() > _GAP * usual:
            where = self.time[steps.argmax()]
            yield (
                f"RECORD has uneven steps, of up to {steps.max():.3g} s at {where:g} s. It is taken as straight "
                "across them."
            )
        if not _FAINT < self.pga < _STRONG:
            yield f"RECORD peaks at {self.pga:.3g} g, which is rare. If it is in another unit, set RECORD_UNIT."
