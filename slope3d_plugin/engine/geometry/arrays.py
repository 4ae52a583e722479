"""Small operations on arrays that every room needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..errors import require
from ..progress import checkpoint


def scattered(size: int, count: int) -> Array:
    """One index from each of about `count` runs of equal length."""
    run = max(size // count, 1)
    number = np.arange(size // run)
    # The golden ratio keeps the picks from lining up with the rows of a grid.
    return number * run + (number * 0.6180339887 % 1 * run).astype(np.intp)


def thinning(size: int, count: int) -> tuple[Array, Array]:
    """Scattered indices, and for every item the number of the pick that stands for it."""
    picks = scattered(size, count)
    return picks, np.minimum(np.arange(size) // max(size // count, 1), picks.size - 1)


Array = np.ndarray
TINY = 1e-30  # keeps a divisor off zero, in Float32 too
FLOAT32_ROUNDING = 2.4e-7  # the relative error of a value that was stored as Float32 twice
_CACHE_BLOCK = 16_384


def either_side(ahead: Array, behind: Array) -> Array:
    """The mean of two one-sided differences, or the one that exists."""
    return 0.5 * (np.fmax(ahead, behind) + np.fmin(ahead, behind))


def clipped(values: Array, low: Array | float, high: Array | float) -> Array:
    """`np.clip`, whose own checks take longer than this on a batch's small arrays."""
    return np.minimum(np.maximum(values, low), high)


def differences(values: Array) -> Array:
    """`np.diff` along the last axis, for the same reason."""
    return values[..., 1:] - values[..., :-1]


def cache_blocks(size: int) -> Iterator[slice]:
    """Slices short enough that a formula's intermediate arrays stay in the processor's cache."""
    for start in range(0, size, _CACHE_BLOCK):
        checkpoint()
        yield slice(start, start + _CACHE_BLOCK)


def row_dot(first: Array, second: Array) -> Array:
    """Sums of products along the last axis. Not BLAS, whose threads cost more than they save on one pass."""
    return np.einsum("...i,...i->...", first, second)


def dot(first: Array, second: Array) -> float:
    return float(row_dot(first, second))


def choose(options: Sequence[Array], number: Array) -> Array:
    """At each place, the option with that number. Single numbers stay single if they can."""
    chosen = options[0]
    for other, values in enumerate(options[1:], start=1):
        chosen = np.where(number == other, values, chosen)
    return np.asarray(chosen)


def expand(counts: Array) -> tuple[Array, Array]:
    """For `counts[i]` copies of each i: that i, and the copy's number."""
    owner = np.repeat(np.arange(counts.size), counts)
    return owner, np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]


def true_pairs(table: Array) -> tuple[Array, Array]:
    """The row and column of each true value; several times quicker than `np.nonzero`."""
    return np.divmod(np.flatnonzero(table), max(table.shape[1], 1))


def nearest_known(gaps: Array) -> tuple[Array, ...]:
    """For each cell, the index of the nearest one that is no gap."""
    return tuple(require("scipy.ndimage").distance_transform_edt(gaps, return_distances=False, return_indices=True))


def summed_area(values: Array) -> Array:
    """Running sums over the last two axes, led by zeros. Four of them give the sum over any box."""
    padded = np.pad(values, [(0, 0)] * (values.ndim - 2) + [(1, 0), (1, 0)])
    return padded.cumsum(axis=-2, dtype=values.dtype).cumsum(axis=-1, dtype=values.dtype)


def box_sum(sums: Array, top: Array, left: Array, bottom: Array, right: Array) -> Array:
    """From `summed_area`. The bottom row and the right column are left out."""
    return sums[..., bottom, right] - sums[..., top, right] - sums[..., bottom, left] + sums[..., top, left]
