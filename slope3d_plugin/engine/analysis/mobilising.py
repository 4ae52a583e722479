"""Forces that are divided by FS, which is not known until they are."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Callable

from ..errors import sure
from ..geometry.arrays import TINY
from ..methods.result import Result

WithShare = Callable[[float], Result]
_FIRST_SHARES = (0.0, 1.0, 0.5, 2.0)  # a body may have a solution only once it is held
_ROUNDS, _PATIENCE, _MOST_FAILURES = 60, 30, 6
_SETTLED, _NEARLY_SETTLED = 1e-6, 1e-3


def mobilised(with_share: WithShare, total: float) -> Result:
    """Find the share of the holding forces that equals 1/FS. On a plane, 1/FS is linear in that share."""
    first = None
    for share in _FIRST_SHARES:
        result = with_share(share)
        first = first or result
        if result.fs is not None or (not share and not result.driven):
            break
    if result.fs is None or result.driving is None:
        return sure(first) if result.driven or share else result
    drive = max(abs(float(result.driving.sum())), TINY)
    if result.fs == 0:
        return _held_alone(with_share, result, share + drive / total)
    following = (share * total + drive) / (result.fs * drive + total)
    return _settled(with_share, share, result, following)


def _settled(with_share: WithShare, share: float, result: Result, following: float) -> Result:
    """The secant method, within the bracket found so far. A step to where there is no solution is halved."""
    gap, failures = share - 1 / sure(result.fs), 0
    low, high = (share, share - gap) if gap < 0 else (0.0, share)
    for number in range(_ROUNDS):
        if abs(gap) < (_SETTLED if number < _PATIENCE else _NEARLY_SETTLED) * share:
            return result
        tried = with_share(following)
        if tried.fs is None and tried.driven:
            failures, following = failures + 1, 0.5 * (share + following)
            if failures > _MOST_FAILURES:
                return tried
            continue
        before, gap_before = share, gap
        share, result, gap = following, tried, following - (1 / tried.fs if tried.fs else 0.0)
        low, high = (share, high if high > share * (1 + _SETTLED) else 2 * share) if gap < 0 else (low, share)
        following = share - gap * (share - before) / (gap - gap_before) if gap != gap_before else math.nan
        following = following if low < following < high else 0.5 * (low + high)
    return replace(result, fs=None, reason="The mobilised forces did not converge.")


def _held_alone(with_share: WithShare, result: Result, guess: float) -> Result:
    """On a base without strength, 1/FS is the share of the holding forces that just stops the body."""
    low, high = 0.0, 100 * guess
    for _ in range(30):
        trial = with_share(0.5 * (low + high))
        low, high, result = (0.5 * (low + high), high, trial) if trial.driven else (low, 0.5 * (low + high), result)
    return replace(result, fs=1 / high if result.fs == 0 else None)
