"""Choosing minima that are different slides, and not one slide found several times."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..geometry.arrays import Array


def lowest_distinct(fs: Array, differs: Callable[[int], Array], count: int) -> Array:
    """Up to `count` trials in order of FS. `differs` says which trials are unlike the one with a given number."""
    chosen: list[int] = []
    left = np.isfinite(fs)
    while left.any() and len(chosen) < count:
        chosen.append(int(np.argmin(np.where(left, fs, np.inf))))
        left &= differs(chosen[-1])
    return np.array(chosen, dtype=np.intp)
