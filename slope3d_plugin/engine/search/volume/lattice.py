"""Each trial is sampled on a small lattice of its own that spans its window, so it costs the same at any size."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, clipped
from .patch import Patch
from .trials import F32, first_and_last

# A body that spills over a side of its window goes on for an unknown way; this share of its size is the guess.
_SPILL = 0.3
_MARGIN = 0.04  # of a body's size, kept clear around it


class Lattice:
    """`size` by `size` points for each trial. They lie on the patch's cells, so that nothing is interpolated."""

    def __init__(self, patch: Patch, window: Array, size: int) -> None:
        self.size, self.cell = size, patch.cell
        low, high = window[:, :2] / self.cell, window[:, 2:] / self.cell
        # A window grows until no two of its points share a cell.
        span = np.maximum(high - low, size - 1)
        low = 0.5 * (low + high - span)
        self.window = np.hstack([low, low + span]) * self.cell
        lines = np.floor(low[:, :, None] + span[:, :, None] * (np.arange(size, dtype=F32) / (size - 1)) + 0.5)
        self.cols, self.rows = lines[:, 0], lines[:, 1]
        self._widths = np.empty_like(lines)
        self._widths[..., 1:-1] = (lines[..., 2:] - lines[..., :-2]) * (0.5 * self.cell)
        self._widths[..., 0], self._widths[..., -1] = self._widths[..., 1], self._widths[..., -2]
        row = clipped(self.rows, 0, patch.grid.rows - 1).astype(np.intp)
        col = clipped(self.cols, 0, patch.grid.cols - 1).astype(np.intp)
        self.index = (row * patch.grid.cols)[:, :, None] + col[:, None, :]

    def offsets(self, centre: Array) -> tuple[Array, Array]:
        """How far each point lies east and south of its trial's centre."""
        east, south = self.cols * self.cell - centre[:, :1], self.rows * self.cell - centre[:, 1:2]
        return east[:, None, :], south[:, :, None]

    def area(self, share: Array) -> Array:
        """The plan area of that share of the ground which each point stands for."""
        return share * self._widths[:, 1, :, None] * self._widths[:, 0, None, :]

    def widths(self, chosen: Array) -> tuple[Array, Array]:
        """Of the ground that each point of the chosen trials stands for, in x and in y; trials by points."""
        return np.tile(self._widths[chosen, 0], self.size), np.repeat(self._widths[chosen, 1], self.size, axis=1)

    def box_around(self, rows_reached: Array, cols_reached: Array) -> Array:
        """The window that would fit the body on these rows and columns."""
        left, right = self._span(self.cols, cols_reached)
        top, bottom = self._span(self.rows, rows_reached)
        return (np.column_stack([left, top, right, bottom]) * self.cell).astype(F32)

    def _span(self, lines: Array, reached: Array) -> tuple[Array, Array]:
        every = np.arange(len(lines))
        first, last = (lines[every, end] for end in first_and_last(reached))
        spacing = (lines[:, -1] - lines[:, 0]) / (self.size - 1)
        clear, beyond = _MARGIN * (last - first) + spacing, _SPILL * (last - first)
        return first - clear - beyond * reached[:, 0], last + clear + beyond * reached[:, -1]


def positive_share(values: Array) -> Array:
    """The share of the ground around each point on which `values` is positive, judged by its slope there.

    This keeps volume and FS smooth as a body's edge moves across the points.
    """
    change = change_across(values)
    change += 1e-12
    share = np.divide(values, change, out=change)
    share *= 2
    share += 0.5
    return np.minimum(np.maximum(share, 0, out=share), 1, out=share)


def change_across(values: Array) -> Array:
    """The size of the gradient, over two spacings; 0 on a lattice's border, where only a spilling body lies."""
    # Differences along the flat array are several times quicker. They wrap round only on that border.
    flat, row = values.ravel(), values.shape[2]
    eastward = flat[row + 1 : 1 - row] - flat[row - 1 : -row - 1]
    southward = flat[2 * row :] - flat[: -2 * row]
    eastward *= eastward
    southward *= southward
    eastward += southward
    change = np.empty_like(values)
    change.ravel()[row:-row] = np.sqrt(eastward, out=eastward)
    change[:, [0, -1]] = change[:, :, [0, -1]] = 0
    return change
