"""Several results as one: the lowest, the mean, a ratio, and all their warnings."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..methods import METHODS
from ..methods.result import Result


def mean_fs(results: Sequence[Result]) -> float | None:
    solved = [result.fs for result in results if result.fs is not None]
    return float(np.mean(solved)) if solved else None


def fs_or_infinity(result: Result) -> float:
    """For sorting: a result without an FS comes last."""
    return math.inf if result.fs is None else result.fs


def cautious_fs(result: Result) -> float:
    """For a design: a body that nothing drives is safe, and one that is driven but has no solution is the worst."""
    return -math.inf if result.fs is None and result.driven else fs_or_infinity(result)


def lowest(results: Sequence[Result]) -> Result:
    return min(results, key=fs_or_infinity)


def ratio(upper: float | None, lower: float | None) -> float | None:
    return upper / lower if upper is not None and lower else None


def method_warnings(results: Sequence[Result], where: str = "") -> list[str]:
    """Each result's warnings, or its lack of a solution, under its method's name."""
    return [
        f"{METHODS[result.method].label}{where}: {text}"
        for result in results
        for text in (result.warnings if result.fs is not None else [result.status])
    ]
