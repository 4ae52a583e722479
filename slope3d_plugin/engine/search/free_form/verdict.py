"""What is said of the surfaces that a search has found: which are different slides, and whether the lowest holds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Callable, Protocol, TypeVar

import numpy as np

from ...errors import sure
from ...geometry.arrays import TINY, Array
from ...methods import METHODS, free_form_method
from ...methods.result import Result
from ...site.description import Site
from .racing import Runner


class _Solved(Protocol):
    @property
    def result(self) -> Result: ...


Mode = TypeVar("Mode", bound=_Solved)

AGREEMENT, _CLOSE_RIVAL = 0.05, 1.15
_HOLDS, _FAR_ABOVE = 1.04, 1.1  # a full analysis over the screen's
_SAME_SOIL, _SAME_BASE = 0.5, 0.7  # what two have in common, over all that either has
_OF_INTEREST, _AMPLE_FS = 2.0, 2.5  # a mode is left out if its FS is above both that many times the lowest, and this
_RIGOROUS = ("spencer", "morgenstern_price", "perturbations")


def with_fallbacks(runner: Runner, analysed: Callable[[Runner], Mode | None]) -> Iterator[Mode]:
    """A runner may have gained from a flaw of the screen. If it does not hold, its earlier shapes are tried too."""
    mode = analysed(runner)
    if mode is not None:
        yield mode
    if runner.earlier is not None and (mode is None or is_above(mode.result, _HOLDS * runner.cost)):
        yield from with_fallbacks(runner.earlier, analysed)


def is_above(result: Result, screened: float) -> bool:
    """Whether an FS is above one of the screen's, if that was by a method that should agree with its own."""
    is_comparable = METHODS[result.method].rigorous or result.method == free_form_method(result.method)
    return is_comparable and sure(result.fs) > screened


def lost_runner_warnings(runners: Sequence[Runner], winner: Result) -> Iterator[str]:
    lowest = min((each.cost for each in runners), default=math.inf)
    if is_above(winner, _FAR_ABOVE * lowest):
        yield (
            f"The search met a shape that seemed to have an FS of {lowest:.2f}, but its full analysis did not bear "
            "that out. So the result may be too high. Give a tension crack, or search by another METHOD too."
        )


def distinct_modes(ranked: Sequence[Mode], is_same: Callable[[Mode, Mode], bool], count: int) -> list[Mode]:
    """Each but those that are the same slide as a lower one."""
    modes: list[Mode] = []
    for mode in ranked:
        if len(modes) < count and not any(is_same(mode, lower) for lower in modes):
            modes.append(mode)
    return modes


def is_same_slide(soil_in_common: float, first: Result, second: Result) -> bool:
    """Two bodies are one mode if they hold much the same soil, and slide on much the same materials."""
    materials = 1 + max(int(sure(each.columns).material.max()) for each in (first, second))
    shares = [_shares(each, materials) for each in (first, second)]
    return soil_in_common > _SAME_SOIL and float(np.minimum(*shares).sum()) > _SAME_BASE


def is_of_interest(fs: float, lowest: float) -> bool:
    return fs <= max(_OF_INTEREST * lowest, _AMPLE_FS)


def shared_soil(first: Array, second: Array) -> float:
    """From two bodies' depths at the same evenly spread points."""
    return float(np.minimum(first, second).sum() / (np.maximum(first, second).sum() + TINY))


def _second_opinion(method: str, solve: Callable[[str], Result]) -> Result:
    """By the first of the other rigorous methods that has a solution."""
    for other in (each for each in _RIGOROUS if each != method):
        result = solve(other)
        if result.fs is not None:
            break
    return result


def lowest_that_holds(ranked: Iterable[Mode], solve: Callable[[Mode, str], Result]) -> tuple[Mode, Result] | None:
    """The winner, and its check. One that a second method finds far higher gives way to a close rival that holds.

    The check's only warning is of that.
    """
    first: tuple[Mode, Result] | None = None
    for mode in ranked:
        method, fs = mode.result.method, sure(mode.result.fs)
        if first is not None and fs > _CLOSE_RIVAL * sure(first[0].result.fs):
            break
        check = replace(_second_opinion(method, partial(solve, mode)), warnings=())
        if not METHODS[method].rigorous or (check.fs is not None and check.fs <= (1 + AGREEMENT) * fs):
            return mode, replace(check, warnings=tuple(_passed_over(*first, fs)) if first else ())
        first = first or (mode, check)
    return first


def _passed_over(mode: _Solved, check: Result, winner: float) -> Iterator[str]:
    if _HOLDS * sure(mode.result.fs) < winner:
        second = "has no solution" if check.fs is None else f"gives {check.fs:.3f}"
        yield f"A surface with an FS of {mode.result.fs:.3f} was passed over, because a second method {second} on it."


def disagreement(result: Result, check: Result) -> Iterator[str]:
    yield from check.warnings
    first, second = (METHODS[each.method].label for each in (result, check))
    if check.fs is None:
        yield f"No other rigorous method has a solution on the critical surface, so its FS by {first} is unchecked."
    elif abs(check.fs - sure(result.fs)) > AGREEMENT * sure(result.fs):
        yield (
            f"On the critical surface {first} gives {result.fs:.3f}, but {second} gives {check.fs:.3f}. A search "
            "finds the shapes on which its own method is lowest, so look at this one, and weigh both."
        )


def main_material(site: Site, result: Result) -> tuple[str, float]:
    """The name of what most of a slip surface runs through, and its share of the area."""
    shares = _shares(result, 0)
    return site.base_names[int(np.argmax(shares))], float(shares.max())


def _shares(result: Result, materials: int) -> Array:
    columns = sure(result.columns)
    return np.bincount(columns.material, columns.bases.true_area, materials) / columns.bases.true_area.sum()
