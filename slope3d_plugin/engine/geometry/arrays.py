"""Small operations on arrays that every room needs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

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


def either_side(ahead: Array, behind: Array) -> Array:
    """The mean of two one-sided differences, or the one that exists."""
    return 0.5 * (np.fmax(ahead, behind) + np.fmin(ahead, behind))


def cache_blocks(size: int) -> Iterator[slice]:
    """Slices short enough that a formula's intermediate arrays stay in the processor's cache."""
    for start in range(0, size, 16_384):
        checkpoint()
        yield slice(start, start + 16_384)


def dot(first: Array, second: Array) -> float:
    """Sum of products. Not BLAS, whose threads cost more than they save on one pass."""
    return float(np.einsum("i,i->", first, second))


def expand(counts: Array) -> tuple[Array, Array]:
    """For `counts[i]` copies of each i: that i, and the copy's number."""
    owner = np.repeat(np.arange(counts.size), counts)
    return owner, np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]
