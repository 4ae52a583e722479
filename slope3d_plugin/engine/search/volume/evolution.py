"""The search of one patch for one band of volumes.

Seeds of several sizes and depths are laid over the patch. Each target keeps the lowest trial that covers it, and
those trials breed, by ever smaller steps. On a map, half are aimed at the targets that have most to gain. A patch
depends on nothing but its own data, and its random numbers are seeded, so the result is the same however patches are
shared out.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from ...progress import advance, stage, steps
from .breeding import Breeder, reaching
from .competition import Competition, distinct_bodies
from .covering import Cells
from .fitting import FINE, FOR_EVEN_SOIL, ROUGH, Fitter
from .niches import best_in_niches
from .patch import Patch
from .seeding import seeds, seeds_beside
from .task import Task
from .trials import Trials

# A step is a shift as a share of a body's reach. The first bridges the gaps between seeds, and the last changes FS by
# a few parts in a thousand.
_FIRST_STEP, _LAST_STEP = 0.22, 0.035
# At normal effort. More effort is shared between more generations and larger ones.
_GENERATIONS, _GENERATIONS_POWER = 12, 0.4
_FURTHER_STEPS, _SETTLED = (0.13, 0.08, 0.04), 0.004  # the share of a map's targets that are still improving
_MAP_OFFSPRING, _LOWEST_OFFSPRING, _LEAST_OFFSPRING = 0.18, 0.3, 300  # for each target; and in all
# On a map, these shares of a generation are aimed at a target: a neighbour's offspring, and at most so many new caps.
_AIMED, _FRESH = 0.5, 0.08
_RUNNERS_UP, _EXPLORING_STEP = 0.2, 0.1  # their share of each generation whose step is above this
_NEIGHBOURHOOD = 6  # targets, for one unit of the step
_LAST_STEPS, _LAST_OFFSPRING = (0.07, 0.04), 0.025  # of a map's generations on fine lattices
_FILLINGS, _PATIENCE, _TRIES_PER_GAP = 6, 2, 30  # rounds: at most, and without a gain
# A seed, or a trial that is measured anew, may need a new window and then a new radius. Offspring start closer.
_ATTEMPTS, _OFFSPRING_ATTEMPTS = 3, 2

_THIN_EFFORT = 0.7  # a sheet has no depth to find, and its FS changes slowly from place to place

_POLISHED_BODIES = 6
_POLISH_FIRST_STEP, _POLISH_LAST_STEP = 0.1, 0.006
_POLISH_BROOD = 20
# A body within this factor of the lowest might still win, and gets the longer polish.
_CONTENDER, _LONG_POLISH, _SHORT_POLISH = 1.25, 12, 4

_SOWN, _BRED = 0.12, 0.75  # shares of the progress
_ALLOCATOR_BYTES = 30_000_000


def search_patch(task: Task, patch: Patch) -> Trials:
    """The trials that win a target, measured finely, in the coordinates of the task's grid."""
    # Once glibc has freed a block this large it keeps smaller ones, instead of faulting each in anew: a fifth faster.
    np.empty(_ALLOCATOR_BYTES, dtype=np.uint8)
    evolution = Evolution(task, patch)
    if patch.empty or not evolution.wanted.any():
        return Trials.joined([])
    # A trial that is barely driven has an FS beyond Float32, which is as good as infinite.
    with np.errstate(over="ignore"):
        with stage(0.0, _SOWN):
            evolution.sow()
        # Spheres finish first, so that allowing ellipsoids can only lower the result.
        stages = (False, True) if task.ellipsoids else (False,)
        with stage(_SOWN, 1.0):
            return Trials.joined([evolution.evolve(stretch) for stretch in steps(stages)])


class Evolution:
    def __init__(self, task: Task, patch: Patch) -> None:
        self.task, self.fitter = task, Fitter(patch, task.volumes, task.method, task.soil_depth.longest(task.volumes))
        is_even = not (patch.soil.varies or task.site.crack_depth or task.site.loads or task.site.supports)
        self._last = FOR_EVEN_SOIL if is_even else FINE
        is_thin = not task.best_only and task.soil_depth.is_thin_for(task.volumes[0])
        self._effort = task.effort * (_THIN_EFFORT if is_thin else 1.0)
        self._may_go_on = not (task.best_only or is_thin)
        self.random = np.random.default_rng(0)
        self.targets = Cells.at(task.site.ground, task.targets, task.map_cell).within(task.targets, task.grid)
        index = patch.index(self.targets.x, self.targets.y)
        has_soil = np.isfinite(self.targets.z) & ~patch.lacking[index] & (patch.thickness(index) > 0)
        self.wanted = task.wanted & (has_soil.reshape(task.wanted.shape) | task.best_only)
        self.competition, self.niches = self._new_competition(), Trials.joined([])

    def _new_competition(self) -> Competition:
        return Competition(self.targets, self.task.targets.cell, self.wanted, self.random)

    def sow(self) -> None:
        """Enter the first trials."""
        first = seeds(self.fitter.patch, self.targets, self.task)
        self._enter(self.fitter.fit(first, ROUGH, _ATTEMPTS))

    def _enter(self, trials: Trials) -> None:
        self.competition.enter(trials)
        if len(trials) and not self.task.best_only:
            least = self.task.volumes[0]
            self.niches = best_in_niches(
                Trials.joined([self.niches, trials]), least, self.task.soil_depth.breadth(least)
            )

    def evolve(self, stretch: bool) -> Trials:
        """Breed the holders, and give the last ones, measured finely."""
        if self.task.best_only and not len(self.competition.holders):
            return self.competition.holders
        breeder, effort = Breeder(self.random, self.task.volumes, stretch), self._effort
        brood = max(
            (_LOWEST_OFFSPRING if self.task.best_only else _MAP_OFFSPRING) * int(self.wanted.sum()),
            _LEAST_OFFSPRING,
        )
        for step in self._steps():
            self._breed(breeder, int(brood * effort ** (1 - _GENERATIONS_POWER)), step)
        if self.task.best_only:
            return self._polish_lowest(breeder)
        return self._polish_map(breeder)

    def _steps(self) -> Iterator[float]:
        """A map goes on for as long as it improves, so that rough ground gets more generations than smooth."""
        generations = round(_GENERATIONS * self._effort**_GENERATIONS_POWER)
        for number, step in enumerate(np.geomspace(_FIRST_STEP, _LAST_STEP, generations)):
            advance(_BRED * number / generations)
            yield step
        for number, step in zip(range(2 * generations * self._may_go_on), itertools.cycle(_FURTHER_STEPS)):
            advance(_BRED + (1 - _BRED) * number / (number + generations))
            if self.competition.improving < _SETTLED / self._effort**_GENERATIONS_POWER:
                return
            yield step

    def _breed(self, breeder: Breeder, count: int, step: float) -> None:
        """One generation."""
        competition, best_only = self.competition, self.task.best_only
        aimed, fresh = (0, 0) if best_only else (int(_AIMED * count), int(_FRESH * count))
        brood = []
        if fresh and (needy := competition.needy(fresh)).x.size:
            brood.append(reaching(seeds_beside(self.fitter.patch, needy, self.task, self.random), needy))
        if len(self.niches) and step > _EXPLORING_STEP:
            brood.append(breeder.offspring(competition.runners_up(self.niches, int(_RUNNERS_UP * count)), step))
        if len(competition.holders):
            parents, targets = competition.challenges(aimed, max(_NEIGHBOURHOOD * step, 1))
            brood += [reaching(breeder.offspring(parents, step), targets)] if len(parents) else []
            parents = competition.parents(count - sum(map(len, brood)), best_only=best_only)
            brood.append(breeder.offspring(parents, step))
        self._enter(self.fitter.fit(Trials.joined(brood), ROUGH, _OFFSPRING_ATTEMPTS))

    def _polish_map(self, breeder: Breeder) -> Trials:
        """Measure the holders finely. Those with many targets may owe them to a rough lattice's luck, and breed on."""
        competition = self._new_competition()
        competition.enter(self.fitter.fit(self.competition.holders, self._last, _ATTEMPTS))
        count = int(_LAST_OFFSPRING * self._effort * self.wanted.sum()) + 1
        for step in _LAST_STEPS if len(competition.holders) else ():
            brood = breeder.offspring(competition.widest(count), step)
            competition.enter(self.fitter.fit(brood, self._last, _OFFSPRING_ATTEMPTS))
        self._fill_gaps(competition, breeder, max(count, _LEAST_OFFSPRING))
        return competition.holders

    def _fill_gaps(self, competition: Competition, breeder: Breeder, most: int) -> None:
        """Aim new caps, and the offspring of the nearest holders, at each target that nothing covers."""
        counts = [np.inf] * _PATIENCE
        for _ in range(_FILLINGS):
            counts.append(competition.bare.size)
            if not 0 < counts[-1] < counts[-1 - _PATIENCE]:
                return
            bare, nearest = competition.gaps(_TRIES_PER_GAP, most)
            brood = [seeds_beside(self.fitter.patch, bare, self.task, self.random)]
            brood += [breeder.offspring(nearest, _FIRST_STEP)] if len(nearest) else []
            competition.enter(
                self.fitter.fit(Trials.joined([reaching(each, bare) for each in brood]), self._last, _ATTEMPTS)
            )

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
