"""Trial ellipsoids in batches, and the map cells that they cover.

Coordinates are relative to the centre of a patch's north-west cell, and Float32: x runs east and y south.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from ...geometry.arrays import Array, either_side
from ...geometry.fields import Surface
from ...geometry.grid import Grid
from ...progress import checkpoint

F32 = np.float32


@dataclass
class Trials:
    """One row per trial. `aspect` is the semi-axis across the slide over the radius; `heading` is a unit vector.

    `anchor` is a point on the ground inside the wanted body, and `window` is the box (x0, y0, x1, y1) around it.
    """

    centre: Array
    radius: Array
    aspect: Array
    heading: Array
    anchor: Array
    window: Array
    volume: Array
    depth: Array
    fs: Array
    mask: Array  # the lattice points that the body reaches

    def __len__(self) -> int:
        return len(self.radius)

    def __getitem__(self, index: Array | slice) -> Trials:
        return Trials(*(getattr(self, field.name)[index] for field in fields(self)))

    @classmethod
    def new(cls, centre: Array, radius: Array, aspect: Array, heading: Array, anchor: Array, window: Array) -> Trials:
        count = len(radius)
        given = [np.asarray(each, dtype=F32) for each in (centre, radius, aspect, heading, anchor, window)]
        unknown = [
            np.zeros(count, F32),
            np.zeros(count, F32),
            np.full(count, np.inf, F32),
            np.zeros((count, 0, 0), bool),
        ]
        return cls(*given, *unknown)

    @classmethod
    def joined(cls, parts: list[Trials]) -> Trials:
        parts = [part for part in parts if len(part)] or parts[:1]
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def plan_distance(self, east: Array, south: Array) -> Array:
        """The squared distance in plan from each centre, with the axis across the slide scaled to the radius."""
        square = east * east + south * south
        if np.all(self.aspect == 1):
            return square
        shape = (-1,) + (1,) * (square.ndim - 1)
        across = south * self.heading[:, 0].reshape(shape) - east * self.heading[:, 1].reshape(shape)
        return square + (1 / self.aspect**2 - 1).reshape(shape) * across * across

    def lattice_point(self, index: Array, x: Array, y: Array) -> tuple[Array, Array]:
        """The row and column nearest to each point, on the lattice of the matching trial in `index`."""
        window, last = self.window[index], self.mask.shape[1] - 1
        col, row = (
            (x - window[:, 0]) / (window[:, 2] - window[:, 0]),
            (y - window[:, 1]) / (window[:, 3] - window[:, 1]),
        )
        row, col = (np.clip(share * last + 0.5, 0, last).astype(np.intp) for share in (row, col))
        return row, col

    def holds(self, index: Array, x: Array, y: Array) -> Array:
        """Whether each point lies on the footprint of the matching trial, as far as its lattice tells."""
        return self.mask[(index, *self.lattice_point(index, x, y))]

    def claim(self, cells: Cells, lowest: Array) -> tuple[Array, Array]:
        """The cells in which a trial undercuts `lowest`, which is updated, and the best trial for each.

        A body covers a cell if it reaches the cell's centre, or the middle of one of its sides.
        """
        order = np.argsort(self.fs, kind="stable")
        winner = np.full(lowest.size, -1)
        for start in range(0, len(self), 96):
            part = self[order[start : start + 96]]
            low, high = part.window[:, :2].min(axis=0), part.window[:, 2:].max(axis=0)
            # Only a cell whose FS is above the batch's lowest can change hands.
            open_ = np.flatnonzero(
                (lowest > part.fs[0])
                & (cells.x > low[0])
                & (cells.x < high[0])
                & (cells.y > low[1])
                & (cells.y < high[1])
            )
            for cell in np.array_split(open_, 1 + open_.size // 2048):
                east, south, up = (
                    cells.x[cell] - part.centre[:, :1],
                    cells.y[cell] - part.centre[:, 1:2],
                    cells.z[cell] - part.centre[:, 2:],
                )
                square = part.plan_distance(east, south)
                square += up * up
                near = square < (part.radius[:, None] + cells.size / np.minimum(part.aspect[:, None], 1)) ** 2
                near &= part.fs[:, None] < lowest[cell]
                pair = np.flatnonzero(near)
                trial, target = np.divmod(pair, max(cell.size, 1))
                target, up = cell[target], up.ravel()[pair]
                grow_x, grow_y = (
                    east.ravel()[pair] + up * cells.slope_x[target],
                    south.ravel()[pair] + up * cells.slope_y[target],
                )
                covered = (
                    square.ravel()[pair] - cells.size * np.maximum(np.abs(grow_x), np.abs(grow_y))
                    < part.radius[trial] ** 2
                )
                trial, target = trial[covered], target[covered]
                half = 0.5 * cells.size
                covered = part.holds(
                    trial,
                    cells.x[target] - half * np.sign(grow_x[covered]),
                    cells.y[target] - half * np.sign(grow_y[covered]),
                )
                # Trials are in order of FS, so a cell's first is its lowest.
                target, first = np.unique(target[covered], return_index=True)
                trial = trial[covered][first]
                lowest[target], winner[target] = part.fs[trial], order[start + trial]
            checkpoint()
        won = np.flatnonzero(winner >= 0)
        return won, winner[won]


@dataclass(frozen=True, eq=False)
class Cells:
    """Map cells of width `size`, in a patch's coordinates, with the ground and its slopes."""

    x: Array
    y: Array
    z: Array
    slope_x: Array
    slope_y: Array
    size: float

    @classmethod
    def at(cls, ground: Surface, grid: Grid, size: float) -> Cells:
        """Cells centred on those of a grid, with x and y from its north-west centre."""
        x, y = (np.ravel(each) for each in grid.centres())
        z = ground(x, y)
        half = 0.5 * size
        slopes = (
            either_side(ground(x + east, y - south) - z, z - ground(x - east, y + south)) / half
            for east, south in ((half, 0), (0, half))
        )
        slope_x, slope_y = (np.nan_to_num(each).astype(F32) for each in slopes)
        return cls((x - x[0]).astype(F32), (y[0] - y).astype(F32), z.astype(F32), slope_x, slope_y, size)

    def within(self, grid: Grid, patch: Grid) -> Cells:
        """The cells of `grid`, measured from the north-west centre of a patch."""
        row, col = patch.position(*grid.centre(np.zeros(()), np.zeros(())))
        return replace(self, x=self.x + F32(col * patch.cell), y=self.y + F32(row * patch.cell))
