"""Which trials live on: each target keeps the lowest one that covers it."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array
from ..distinct import lowest_distinct
from .covering import Cells, claim
from .trials import F32, Trials

# In a search for the lowest body, a holder 6 % above the best breeds half as often.
_ELITISM = 12
_APART = 1.5  # cube roots of the smaller volume: about that body's radius in plan
_OTHER_SIZE = 3.0  # the logarithm of a twentyfold volume


class Competition:
    """`holders` are the trials that hold at least one target."""

    def __init__(self, targets: Cells, wanted: Array) -> None:
        self.targets = targets
        # No trial can undercut a target that is not wanted.
        self._lowest = np.where(wanted.ravel(), np.inf, -np.inf).astype(F32)
        self._holder = np.full(self._lowest.size, -1)
        self.holders = Trials.joined([])

    def enter(self, trials: Trials) -> None:
        """Give the trials the targets that they win, and drop all that are left without one."""
        if not len(trials):
            return
        target, trial = claim(trials, self.targets, self._lowest)
        self._holder[target] = len(self.holders) + trial
        held = self._holder >= 0
        survivors, self._holder[held] = np.unique(self._holder[held], return_inverse=True)
        self.holders = Trials.joined([self.holders, trials])[survivors]

    def parents(self, count: int, *, best_only: bool) -> Trials:
        """Holders to breed from, with repeats: the lowest most often, or for a map those with most targets."""
        fs = self.holders.fs
        if best_only and fs.min() > 0:
            weight = (fs.min() / fs.astype(float)) ** _ELITISM
        else:
            # By its width rather than its area, so that small bodies in sharp ground are improved too.
            weight = np.sqrt(np.bincount(self._holder[self._holder >= 0]))
        evenly = (np.arange(count) + 0.5) / count * weight.sum()
        return self.holders[np.searchsorted(np.cumsum(weight), evenly)]


def distinct_bodies(place: Array, volume: Array, fs: Array, count: int) -> Array:
    """The lowest bodies that lie apart, or differ widely in volume."""

    def differs(best: int) -> Array:
        apart = np.hypot(*(place - place[best]).T) > _APART * np.minimum(volume, volume[best]) ** (1 / 3)
        return apart | (np.abs(np.log(volume / volume[best])) > _OTHER_SIZE)

    return lowest_distinct(fs, differs, count)
