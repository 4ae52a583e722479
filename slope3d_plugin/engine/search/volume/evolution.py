"""The search of one patch for one band of volumes: the unit of work of every 3D search.

Seeds of several sizes and depths are laid over the patch. Each target point keeps the lowest trial that covers it,
and those trials breed: their offspring are moved, swollen and flattened by ever smaller steps. A patch depends on
nothing but its own data, so the result is the same however patches are shared out.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import Surface
from ...geometry.grid import Grid
from ...progress import checkpoint
from ...site.description import Site
from .cut import Cut
from .patch import Patch
from .trials import F32, Cells, Trials

WIDEST = 4.6  # the longest body, in cube roots of its volume
FLATTEST = 0.045  # the least depth of a cap over its radius in plan
ASPECTS = (0.4, 3.0)
_ROUGH, _FINE = 16, 32
_BATCH_POINTS = 262_144  # large enough that threads seldom wait for the interpreter


@dataclass(frozen=True, eq=False)
class Task:
    """Everything that a worker needs. `targets` are the points that compete; `wanted` masks them."""

    site: Site
    floor: Surface | None
    grid: Grid
    targets: Grid
    wanted: Array
    map_cell: float
    volumes: tuple[float, float]
    method: str
    ellipsoids: bool
    effort: float
    best_only: bool = False


def search_patch(task: Task) -> Trials | None:
    """The trials that win a target, measured finely, in the coordinates of the task's grid."""
    # Once glibc has freed a block this large it keeps smaller ones, instead of faulting each in anew: a fifth faster.
    np.empty(30_000_000, dtype=np.uint8)
    patch = Patch(task.site, task.grid, task.floor)
    if patch.empty:
        return None
    search = _Search(task, patch)
    with np.errstate(over="ignore"):
        search.compete(search.settle(search.seeds(), _ROUGH, 3))
        finalists = [search.evolve(stretch=False)]
        if task.ellipsoids:
            finalists.append(search.evolve(stretch=True))
    found = Trials.joined(finalists)
    return found if len(found) else None


class _Search:
    def __init__(self, task: Task, patch: Patch) -> None:
        self.task, self.patch = task, patch
        self.random = np.random.default_rng(0)
        self.cells = Cells.at(task.site.ground, task.targets, task.map_cell).within(task.targets, task.grid)
        self.lowest = np.where(task.wanted.ravel(), np.inf, -np.inf).astype(F32)
        self.holder = np.full(self.lowest.size, -1)
        self.holders = Trials.new(*(np.zeros((0, *shape)) for shape in ((3,), (), (), (2,), (3,), (4,))))

    def seeds(self) -> Trials:
        """Caps on the plane through the ground at their rim."""
        low, high = self.task.volumes
        rim = np.linspace(0, 2 * np.pi, 8, endpoint=False)
        made = []
        for volume in np.geomspace(low, high, 2 + int(math.log(high / low) / math.log(3.5))):
            for bulge in (0.14, 0.3, 0.55):
                reach = (2 * volume / (math.pi * bulge * (1 + bulge**2 / 3))) ** (1 / 3)
                step = 0.75 * reach / self.task.effort**0.25
                lines = [
                    np.arange(axis[0] - reach, axis[-1] + reach + step, step) for axis in (self.cells.x, self.cells.y)
                ]
                x, y = (each.ravel() for each in np.meshgrid(*lines))
                known = ~self.patch.missing[self.patch.index(x, y)]
                x, y = x[known], y[known]
                ring = self.patch.ground_at(x[:, None] + reach * np.cos(rim), y[:, None] + reach * np.sin(rim))
                normal = np.column_stack(
                    [(ring * -np.cos(rim)).sum(1), (ring * -np.sin(rim)).sum(1), np.full(x.size, 4 * reach)]
                )
                normal /= np.linalg.norm(normal, axis=1, keepdims=True)
                anchor = np.column_stack([x, y, 0.5 * (ring.mean(axis=1) + self.patch.ground_at(x, y))])
                radius = np.full(x.size, reach * (1 + bulge**2) / (2 * bulge))
                centre = anchor + normal * (radius - bulge * reach)[:, None]
                window = anchor[:, [0, 1, 0, 1]] + 1.45 * reach * np.array([-1, -1, 1, 1])
                made.append(
                    Trials.new(centre, radius, np.ones(x.size), np.tile([1.0, 0.0], (x.size, 1)), anchor, window)
                )
        return Trials.joined(made)

    def settle(self, trials: Trials, size: int, attempts: int) -> Trials:
        """Analyse the trials. One that spills over its window, or misses the volumes, is mended and tried again."""
        low, high = self.task.volumes
        # Rough volumes keep clear of the limits, so that the fine ones fall within them.
        slack = min(0.004 if size == _ROUGH else 0.0, 0.2 * (high / low - 1))
        aim = min(0.015 if size == _ROUGH else 0.002, 0.5 * (high / low - 1))
        done = [self.holders[:0]]
        for _ in range(attempts):
            again = []
            for start in range(0, len(trials), _BATCH_POINTS // size**2):
                checkpoint()
                part = trials[start : start + _BATCH_POINTS // size**2]
                cut = Cut(self.patch, part, size)
                box = cut.box(0.04)
                alive = (
                    (cut.volume > 0.02 * low) & (cut.clear_radius > 0) & ~cut.overhangs & cut.rows_reached.any(axis=1)
                )
                extent = box[:, 2:] - box[:, :2]
                alive &= extent.max(axis=1) < WIDEST * high ** (1 / 3) * (1 + 4 / size)
                fits = (cut.volume >= low * (1 + slack)) & (cut.volume <= high * (1 - slack))
                resolved = (cut.area > 0).sum(axis=1) > 0.16 * size**2
                good = alive & fits & resolved & ~cut.spills & np.isinf(cut.clear_radius)
                if size == _FINE:
                    alive &= ~cut.has_neck()
                    good &= alive
                if good.any():
                    done.append(cut.analysed(good, self.task.method))
                mend = alive & ~good
                if mend.any():
                    volume = cut.volume[mend]
                    ratio = np.where(
                        cut.spills[mend] & (volume < low),
                        1,
                        np.clip(volume, low * (1 + aim), high * (1 - aim)) / volume,
                    )
                    retry = part[mend]
                    # A cap's volume grows as the square of its depth.
                    retry.radius = retry.radius + 2 * volume / cut.base_area()[mend] * (np.sqrt(ratio) - 1)
                    retry.radius = np.minimum(retry.radius, cut.clear_radius[mend])
                    retry.window = box[mend] + np.tile(extent[mend], 2) * (0.6 * (ratio**0.25 - 1))[:, None] * np.array(
                        [-1, -1, 1, 1], F32
                    )
                    again.append(retry)
            if not again:
                break
            trials = Trials.joined(again)
        found = Trials.joined(done)
        return found[np.isfinite(found.fs)]

    def compete(self, trials: Trials) -> None:
        """Give each target to the lowest trial that covers it, and keep only the trials that hold one."""
        if not len(trials):
            return
        target, trial = trials.claim(self.cells, self.lowest)
        self.holder[target] = len(self.holders) + trial
        held = self.holder >= 0
        keep, self.holder[held] = np.unique(self.holder[held], return_inverse=True)
        self.holders = Trials.joined([self.holders, trials])[keep]

    def evolve(self, *, stretch: bool) -> Trials:
        """Breed the holders, then measure them finely."""
        effort, targets = self.task.effort, int(self.task.wanted.sum())
        rounds = round(12 * effort**0.4)
        for step in np.geomspace(0.22, 0.035, rounds):
            if not len(self.holders):
                return self.holders
            count = int(max(0.3 * targets, 300) * effort**0.6)
            parents = self.holders[self._parents(count)]
            self.compete(self.settle(self.offspring(parents, step, stretch), _ROUGH, 2))
        if self.task.best_only:
            return self._polished(stretch)
        return self.settle(self.holders[:], _FINE, 3)

    def _parents(self, count: int) -> Array:
        weight = np.sqrt(np.bincount(self.holder[self.holder >= 0]))
        if self.task.best_only:
            weight = (
                (self.holders.fs.min() / self.holders.fs.astype(float)) ** 12 if self.holders.fs.min() > 0 else weight
            )
        return np.searchsorted(np.cumsum(weight), (np.arange(count) + 0.5) / count * weight.sum())

    def offspring(self, parents: Trials, step: float, stretch: bool) -> Trials:
        """Move each cap over its parent's ground, and change its depth, size and, if `stretch`, its width."""
        count = len(parents)
        noise = self.random.standard_normal((6, count)) * step
        axis = (parents.centre - parents.anchor).astype(float)
        distance = np.linalg.norm(axis, axis=1)
        normal = axis / distance[:, None]
        height = np.maximum(parents.radius - distance, 1e-3 * parents.radius)
        reach = np.sqrt(height * (2 * parents.radius - height))
        aspect = np.clip(parents.aspect * np.exp(1.5 * noise[4]), *ASPECTS) if stretch else parents.aspect
        bulge = np.clip(height / reach * np.exp(1.5 * noise[2]), np.minimum(FLATTEST, height / reach), 0.95)
        low, high = self.task.volumes
        inset = min(1.015, math.sqrt(high / low))
        volume = np.clip(parents.volume * np.exp(2.5 * noise[3]), low * inset, high / inset)
        swell = (volume / parents.volume * parents.aspect / aspect * height / reach / bulge) ** (1 / 3)
        shift = noise[:2].T * reach[:, None]
        anchor = parents.anchor + np.column_stack(
            [shift, -(shift * normal[:, :2]).sum(axis=1) / np.maximum(normal[:, 2], 0.2)]
        )
        new_reach = reach * swell
        radius = new_reach * (1 + bulge**2) / (2 * bulge)
        centre = anchor + normal * (radius - bulge * new_reach)[:, None]
        heading = parents.heading
        if stretch:
            # The weight drives a body from its own middle toward its centre of rotation.
            heading = normal[:, :2] + 1e-6 * heading
            heading = (
                parents.heading
                + 0.5 * heading / np.hypot(*heading.T)[:, None]
                + 0.5 * noise[5][:, None] * parents.heading[:, ::-1] * [1, -1]
            )
            heading /= np.hypot(*heading.T)[:, None]
        size = parents.mask.shape[1]
        corners = []
        for along, reached in enumerate((parents.mask.any(axis=1), parents.mask.any(axis=2))):
            first, last = reached.argmax(axis=1), size - 1 - reached[:, ::-1].argmax(axis=1)
            start, spacing = (
                parents.window[:, along],
                (parents.window[:, along + 2] - parents.window[:, along]) / (size - 1),
            )
            middle = start + 0.5 * (first + last) * spacing + shift[:, along]
            half = (
                (0.5 * (last - first) + 1) * spacing * swell * np.maximum(aspect / parents.aspect, 1) * (1 + 0.7 * step)
            )
            corners.append([middle - half, middle + half])
        return Trials.new(centre, radius, aspect, heading, anchor, np.array(corners).transpose(2, 1, 0).reshape(-1, 4))

    def _polished(self, stretch: bool) -> Trials:
        """Take the lowest bodies that are distinct from each other down to their own minima."""
        best = self.settle(
            self.holders[distinct(self.holders.anchor[:, :2], self.holders.volume, self.holders.fs, 6)], _FINE, 3
        )
        polished = [best[:0]]
        for number in range(len(best)):
            current = best[number : number + 1]
            for step in np.geomspace(0.1, 0.006, 12 if current.fs[0] < 1.25 * best.fs.min() else 4):
                brood = self.settle(self.offspring(current[np.zeros(20, dtype=np.intp)], step, stretch), _FINE, 2)
                current = Trials.joined([current, brood])
                current = current[np.argsort(current.fs, kind="stable")[:1]]
            polished.append(current)
        return Trials.joined(polished)


def distinct(place: Array, volume: Array, fs: Array, count: int) -> Array:
    """The lowest trials that lie apart by about the smaller one's radius, or differ twentyfold in volume."""
    chosen: list[int] = []
    alive = np.isfinite(fs)
    while alive.any() and len(chosen) < count:
        best = int(np.argmin(np.where(alive, fs, np.inf)))
        chosen.append(best)
        apart = np.hypot(*(place - place[best]).T) > 1.5 * np.minimum(volume, volume[best]) ** (1 / 3)
        alive &= apart | (np.abs(np.log(volume / volume[best])) > 3)
    return np.array(chosen, dtype=np.intp)
