"""Buildings, trees and spikes in a DEM, which must not set the depth of a whole slide."""

from __future__ import annotations

import numpy as np

from ..errors import require
from ..geometry.arrays import Array
from ..geometry.fields import Surface
from ..places import near

# A bump is narrower than this share of the slide, and higher than this share of its depth.
_NARROW, _HIGH = 0.1, 0.1
_AROUND = np.linspace(0, np.pi, 6, endpoint=False)


def without_bumps(relief: Array, depth: float) -> Array:
    """A profile or a grid of relief, levelled at each narrow bump. NaN is outside the slide."""
    ndimage, known = require("scipy.ndimage"), np.isfinite(relief)
    width = 2 * int(0.5 * _NARROW * known.sum() ** (1 / relief.ndim)) + 1
    filled = np.where(known, relief, 0.0)
    levelled = ndimage.grey_opening(filled, size=(width,) * relief.ndim)
    # A bump's flanks are lower than its top, and go with it.
    around = ndimage.maximum_filter(filled - levelled > _HIGH * depth, size=width)
    return np.where(around & known, levelled, relief)


def bump_warnings(x: Array, y: Array, depth: Array, max_depth: float) -> list[str]:
    deeper = depth > (1 + _HIGH) * max_depth
    if not deeper.any():
        return []
    return [
        f"A narrow rise in the ground {near(x, y, deeper)}, such as a building or a tree, does not set the depth: "
        f"under it the body is {depth.max():.1f} m deep. It is weighed as soil; if it is not, use a bare-earth DEM."
    ]


def pit_warnings(ground: Surface, ends: Array, length: float, depth: float) -> list[str]:
    """A profile hangs from the ground at its ends. A pit or a spike stands out every way, as a crest does not."""
    x, y = ends.T[:, :, None]
    east, north = 0.5 * _NARROW * length * np.array([np.cos(_AROUND), np.sin(_AROUND)])
    out_of_line = ground(x, y) - 0.5 * (ground(x + east, y + north) + ground(x - east, y - north))
    odd = np.abs(out_of_line).min(axis=1) > _HIGH * depth
    if not odd.any():
        return []
    return [
        f"PROFILE ends in a small pit or on a spike, {near(x[:, 0], y[:, 0], odd)}, which moves the whole surface. "
        "Move that end, or mend the DEM."
    ]
