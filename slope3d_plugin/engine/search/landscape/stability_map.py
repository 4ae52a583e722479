"""For each cell, the lowest body that any tile painted there, gathered block by block as the tiles finish."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import gaps
from ...errors import InputError, NoSolutionError
from ...geometry.arrays import Array
from ...geometry.fields import on_grid
from ...geometry.grid import Grid, grown, overlap
from ...geometry.polygons import Rings, contains, trace
from ...methods.result import Options, Result
from ...parallel.workers import Workers, results
from ...surfaces.ellipsoid import Ellipsoid
from ..volume.confirming import confirm
from ..volume.placed import PlacedTrials
from ..volume.request import Search
from ..volume.task import Task
from ..volume.trials import Trials
from .painting import Chance, Painter
from .tiles import Tile, plan_tiles, task_of

_BLOCK = 128  # cells along a side, as in the output's own blocks


@dataclass(frozen=True, eq=False)
class Block:
    """Part of the map. Its `layers` are fs, volume, depth and any probability, which are NaN where no body reaches.

    There the layer `reason` is one of `gaps`, if the cell is to be mapped.
    """

    row: int
    col: int
    layers: dict[str, Array]


@dataclass(frozen=True, eq=False)
class CriticalBody:
    """A body that governs `cells` cells of the map."""

    number: int
    shape: Ellipsoid
    fs: float
    volume: float
    depth: float
    cells: int
    anchor: Array
    corners: Array  # x and y of the first and the last point of `mask`
    mask: Array

    def outline(self) -> Rings:
        size = len(self.mask)
        spacing = np.abs(self.corners[1] - self.corners[0]) / (size - 1)
        return [self.corners[0] + ring * spacing for ring in trace(self.mask, Grid(-0.5, 0.5, 1.0, size, size))]


class _Finished:
    """One tile's painting and its trials, numbered from `first`, and how many cells each has won so far."""

    def __init__(self, patch: Grid, canvas: Grid, painted: dict[str, Any], first: int) -> None:
        self.trials, self.first = Trials(*painted.pop("trials")), first
        self.placed, self.canvas, self.layers = PlacedTrials(patch, self.trials), canvas, painted
        self.cells = np.zeros(len(self.trials), dtype=np.int64)

    def on(self, grid: Grid) -> tuple[tuple[slice, slice], dict[str, Array]]:
        """The part of a block that the canvas overlaps, and the layers there."""
        row, col = self.canvas.position(*grid.centre(np.arange(grid.rows), np.arange(grid.cols)))
        lines = [np.floor(each + 0.5).astype(np.intp) for each in (row, col)]
        rows, cols = (slice(*np.searchsorted(each, [0, count])) for each, count in zip(lines, self.canvas.shape))
        return (rows, cols), {name: each[lines[0][rows]][:, lines[1][cols]] for name, each in self.layers.items()}

    def body(self, number: int) -> CriticalBody:
        # Copies, so that a body does not keep its whole tile in memory.
        return CriticalBody(
            number=self.first + number,
            shape=self.placed.ellipsoid(number),
            fs=float(self.trials.fs[number]),
            volume=float(self.trials.volume[number]),
            depth=float(self.trials.depth[number]),
            cells=int(self.cells[number]),
            anchor=self.placed.anchors[number].copy(),
            corners=self.placed.corners[number].copy(),
            mask=self.trials.mask[number].copy(),
        )


class StabilityMap:
    """Iterate over `blocks` to run the search. Afterwards `bodies` holds the governing bodies of lowest FS."""

    def __init__(self, search: Search, most_bodies: int = 1000, chance: Chance | None = None) -> None:
        self.search, self.grid, self.most_bodies, self.chance = search, search.grid, most_bodies, chance
        self.tiles = plan_tiles(search)
        self.bodies: list[CriticalBody] = []
        self.body_count = 0

    def blocks(self, workers: Workers) -> Iterator[Block]:
        """Strips from north to south. Only the tiles whose bodies can reach the current one are kept."""
        places: deque[tuple[Grid, Grid]] = deque()
        waiting = deque(self.tiles)
        searched = results(workers, (self._painter(tile, places) for tile in self.tiles), len(self.tiles))
        active: list[_Finished] = []
        numbered = 0
        for row in range(0, self.grid.rows, _BLOCK):
            strip = self.grid.window(row, 0, min(_BLOCK, self.grid.rows - row), self.grid.cols)
            south = strip.bounds[1]
            while waiting and waiting[0].targets.north + self.search.margin > south:
                waiting.popleft()
                if (painted := next(searched)) is not None:
                    active.append(_Finished(*places.popleft(), painted, numbered))
                    numbered += len(active[-1].trials)
            for _, col, part in strip.blocks(_BLOCK):
                nearby = [each for each in active if overlap(each.canvas.bounds, part.bounds)]
                yield self._gathered(row, col, part, nearby)
            self._retire([each for each in active if each.canvas.bounds[1] >= south])
            active = [each for each in active if each.canvas.bounds[1] < south]
        self._retire(active)

    def lowest_analysed(self) -> Result | None:
        """The lowest body by the ordinary path, if it has a result there."""
        best = self.bodies[0]
        try:
            return confirm(self.search, best.shape, best.anchor, self.search.method, Options()).result
        except (InputError, NoSolutionError):
            return None

    def _painter(self, tile: Tile, places: deque[tuple[Grid, Grid]]) -> Painter | None:
        """Its patch and canvas are added to `places`."""
        if (task := task_of(self.search, tile)) is None:
            return None
        places.append((task.grid, self._canvas(task)))
        return Painter(task, places[-1][1], math.isclose(tile.volumes[0], self.search.volumes[0]), self.chance)

    def _canvas(self, task: Task) -> Grid:
        """On the map's cells, or on blocks of them where the search itself saw nothing finer."""
        cell = self.grid.cell * max(round(task.grid.cell / self.grid.cell), 1)
        reached = grown(task.targets.bounds, task.soil_depth.longest(task.volumes))
        return Grid.covering(overlap(reached, self.grid.bounds) or reached, cell, (self.grid.west, self.grid.north))

    def _retire(self, tiles: list[_Finished]) -> None:
        """Count the bodies of these tiles that govern a cell, and keep the lowest."""
        for tile in tiles:
            winners = np.flatnonzero(tile.cells)
            self.body_count += winners.size
            if len(self.bodies) >= self.most_bodies:
                winners = winners[tile.trials.fs[winners] < self.bodies[-1].fs]
            winners = np.sort(winners[np.argsort(tile.trials.fs[winners], kind="stable")[: self.most_bodies]])
            self.bodies += [tile.body(number) for number in winners.tolist()]
            self.bodies = sorted(self.bodies, key=lambda body: (body.fs, body.number))[: self.most_bodies]

    def _gathered(self, row: int, col: int, grid: Grid, nearby: list[_Finished]) -> Block:
        wanted, has_soil = self._wanted(grid)
        fs, body = np.where(wanted & has_soil, np.inf, -np.inf), np.full(grid.shape, -1)
        volume, depth, probability, reason = np.full((4, *grid.shape), np.nan)
        for tile in nearby:
            part, layers = tile.on(grid)
            own = np.append(tile.trials.fs, np.inf)[layers["winner"]]
            body[part], fs[part] = (
                np.where(own < fs[part], tile.first + layers["winner"], body[part]),
                np.fmin(own, fs[part]),
            )
            probability[part] = np.fmax(probability[part], layers.get("probability", np.nan))
            if "reason" in layers:
                reason[part] = np.fmin(reason[part], np.where(layers["reason"] > 0, layers["reason"], np.nan))
        for tile in nearby:
            won = (body >= tile.first) & (body < tile.first + len(tile.trials))
            trial = body[won] - tile.first
            tile.cells += np.bincount(trial, minlength=len(tile.trials))
            volume[won], depth[won] = tile.trials.volume[trial], tile.trials.depth[trial]
        reason = np.where(has_soil, np.nan_to_num(reason, nan=gaps.NEAR_EDGE), gaps.NO_SOIL)
        reason, painted = np.where(wanted & (body < 0), reason, np.nan), np.where(body < 0, np.nan, 1.0)
        chance = {} if self.chance is None else {"probability": probability * painted}
        return Block(row, col, {"fs": fs * painted, "volume": volume, "depth": depth, "reason": reason, **chance})

    def _wanted(self, grid: Grid) -> tuple[Array, Array]:
        """The cells that have ground within the area, and those where it lies above any floor."""
        ground, area, floor = on_grid(self.search.terrain.ground, grid), self.search.area, self.search.floor
        wanted = np.isfinite(ground) if area is None else np.isfinite(ground) & contains(area, *grid.centres())
        return wanted, np.ones(grid.shape, bool) if floor is None else ~(on_grid(floor, grid) >= ground)
