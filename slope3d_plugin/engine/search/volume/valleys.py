"""Gaps between the points of a lattice.

A body that ends in a valley is often parted only narrowly from another that its ellipsoid cuts in the far side.
"""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array, clipped
from .connected import flooded
from .lattice import Lattice
from .patch import Patch
from .trials import F32, Trials

_SAMPLES = 48  # across a window, so that a gap is about as wide as the ordinary path needs to see it
_CLOSE = 64  # points across a window, in a closer look
# Of a window. In that look an ellipsoid is so much larger, so that no finer columns can join its bodies.
_MARGIN = 0.001
_FALLING = 1.4  # the ratio of burial from one point to the next, at which it may end before the third


def breaks(patch: Patch, trials: Trials, lattice: Lattice, burial: Array) -> tuple[Array, Array]:
    """The points from which the ellipsoid leaves the ground, and enters it again, on its way to the east or south."""
    flat, size = burial.ravel(), lattice.size
    is_buried, raised, found = flat > 0, _FALLING * flat, []
    for step in (1, size):
        behind, own, following, beyond = (slice(n * step, flat.size + (n - 3) * step) for n in range(4))
        falls = (flat[behind] > raised[own]) | (flat[beyond] > raised[following])
        # Only where burial sags: within one body, it nearly always bulges.
        falls &= flat[behind] + flat[beyond] > flat[own] + flat[following]
        points = np.flatnonzero(falls & is_buried[own] & is_buried[following]) + step
        broken = np.zeros(flat.size, bool)
        broken[points[_emerges(patch, trials, lattice, points, step)]] = True
        found.append(broken.reshape(burial.shape))
    return found[0], found[1]


def _emerges(patch: Patch, trials: Trials, lattice: Lattice, points: Array, step: int) -> Array:
    """Whether the ground lies outside its trial anywhere between each of some flat `points` and that a `step` on."""
    parts, trial = round(_SAMPLES / lattice.size + 0.1), points // lattice.size**2
    (row, col), (last_row, last_col) = (
        np.divmod(lattice.index.take(each), patch.grid.cols) for each in (points, points + step)
    )
    centre, emerges = trials.centre.take(trial, axis=0), np.zeros(points.size, bool)
    for share in np.arange(1, parts) / parts:
        down, across = np.rint(row + share * (last_row - row)), np.rint(col + share * (last_col - col))
        headroom = centre[:, 2] - patch.soil.ground.take((down * patch.grid.cols + across).astype(np.intp))
        square = trials.plan_distance(across * patch.cell - centre[:, 0], down * patch.cell - centre[:, 1], trial)
        emerges |= square + np.square(np.maximum(headroom, 0)) > np.square(trials.radius.take(trial))
    return emerges


def joins(patch: Patch, trials: Trials, own: Array, others: Array) -> Array:
    """Whether a closer look joins each trial's `own` points to the `others`."""
    count, size = len(trials), own.shape[1]
    nearest = np.rint(np.linspace(0, _CLOSE - 1, size)).astype(np.intp)
    lines = np.interp(np.arange(_CLOSE), nearest, np.arange(size)).astype(F32) / (size - 1)
    left, top, right, bottom = trials.window.T[:, :, None] / patch.cell
    col, row = (np.floor(first + (last - first) * lines + 0.5) for first, last in ((left, right), (top, bottom)))
    row_index, col_index = (
        clipped(each, 0, last - 1).astype(np.intp) for each, last in zip((row, col), patch.grid.shape)
    )
    square = trials.centre[:, 2, None, None] - patch.soil.ground.take(
        (row_index * patch.grid.cols)[:, :, None] + col_index[:, None, :]
    )
    np.square(np.maximum(square, 0, out=square), out=square)
    square += trials.plan_distance(
        (col * patch.cell - trials.centre[:, :1])[:, None, :], (row * patch.cell - trials.centre[:, 1:2])[:, :, None]
    )
    radius = trials.radius + _MARGIN * np.maximum(right - left, bottom - top)[:, 0] * patch.cell
    start, both = np.zeros((count, _CLOSE, _CLOSE), bool), np.ix_(np.arange(count), nearest, nearest)
    start[both] = own
    return (flooded(square < np.square(radius)[:, None, None], start)[both] & others).reshape(count, -1).any(axis=1)
