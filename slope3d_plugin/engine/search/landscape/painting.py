"""For each cell, the lowest of the surviving bodies that cover it, painted block by block as the tiles finish."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import on_grid
from ...geometry.grid import Grid, bounds_of, overlap
from ...geometry.polygons import Rings, contains, trace
from ...surfaces.ellipsoid import Ellipsoid
from ..volume.covering import Cells, claim
from ..volume.placed import PlacedTrials
from ..volume.request import Search
from ..volume.trials import F32
from .tiles import plan_tiles, tasks
from .workers import Workers, results

_BLOCK = 128  # cells along a side, as in the output's own blocks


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
        spacing = np.abs(self.corners[1] - self.corners[0]) / (size - 1)
        return [self.corners[0] + ring * spacing for ring in trace(self.mask, Grid(-0.5, 0.5, 1.0, size, size))]


class _Finished:
    """One tile's trials, numbered from `first`, and how many cells each has won so far."""

    def __init__(self, placed: PlacedTrials, first: int) -> None:
        self.placed, self.trials, self.first = placed, placed.trials, first
        self.cells = np.zeros(len(self.trials), dtype=np.int64)
        self.bounds = bounds_of(placed.corners.reshape(-1, 2))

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

    def __init__(self, search: Search, most_bodies: int = 1000) -> None:
        self.search, self.grid, self.most_bodies = search, search.grid, most_bodies
        self.tiles = plan_tiles(search)
        self.bodies: list[CriticalBody] = []
        self.body_count = self.mapped = self.unreached = 0

    def blocks(self, workers: Workers) -> Iterator[Block]:
        """Paint strips from north to south. Only the tiles whose bodies can reach the current one are kept."""
        waiting, searched = deque(self.tiles), results(workers, tasks(self.search, self.tiles), len(self.tiles))
        active: list[_Finished] = []
        numbered = 0
        for row in range(0, self.grid.rows, _BLOCK):
            strip = self.grid.window(row, 0, min(_BLOCK, self.grid.rows - row), self.grid.cols)
            south = strip.bounds[1]
            while waiting and waiting[0].targets.north + self.search.margin > south:
                waiting.popleft()
                if (placed := next(searched)) is not None:
                    active.append(_Finished(placed, numbered))
                    numbered += len(placed.trials)
            for _, col, part in strip.blocks(_BLOCK):
                yield self._paint(row, col, part, [each for each in active if overlap(each.bounds, part.bounds)])
            self._retire([each for each in active if each.bounds[1] > south])
            active = [each for each in active if each.bounds[1] <= south]
        self._retire(active)

    def _retire(self, tiles: list[_Finished]) -> None:
        """Count the bodies of these tiles that govern a cell, and keep the lowest."""
        for tile in tiles:
            winners = np.flatnonzero(tile.cells)
            self.body_count += winners.size
            if len(self.bodies) >= self.most_bodies:
                winners = winners[tile.trials.fs[winners] < self.bodies[-1].fs]
            self.bodies += [tile.body(number) for number in winners.tolist()]
            self.bodies = sorted(self.bodies, key=lambda body: (body.fs, body.number))[: self.most_bodies]

    def _paint(self, row: int, col: int, grid: Grid, nearby: list[_Finished]) -> Block:
        cells = Cells.at(self.search.terrain.ground, grid, grid.cell)
        mapped = self._mapped(grid, cells.z)
        fs, body = np.where(mapped, np.inf, -np.inf).astype(F32), np.full(mapped.size, -1)
        for tile in nearby:
            cell, trial = claim(tile.trials, cells.within(grid, tile.placed.patch), fs)
            body[cell] = tile.first + trial
        self.mapped += int(mapped.sum())
        self.unreached += int((mapped & (body < 0)).sum())
        volume, depth = np.full((2, body.size), np.nan)
        for tile in nearby:
            cell = np.flatnonzero((body >= tile.first) & (body < tile.first + len(tile.trials)))
            trial = body[cell] - tile.first
            tile.cells += np.bincount(trial, minlength=len(tile.trials))
            volume[cell], depth[cell] = tile.trials.volume[trial], tile.trials.depth[trial]
        return Block(row, col, *(each.reshape(grid.shape) for each in (np.where(body >= 0, fs, np.nan), volume, depth)))

    def _mapped(self, grid: Grid, ground: Array) -> Array:
        """The cells that have ground above any floor, within the area."""
        mapped = np.isfinite(ground)
        if self.search.area is not None:
            mapped &= contains(self.search.area, *grid.centres()).ravel()
        if self.search.floor is not None:
            mapped &= ~(on_grid(self.search.floor, grid).ravel() >= ground)
        return mapped
