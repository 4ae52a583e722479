"""From seeds to minima: a pattern search that moves the best distinct circles all at once."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Array, scattered
from ...progress import checkpoint, stage
from ...site.description import Site
from ..distinct import lowest_distinct
from ..strategy import improved
from .circle_seeds import circle_seeds
from .screening import Screen

# A circle itself, and its 26 neighbours in entry, exit and half angle.
_STENCIL = np.array(list(itertools.product((0, -1, 1), repeat=3)), dtype=float)
_FIRST_SHIFT, _FIRST_BEND = 0.12, 0.15  # of the chord, and in radians: half the way to the next seed
_FOLLOWED, _RIDGE_POPULATION, _RIDGE_GENERATIONS = 3, 20, 24
_RIDGE_STEP = 0.02  # of the chord, and in radians
_THINNED_AT, _CONVERGED = (6, 14), 0.25  # turns at which circles that have met, or have fallen behind, are dropped
_REFUSED = 400
_PROMISING = 1.5  # a seed further above the lowest than this factor will not overtake it
# Seeds lead to different minima if their ends differ by this share of a chord, or their half angles by this much.
_OTHER_ENDS, _OTHER_ANGLE = 0.4, 0.4


@dataclass(frozen=True)
class Thoroughness:
    seed_stations: int
    seed_slices: int
    starts: int
    turns: int
    slices: int
    shrink: float  # the factor on a circle's steps when no neighbour is lower
    rival: float  # minima within this factor of the lowest may come out lower by the ordinary path


# In one soil FS is smooth, with one minimum. Strata, beds, loads, cracks and supports give it several, and ridges.
SMOOTH = Thoroughness(seed_stations=13, seed_slices=12, starts=3, turns=14, slices=24, shrink=0.4, rival=1.0)
RIDGED = Thoroughness(seed_stations=31, seed_slices=48, starts=12, turns=24, slices=100, shrink=0.6, rival=1.02)


@dataclass(frozen=True, eq=False)
class Descent:
    """Every admissible trial with its FS, and the minima that they led to. `refused` is a sample of the others."""

    screen: Screen
    trials: Array
    screened: Array
    minima: list[tuple[Array, float]]
    refused: Array


def thoroughness_for(screen: Screen) -> Thoroughness:
    return RIDGED if is_layered(screen.transect.site) else SMOOTH


def is_layered(site: Site) -> bool:
    """Whether a site has anything that gives FS ridges."""
    return bool(site.layer_bases or site.zones or site.loads or site.supports or site.has_bedding or site.crack_depth)


def descend(screen: Screen) -> Descent:
    care = thoroughness_for(screen)
    first = circle_seeds(screen.transect, care.seed_stations)
    tried, values = [first], [screen.fs(first, care.seed_slices)]
    best = first[_starts(first, values[0], care.starts)]
    shift = _FIRST_SHIFT * (best[:, 1] - best[:, 0])
    step, fs = np.column_stack([shift, shift, np.full(len(best), _FIRST_BEND)]), np.full(len(best), np.inf)
    on_ridges = care is RIDGED or screen.least_depth > 0
    for turn in range(care.turns if len(best) else 0):
        checkpoint()
        neighbours = best[:, None] + _stencil(turn, on_ridges) * step[:, None]
        tried.append(neighbours.reshape(-1, 3))
        values.append(screen.fs(tried[-1], care.slices))
        by_start = values[-1].reshape(len(best), len(_STENCIL))
        # A circle on the very edge of what is admissible may be refused in another batch.
        by_start[:, 0] = np.minimum(by_start[:, 0], fs)
        every, lowest = np.arange(len(best)), by_start.argmin(axis=1)
        best, fs = neighbours[every, lowest], by_start[every, lowest]
        step[lowest == 0] *= care.shrink
        if care is RIDGED and turn in _THINNED_AT and np.isfinite(fs).any():
            running = _starts(best, fs, care.starts, _CONVERGED)
            best, fs, step = best[running], fs[running], step[running]
    if care is RIDGED and np.isfinite(fs).any():
        _follow_ridges(screen, best, fs, tried, values)
    trials, screened = np.vstack(tried), np.concatenate(values)
    admissible = np.isfinite(screened)
    minima = [(trial, float(value)) for trial, value in zip(best, fs) if np.isfinite(value)]
    refused = trials[~admissible]
    return Descent(screen, trials[admissible], screened[admissible], minima, refused[scattered(len(refused), _REFUSED)])


def _follow_ridges(screen: Screen, best: Array, fs: Array, tried: list[Array], values: list[Array]) -> None:
    """A stencil stalls where two ridges meet, so the lowest minima are moved on by steps that learn their direction."""

    def cost_of(trials: Array) -> Array:
        tried.append(trials.reshape(-1, 3))
        values.append(screen.fs(tried[-1], RIDGED.slices))
        return values[-1].reshape(trials.shape[:2])

    lowest = np.argsort(fs)[: min(_FOLLOWED, np.isfinite(fs).sum())]
    spread = _RIDGE_STEP * np.column_stack([*[np.diff(best[lowest, :2])] * 2, np.ones(lowest.size)])
    with stage(0.0, 0.0):
        moved, cost = improved(best[lowest], spread, cost_of, _RIDGE_POPULATION, _RIDGE_GENERATIONS)
    best[lowest], fs[lowest] = moved, np.where(np.isfinite(cost), cost, fs[lowest])


def _starts(trials: Array, fs: Array, count: int, margin: float = 1.0) -> Array:
    """The promising trials that differ. `margin` scales how promising and how different they must be."""

    def differs(best: int) -> Array:
        gap, chord = np.abs(trials - trials[best]), trials[best, 1] - trials[best, 0]
        return (gap[:, :2].sum(axis=1) > margin * _OTHER_ENDS * chord) | (gap[:, 2] > margin * _OTHER_ANGLE)

    return lowest_distinct(np.where(fs < _PROMISING**margin * fs.min(initial=np.inf), fs, np.inf), differs, count)


def _stencil(turn: int, on_ridges: bool) -> Array:
    """A minimum against a contact or a limit lies on a slanting ridge, which only a turning stencil can follow."""
    if not (on_ridges and turn % 2):
        return _STENCIL
    return _STENCIL @ np.linalg.qr(np.random.default_rng(turn).normal(size=(3, 3)))[0]
