"""Many starts get a little work, and the promising ones more, in heats."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Callable, NamedTuple

import numpy as np

from ...errors import sure
from ...geometry.arrays import Array
from ...methods.admissible import SMALL_M_ALPHA
from ...methods.batch import Solved
from ...methods.result import Result
from ...progress import stage
from .guides import Guide

# A trial's cost is its FS, raised by this many times each share by which it oversteps a limit.
PENALTY = 3.0
_FAR_BEYOND = 0.3  # further beyond the limits, FS means nothing
_LEAST_SCALE, _UPSLOPE = -0.08, 0.5  # of λ; and the overstep for each unit below it
_NEAR_LEAST = 0.5 * _LEAST_SCALE
_FAR_UPSLOPE, _DOUBTFUL = -0.2, 1.05
_STEEPER, _TILT_BY_KH = math.radians(25), 2.0
_CONDITIONED = 1.5 * SMALL_M_ALPHA


class Runner(NamedTuple):
    """A shape on a guide. On a section, `way` is the number of its transect. `earlier` is as it was a heat before."""

    genes: Array
    guide: Guide
    cost: float
    way: int = 0
    earlier: Runner | None = None


@dataclass(frozen=True)
class Heat:
    """Up to so many `runners` take part, whose cost is `within` a factor of the lowest.

    With `every_guide`, so does the best on each guide. `spread` scales the first steps, and `cells` is the
    resolution at which trials are judged.
    """

    runners: int
    within: float
    every_guide: bool
    population: int
    generations: int
    spread: float
    cells: int

    def with_effort(self, effort: float) -> Heat:
        """Half of more effort goes to more runners, and half to longer runs."""
        factor = math.sqrt(effort)
        runners, generations = (max(round(each * factor), 1) for each in (self.runners, self.generations))
        return replace(self, runners=runners, generations=generations, within=1 + (self.within - 1) * max(factor, 1))

    def entrants(self, field: Sequence[Runner], alike: Callable[[Runner, Runner], bool]) -> list[Runner]:
        """In order of cost. Of those that are `alike` on one guide, only the best takes part."""
        ranked = sorted((each for each in field if math.isfinite(each.cost)), key=lambda each: each.cost)
        chosen: list[Runner] = []
        for runner in ranked:
            rivals = [each for each in chosen if each.guide == runner.guide]
            has_room = len(chosen) < self.runners and runner.cost <= self.within * ranked[0].cost
            if (has_room or (self.every_guide and not rivals)) and not any(alike(runner, each) for each in rivals):
                chosen.append(runner)
        return chosen


def each_effort(effort: float) -> Iterator[float]:
    """A long run may go on to a root that only the screen has. So more effort runs the normal race too."""
    if effort <= 1:
        yield effort
        return
    with stage(0.0, 1 / (1 + effort)):
        yield 1.0
    with stage(1 / (1 + effort), 1.0):
        yield effort


def race(
    field: list[Runner],
    heats: Sequence[Heat],
    alike: Callable[[Runner, Runner], bool],
    run: Callable[[int, list[Runner]], Iterable[Runner]],
) -> list[Runner]:
    """Those who got past the first heat, in order of their last cost. `run` takes a heat's number."""
    dropped: list[Runner] = []
    work = np.cumsum([0, *(each.runners * each.generations * each.cells for each in heats)])
    for number, heat in enumerate(heats):
        entrants = heat.entrants(field, alike)
        dropped += [each for each in field if number > 1 and not any(each is other for other in entrants)]
        with stage(*(work[number : number + 2] / work[-1])):
            field = list(run(number, entrants))
    return sorted((each for each in (*field, *dropped) if math.isfinite(each.cost)), key=lambda each: each.cost)


def cost_of(solved: Solved, overstep: Array, kh: float, firm: float) -> Array:
    """FS, raised for a trial that oversteps a limit, or that has one of the roots from which a search would gain.

    At those a base nearly locks, or the forces between columns stand far steeper than the base. Or they tilt upslope
    or hardly fix the moment, and FS plunges just before the root ceases to exist. `firm` is the least firmness.
    """
    if (root := solved.root) is not None:
        steeper = np.arctan(root.scale) - np.arctan(np.maximum(root.fall, 0)) - _TILT_BY_KH * kh
        overstep = overstep + np.maximum(_CONDITIONED - root.least_conditioning, 0) + np.maximum(steeper - _STEEPER, 0)
        overstep = overstep + _UPSLOPE * (np.maximum(_LEAST_SCALE - root.scale, 0) + np.fmax(firm - root.firmness, 0))
    return np.where(overstep < _FAR_BEYOND, solved.fs * (1 + PENALTY * overstep), np.inf)


def is_near_rootless(result: Result) -> bool:
    """Whether a surface lies at the edge of those on which a search trusts Spencer's method."""
    return result.method == "spencer" and (result.details["lambda"] < _NEAR_LEAST or "moment_fs" in result.details)


def ranking_fs(result: Result) -> float:
    """FS, raised if Spencer's solution is well beyond that edge, so that it wins only if it is far lower."""
    is_beyond = result.method == "spencer" and (
        result.details["lambda"] < _FAR_UPSLOPE or "moment_fs" in result.details
    )
    return sure(result.fs) * (_DOUBTFUL if is_beyond else 1)


@dataclass
class History:
    """How the lowest FS fell as more trials were screened."""

    trials: list[int] = field(default_factory=list)
    lowest: list[float] = field(default_factory=list)

    def add(self, count: int, cost: float) -> None:
        self.trials.append(count + (self.trials[-1] if self.trials else 0))
        self.lowest.append(min([cost, *self.lowest[-1:]]))
