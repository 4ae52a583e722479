"""Curved envelopes, solved at each base's own normal stress. The last axis of an array runs over bases.

A method takes a straight line on each base. So it is given the tangents at a first guess, and then those at the
stresses that it has found, until each base's line and envelope agree. That is Newton's method.
"""

from __future__ import annotations

from typing import Callable, Generic, NamedTuple, TypeVar

import numpy as np

from ..geometry.arrays import TINY, Array, row_dot
from ..site.strength.mixed import Strength
from ..site.strength.model import Envelope

Found = TypeVar("Found")

# Near zero stress an envelope may be vertical. A flatter line through the same point gives the same solution.
# If a steep line locks a base, the next of these is tried.
_STEEPEST = (3.0, 1.5, 0.75)  # tan φ over FS
# On a base that rises, a guess that is too low gives a line so steep that the base locks.
_NEARLY_RISING, _LEAST_IF_RISING = 0.15, 0.3  # the base's fall; and a share of the mean stress
_LEAST_IF_FALLING = 0.3  # of its own vertical stress
_UNDAMPED_ROUNDS = 8  # after these, an envelope that bends both ways may be sending a base back and forth


class Tolerance(NamedTuple):
    """Lines and envelopes agree if they differ by this `share` of the strength. There are at most so many `rounds`."""

    share: float
    rounds: int


class Round(NamedTuple):
    """What a method found on a set of lines: each body's FS, and each base's effective normal stress (kPa)."""

    fs: Array
    stress: Array


def first_stress(vertical: Array, pore_pressure: Array, secant: Array, fall: Array, area: Array) -> Array:
    """A guess at σ′, from the total `vertical` stress and each base's `fall` along the slide."""
    effective = np.maximum(vertical - pore_pressure, 0)
    mean = (row_dot(area, effective) / np.maximum(area.sum(axis=-1), TINY))[..., None]
    falling = np.maximum(vertical / secant**2 - pore_pressure, _LEAST_IF_FALLING * effective)
    return np.where(fall > _NEARLY_RISING, falling, np.maximum(effective, _LEAST_IF_RISING * mean))


def lines_at(strength: Strength, stress: Array, fs: Array | float = 1.0, steepest: float = _STEEPEST[0]) -> Envelope:
    """Through the envelope at each stress. Beyond its tensile strength, a base has none in shear."""
    touching = strength.tangent(stress)
    slope = np.minimum(touching.tan_friction, np.asarray(steepest * np.maximum(fs, 1), stress.dtype)[..., None])
    return Envelope.through(stress, np.maximum(touching.at(stress), 0), slope)


class Settling(Generic[Found]):
    """`solve` gives a method's own result on some lines, and its Round; or None for that, if it has no solution."""

    def __init__(
        self, strength: Strength, area: Array, solve: Callable[[Envelope], tuple[Found, Round | None]]
    ) -> None:
        self._strength, self._area, self._solve = strength, area, solve

    def run(self, lines: Envelope, tolerance: Tolerance) -> tuple[Found, Array]:
        """The last result, and the share of each body's strength by which its lines still miss their envelopes."""
        for steepest in _STEEPEST:
            found, miss = self._settled(lines, tolerance, steepest)
            if miss is not None:
                return found, miss
            lines = lines._replace(tan_friction=np.minimum(lines.tan_friction, 0.5 * steepest))
        return found, np.zeros(())

    def _settled(self, lines: Envelope, tolerance: Tolerance, steepest: float) -> tuple[Found, Array | None]:
        before, miss = None, np.zeros(())
        for number in range(tolerance.rounds):
            found, solved = self._solve(lines)
            if solved is None:
                return found, None
            used, lines = lines.at(solved.stress), lines_at(self._strength, solved.stress, solved.fs, steepest)
            true = lines.at(solved.stress)
            miss = row_dot(self._area, np.abs(used - true)) / np.maximum(row_dot(self._area, true), TINY)
            if not np.any(miss > tolerance.share):
                break
            stress = solved.stress
            if before is not None and number >= _UNDAMPED_ROUNDS:
                stress = 0.5 * (before + stress)
                lines = lines_at(self._strength, stress, solved.fs, steepest)
            before = stress
        return found, miss
