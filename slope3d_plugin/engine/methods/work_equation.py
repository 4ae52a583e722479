"""The one equation of Bishop's and Janbu's methods, and its root. The last axis of an array runs over columns."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array, row_dot
from ..progress import checkpoint

# The search for a root goes no lower than this share of the least FS that is of interest.
_UNDERSHOOT = 0.9


class Accuracy(NamedTuple):
    """Newton's method stops once every step is below this `share` of FS, or after so many `steps`."""

    share: float
    steps: int


def base_capacity(effective_load: Array, cohesion_force: Array, tan_friction: Array, secant: Array) -> Array:
    """[c·a + (V − u·a)·tan φ] / cos δ: a base's strength, but for the factor 1 + tilt / FS that divides it."""
    capacity = effective_load * tan_friction
    capacity += cohesion_force
    capacity *= secant
    return capacity


def base_tilt(sin_alpha: Array, tan_friction: Array, secant: Array) -> Array:
    """sin α·tan φ / cos δ, so that m_α = cos δ·(1 + tilt / FS)."""
    tilt = sin_alpha * secant
    tilt *= tan_friction
    return tilt


@dataclass(frozen=True, eq=False)
class WorkEquation:
    """Σ (work + held_work / FS) / (FS + tilt) + held / FS = drive. A body whose `drive` is NaN has no root."""

    work: Array
    tilt: Array
    drive: Array
    held: Array | float = 0.0
    held_work: Array | None = None

    @cached_property
    def pole(self) -> Array:
        """The FS at which the first m_α falls to zero. Only a root above it means anything."""
        return np.maximum(-self.tilt.min(axis=-1), 0)

    @property
    def estimate(self) -> Array:
        """The root if no base were tilted."""
        return (self.work.sum(axis=-1) + self.held) / self.drive

    def root(self, start: Array, least: Array | float, accuracy: Accuracy) -> tuple[Array, Array]:
        """FS and its last step. A root below `least` is not pursued.

        Newton's method runs on the reciprocal of the left side, which is nearly straight. A step that leaves the
        bracket found so far is replaced by bisection.
        """
        fs = step = np.asarray(start, self.tilt.dtype)
        low, high = self.pole, np.full_like(fs, np.inf)
        for _ in range(accuracy.steps):
            checkpoint()
            resistance, fall = self._resistance(fs)
            low, high = np.where(resistance > self.drive, fs, low), np.where(resistance > self.drive, high, fs)
            step = resistance * (resistance - self.drive) / np.maximum(self.drive * fall, TINY)
            following = np.maximum(fs + step, _UNDERSHOOT * least)
            astray = (fall < 0) | (following < low) | (following > high)
            if astray.any():
                following = np.where(astray, np.where(np.isinf(high), 2 * low, 0.5 * (low + high)), following)
            fs = np.asarray(following, fs.dtype)
            if not np.any((fs > least) & (np.abs(step) > accuracy.share * fs)):
                break
        return fs, step

    def _resistance(self, fs: Array) -> tuple[Array, Array]:
        """The left side, and how fast it falls as FS rises."""
        inverse = np.reciprocal(self.tilt + fs[..., None])
        terms, held, fall = self.work * inverse, self.held, 0.0
        if self.held_work is not None:
            more = self.held_work * inverse
            held, fall = held + more.sum(axis=-1), row_dot(more, inverse) / fs
        return terms.sum(axis=-1) + held / fs, row_dot(terms, inverse) + held / fs**2 + fall
