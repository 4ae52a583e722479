"""Bodies in thin soil. Their rim is narrower than a lattice's spacing, so its share of each point is worked out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.arrays import TINY, Array, clipped
from .lattice import change_across

_MOST_SCALE = 2.0


class OnFloor(NamedTuple):
    """The share of each point's `area`, and of its `weight`, that lies on the floor; and its mean `depth`.

    `fall` is how far the rim sinks across a point that holds most of it, and elsewhere 0.
    """

    area: Array
    weight: Array
    depth: Array
    fall: Array


def across_rim(depth: Array, thickness: Array) -> OnFloor:
    """`depth` is the ellipsoid's, as if there were no floor. It is taken as straight across each point."""
    span = 0.5 * change_across(depth)
    deepest = depth + 0.5 * span
    low, high = clipped(deepest - span, 0, thickness), clipped(deepest, 0, thickness)
    beyond = clipped(deepest - thickness, 0, span)
    area = np.where(span > 0, beyond / np.maximum(beyond + (high - low), TINY), depth > thickness)
    mean = area * thickness + (1 - area) * 0.5 * (low + high)
    return OnFloor(area, area * thickness / np.maximum(mean, TINY), mean, span * (span > 0.5 * thickness))


def rim_slopes(relative: tuple[Array, Array], fall: Array, widths: tuple[Array, Array]) -> tuple[Array, Array]:
    """The rim's slopes, over those of the floor, as steep as its `fall` says. Beside a steep head they are far off."""
    own = np.sqrt(sum(np.square(slope * width) for slope, width in zip(relative, widths)))
    scale = 1 + (fall > 0) * (np.minimum(fall / np.maximum(own, TINY), _MOST_SCALE) - 1)
    return relative[0] * scale, relative[1] * scale
