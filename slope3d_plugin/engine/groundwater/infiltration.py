"""How rain raises the pressure head in wet soil, after Iverson (2000), as in the USGS program TRIGRS.

Rain that soaks in at the rate I from the time 0 raises the head at the vertical depth Z by I/Ks times

    w·ierfc(Z/w),    with w = 2·√(D·t) and D = D0/cos²s,

if the soil goes on downward. Over an impermeable base at the depth L, that term is mirrored in the base and the
ground without end. Over L, either depends only on Z/L and D·t/L², so one table serves every cell.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from ..errors import require
from ..geometry.arrays import Array
from .storm import Storm

IMPERMEABLE = "impermeable"
BASES = ("infinite", IMPERMEABLE)
MM_AN_HOUR, HOUR = 1e-3 / 3600, 3600.0  # in m/s, and in s
# Of D·t/L², in its logarithm. The steps keep a head within a ten-thousandth of its rise.
_EARLIEST, _LATEST, _TIME_STEP, _PACE_STEP = -24.0, 20.0, 0.01, 0.025
_SETTLED = 3.0  # from this D·t/L² on, all heads over a base rise alike
_MIRRORS = 12  # are enough until then


def _ierfc(values: Array) -> Array:
    return np.asarray(np.exp(-(values**2)) / math.sqrt(math.pi) - values * require("scipy.special").erfc(values))


def _trend(time: Array, base: str) -> Array:
    """The part of the rise that has no bound. A storm takes differences of it, so it is not interpolated."""
    return time if base == IMPERMEABLE else 2 * np.sqrt(time / math.pi)


@cache
def _remainders(base: str, steps: int) -> Array:
    """Times by depths: the rise over L less its trend."""
    time, depth = np.exp(np.arange(_EARLIEST, _LATEST, _TIME_STEP))[:, None], np.linspace(0, 1, steps + 1)
    images = [depth]
    if base == IMPERMEABLE:
        time = np.minimum(time[: np.searchsorted(time[:, 0], _SETTLED) + 2], _SETTLED)
        images = [each for mirror in range(_MIRRORS) for each in (2 * mirror + depth, 2 * (mirror + 1) - depth)]
    width = 2 * np.sqrt(time)
    return np.asarray(width * sum(_ierfc(each / width) for each in images) - _trend(time, base))


def unit_rise(time: Array, base: str, steps: int) -> Array:
    """Over L and I/Ks, at each D·t/L² and, along a new last axis, at `steps` + 1 even depths from the ground."""
    table = _remainders(base, steps)
    place = np.clip((np.log(np.maximum(time, 1e-300)) - _EARLIEST) / _TIME_STEP, 0, len(table) - 1.001)
    first = place.astype(np.intp)
    share = (place - first)[..., None]
    rise = table[first] * (1 - share) + table[first + 1] * share + _trend(time, base)[..., None]
    return np.where(time[..., None] > 0, rise, 0.0)


class Infiltration:
    """One storm on many cells.

    Their `pace` is D/L² (1/s), and each takes the lesser of the rain and its `permeability`.

    Cells whose permeabilities lie between the same two intensities are of one kind. The storm is summed once for each
    kind and each step of pace, and the cells look that up.
    """

    def __init__(self, storm: Storm, base: str, steps: int, pace: Array, permeability: Array) -> None:
        self.storm, self.base, self.steps, self._rain = storm, base, steps, storm.rain * MM_AN_HOUR
        place = np.log(pace) / _PACE_STEP
        first = np.floor(place).astype(np.intp)
        self._paces = np.exp(np.arange(first.min(), first.max() + 2) * _PACE_STEP)
        self._share = (place - first).astype(np.float32)[:, None]
        self._by_rain = np.argsort(self._rain, kind="stable")
        self._kinds, kind = np.unique(np.searchsorted(self._rain[self._by_rain], permeability), return_inverse=True)
        self._row = kind.ravel() * self._paces.size + first - first.min()
        is_even = permeability.min() == permeability.max()
        self._resistivity = np.asarray(1 / permeability.flat[0] if is_even else 1 / permeability[:, None], np.float32)

    def has_peaked(self, hours: float) -> bool:
        """Whether no head can rise any more."""
        return bool((hours - self.storm.duration) * HOUR * self._paces[0] > _SETTLED)

    def rise(self, hours: float, cells: Array | slice = slice(None)) -> Array:
        """Cells by depths, over L."""
        soaked, flooded = self._sums(hours)
        if not self._resistivity.ndim:
            return self._looked_up(soaked * self._resistivity + flooded, cells)
        return self._looked_up(soaked, cells) * self._resistivity[cells] + self._looked_up(flooded, cells)

    def _sums(self, hours: float) -> tuple[Array, Array]:
        """Kinds by paces by depths: of the periods whose rain all soaks in, times that rain; and of the others."""
        begun = self.storm.edges[self.storm.edges < hours]
        since = np.zeros((self.storm.edges.size, self._paces.size, self.steps + 1))
        since[: begun.size] = unit_rise(np.outer((hours - begun) * HOUR, self._paces), self.base, self.steps)
        pulses, rain = (since[:-1] - since[1:])[self._by_rain], self._rain[self._by_rain, None, None]
        soaked, any_rain = (np.insert(np.cumsum(each, axis=0), 0, 0.0, axis=0) for each in (pulses * rain, pulses))
        return soaked[self._kinds], any_rain[-1] - any_rain[self._kinds]

    def _looked_up(self, table: Array, cells: Array | slice) -> Array:
        rows, row = table.reshape(-1, self.steps + 1).astype(np.float32), self._row[cells]
        found = np.diff(rows, axis=0).take(row, axis=0)
        found *= self._share[cells]
        found += rows.take(row, axis=0)
        return found
