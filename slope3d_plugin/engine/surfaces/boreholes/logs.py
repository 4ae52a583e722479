"""Borehole logs, and what each of them proves about the base of each stratum."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array
from ..succession import places_in


@dataclass(frozen=True, eq=False)
class Hole:
    """A vertical hole from the level `top`. `materials` are indices, from the top down, each with its base's depth.

    The last depth is only where the hole ended. A hole that `is_dry` was seen to hold no water.
    """

    name: str
    x: float
    y: float
    top: float
    materials: Sequence[int]
    depths: Sequence[float]
    water_depth: float | None = None
    is_dry: bool = False

    @property
    def end(self) -> float:
        return self.top - self.depths[-1]


class Evidence(NamedTuple):
    """For one surface, by hole: the lowest and the highest level that it can have, which are the same if it was met.

    `present` is 1 where the hole shows the stratum, 0 where it shows that there is none, and otherwise NaN.
    `missing_at` is the level of the contact at which it is missing, if the hole shows one, and otherwise NaN.
    """

    low: Array
    high: Array
    present: Array
    missing_at: Array


def base_evidence(holes: Sequence[Hole], order: Sequence[int], ground: Array) -> list[Evidence]:
    """Of every stratum but the lowest. `ground` is the DEM at each hole."""
    shape = len(order), len(holes)
    low, high, present, missing_at = (np.full(shape, each) for each in (-np.inf, np.inf, np.nan, np.nan))
    places = [places_in(order, hole.materials) for hole in holes]
    usual = _usual_depths(holes, places, len(order))
    for number, (hole, own) in enumerate(zip(holes, places)):
        top, start = max(hole.top, ground[number]), 0
        for first, following, depth in zip(own, [*own[1:], None], hole.depths):
            # Where a lens is missing, one interval is both the stratum above it and the one below.
            alike = [place for place in range(first, following or len(order)) if order[place] == order[first]]
            last = max(each for each in alike if following or each == first or usual[each - 1] < depth)
            low[start:first, number] = missing_at[start:first, number] = top
            present[start:last, number] = 0.0
            present[[each for each in alike if each <= last], number] = 1.0
            top = high[last, number] = hole.top - depth
            if following:
                low[first : last + 1, number] = top
            start = last + 1
    return [Evidence(*each) for each in zip(low[:-1], high[:-1], present[:-1], missing_at[:-1])]


def _usual_depths(holes: Sequence[Hole], places: Sequence[list[int]], strata: int) -> list[float]:
    """Of each stratum's base, where it was met; infinite if it never was."""
    met: list[list[float]] = [[] for _ in range(strata)]
    for hole, own in zip(holes, places):
        for place, depth in zip(own[:-1], hole.depths):
            met[place].append(depth)
    return [float(np.median(depths)) if depths else np.inf for depths in met]


def water_evidence(holes: Sequence[Hole]) -> Evidence | None:
    """Water that rose above the ground is taken to stand at it."""
    level = np.array([np.nan if each.water_depth is None else each.top - max(each.water_depth, 0.0) for each in holes])
    if np.isnan(level).all():
        return None
    dry = np.array([each.end if each.is_dry else np.inf for each in holes])
    unknown = np.isnan(level)
    return Evidence(np.where(unknown, -np.inf, level), np.where(unknown, dry, level), *np.full((2, len(holes)), np.nan))
