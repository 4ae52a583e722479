"""The probability of failure of many cells or bodies at once. All share one set of samples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..geometry.arrays import Array
from ..progress import checkpoint
from ..studies.change import Change, changed_landscape
from ..studies.probability import Draws, wilson
from .cover import Layers
from .infinite_slope import Planes

_OUTERMOST = 24  # samples, which show what can fail at all
# Of the range of FS over those: what stays further than this from 1 needs no more samples.
_CLEARANCE = 0.5


def failing_share(draws: Draws, count: int, among: Callable[[Array], Callable[[Sequence[Change]], Array]]) -> Array:
    """Of the samples, for each of `count` things. `among` takes some of those, and gives their FS under changes."""
    order = np.argsort(-np.square(draws.scores).sum(axis=1), kind="stable").tolist()
    outer, inner = order[:_OUTERMOST], order[_OUTERMOST:]
    fs_of = among(np.arange(count))
    first = np.array([fs_of(draws.changes(sample)) for sample in outer])
    lowest, highest = first.min(axis=0), first.max(axis=0)
    with np.errstate(invalid="ignore"):
        clearance = _CLEARANCE * (highest - lowest)
        doubtful = np.flatnonzero((lowest - clearance < 1) & (highest + clearance > 1))
    failures = (first < 1).sum(axis=0) + len(inner) * (highest < 1)
    if doubtful.size:
        fs_of, failures[doubtful] = among(doubtful), (first[:, doubtful] < 1).sum(axis=0)
        for sample in inner:
            checkpoint()
            failures[doubtful] += fs_of(draws.changes(sample)) < 1
    return np.where(np.isnan(lowest), np.nan, failures / len(order))


def sampling_error(probability: Array, samples: int) -> Array:
    """How far the 95 % interval reaches from each probability, on its longer side."""
    low, high = wilson(probability * samples, samples)
    return np.maximum(high - probability, probability - low)


@dataclass(frozen=True, eq=False)
class SafetyMap:
    """The infinite slope's FS and, with `draws`, its probability of failure."""

    draws: Draws | None = None

    def __call__(self, planes: Planes, others: Layers) -> Layers:
        def among(cells: Array) -> Callable[[Sequence[Change]], Array]:
            some = planes.take(cells)
            return lambda changes: some._replace(soil=changed_landscape(some.soil, changes)).fs()

        fs = planes.fs()
        chance = {} if self.draws is None else {"probability": failing_share(self.draws, fs.size, among)}
        return {"fs": fs, "reason": planes.reasons(fs), **chance}
