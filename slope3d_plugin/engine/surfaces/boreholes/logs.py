"""Borehole logs, and what each of them proves about the base of each stratum."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array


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
    `missing_at` is the top of the interval that the hole shows in its place, and otherwise NaN.
    """

    low: Array
    high: Array
    present: Array
    missing_at: Array


def base_evidence(
    holes: Sequence[Hole], order: Sequence[int], places: Sequence[list[int]], ground: Array
) -> list[Evidence]:
    """Of every stratum but the lowest. `places` are the strata in which each hole's intervals end."""
    shape = len(order), len(holes)
    low, high, present, missing_at = (np.full(shape, each) for each in (-np.inf, np.inf, np.nan, np.nan))
    for number, (hole, own) in enumerate(zip(holes, places)):
        top, start = max(hole.top, ground[number]), 0
        for last, depth in zip(own, hole.depths):
            # Where a lens is missing, one interval is both the stratum above it and the one below.
            alike = [place for place in range(start, last + 1) if order[place] == order[last]]
            low[start : alike[0], number] = missing_at[start:last, number] = top
            present[start:last, number] = 0.0
            present[alike, number] = 1.0
            top = high[last, number] = hole.top - depth
            if last != own[-1]:
                low[alike[0] : last + 1, number] = top
            start = last + 1
    return [Evidence(*each) for each in zip(low[:-1], high[:-1], present[:-1], missing_at[:-1])]


def water_evidence(holes: Sequence[Hole]) -> Evidence | None:
    """Water that rose above the ground is taken to stand at it."""
    level = np.array([np.nan if each.water_depth is None else each.top - max(each.water_depth, 0.0) for each in holes])
    if np.isnan(level).all():
        return None
    dry = np.array([each.end if each.is_dry else np.inf for each in holes])
    unknown = np.isnan(level)
    return Evidence(np.where(unknown, -np.inf, level), np.where(unknown, dry, level), *np.full((2, len(holes)), np.nan))
