"""The lowest FS of any trial body that covers each cell, painted block by block as the patches finish."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import on_grid
from ...geometry.grid import Bounds, Grid, bounds_of, overlap
from ...geometry.polygons import Rings, contains, trace
from ...surfaces.ellipsoid import Ellipsoid
from ..volume.trials import Cells, Trials
from .request import Search
from .tiles import ellipsoid_of, origin_of, slots, tasks
from .workers import Workers, results

_BLOCK = 128


@dataclass(frozen=True, eq=False)
class Block:
    """Part of the map, NaN where no body reaches."""

    row: int
    col: int
    fs: Array
    volume: Array
    depth: Array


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
        unit = trace(self.mask, Grid(-0.5, 0.5, 1.0, size, size))
        return [self.corners[0] + ring * (self.corners[1] - self.corners[0]) * [1, -1] / (size - 1) for ring in unit]


@dataclass(eq=False)
class _Found:
    """One patch's trials, and how many cells each has won so far."""

    grid: Grid
    trials: Trials
    first: int
    cells: Array = field(init=False)
    boxes: Array = field(init=False)

    def __post_init__(self) -> None:
        self.cells = np.zeros(len(self.trials), dtype=np.int64)
        self.boxes = np.tile(origin_of(self.grid), 2) + self.trials.window * np.array([1.0, -1.0, 1.0, -1.0])

    @cached_property
    def bounds(self) -> Bounds:
        return bounds_of(self.boxes.reshape(-1, 2))

    def body(self, number: int) -> CriticalBody:
        trials = self.trials
        fs, volume, depth = (float(each[number]) for each in (trials.fs, trials.volume, trials.depth))
        anchor = origin_of(self.grid) + trials.anchor[number, :2] * [1.0, -1.0]
        shape, corners = ellipsoid_of(trials, number, self.grid), self.boxes[number].reshape(2, 2).copy()
        return CriticalBody(
            self.first + number,
            shape,
            fs,
            volume,
            depth,
            int(self.cells[number]),
            anchor,
            corners,
            trials.mask[number].copy(),
        )


class StabilityMap:
    """Iterate over `blocks` to run the search. Afterwards `bodies` holds the governing bodies of lowest FS."""

    def __init__(self, search: Search, most_bodies: int = 1000) -> None:
        self.search, self.grid, self.most_bodies = search, search.grid, most_bodies
        self.slots = slots(search)
        self.bodies: list[CriticalBody] = []
        self.body_count = self.mapped = self.unreached = 0

    def blocks(self, workers: Workers) -> Iterator[Block]:
        grid, reach = self.grid, self.search.reach
        finished = results(workers, tasks(self.search, self.slots), len(self.slots))
        active: list[_Found] = []
        taken = numbered = 0
        for row in range(0, grid.rows, _BLOCK):
            strip = grid.window(row, 0, min(_BLOCK, grid.rows - row), grid.cols)
            south = strip.bounds[1]
            while taken < len(self.slots) and self.slots[taken].targets.north + reach > south:
                taken += 1
                patch = next(finished)
                if patch is not None:
                    active.append(_Found(*patch, numbered))
                    numbered += len(patch[1])
            for _, col, part in strip.blocks(_BLOCK):
                yield self._paint(row, col, part, [each for each in active if overlap(each.bounds, part.bounds)])
            last = row + _BLOCK >= grid.rows
            self._retire([each for each in active if last or each.bounds[1] > south])
            active = [each for each in active if each.bounds[1] <= south]

    def _retire(self, done: list[_Found]) -> None:
        for found in done:
            winners = np.flatnonzero(found.cells)
            self.body_count += winners.size
            if len(self.bodies) >= self.most_bodies:
                winners = winners[found.trials.fs[winners] < self.bodies[-1].fs]
            self.bodies += [found.body(number) for number in winners.tolist()]
            self.bodies = sorted(self.bodies, key=lambda body: (body.fs, body.number))[: self.most_bodies]

    def _paint(self, row: int, col: int, grid: Grid, nearby: list[_Found]) -> Block:
        search = self.search
        cells = Cells.at(search.terrain.ground, grid, grid.cell)
        mapped = np.isfinite(cells.z)
        if search.area is not None:
            mapped &= contains(search.area, *grid.centres()).ravel()
        if search.floor is not None:
            mapped &= ~(on_grid(search.floor, grid).ravel() >= cells.z)
        fs, body = np.where(mapped, np.inf, -np.inf).astype(np.float32), np.full(mapped.size, -1)
        for found in nearby:
            cell, trial = found.trials.claim(cells.within(grid, found.grid), fs)
            body[cell] = found.first + trial
        self.mapped += int(mapped.sum())
        self.unreached += int((mapped & (body < 0)).sum())
        volume, depth = np.full(body.size, np.nan), np.full(body.size, np.nan)
        for found in nearby:
            cell = np.flatnonzero((body >= found.first) & (body < found.first + len(found.trials)))
            trial = body[cell] - found.first
            found.cells += np.bincount(trial, minlength=len(found.trials))
            volume[cell], depth[cell] = found.trials.volume[trial], found.trials.depth[trial]
        return Block(row, col, *(each.reshape(grid.shape) for each in (np.where(body >= 0, fs, np.nan), volume, depth)))
