"""On benches one bowl may cut several bodies, or lobes that only a thread of soil joins. The largest is the trial."""

from __future__ import annotations

import numpy as np

from ...errors import require
from ...geometry.arrays import Array

_THREAD = 0.02  # of the greatest depth
_IN_PLAN = np.pad(np.ones((1, 3, 3)), ((1, 1), (0, 0), (0, 0)))


def apart_from_largest(depth: Array, area: Array | float, fringe: int = 1) -> Array:
    """For trials by rows by columns: where there are several pieces, the cells beyond the largest and its `fringe`."""
    ndimage, thick = require("scipy.ndimage"), depth > _THREAD * depth.max(axis=(1, 2), keepdims=True)
    labels, count = ndimage.label(thick, _IN_PLAN)
    if count <= np.count_nonzero(thick.any(axis=(1, 2))):
        return np.zeros_like(thick)
    held = np.bincount(labels.ravel(), (depth * area * thick).ravel())[labels]
    own = thick & (held == held.max(axis=(1, 2), keepdims=True))
    has_others = (thick & ~own).any(axis=(1, 2), keepdims=True)
    return has_others & ~(ndimage.binary_dilation(own, _IN_PLAN, fringe) & (own | ~thick))
