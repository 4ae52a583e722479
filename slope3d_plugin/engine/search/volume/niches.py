"""The lowest trial at each place and size, whether or not it holds a target.

A mode of failure whose first trials lie in the shadow of a neighbour's would otherwise never breed.
"""

from __future__ import annotations

import numpy as np

from .trials import Trials

_VOLUME_RATIO = 3.0  # between one size and the next
_WIDTH = 1.2  # of a niche, in breadths of its bodies


def best_in_niches(trials: Trials, least_volume: float, its_breadth: float) -> Trials:
    size = np.floor(np.log(trials.volume / least_volume) / np.log(_VOLUME_RATIO)).astype(np.int64)
    width = _WIDTH * its_breadth * _VOLUME_RATIO ** ((size + 0.5) / 3)
    col, row = (trials.anchor[:, :2].T / width).astype(np.int64)
    order = np.argsort(trials.fs, kind="stable")
    return trials[order[np.unique(((size << 40) + (row << 20) + col)[order], return_index=True)[1]]]
