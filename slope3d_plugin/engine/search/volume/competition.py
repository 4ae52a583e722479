"""Which trials live on: each target keeps the lowest one that covers it."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import TINY, Array, clipped, nearest_known
from ..distinct import lowest_distinct
from .covering import Cells, Claims
from .trials import Trials

# In a search for the lowest body, a holder 6 % above the best breeds half as often.
_ELITISM = 12
# On a map, a target's progress is the share by which its FS has lately fallen. It fades with each generation.
_MEMORY, _MOST_PROGRESS, _LEAST_PROGRESS = 0.6, 0.05, 0.002
_WITHIN_REACH = 0.1  # the share by which a runner-up may hope to improve
_NOTABLE_GAIN = 0.015
# Pairs of targets are drawn, so many for each that is wanted, and chosen by the share that one could gain.
_LOOKS, _MOST_GAIN, _LEAST_GAIN = 8, 0.1, 1e-4
_NEEDY_GAIN, _NEEDY_DISTANCE = 0.05, 1.0
_APART = 1.5  # cube roots of the smaller volume: about that body's radius in plan
_OTHER_SIZE = 3.0  # the logarithm of a twentyfold volume


class Competition:
    """`holders` are the trials that hold at least one target."""

    def __init__(self, targets: Cells, spacing: float, wanted: Array, random: np.random.Generator) -> None:
        self.targets, self._shape, self._spacing, self._random = targets, wanted.shape, spacing, random
        self._wanted = np.flatnonzero(wanted)
        self._claims = Claims(targets, spacing, np.where(wanted.ravel(), np.inf, -np.inf))
        self._holder, self._progress = np.full(wanted.size, -1), np.zeros(wanted.size)
        self.holders = Trials.joined([])
        self.improving = 0.0  # the share of the targets whose FS has lately fallen notably

    @property
    def bare(self) -> Array:
        """The wanted targets that nothing covers."""
        return self._wanted[self._holder[self._wanted] < 0]

    def enter(self, trials: Trials) -> None:
        """Give the trials the targets that they win, and drop all that are left without one."""
        if not len(trials):
            return
        before = self._claims.lowest.copy()
        target, trial = self._claims.claim(trials)
        gain = _gain(before[target], self._claims.lowest[target])
        self._progress *= _MEMORY
        self._progress[target] += np.minimum(gain, _MOST_PROGRESS)
        self.improving = 0.5 * (self.improving + np.count_nonzero(gain > _NOTABLE_GAIN) / self._wanted.size)
        self._holder[target] = len(self.holders) + trial
        held = self._holder >= 0
        survives = np.bincount(self._holder[held], minlength=len(self.holders) + len(trials)) > 0
        self._holder[held] = (np.cumsum(survives) - 1)[self._holder[held]]
        self.holders = Trials.joined([self.holders, trials])[survives]

    def parents(self, count: int, *, best_only: bool) -> Trials:
        """Holders to breed from, with repeats: the lowest most often, or for a map the large and the improving."""
        fs, held = self.holders.fs, self._holder >= 0
        if best_only and fs.min() > 0:
            weight = (fs.min() / fs.astype(float)) ** _ELITISM
        else:
            # By its width rather than its area, so that small bodies in sharp ground are improved too.
            weight = np.sqrt(np.bincount(self._holder[held], self._progress[held] + _LEAST_PROGRESS))
        return self.holders[_evenly(weight, count)]

    def runners_up(self, others: Trials, count: int) -> Trials:
        """Some of `others` to breed from: most often the large ones that come nearest to holding their own middle."""
        (rows, cols), (x, y) = self._shape, others.anchor[:, :2].T
        row = clipped((y - self.targets.y[0]) / self._spacing + 0.5, 0, rows - 1).astype(np.intp)
        col = clipped((x - self.targets.x[0]) / self._spacing + 0.5, 0, cols - 1).astype(np.intp)
        behind = _gain(others.fs, clipped(self._claims.lowest[row * cols + col], 0, others.fs))
        weight = np.exp(-np.square(behind / _WITHIN_REACH)) * (behind > 0) * np.sqrt(others.volume)
        return others[_evenly(weight + TINY, count)]

    def widest(self, count: int) -> Trials:
        """Holders to breed from, each in proportion to its targets beyond the usual number."""
        held = np.bincount(self._holder[self._holder >= 0])
        return self.holders[_evenly(np.maximum(held - held.mean(), TINY), count)]

    def challenges(self, count: int, distance: float) -> tuple[Trials, Cells]:
        """Targets that would gain by the holder of one about `distance` targets away, and those holders."""
        target, other = self._pairs(count, distance)
        lowest = self._claims.lowest
        usable = (self._holder[other] >= 0) & (lowest[target] >= lowest[other])
        target, other = target[usable], other[usable]
        chosen = _evenly(np.minimum(_gain(lowest[target], lowest[other]), _MOST_GAIN) + _LEAST_GAIN, count)
        return self.holders[self._holder[other[chosen]]], self.targets.take(target[chosen])

    def needy(self, most: int) -> Cells:
        """Some targets that nothing covers, or whose FS stands well above that of the next."""
        target, other = self._pairs(most, _NEEDY_DISTANCE)
        lowest, bare = self._claims.lowest, self.bare
        held = (self._holder[target] >= 0) & (self._holder[other] >= 0)
        steps = target[held][_gain(lowest[target[held]], lowest[other[held]]) > _NEEDY_GAIN]
        return self.targets.take(self._random.permutation(np.concatenate([bare, bare, steps]))[:most])

    def gaps(self, repeats: int, most: int) -> tuple[Cells, Trials]:
        """Some targets that nothing covers, each so many times, and the holder that lies nearest to each."""
        is_bare = self._holder < 0
        bare = self._random.permutation(np.repeat(self.bare, repeats))[:most]
        if not (bare.size and len(self.holders)):
            return self.targets.take(bare), self.holders
        nearest = self._holder.reshape(self._shape)[nearest_known(is_bare.reshape(self._shape))]
        return self.targets.take(bare), self.holders[nearest.ravel()[bare]]

    def _pairs(self, count: int, distance: float) -> tuple[Array, Array]:
        rows, cols = self._shape
        target = self._wanted[self._random.integers(self._wanted.size, size=_LOOKS * count)]
        down, across = np.rint(self._random.standard_normal((2, target.size)) * distance).astype(np.intp)
        return target, clipped(target // cols + down, 0, rows - 1) * cols + clipped(target % cols + across, 0, cols - 1)


def _gain(before: Array, after: Array) -> Array:
    return 1 - after / np.maximum(before, TINY)


def _evenly(weight: Array, count: int) -> Array:
    """Indices, each as often as its weight deserves."""
    shares = (np.arange(count if weight.size else 0) + 0.5) / max(count, 1)
    return np.searchsorted(np.cumsum(weight), shares * weight.sum())


def distinct_bodies(place: Array, volume: Array, fs: Array, count: int) -> Array:
    """The lowest bodies that lie apart, or differ widely in volume."""

    def differs(best: int) -> Array:
        apart = np.hypot(*(place - place[best]).T) > _APART * np.minimum(volume, volume[best]) ** (1 / 3)
        return apart | (np.abs(np.log(volume / volume[best])) > _OTHER_SIZE)

    return lowest_distinct(fs, differs, count)
