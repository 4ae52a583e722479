"""Which stratum each interval of a log is, where a material comes more than once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ...geometry.arrays import Array
from ..succession import places_in
from .logs import Hole

Predict = Callable[[Array], Array]  # a base's level at every hole, from its levels at some of them


def correlated(holes: Sequence[Hole], order: list[int], predict: Predict) -> list[list[int]]:
    """For each hole, the stratum in which each of its intervals ends."""
    highest = [places_in(order, hole.materials) for hole in holes]
    lowest = [[len(order) - 1 - each for each in places_in(order[::-1], hole.materials[::-1])][::-1] for hole in holes]
    if highest == lowest:
        return highest
    certain, guessed = np.full((2, len(order), len(holes)), np.nan)
    for number, hole in enumerate(holes):
        for high, low, depth in zip(highest[number][:-1], lowest[number], hole.depths):
            (certain if high == low else guessed)[[high, low], number] = hole.top - depth
    known = [sure_of if np.isfinite(sure_of).any() else other for sure_of, other in zip(certain, guessed)]
    bases = np.array([predict(each) if np.isfinite(each).any() else each for each in known])
    return [_best_fit(hole, order, bases[:, number]) for number, hole in enumerate(holes)]


def _best_fit(hole: Hole, order: Sequence[int], bases: Array) -> list[int]:
    """The strata whose predicted `bases` lie nearest to the log's contacts, and about its end."""
    tops = np.append(np.inf, bases[:-1])
    ways: list[tuple[float, list[int]]] = [(0.0, [-1])]
    for count, (material, depth) in enumerate(zip(hole.materials, hole.depths), 1):
        level = hole.top - depth
        is_end = count == len(hole.depths)
        misfit = np.fmax(np.fmax(bases - level, level - tops), 0.0) if is_end else np.nan_to_num(np.abs(bases - level))
        ways = [
            min(before)
            for place in np.flatnonzero(np.equal(order, material)).tolist()
            if (before := [(cost + misfit[place], [*way, place]) for cost, way in ways if way[-1] < place])
        ]
    return min(ways)[1][1:]
