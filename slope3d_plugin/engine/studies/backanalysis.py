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
from ..site.materials import PROPERTIES
from .change import QUANTITIES, changed, own_values, setting


@dataclass(frozen=True)
class BackAnalysis:
    """The value found and the analysis at it; or the reason why there is none."""

    value: float | None
    result: Result | None = None
    reason: str = ""


def run_with(analysis: Analysis, quantity: str, value: float, material: int | None = None) -> Result:
    return changed(analysis, [setting(quantity, value, material)]).run()


def sweep(analysis: Analysis, quantity: str, values: Sequence[float], material: int | None = None) -> list[Result]:
    """The analysis at each value. The forces on the columns are dropped, to keep a long list small."""
    return [run_with(analysis, quantity, value, material).summary() for value in steps(values)]


def search_range(analysis: Analysis, quantity: str) -> list[float]:
    """Values that span all that a quantity can sensibly be, from the weakest slope to the strongest."""
    soil, base = analysis.sampled.soil, analysis.sampled.bases.z
    if quantity == "water_depth":
        return list(float((soil.ground - base).max()) * np.array([0.0, 0.1, 0.3, 0.6, 1.01]))
    if quantity == "cohesion":
        return list(float(soil.overburden(base).max()) * np.array([0.0, 0.01, 0.05, 0.15, 0.5, 2.0, 10.0]))
    return [0.0, 5.0, 15.0, 25.0, 35.0, 45.0, 60.0, 75.0] if quantity == "friction" else [1.0, 0.6, 0.3, 0.1, 0.0]


def usual_values(analysis: Analysis, quantity: str, material: int | None = None) -> list[float]:
    """Values to plot FS over: the whole depth for water, and otherwise a range around the site's own value."""
    if quantity == "kh":
        return [0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]
    if quantity == "water_depth":
        values = np.linspace(0, search_range(analysis, quantity)[-1], 9)
    else:
        own = float(own_values(analysis, quantity, material).mean())
        spread = {"cohesion": 1.0, "friction": 0.4, "unit_weight": 0.2}[quantity]
        values = PROPERTIES[quantity].clipped((own or 10.0) * np.linspace(1 - spread, 1 + spread, 9))
    return sorted({float(f"{value:.3g}") for value in values})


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
    reason = ""
    for value, result in _probes(analysis, quantity, material, values or search_range(analysis, quantity)):
        reason = result.reason or reason
        if _unsolved(result):
            continue
        if known and _shortfall(known[-1][1], target) * _shortfall(result, target) <= 0:
            return _root(partial(run_with, analysis, quantity, material=material), target, known[-1][0], value)
        known.append((value, result))
    solved = sorted((result.fs, value) for value, result in known if result.fs is not None)
    if not solved:
        return BackAnalysis(None, reason=reason)
    label, unit = QUANTITIES[quantity]
    low, high = (f"{fs:.3f} (at {f'{value:.4g} {unit}'.strip()})" for fs, value in (solved[0], solved[-1]))
    return BackAnalysis(
        None,
        reason=f"TARGET_FS {target:g} cannot be reached by changing the {label[0].lower() + label[1:]}: FS ranges "
        f"from {low} to {high}.",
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
    steepest = back_analyse(changed(analysis, [setting("cohesion", 0.0, material)]), "friction", target, material).value
    pairs = []
    for friction in steps(list(np.linspace(0, 45.0 if steepest is None else steepest, 6)[:-1])):
        found = back_analyse(changed(analysis, [setting("friction", friction, material)]), "cohesion", target, material)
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
            return back_analyse(analysis, quantity, 1.0, material, [first, second]).value
    return None
