"""What a worker does for a map: it searches a tile, and paints the survivors on every cell that they reach."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ... import gaps
from ...geometry.arrays import Array
from ...geometry.grid import Grid
from ...progress import stage
from ..volume.covering import Cells, Claims
from ..volume.evolution import search_patch
from ..volume.patch import Patch
from ..volume.task import Task
from ..volume.trials import F32, OUTWARD, Trials

_BLOCK = 128  # cells along the side of what is set against its nearby trials at once
_EDGE_BREADTHS = 2.0  # about the radius of the smallest body
_BEFORE_CHANCE, _SEARCHED = 0.3, 0.95  # shares of the progress
_LEVEL = 0.01  # a gradient

# From a tile's winners, to some bodies and the probability that each fails.
Chance = Callable[[Task, Patch, Trials], tuple[Trials, Array]]


@dataclass(frozen=True, eq=False)
class Painter:
    """`canvas` is the part of the map that the tile's bodies can reach. One band `explains` the gaps in its tile."""

    task: Task
    canvas: Grid
    explains: bool
    chance: Chance | None

    def __call__(self) -> dict[str, Any]:
        """The winning trials' arrays; the number of each cell's `winner`, or −1; and other layers."""
        task = self.task
        patch = Patch(task.site, task.grid, task.floor)
        with stage(0.0, _SEARCHED if self.chance is None else _BEFORE_CHANCE):
            trials = search_patch(task, patch)
        cells = Cells.at(task.site.ground, self.canvas, self.canvas.cell).within(self.canvas, task.grid)
        numbers, winner = np.unique(np.append(self._lowest(trials, cells), -1), return_inverse=True)
        winner, trials = winner[:-1].astype(np.int32) - 1, trials[numbers[1:]]
        layers = {"winner": winner}
        if self.explains:
            layers["reason"] = self._reasons(patch, cells, winner < 0)
        if self.chance is not None and len(trials):
            with stage(_BEFORE_CHANCE, _SEARCHED):
                bodies, probability = self.chance(task, patch, trials)
            layers["probability"] = np.append(probability, np.nan).astype(F32)[
                self._lowest(replace(bodies, fs=-probability.astype(F32)), cells)
            ]
        return {"trials": trials.arrays(), **{name: each.reshape(self.canvas.shape) for name, each in layers.items()}}

    def _lowest(self, trials: Trials, cells: Cells) -> Array:
        """The number of the lowest trial that covers each cell, or −1."""
        winner, numbers = np.full(cells.x.size, -1), np.arange(cells.x.size).reshape(self.canvas.shape)
        left, top, right, bottom = trials.window.T
        for row, col, _ in self.canvas.blocks(_BLOCK):
            some = numbers[row : row + _BLOCK, col : col + _BLOCK].ravel()
            part = cells.take(some)
            near = np.flatnonzero((right > part.x[0]) & (left < part.x[-1]) & (bottom > part.y[0]) & (top < part.y[-1]))
            cell, trial = Claims(part, part.size, np.full(some.size, np.inf)).claim(trials[near])
            winner[some[cell]] = near[trial]
        return winner

    def _reasons(self, patch: Patch, cells: Cells, is_gap: Array) -> Array:
        """For the gaps in the tile itself; elsewhere 0."""
        row, col = self.task.targets.position(*self.canvas.centres())
        own = (row > -2) & (row < self.task.targets.rows + 1) & (col > -2) & (col < self.task.targets.cols + 1)
        reasons, some = np.zeros(is_gap.size, np.uint8), np.flatnonzero(is_gap & own.ravel() & np.isfinite(cells.z))
        if some.size:
            part, reach = cells.take(some), _EDGE_BREADTHS * self.task.soil_depth.breadth(self.task.volumes[0])
            index, is_level = patch.index(part.x, part.y), part.steepness < _LEVEL
            around = np.column_stack([part.x, part.y] * 2) + (reach + cells.size) * OUTWARD
            causes = [patch.lacking[index], is_level, patch.near_gaps(around)]
            reasons[some] = np.select(causes, [gaps.NO_DATA, gaps.LEVEL, gaps.NEAR_EDGE], gaps.NO_FIT)
        return reasons
