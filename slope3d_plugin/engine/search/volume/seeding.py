"""The first trials: caps of several sizes and depths, laid all over a patch."""

from __future__ import annotations

import math

import numpy as np

from ...geometry.arrays import Array
from .covering import Cells
from .patch import Patch
from .shapes import cap_reach, cap_sphere
from .trials import Trials

_VOLUME_STEP = 3.5  # the greatest ratio between one size of seed and the next
_BULGES = (0.14, 0.3, 0.55)  # a shallow, an ordinary and a deep slide
_SPACING = 0.75  # of a cap's reach, at normal effort, so that every point lies under several
_EFFORT_POWER = 0.25  # so the number of seeds grows as the root of the effort: breeding makes better use of the rest
_WINDOW = 1.45  # of a cap's reach: on uneven ground its body is wider than its rim
_RIM_ANGLES = np.linspace(0, 2 * np.pi, 8, endpoint=False)


def seeds(patch: Patch, targets: Cells, volumes: tuple[float, float], effort: float) -> Trials:
    low, high = volumes
    sizes = np.geomspace(low, high, 2 + int(math.log(high / low) / math.log(_VOLUME_STEP)))
    return Trials.joined(
        [_caps(patch, targets, cap_reach(volume, bulge), bulge, effort) for volume in sizes for bulge in _BULGES]
    )


def _caps(patch: Patch, targets: Cells, reach: float, bulge: float, effort: float) -> Trials:
    """Caps of one shape, on a square pattern that extends one reach beyond the targets."""
    spacing = _SPACING * reach / effort**_EFFORT_POWER
    lines = [np.arange(float(axis[0]) - reach, float(axis[-1]) + reach + spacing, spacing) for axis in targets[:2]]
    x, y = (each.ravel() for each in np.meshgrid(*lines))
    known = ~patch.missing[patch.index(x, y)]
    middle, normal = _ground_planes(patch, x[known], y[known], reach)
    count = len(middle)
    centre, radius = cap_sphere(middle, normal, np.full(count, reach), bulge)
    window = np.hstack([middle[:, :2] - _WINDOW * reach, middle[:, :2] + _WINDOW * reach])
    return Trials.new(centre, radius, np.ones(count), np.tile([1.0, 0.0], (count, 1)), middle, window)


def _ground_planes(patch: Patch, x: Array, y: Array, reach: float) -> tuple[Array, Array]:
    """A point on, and the normal of, the plane that fits the ground within each rim."""
    east, south = np.cos(_RIM_ANGLES), np.sin(_RIM_ANGLES)
    rim = patch.ground_at(x[:, None] + reach * east, y[:, None] + reach * south)
    # By least squares, a slope is Σ z·cos θ over reach·Σ cos² θ.
    upward = np.full(x.size, reach * _RIM_ANGLES.size / 2)
    normal = np.column_stack([(rim * -east).sum(axis=1), (rim * -south).sum(axis=1), upward])
    level = 0.5 * (rim.mean(axis=1) + patch.ground_at(x, y))
    return np.column_stack([x, y, level]), normal / np.linalg.norm(normal, axis=1, keepdims=True)
