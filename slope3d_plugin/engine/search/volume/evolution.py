"""The search of one patch for one band of volumes.

Seeds of several sizes and depths are laid over the patch. Each target keeps the lowest trial that covers it, and
those trials breed, by ever smaller steps. A patch depends on nothing but its own data, and its random numbers are
seeded, so the result is the same however patches are shared out.
"""

from __future__ import annotations

import numpy as np

from .breeding import Breeder
from .competition import Competition, distinct_bodies
from .covering import Cells
from .fitting import FINE, ROUGH, Fitter
from .patch import Patch
from .seeding import seeds
from .task import Task
from .trials import Trials

# A step is a shift as a share of a body's reach. The first bridges the gaps between seeds, and the last changes FS by
# a few parts in a thousand.
_FIRST_STEP, _LAST_STEP = 0.22, 0.035
# At normal effort. More effort is shared between more generations and larger ones.
_GENERATIONS, _GENERATIONS_POWER = 12, 0.4
_OFFSPRING_PER_TARGET, _LEAST_OFFSPRING = 0.3, 300
# A seed, or a trial that is measured anew, may need a new window and then a new radius. Offspring start closer.
_ATTEMPTS, _OFFSPRING_ATTEMPTS = 3, 2

_POLISHED_BODIES = 6
_POLISH_FIRST_STEP, _POLISH_LAST_STEP = 0.1, 0.006
_POLISH_BROOD = 20
# A body within this factor of the lowest might still win, and gets the longer polish.
_CONTENDER, _LONG_POLISH, _SHORT_POLISH = 1.25, 12, 4

_ALLOCATOR_BYTES = 30_000_000


def search_patch(task: Task) -> Trials | None:
    """The trials that win a target, measured finely, in the coordinates of the task's grid."""
    # Once glibc has freed a block this large it keeps smaller ones, instead of faulting each in anew: a fifth faster.
    np.empty(_ALLOCATOR_BYTES, dtype=np.uint8)
    patch = Patch(task.site, task.grid, task.floor)
    if patch.empty:
        return None
    evolution = Evolution(task, patch)
    # A trial that is barely driven has an FS beyond Float32, which is as good as infinite.
    with np.errstate(over="ignore"):
        evolution.sow()
        # Spheres finish first, so that allowing ellipsoids can only lower the result.
        stages = (False, True) if task.ellipsoids else (False,)
        found = Trials.joined([evolution.evolve(stretch) for stretch in stages])
    return found if len(found) else None


class Evolution:
    def __init__(self, task: Task, patch: Patch) -> None:
        self.task, self.fitter = task, Fitter(patch, task.volumes, task.method)
        self.random = np.random.default_rng(0)
        targets = Cells.at(task.site.ground, task.targets, task.map_cell).within(task.targets, task.grid)
        self.competition = Competition(targets, task.wanted)

    def sow(self) -> None:
        """Enter the first trials."""
        first = seeds(self.fitter.patch, self.competition.targets, self.task.volumes, self.task.effort)
        self.competition.enter(self.fitter.fit(first, ROUGH, _ATTEMPTS))

    def evolve(self, stretch: bool) -> Trials:
        """Breed the holders, and give the last ones, measured finely."""
        if not len(self.competition.holders):
            return self.competition.holders
        breeder, effort = Breeder(self.random, self.task.volumes, stretch), self.task.effort
        brood = max(_OFFSPRING_PER_TARGET * int(self.task.wanted.sum()), _LEAST_OFFSPRING)
        for step in np.geomspace(_FIRST_STEP, _LAST_STEP, round(_GENERATIONS * effort**_GENERATIONS_POWER)):
            self._breed(breeder, int(brood * effort ** (1 - _GENERATIONS_POWER)), step)
        if self.task.best_only:
            return self._polish_lowest(breeder)
        return self.fitter.fit(self.competition.holders, FINE, _ATTEMPTS)

    def _breed(self, breeder: Breeder, count: int, step: float) -> None:
        """One generation."""
        parents = self.competition.parents(count, best_only=self.task.best_only)
        self.competition.enter(self.fitter.fit(breeder.offspring(parents, step), ROUGH, _OFFSPRING_ATTEMPTS))

    def _polish_lowest(self, breeder: Breeder) -> Trials:
        """Take the lowest bodies that are distinct from each other down to their own minima."""
        holders = self.competition.holders
        chosen = distinct_bodies(holders.anchor[:, :2], holders.volume, holders.fs, _POLISHED_BODIES)
        lowest = self.fitter.fit(holders[chosen], FINE, _ATTEMPTS)
        polished = []
        for number, fs in enumerate(lowest.fs):
            generations = _LONG_POLISH if fs < _CONTENDER * lowest.fs.min() else _SHORT_POLISH
            polished.append(self._polish(breeder, lowest[number : number + 1], generations))
        return Trials.joined(polished)

    def _polish(self, breeder: Breeder, trial: Trials, generations: int) -> Trials:
        """In each generation, keep only the lowest of one trial and its offspring."""
        for step in np.geomspace(_POLISH_FIRST_STEP, _POLISH_LAST_STEP, generations):
            brood = breeder.offspring(trial[np.zeros(_POLISH_BROOD, dtype=np.intp)], step)
            family = Trials.joined([trial, self.fitter.fit(brood, FINE, _OFFSPRING_ATTEMPTS)])
            trial = family[np.array([np.argmin(family.fs)])]
        return trial
