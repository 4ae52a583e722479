"""The probability of failure of the bodies of a stability map."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Callable

import numpy as np

from ..geometry.arrays import Array, scattered
from ..progress import checkpoint, stage, steps
from ..search.volume.cut import Cut
from ..search.volume.evolution import search_patch
from ..search.volume.fitting import ROUGH
from ..search.volume.patch import Patch
from ..search.volume.stability import analysed
from ..search.volume.task import Task
from ..search.volume.trials import Trials
from ..studies.change import Change, changed_landscape
from ..studies.probability import Draws
from .chance import failing_share

_PROBES, _PROBED_SAMPLES = 40, 30  # bodies and samples, which show what a weak sample is
_SECOND_EFFORT = 0.3
_SEARCHED = 0.2  # of the progress
_BATCH = 1000
_SAFELY_UNSOLVED = 3.0  # a body of higher FS that loses its solution has only stopped being driven


@dataclass(frozen=True, eq=False)
class BodyChance:
    """In weak soil other bodies are critical than at the means, so a second search is made in a weak sample."""

    draws: Draws

    def __call__(self, task: Task, patch: Patch, winners: Trials) -> tuple[Trials, Array]:
        weak = patch.varied(partial(changed_landscape, changes=self._weak_sample(task, patch, winners)))
        with stage(0.0, _SEARCHED):
            others = search_patch(replace(task, effort=_SECOND_EFFORT * task.effort), weak)
        batches = [
            (own, trials[start : start + _BATCH])
            for own, trials in ((patch, winners), (weak, others))
            for start in range(0, len(trials), _BATCH)
        ]
        with stage(_SEARCHED, 1.0):
            shares = [self._shares(task.method, own, trials, patch) for own, trials in steps(batches)]
        return Trials.joined([winners, others]), np.nan_to_num(np.concatenate(shares))

    def _weak_sample(self, task: Task, patch: Patch, winners: Trials) -> Sequence[Change]:
        fs_of = _under_changes(task.method, patch, winners[scattered(len(winners), _PROBES)], patch)
        samples = [self.draws.changes(each) for each in range(min(_PROBED_SAMPLES, len(self.draws.scores)))]
        return min(samples, key=lambda changes: float(np.median(np.nan_to_num(fs_of(changes)))))

    def _shares(self, method: str, own: Patch, trials: Trials, patch: Patch) -> Array:
        return failing_share(self.draws, len(trials), lambda some: _under_changes(method, own, trials[some], patch))


def _under_changes(method: str, own: Patch, trials: Trials, patch: Patch) -> Callable[[Sequence[Change]], Array]:
    """The FS of trials as `patch` changes.

    It is found on a rough lattice, and scaled to the FS on their `own` patch.
    """
    cut = Cut(own, trials, ROUGH.size)

    def rough(soil: Patch) -> Array:
        checkpoint()
        varied, fs = copy(cut), np.full(len(trials), np.nan)
        varied.patch = soil
        with np.errstate(over="ignore"):
            fs[cut.exists] = analysed(varied, cut.exists, method).fs
        return fs

    before = rough(own)
    scale, unsolved = (
        np.where(np.isfinite(before), trials.fs / before, 1.0),
        np.where(trials.fs < _SAFELY_UNSOLVED, 0, np.inf),
    )

    def fs_of(changes: Sequence[Change]) -> Array:
        fs = rough(patch.varied(partial(changed_landscape, changes=changes)))
        return np.where(np.isinf(fs), np.where(np.isfinite(before), unsolved, np.inf), fs * scale)

    return fs_of
