"""The value of one quantity that gives a target FS, and FS over a range of values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Callable

import numpy as np

from ..analysis.solving import Analysis
from ..errors import NoSolutionError, require
from ..methods.result import Result
from ..progress import checkpoint, steps
from .change import own_values, scales_of, setting
from .quantities import SUPPORT_FORCE, in_sentence, label_of, unit_of, usual_range, whole_range


@dataclass(frozen=True)
class BackAnalysis:
    """The value found and the analysis at it; or the reason why there is none."""

    value: float | None
    result: Result | None = None
    reason: str = ""


def run_with(analysis: Analysis, quantity: str, value: float, material: int | None = None) -> Result:
    return setting(analysis, quantity, value, material).run()


def sweep(analysis: Analysis, quantity: str, values: Sequence[float], material: int | None = None) -> list[Result]:
    """The analysis at each value. The forces on the columns are dropped, to keep a long list small."""
    return [run_with(analysis, quantity, value, material).summary() for value in steps(values)]


def usual_values(analysis: Analysis, quantity: str, material: int | None = None) -> list[float]:
    own = 0.0 if quantity == "water_depth" else float(own_values(analysis, quantity, material).mean())
    return usual_range(quantity, own, scales_of(analysis))


def _unsolved(result: Result) -> bool:
    return result.fs is None and result.driven


def _probes(
    analysis: Analysis, quantity: str, material: int | None, values: Sequence[float]
) -> Iterator[tuple[float, Result]]:
    """The analysis at each value in turn, and at the last solvable one next to any that has no solution."""

    def probe(value: float) -> tuple[float, Result]:
        checkpoint()
        return value, run_with(analysis, quantity, value, material).summary()

    before = None
    for value in values:
        current = probe(value)
        if before is not None and _unsolved(before[1]) != _unsolved(current[1]):
            good, bad = (current, before) if _unsolved(before[1]) else (before, current)
            for _ in range(7):
                middle = probe(0.5 * (good[0] + bad[0]))
                good, bad = (good, middle) if _unsolved(middle[1]) else (middle, bad)
            yield good
        yield current
        before = current


def back_analyse(
    analysis: Analysis, quantity: str, target: float, material: int | None = None, values: Sequence[float] | None = None
) -> BackAnalysis:
    """Find the value that gives the target FS, between the first two of `values` that bracket it."""
    known: list[tuple[float, Result]] = []
    reason, values = "", values or whole_range(quantity, scales_of(analysis)).tolist()
    for value, result in _probes(analysis, quantity, material, values):
        reason = result.reason or reason
        if _unsolved(result):
            continue
        if quantity == SUPPORT_FORCE.name and not value and _shortfall(result, target) <= 0:
            return BackAnalysis(0.0, analysis.run())
        if known and _shortfall(known[-1][1], target) * _shortfall(result, target) <= 0:
            return _root(partial(run_with, analysis, quantity, material=material), target, known[-1][0], value)
        known.append((value, result))
    solved = sorted((result.fs, value) for value, result in known if result.fs is not None)
    if not solved:
        return BackAnalysis(None, reason=reason)
    label, unit = in_sentence(label_of(quantity)), unit_of(quantity)
    low, high = (f"{fs:.3f} (at {f'{value:.4g} {unit}'.strip()})" for fs, value in (solved[0], solved[-1]))
    return BackAnalysis(
        None,
        reason=f"TARGET_FS {target:g} cannot be reached by changing the {label}: FS ranges from {low} to {high}.",
    )


def _shortfall(result: Result, target: float) -> float:
    """Measured in 1/FS, which stays finite where nothing drives the body."""
    if _unsolved(result):
        raise NoSolutionError(result.reason)
    return (0.0 if result.fs is None else 1 / max(result.fs, 1e-9)) - 1 / target


def _root(run: Callable[[float], Result], target: float, first: float, second: float) -> BackAnalysis:
    """The value that gives the target FS, between two that bracket it."""
    brentq = require("scipy.optimize").brentq
    try:
        value = brentq(lambda each: _shortfall(run(each), target), first, second, xtol=1e-9, rtol=1e-7)
    except NoSolutionError as error:
        return BackAnalysis(None, reason=f"The method has no solution near the target. {error}")
    result = run(value)
    if result.fs is not None and abs(result.fs / target - 1) < 1e-3:
        return BackAnalysis(float(value), result)
    return BackAnalysis(None, reason=f"FS jumps past the target at {value:.4g}; try another METHOD.")


def strength_curve(analysis: Analysis, target: float, material: int | None = None) -> list[tuple[float, float]]:
    """Pairs of friction angle and cohesion that give the target FS, from φ = 0 to c = 0."""
    steepest = back_analyse(setting(analysis, "cohesion", 0.0, material), "friction", target, material).value
    pairs = []
    for friction in steps(list(np.linspace(0, 45.0 if steepest is None else steepest, 6)[:-1])):
        found = back_analyse(setting(analysis, "friction", friction, material), "cohesion", target, material)
        if found.value is not None:
            pairs.append((float(friction), found.value))
    return pairs if steepest is None else [*pairs, (steepest, 0.0)]


def crossing(
    analysis: Analysis, quantity: str, values: Sequence[float], results: Sequence[Result], material: int | None = None
) -> float | None:
    """The value at which a swept FS passes 1, if it does."""
    solved = sorted((value, result.fs) for value, result in zip(values, results) if result.fs is not None)
    for (first, fs_first), (second, fs_second) in zip(solved, solved[1:]):
        if (fs_first - 1) * (fs_second - 1) <= 0:
            found = back_analyse(analysis, quantity, 1.0, material, [first, second]).value
            # Where FS jumps past 1 there is no root, but the crossing is still between these two.
            between = first + (second - first) * (1 - fs_first) / ((fs_second - fs_first) or 1.0)
            return between if found is None else found
    return None
