"""On benches one bowl may cut several bodies, or lobes that only a thread of soil joins. The largest is the trial."""

from __future__ import annotations

import numpy as np

from ...errors import require
from ...geometry.arrays import Array

_THREAD = 0.03  # of the greatest depth
_IN_PLAN = np.pad(np.ones((1, 3, 3)), ((1, 1), (0, 0), (0, 0)))


def other_pieces(depth: Array, area: Array | float) -> tuple[Array, Array]:
    """For trials by rows by columns: the cells that are thicker than a thread, and those of them in lesser pieces."""
    thick = depth > _THREAD * depth.max(axis=(1, 2), keepdims=True)
    labels, count = require("scipy.ndimage").label(thick, _IN_PLAN)
    if count <= np.count_nonzero(thick.any(axis=(1, 2))):
        return thick, np.zeros_like(thick)
    held = np.bincount(labels.ravel(), (depth * area * thick).ravel())[labels]
    return thick, thick & (held < held.max(axis=(1, 2), keepdims=True))


def largest_piece(depth: Array) -> Array:
    """The cells of one grid that lie nearest to it."""
    (thick,), (others,) = other_pieces(depth[None], 1.0)
    if not others.any():
        return ~others
    nearest = require("scipy.ndimage").distance_transform_edt(~thick, return_distances=False, return_indices=True)
    return ~others[tuple(nearest)]
